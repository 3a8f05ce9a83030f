// The options that give columns their types.
import { OgiveError } from '../../grammar/errors.js';
import { parseType } from '../../grammar/parse.js';
import { didYouMean } from '../../grammar/suggest.js';
import { resolveType } from '../../planner/binder/type-names.js';
import type { SqlType } from '../../planner/types.js';
import type { FormatOptions } from './format.js';
import { invalidOption } from './options.js';

/** Type names, by position or by column name. */
export type DeclaredTypes = readonly string[] | Readonly<Record<string, string>>;

export function typesOption(options: FormatOptions, name: string): DeclaredTypes | undefined {
  const value = options[name];
  if (value === undefined) return undefined;
  const isValid = typeof value === 'object' && value && Object.values(value).every((type) => typeof type === 'string');
  if (!isValid) throw invalidOption(name, "type names by column, such as {'zip': 'VARCHAR'}, or a list of them");
  return value as DeclaredTypes;
}

export function typeNamed(name: string): SqlType {
  return resolveType(parseType(name), new Map());
}

export function typesByPosition(types: DeclaredTypes, names: readonly string[]): Map<number, SqlType> {
  const keys = names.map((name) => name.toLowerCase());
  const entries = Object.entries(types).map(([key, type]): [number, SqlType] => {
    const position = Array.isArray(types) ? Number(key) : keys.indexOf(key.toLowerCase());
    if (position < 0) {
      throw new OgiveError('bind', `The types option names "${key}", which is not a column.${didYouMean(key, names)}`);
    }
    if (position >= names.length) {
      throw new OgiveError('bind', `The types option has more types than the file has columns (${names.length}).`);
    }
    return [position, typeNamed(type)];
  });
  return new Map(entries);
}
