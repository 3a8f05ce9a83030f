// Stored values, none of them NULL, as a column of the leaf's SQL type.
import {
  boxedColumn,
  type BytesColumn,
  bytesColumn,
  type Column,
  numberColumn,
  rangesOf,
} from '../../../../exec/columns/column.js';
import { columnOf } from '../../../../exec/columns/values.js';
import { BLOB, INTERVAL, type SqlType, VARCHAR } from '../../../../planner/types.js';
import { type Exact, exact, type Interval, MICROS_PER_DAY } from '../../../../planner/values.js';
import { evenOffsets, viewOf } from '../../binary/buffers.js';
import { expect } from '../../binary/damage.js';
import { doublesOf, scaledDoubles } from '../../binary/floats.js';
import { type ExactColumn, exactColumn, exceedsBigint, microsOfNanos, multiplied } from '../../binary/integers.js';
import { TIME_UNIT } from '../codes.js';
import type { LeafType } from './leaf-types.js';

const JULIAN_DAY_OF_1970 = 2_440_588;

/** A double holds any integer of this many bytes. */
const SAFE_BYTES = 6;

/** Values that are each `width` long, end to end. The column may share the bytes. */
export function fixedColumn(leaf: LeafType, bytes: Uint8Array): Column {
  const { type, width, meaning } = leaf;
  const length = bytes.length / width;
  const integers = { bytes, length, width, validity: null };
  switch (meaning.kind) {
    case 'boolean':
      return numberColumn(type, bytes);
    case 'signed':
      return exactColumn(type, integers);
    case 'unsigned':
      expect(width === 4 || type.kind === 'decimal' || !exceedsBigint(bytes, length, null), 'its statistics are wrong');
      return exactColumn(type, { ...integers, unsigned: true });
    case 'float':
      return numberColumn(type, doublesOf(bytes, length, width));
    case 'time':
      if (meaning.unit === TIME_UNIT.nano) return withoutResidue(microsOfNanos(type, integers));
      return multiplied(exactColumn(type, integers), meaning.unit === TIME_UNIT.milli ? 1000 : 1);
    case 'int96':
      return julianTimestamps(type, viewOf(bytes), length);
    case 'interval':
      return intervals(viewOf(bytes), length);
    case 'uuid':
      return uuids(bytes, length);
    case 'decimal': {
      const digits = meaning.isBigEndian ? safeBigEndian(type, bytes, width) : exactColumn(type, integers);
      return digits ? decimals(digits, meaning.scale) : variableColumn(leaf, evenBytes(bytes, width));
    }
    case 'bytes':
      return variableColumn(leaf, evenBytes(bytes, width));
  }
}

function evenBytes(bytes: Uint8Array, width: number): BytesColumn {
  return bytesColumn(BLOB, bytes, rangesOf(evenOffsets(bytes.length / width, width)));
}

/** Values of any length. */
export function variableColumn({ type, meaning }: LeafType, values: BytesColumn): Column {
  if (meaning.kind === 'decimal') return decimals(bigEndianIntegers(type, values), meaning.scale);
  return bytesColumn(type, values.bytes, values);
}

function withoutResidue(column: Column): Column {
  if (column.form === 'numbers') return numberColumn(column.type, column.values);
  return column.form === 'boxed' ? boxedColumn(column.type, column.values) : column;
}

function decimals(digits: ExactColumn, scale: number): Column {
  return digits.type.kind === 'decimal' ? digits : scaledDoubles(digits, scale);
}

/** Big-endian integers of one width, read by words, if the width allows that and all are well within 2^53. */
function safeBigEndian(type: SqlType, bytes: Uint8Array, width: number): ExactColumn | undefined {
  if (width < 4) return undefined;
  const values = new Float64Array(bytes.length / width);
  return copyBigEndian(viewOf(bytes), width, values) ? numberColumn(type, values) : undefined;
}

