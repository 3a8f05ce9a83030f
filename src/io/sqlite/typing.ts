// SQLite lets any value into any column, so the kinds of value in a column decide its type, and the declaration is a hint.
import { formatDouble, formatValue } from '../../../exec/casts/format.js';
import { boxedColumn, bytesColumn, type Column, numberColumn } from '../../../exec/columns/column.js';
import { decodeText, encodeText } from '../../../exec/columns/utf8.js';
import {
  BIGINT,
  BLOB,
  BOOLEAN,
  DATE,
  DOUBLE,
  type SqlType,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../planner/types.js';
import { MICROS_PER_DAY } from '../../../planner/values.js';
import { type Cells, KIND } from './cells.js';
import type { DeclaredColumn } from './schema.js';
import { leadingDate, timeAfterDate } from '../../../exec/temporal/scan.js';

const INTEGERS = KIND.flag | KIND.integer | KIND.huge;
const NUMBERS = INTEGERS | KIND.real;
const TEXTS = KIND.text | KIND.spelt | KIND.garbled;

/** The type that a declaration asks for and SQLite does not have. */
function hintOf({ declared }: DeclaredColumn): SqlType | undefined {
  if (/^BOOL(EAN)?$/.test(declared)) return BOOLEAN;
  if (declared === 'DATE') return DATE;
  if (/^TIMESTAMP(TZ|.* WITH TIME ZONE)/.test(declared)) return TIMESTAMPTZ;
  return /^((SMALL)?DATETIME|TIMESTAMP)/.test(declared) ? TIMESTAMP : undefined;
}

/** The type of a column that holds these kinds of value. */
export function typeOf(column: DeclaredColumn, kinds: number): SqlType {
  const hint = hintOf(column);
  const fitting = hint === BOOLEAN ? KIND.flag | KIND.spelt : KIND.spelt;
  if (hint && (kinds & ~fitting) === 0) return hint;
  if (kinds & TEXTS) return VARCHAR;
  if (kinds & KIND.blob) return BLOB;
  if (kinds & NUMBERS) return kinds & KIND.real ? DOUBLE : BIGINT;
  if (column.declared === '' || column.affinity === 'text') return VARCHAR;
  return { integer: BIGINT, blob: BLOB, real: DOUBLE, numeric: DOUBLE }[column.affinity];
}

/** Whether no further value could change the type. */
export function isFinal(kinds: number): boolean {
  return (kinds & (KIND.text | KIND.garbled)) !== 0;
}

/** What a user should know about how these kinds of value were read. */
export function caveatOf(column: DeclaredColumn, kinds: number): string | undefined {
  const type = typeOf(column, kinds);
  if (type === DOUBLE && kinds & KIND.huge) return 'mixes reals with integers beyond 2^53, which DOUBLE rounds';
  if (type === BLOB && kinds & NUMBERS) return 'mixes blobs with numbers, so it is read as BLOB';
  if (type !== VARCHAR || kinds === 0) return undefined;
  if (kinds & KIND.garbled) return 'has text that is not valid UTF-8, in which odd bytes are shown as \\xNN';
  if (kinds & ~TEXTS) return `mixes text with ${kinds & NUMBERS ? 'numbers' : 'blobs'}, so it is read as VARCHAR`;
  const promisesOther = hintOf(column) || /INT|REAL|FLOA|DOUB|NUM|DEC/.test(column.declared);
  return promisesOther ? `is declared ${column.declared} but holds other text, so it is read as VARCHAR` : undefined;
}

/** Finds out what the texts among the cells are, and gives the set of all their kinds. */
export function classify(column: DeclaredColumn, cells: Cells, length: number): number {
  if (!(kindsIn(cells, length) & KIND.text)) return kindsIn(cells, length);
  const hint = hintOf(column);
  const { kinds, content, starts, ends } = cells;
  const isAllAscii = isAscii(content.bytes, 0, content.size);
  for (let row = 0; row < length && (hint || !isAllAscii); row++) {
    if (kinds[row] !== KIND.text) continue;
    if (hint && readSpelling(hint, cells, row)) kinds[row] = KIND.spelt;
    else if (!isAllAscii && !isUtf8(content.bytes, starts[row], ends[row])) kinds[row] = KIND.garbled;
  }
  return kindsIn(cells, length);
}

function kindsIn({ kinds }: Cells, length: number): number {
  let seen = 0;
  for (let row = 0; row < length; row++) seen |= kinds[row];
  return seen;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let seen = 0;
  for (let at = start; at < end; at++) seen |= bytes[at];
  return seen < 0x80;
}

const strictDecoder = new TextDecoder('utf-8', { fatal: true });

function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  try {
    if (!isAscii(bytes, start, end)) strictDecoder.decode(bytes.subarray(start, end));
    return true;
  } catch {
    return false;
  }
}

