// Little-endian integers of 32 to 256 bits, to and from columns. They are handled as 32-bit words, and BigInt is
// met only by a column that holds a value beyond 2^53.
import {
  type BoxedColumn,
  boxedColumn,
  type Column,
  type NumberColumn,
  numberColumn,
} from '../../../exec/columns/column.js';
import { INTEGER, type SqlType } from '../../../planner/types.js';
import { type Exact, exact } from '../../../planner/values.js';
import { bytesOf, elementsOf } from './buffers.js';
import { expect } from './damage.js';

const WORD = 2 ** 32;
const { MAX_SAFE_INTEGER } = Number;
const PROBE = new Int32Array(16);

export type ExactColumn = NumberColumn | BoxedColumn;

/** `length` integers of `width` bytes each. */
export interface Integers {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly width: number;
  readonly validity: Uint8Array | null;
  readonly unsigned?: boolean;
}

export function exactColumn(type: SqlType, integers: Integers): ExactColumn {
  const { bytes, length, width, validity, unsigned } = integers;
  if (width === 4 && unsigned) {
    return numberColumn(type, new Float64Array(elementsOf(Uint32Array, bytes, length)), validity);
  }
  const stride = width / 4;
  const words = elementsOf(Int32Array, bytes, length * stride);
  if (stride === 1) return numberColumn(type, words, validity);
  const values =
    stride === 2 && !unsigned ? signedValues(words, validity) : safeValues(words, stride, validity, unsigned ? 0 : -1);
  if (values) return numberColumn(type, values, validity);
  const boxed = Array.from({ length }, (_, row) =>
    validity?.[row] === 0 ? 0 : exact(wideValue(words, row * stride, stride, unsigned)),
  );
  return boxedColumn(type, boxed, validity);
}

/** Signed 64-bit values in the narrowest array that holds them, if all are safe integers. */
function signedValues(words: Int32Array, validity: Uint8Array | null): Int32Array | Float64Array | undefined {
  const length = words.length / 2;
  // A few rows spare most wide columns an array that they would not use.
  const narrow = length > PROBE.length && !copyNarrow(words, validity, PROBE) ? undefined : new Int32Array(length);
  if (narrow && copyNarrow(words, validity, narrow)) return narrow;
  const wide = new Float64Array(length);
  return copyWide(words, wide) ? wide : safeValues(words, 2, validity, -1);
}

/** False if a value does not fit 32 bits. */
function copyNarrow(words: Int32Array, validity: Uint8Array | null, values: Int32Array): boolean {
  for (let row = 0; row < values.length; row++) {
    const low = words[row << 1];
    if (words[(row << 1) | 1] !== low >> 31 && (validity === null || validity[row] === 1)) return false;
    values[row] = low;
  }
  return true;
}

/** False if a value, even under a NULL, is near 2^53 or beyond. */
function copyWide(words: Int32Array, values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) {
    const high = words[(row << 1) | 1];
    if (high >= 0x20_0000 || high <= -0x20_0000) return false;
    values[row] = high * 0x1_0000_0000 + (words[row << 1] >>> 0);
  }
  return true;
}

/** The values, if all are safe integers. `signMask` is 0 for unsigned words, and -1 otherwise. */
function safeValues(
  words: Int32Array,
  stride: number,
  validity: Uint8Array | null,
  signMask: number,
): Float64Array | undefined {
  const values = new Float64Array(words.length / stride);
  for (let row = 0, at = 0; row < values.length; row++, at += stride) {
    const high = words[at + 1];
    const sign = high >> 31;
    let excess = sign & ~signMask;
    for (let word = 2; word < stride; word++) excess |= words[at + word] ^ sign;
    const value = high * WORD + (words[at] >>> 0);
    if (excess === 0 && Math.abs(value) <= MAX_SAFE_INTEGER) values[row] = value;
    else if (validity === null || validity[row] === 1) return undefined;
  }
  return values;
}

function wideValue(words: Int32Array, start: number, stride: number, unsigned = false): bigint {
  const top = words[start + stride - 1];
  let value = BigInt(unsigned ? top >>> 0 : top);
  for (let word = stride - 2; word >= 0; word--) value = (value << 32n) | BigInt(words[start + word] >>> 0);
  return value;
}

