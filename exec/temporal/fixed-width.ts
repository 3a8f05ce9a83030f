// The usual strftime formats give every value the same length. A column is then written as copies of a template,
// whose digits are filled in one field at a time.
import { VARCHAR } from '../../planner/types.js';
import { MICROS_PER_DAY } from '../../planner/values.js';
import {
  type BytesColumn,
  bytesColumn,
  type Column,
  type NumberArray,
  rangesOf,
  type Validity,
} from '../columns/column.js';
import { encodeText } from '../columns/utf8.js';
import { civilFromDays, daysFromCivil, MICROS_PER_SECOND } from './calendar.js';
import { formatTokens } from './format-codes.js';

/** A row is this many numbers below 100: the century, year, month, day, hour, minute and second. */
const FIELDS = 7;
const FIELDS_OF_CODE: Readonly<Record<string, readonly number[] | undefined>> = {
  Y: [0, 1],
  y: [1],
  m: [2],
  d: [3],
  H: [4],
  M: [5],
  S: [6],
};

const LONGEST_TEMPLATE = 256;
const FIRST_DAY = daysFromCivil(0, 1, 1);
const LAST_DAY = daysFromCivil(9999, 12, 31);

interface Template {
  readonly bytes: Uint8Array;
  readonly places: readonly Readonly<{ field: number; at: number }>[];
}

/** Undefined if the format has a code of another kind. */
export function templateOf(format: string): Template | undefined {
  const bytes: number[] = [];
  const places: { field: number; at: number }[] = [];
  for (const token of formatTokens(format)) {
    if ('literal' in token) {
      if (token.literal.length > LONGEST_TEMPLATE) return undefined;
      bytes.push(...encodeText(token.literal));
      continue;
    }
    const fields = token.isPadded ? FIELDS_OF_CODE[token.code] : undefined;
    if (!fields) return undefined;
    for (const field of fields) places.push({ field, at: bytes.push(0, 0) - 2 });
  }
  return bytes.length > LONGEST_TEMPLATE ? undefined : { bytes: Uint8Array.from(bytes), places };
}

/** For dates and timestamps without a zone. Undefined if some year does not have four digits. */
export function fillTemplate(template: Template, column: Column, validity: Validity): BytesColumn | undefined {
  const { length } = column;
  const size = template.bytes.length;
  if (column.form !== 'numbers' || length === 0 || length * size >= 2 ** 30) return undefined;
  const fields = new Uint8Array(length * FIELDS);
  if (!splitFields(column.values, column.type.kind === 'date' ? 1 : MICROS_PER_DAY, fields)) return undefined;
  const bytes = new Uint8Array(length * size);
  bytes.set(template.bytes);
  for (let filled = size; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  for (const { field, at } of template.places) writePairs(fields, field, bytes, at, size);
  return bytesColumn(VARCHAR, bytes, rangesOf(multiples(size, length + 1)), validity);
}

function splitFields(values: NumberArray, unitsPerDay: number, fields: Uint8Array): boolean {
  for (let row = 0, at = 0; row < values.length; row++, at += FIELDS) {
    // The quotient of a safe integer is never rounded up to the next day.
    const days = Math.floor(values[row] / unitsPerDay);
    if (!(days >= FIRST_DAY && days <= LAST_DAY)) return false;
    const seconds = ((values[row] - days * unitsPerDay) / MICROS_PER_SECOND) | 0;
    const { year, month, day } = civilFromDays(days | 0);
    fields[at] = (year / 100) | 0;
    fields[at + 1] = year % 100;
    fields[at + 2] = month;
    fields[at + 3] = day;
    fields[at + 4] = (seconds / 3600) | 0;
    fields[at + 5] = ((seconds / 60) | 0) % 60;
    fields[at + 6] = seconds % 60;
  }
  return true;
}

function writePairs(fields: Uint8Array, field: number, bytes: Uint8Array, at: number, size: number): void {
  for (let from = field, to = at; from < fields.length; from += FIELDS, to += size) {
    const tens = (fields[from] / 10) | 0;
    bytes[to] = 0x30 + tens;
    bytes[to + 1] = 0x30 + fields[from] - 10 * tens;
  }
}

function multiples(step: number, count: number): Int32Array {
  const values = new Int32Array(count);
  for (let index = 0; index < count; index++) values[index] = Math.imul(index, step);
  return values;
}