/** If the text spells a value of the type, keeps that value beside it. */
function readSpelling(type: SqlType, { content, starts, ends, numbers, exact }: Cells, row: number): boolean {
  if (type === BOOLEAN) {
    numbers[row] = ['false', 'true'].indexOf(decodeText(content.bytes, starts[row], ends[row]).toLowerCase());
    return numbers[row] >= 0;
  }
  const days = leadingDate(content.bytes, starts[row], ends[row]);
  const time = Number.isNaN(days) ? NaN : timeAfterDate(content.bytes, starts[row], ends[row]);
  if (Number.isNaN(time)) return false;
  numbers[row] = type === DATE ? days : days * MICROS_PER_DAY + time;
  if (!Number.isSafeInteger(numbers[row])) exact.set(row, BigInt(days) * BigInt(MICROS_PER_DAY) + BigInt(time));
  return type !== DATE || time === 0;
}

/** Classified cells as a column of a type that `typeOf` gave for them. */
export function columnOfCells(type: SqlType, cells: Cells, length: number): Column {
  const kinds = cells.kinds.subarray(0, length);
  const validity = kinds.includes(0) ? validityOf(kinds) : null;
  if (type === VARCHAR || type === BLOB) {
    spellOthers(type, cells, length);
    const ranges = { starts: cells.starts.subarray(0, length), ends: cells.ends.subarray(0, length) };
    return bytesColumn(type, cells.content.bytes.subarray(0, cells.content.size), ranges, validity);
  }
  const numbers = cells.numbers.subarray(0, length);
  if (type === BOOLEAN) return numberColumn(type, new Uint8Array(numbers), validity);
  if (type === DATE) return numberColumn(type, new Int32Array(numbers), validity);
  if (type === DOUBLE || cells.exact.size === 0) return numberColumn(type, numbers, validity);
  const values = Array.from(numbers, (value, row) => cells.exact.get(row) ?? value);
  return boxedColumn(type, values, validity);
}

function validityOf(kinds: Uint8Array): Uint8Array {
  const validity = new Uint8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++) validity[row] = kinds[row] === 0 ? 0 : 1;
  return validity;
}

/** Gives numbers their text, and in a VARCHAR escapes the bytes that are not text. */
function spellOthers(type: SqlType, cells: Cells, length: number): void {
  const { kinds, numbers, exact, content, starts, ends } = cells;
  const unfit = type === VARCHAR ? NUMBERS | KIND.blob | KIND.garbled : NUMBERS;
  for (let row = 0; row < length; row++) {
    const kind = kinds[row];
    if (!(kind & unfit) || (kind === KIND.blob && isUtf8(content.bytes, starts[row], ends[row]))) continue;
    let text: string;
    if (kind & INTEGERS) text = String(exact.get(row) ?? numbers[row]);
    else if (kind === KIND.real) text = formatDouble(numbers[row]);
    else text = formatValue(content.bytes.subarray(starts[row], ends[row]), BLOB, 'UTC');
    const bytes = encodeText(text);
    cells.setBytes(row, KIND.text, bytes, 0, bytes.length);
  }
}
