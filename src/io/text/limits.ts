// What a file may hold unless an option allows more. The limits make a damaged file fail quickly.
import { OgiveError } from '../../../grammar/errors.js';

export const DEFAULT_MAX_FIELD_SIZE = 64 * 2 ** 20;
export const DEFAULT_MAX_COLUMNS = 100_000;
export const DEFAULT_MAX_DEPTH = 1000;

export function tooManyColumns(file: string, limit: number): OgiveError {
  return new OgiveError('limit', `'${file}' has more than ${limit} columns. The max_columns option raises the limit.`);
}