/** Whether some unsigned 64-bit value is too large for a BIGINT. */
export function exceedsBigint(bytes: Uint8Array, length: number, validity: Uint8Array | null): boolean {
  for (let row = 0; row < length; row++) if (bytes[row * 8 + 7] >= 0x80 && validity?.[row] !== 0) return true;
  return false;
}

/** Each value times `factor`, as when seconds become microseconds. */
export function multiplied(column: ExactColumn, factor: number): ExactColumn {
  if (factor === 1) return column;
  const { type, validity } = column;
  if (column.form === 'numbers') {
    const products = safeProducts(column.values, factor);
    if (products) return numberColumn(type, products, validity);
  }
  const values = Array.from(column.values as ArrayLike<Exact>, (value, row) => {
    const product = validity?.[row] === 0 ? 0n : BigInt(value) * BigInt(factor);
    expect(BigInt.asIntN(64, product) === product, `the time ${value} is out of range`);
    return exact(product);
  });
  return boxedColumn(type, values, validity);
}

function safeProducts(values: ArrayLike<number>, factor: number): Float64Array | undefined {
  const products = new Float64Array(values.length);
  for (let row = 0; row < products.length; row++) {
    products[row] = values[row] * factor;
    if (Math.abs(products[row]) > MAX_SAFE_INTEGER) return undefined;
  }
  return products;
}

/** Nanoseconds as microseconds, rounded down. The nanoseconds left over, if any are, become the residue. */
export function microsOfNanos(type: SqlType, { bytes, length, validity }: Integers): Column {
  const words = elementsOf(Int32Array, bytes, length * 2);
  const micros = new Float64Array(length);
  const remainders = new Int32Array(length);
  let anyRemainder = 0;
  let allSafe = true;
  for (let row = 0; row < length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    // Long division, with words for digits.
    const high = Math.floor(words[2 * row + 1] / 1000);
    const rest = (words[2 * row + 1] - high * 1000) * WORD + (words[2 * row] >>> 0);
    const low = Math.floor(rest / 1000);
    micros[row] = high * WORD + low;
    remainders[row] = rest - low * 1000;
    anyRemainder |= remainders[row];
    allSafe &&= Math.abs(micros[row]) <= MAX_SAFE_INTEGER;
  }
  const exactMicros = (_: number, row: number): Exact =>
    exact((wideValue(words, 2 * row, 2) - BigInt(remainders[row])) / 1000n);
  const column = allSafe
    ? numberColumn(type, micros, validity)
    : boxedColumn(type, Array.from(micros, exactMicros), validity);
  return anyRemainder === 0 ? column : { ...column, residue: numberColumn(INTEGER, remainders) };
}

/** The inverse of `microsOfNanos`. */
export function nanosOfMicros(column: ExactColumn): Uint8Array {
  const bytes = integerBytes(column, 8);
  const words = elementsOf(Int32Array, bytes, column.length * 2);
  const remainders = (column.residue as NumberColumn | undefined)?.values;
  for (let row = 0; row < column.length; row++) {
    const low = (words[2 * row] >>> 0) * 1000 + (remainders ? remainders[row] : 0);
    words[2 * row] = low;
    words[2 * row + 1] = words[2 * row + 1] * 1000 + Math.floor(low / WORD);
  }
  return bytes;
}

/** The values in two's complement, each `width` bytes: a multiple of 4. Wider than 4, the bytes are new. */
export function integerBytes(column: ExactColumn, width: number): Uint8Array {
  const stride = width / 4;
  if (stride === 1 && column.values instanceof Int32Array) return bytesOf(column.values);
  const words = new Int32Array(column.length * stride);
  if (column.form === 'boxed') {
    column.values.forEach((value, row) => {
      let rest = BigInt((value as Exact | null) ?? 0);
      for (let word = 0; word < stride; word++, rest >>= 32n) words[row * stride + word] = Number(rest & 0xffffffffn);
    });
  } else if (stride === 1) {
    words.set(column.values);
  } else {
    splitIntoWords(column.values, words, stride);
  }
  return bytesOf(words);
}

function splitIntoWords(values: ArrayLike<number>, words: Int32Array, stride: number): void {
  for (let row = 0, at = 0; row < values.length; row++, at += stride) {
    const high = Math.floor(values[row] / WORD);
    words[at] = values[row] - high * WORD;
    words[at + 1] = high;
    for (let word = 2; word < stride; word++) words[at + word] = high >> 31;
  }
}