function copyBigEndian(view: DataView, width: number, values: Float64Array): boolean {
  // The high word ends where the low one begins. Whatever comes before it may only repeat its sign.
  const signBytes = Math.max(0, width - 8);
  const shift = Math.min(31, 8 * Math.max(0, 8 - width));
  for (let row = 0, at = 0; row < values.length; row++, at += width) {
    const high = view.getInt32(at + signBytes) >> shift;
    if (high >= 0x20_0000 || high <= -0x20_0000) return false;
    for (let place = 0; place < signBytes; place += 4) {
      if (view.getInt32(at + place) >> (8 * Math.max(0, place + 4 - signBytes)) !== high >> 31) return false;
    }
    values[row] = high * 0x1_0000_0000 + view.getUint32(at + width - 4);
  }
  return true;
}

function bigEndianIntegers(type: SqlType, column: BytesColumn): ExactColumn {
  const { bytes, starts, ends, length } = column;
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    const end = ends[row];
    let value = starts[row] < end && bytes[starts[row]] >= 0x80 ? -1 : 0;
    for (let at = starts[row]; at < end; at++) value = value * 256 + bytes[at];
    // Near the edge of the safe range, the last step could have rounded back into it.
    if (end - starts[row] > SAFE_BYTES && !(Math.abs(value) < 2 ** 52)) return wideIntegers(type, column);
    values[row] = value;
  }
  return numberColumn(type, values);
}

/** The widest decimal that any writer makes has 256 bits. */
const WIDEST_DECIMAL_BYTES = 64;

function wideIntegers(type: SqlType, { bytes, starts, ends }: BytesColumn): ExactColumn {
  const values = Array.from(starts, (start, row) => {
    expect(ends[row] - start <= WIDEST_DECIMAL_BYTES, 'a decimal is too long');
    let value = 0n;
    for (let at = start; at < ends[row]; at++) value = (value << 8n) | BigInt(bytes[at]);
    return exact(BigInt.asIntN(8 * (ends[row] - start), value));
  });
  return columnOf(type.kind === 'decimal' ? type : { kind: 'bigint' }, values) as ExactColumn;
}

/** Impala's timestamps: eight bytes of nanoseconds in the day, then a Julian day. */
function julianTimestamps(type: SqlType, view: DataView, length: number): Column {
  const values = new Float64Array(length);
  for (let row = 0, at = 0; row < length; row++, at += 12) {
    const nanos = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    values[row] = (view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970) * MICROS_PER_DAY + Math.floor(nanos / 1000);
    if (!(Math.abs(values[row]) < 2 ** 53)) return distantTimestamps(type, view, length);
  }
  return numberColumn(type, values);
}

function distantTimestamps(type: SqlType, view: DataView, length: number): Column {
  const values = Array.from({ length }, (_, row): Exact => {
    const days = BigInt(view.getInt32(12 * row + 8, true) - JULIAN_DAY_OF_1970);
    // Spark lets the last years of its range wrap around.
    return exact(BigInt.asIntN(64, days * BigInt(MICROS_PER_DAY) + view.getBigInt64(12 * row, true) / 1000n));
  });
  return columnOf(type, values);
}

function intervals(view: DataView, length: number): Column {
  const values = Array.from({ length }, (_, row): Interval => {
    const at = 12 * row;
    const micros = view.getUint32(at + 8, true) * 1000;
    return { months: view.getInt32(at, true), days: view.getInt32(at + 4, true), micros };
  });
  return boxedColumn(INTERVAL, values);
}

const UUID_LENGTH = 36;
const HEX_DIGITS = '0123456789abcdef';

/** Where the two digits of each byte go, in the form 8-4-4-4-12. */
const UUID_PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];

function uuids(bytes: Uint8Array, length: number): Column {
  const ranges = rangesOf(evenOffsets(length, UUID_LENGTH));
  const text = new Uint8Array(length * UUID_LENGTH).fill('-'.charCodeAt(0));
  for (let at = 0; at < bytes.length; at++) {
    const place = (at >> 4) * UUID_LENGTH + UUID_PLACES[at & 15];
    text[place] = HEX_DIGITS.charCodeAt(bytes[at] >> 4);
    text[place + 1] = HEX_DIGITS.charCodeAt(bytes[at] & 15);
  }
  return bytesColumn(VARCHAR, text, ranges);
}
