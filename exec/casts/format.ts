// Values as the cast to VARCHAR spells them.
import type { SqlType, StructType } from '../../planner/types.js';
import type { Exact, Interval, Value } from '../../planner/values.js';
import { formatDate, formatInstant, formatInterval, formatTime, formatTimestamp } from '../temporal/format.js';
import { timeZone } from '../temporal/zone.js';
import { magnitude } from './exact.js';

/** NULL is spelt `NULL`. */
export function formatValue(value: Value, type: SqlType, timezone: string): string {
  if (value === null) return 'NULL';
  switch (type.kind) {
    case 'double':
      return formatDouble(value as number);
    case 'decimal':
      return formatDecimal(value as Exact, type.scale, type.precision > type.scale);
    case 'blob':
      return formatBlob(value as Uint8Array);
    case 'date':
      return formatDate(value as number);
    case 'time':
      return formatTime(value as number);
    case 'timestamp':
      return formatTimestamp(value as Exact);
    case 'timestamptz':
      return formatInstant(value as Exact, timeZone(timezone));
    case 'interval':
      return formatInterval(value as Interval);
    case 'enum':
      return type.labels[value as number];
    case 'list':
      return `[${(value as Value[]).map((element) => formatMember(element, type.element, timezone)).join(', ')}]`;
    case 'struct':
      return formatStruct(value as Value[], type, timezone);
    default:
      return String(value as boolean | Exact | string);
  }
}

/** The shortest digits that read back as the same double, with an exponent below 1e-4 and from 1e16. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e16) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (size === Infinity) return value > 0 ? 'inf' : '-inf';
  return Number.isNaN(value) ? 'nan' : widenExponent(value.toExponential());
}

/** Gives an exponent the two digits that C prints. */
export function widenExponent(text: string): string {
  return text.replace(/e([-+])(\d)$/, 'e$10$2');
}

export function formatDecimal(digits: Exact, scale: number, hasWholePart = true): string {
  if (scale === 0) return String(digits);
  const text = String(magnitude(digits)).padStart(hasWholePart ? scale + 1 : scale, '0');
  return `${digits < 0 ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}

const BYTE_SPELLINGS = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  const isPlain = byte >= 0x20 && byte < 0x7f && !`\\'"`.includes(character);
  return isPlain ? character : `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
});

function formatBlob(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => BYTE_SPELLINGS[byte]).join('');
}

/** Whether a struct is a row value, `(1, 2)`, whose fields have no names. */
export function isUnnamed({ fields }: StructType): boolean {
  return fields.length > 0 && fields.every((field) => field.name === '');
}

function formatStruct(values: readonly Value[], type: StructType, timezone: string): string {
  const members = type.fields.map((field, position) => formatMember(values[position], field.type, timezone));
  if (isUnnamed(type)) return `(${members.join(', ')})`;
  return `{${type.fields.map((field, position) => `${quote(field.name)}: ${members[position]}`).join(', ')}}`;
}

/** Text that would not read back as one member of a list or struct. */
const NEEDS_QUOTES = /^$|^[ \t-\r]|[ \t-\r]$|^null$|["'(),:=[\]{}]/i;

function formatMember(value: Value, type: SqlType, timezone: string): string {
  const text = formatValue(value, type, timezone);
  if (value === null || type.kind === 'list' || type.kind === 'struct') return text;
  return NEEDS_QUOTES.test(text) ? quote(text) : text;
}

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
