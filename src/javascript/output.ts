// Columns as the JavaScript values that results give.
import { formatValue } from '../../exec/casts/format.js';
import type { Column, ListColumn, NumberColumn, StructColumn } from '../../exec/columns/column.js';
import { coveredSize, packList } from '../../exec/columns/concat.js';
import { decodeTogether } from '../../exec/columns/texts.js';
import { columnOf, valueAt, valuesOf } from '../../exec/columns/values.js';
import { isOnCalendar, type SqlType, type StructType, TIMESTAMP } from '../../planner/types.js';
import type { Exact, Value } from '../../planner/values.js';
import { dateOfDays, dateOfMicros } from './dates.js';
import { objectsOf } from './rows.js';

/** How SQL values become JavaScript values. */
export interface ValueOptions {
  /** Gives every INTEGER and BIGINT as a `bigint`, and not only those beyond 2^53. */
  readonly bigint?: boolean;
  /** `'string'` gives a DECIMAL as exact text. */
  readonly decimal?: 'number' | 'string';
  /** `'string'` gives dates and timestamps as ISO text at full precision. */
  readonly temporal?: 'date' | 'string';
}

const LAST_WHOLE = 2n ** 53n;

/** Up to this many bytes, a column's text is decoded in one call and cut up. A piece may keep the whole alive. */
const MOST_BYTES_AT_ONCE = 2 ** 20;

export function javascriptValues(column: Column, options: ValueOptions): unknown[] {
  if (column.form === 'list') return listValues(column, options);
  if (column.form === 'struct') return structValues(column, options);
  if (column.form === 'numbers' && column.type.kind === 'boolean') return withNulls(booleanValues(column), column);
  const convert = converterFor(column.type, options);
  if (convert) return convertedValues(column, convert);
  if (column.form === 'boxed' && column.type.kind === 'bigint') return convertedValues(column, wholeNumber);
  if (column.form === 'numbers') return withNulls(numberValues(column), column);
  return (column.form === 'bytes' && decodeTogether(column, MOST_BYTES_AT_ONCE)) || valuesOf(column);
}

/** As `javascriptValues`, for values that are read once. Plain numbers stay in their buffer, and are not boxed twice. */
export function readableValues(column: Column, options: ValueOptions): ArrayLike<unknown> {
  const isPlain = column.form === 'numbers' && column.validity === null && !converterFor(column.type, options);
  return isPlain ? column.values : javascriptValues(column, options);
}

/** One value that is not in a column. */
export function javascriptValue(value: Value, type: SqlType): unknown {
  return javascriptValues(columnOf(type, [value]), {})[0];
}

type Converter = (value: never) => unknown;

/** Undefined for the types whose values are the same inside the engine and out. */
function converterFor(type: SqlType, options: ValueOptions): Converter | undefined {
  const asText = (value: Value): string => formatValue(value, type, 'UTC');
  const temporalText = options.temporal === 'string';
  switch (type.kind) {
    case 'boolean':
      return Boolean;
    case 'integer':
    case 'bigint':
      return options.bigint ? BigInt : undefined;
    case 'decimal':
      return options.decimal === 'string' ? asText : decimalConverter(type.scale);
    case 'date':
      return temporalText ? asText : dateOfDays;
    case 'timestamp':
      return temporalText ? isoText : dateOfMicros;
    case 'timestamptz':
      return temporalText ? (micros: Exact) => isoText(micros).replace(/\d$/, '$&Z') : dateOfMicros;
    case 'enum':
      return (position: number) => type.labels[position];
    case 'time':
    case 'interval':
      return asText;
    case 'blob':
      return (bytes: Uint8Array) => new Uint8Array(bytes);
    default:
      return undefined;
  }
}

/** Powers of ten up to 10^22 are exact doubles, so one division rounds correctly. */
function decimalConverter(scale: number): (digits: Exact) => number {
  const divisor = Number(`1e${scale}`);
  return (digits) => (typeof digits === 'number' && scale <= 22 ? digits / divisor : Number(`${digits}e-${scale}`));
}

/** 2^53 itself is the last whole number that a double holds with all those below it. */
function wholeNumber(value: Exact): Exact {
  return value === LAST_WHOLE || value === -LAST_WHOLE ? Number(value) : value;
}

function isoText(micros: Exact): string {
  return formatValue(micros, TIMESTAMP, 'UTC').replace(/(?<=\d) (?=\d)/, 'T');
}

function convertedValues(column: Column, convert: Converter): unknown[] {
  const values = new Array<unknown>(column.length);
  for (let row = 0; row < values.length; row++) {
    const value = valueAt(column, row);
    values[row] = value === null ? null : convert(value as never);
  }
  return values;
}

function numberValues({ values }: NumberColumn): unknown[] {
  const copy = new Array<unknown>(values.length);
  // Separate loops, so that V8 does not learn to store small integers as doubles.
  if (values instanceof Float64Array) for (let row = 0; row < copy.length; row++) copy[row] = values[row];
  else for (let row = 0; row < copy.length; row++) copy[row] = values[row];
  return copy;
}

function booleanValues({ values }: NumberColumn): unknown[] {
  const flags = new Array<unknown>(values.length);
  for (let row = 0; row < flags.length; row++) flags[row] = values[row] !== 0;
  return flags;
}

function withNulls(values: unknown[], { validity }: Column): unknown[] {
  if (validity) for (let row = 0; row < values.length; row++) if (validity[row] === 0) values[row] = null;
  return values;
}

function listValues(column: ListColumn, options: ValueOptions): unknown[] {
  const { elements, starts, ends } = packList(column);
  const items = javascriptValues(elements, options);
  const lists = new Array<unknown>(column.length);
  for (let row = 0; row < lists.length; row++) lists[row] = items.slice(starts[row], ends[row]);
  return withNulls(lists, column);
}

function structValues(column: StructColumn, options: ValueOptions): unknown[] {
  const names = (column.type as StructType).fields.map((field) => field.name);
  const members = column.fields.map((field) => javascriptValues(field, options));
  return withNulls(objectsOf(names)(members, column.length), column);
}

export const SLOT_BYTES = 8;
const OBJECT_BYTES = 48;
const DATE_BYTES = 104;

/** About how much of the JavaScript heap a column's values take. */
export function heapBytes(column: Column): number {
  const { length, type } = column;
  switch (column.form) {
    case 'dictionary':
      return length * SLOT_BYTES;
    case 'bytes':
      return length * (type.kind === 'blob' ? 4 * OBJECT_BYTES : 4 * SLOT_BYTES) + coveredSize(column);
    case 'list':
      return length * OBJECT_BYTES + (coveredSize(column) * heapBytes(column.elements)) / (column.elements.length || 1);
    case 'struct':
      return column.fields.reduce((sum, field) => sum + heapBytes(field), length * OBJECT_BYTES);
    default:
      if (isOnCalendar(type)) return length * DATE_BYTES;
      return length * SLOT_BYTES * (type.kind === 'integer' || type.kind === 'boolean' ? 1 : 3);
  }
}
