// A sort key as a series of signed 32-bit words whose order is the key's order.
import type { BytesColumn, NumberArray } from '../columns/column.js';

export interface Digits {
  /** Fills `words` from `start` up to `end` with word number `depth` of the rows that stand there. */
  load(rows: Int32Array, words: Int32Array, start: number, end: number, depth: number): void;
  /** Pulls the words of these rows into the cache, with loads that do not wait for each other. Gives any number. */
  warm(rows: Int32Array, start: number, end: number, depth: number): number;
  /** Whether rows that share this word at this depth may differ in a deeper one. */
  continues(word: number, depth: number): boolean;
}

/** Row r begins at word `r << shift`. */
function warmWords(words: Int32Array, shift: number, rows: Int32Array, start: number, end: number): number {
  let checksum = 0;
  for (let at = start; at < end; at++) checksum ^= words[rows[at] << shift];
  return checksum;
}

/** `flip` is -1 for a descending key and 0 for an ascending one. Every NULL gets the same words. */
export class IntegerDigits implements Digits {
  readonly integers: Int32Array;

  constructor(
    values: NumberArray,
    readonly validity: Uint8Array | null,
    readonly flip: number,
  ) {
    this.integers = values instanceof Int32Array ? values : new Int32Array(values);
  }

  load(rows: Int32Array, words: Int32Array, start: number, end: number): void {
    const { integers, validity, flip } = this;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      words[at] = validity !== null && validity[row] === 0 ? 0 : integers[row] ^ flip;
    }
  }

  warm(rows: Int32Array, start: number, end: number): number {
    return warmWords(this.integers, 0, rows, start, end);
  }

  continues(): boolean {
    return false;
  }
}

const SIGN_BIT = 1 << 31;
const ABOVE_INFINITY = 0x7ff80000;

/** The high word of the IEEE 754 bits and then the low, inverted for negative numbers. */
export class DoubleDigits implements Digits {
  readonly bits: Int32Array;

  constructor(
    readonly values: Float64Array,
    readonly validity: Uint8Array | null,
    readonly flip: number,
  ) {
    this.bits = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  }

  load(rows: Int32Array, words: Int32Array, start: number, end: number, depth: number): void {
    const { values, bits, validity, flip } = this;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const value = values[row];
      const high = bits[2 * row + 1];
      if (validity !== null && validity[row] === 0) words[at] = 0;
      else if (Number.isNaN(value)) words[at] = ABOVE_INFINITY ^ flip;
      else if (value === 0) words[at] = (depth === 0 ? 0 : SIGN_BIT) ^ flip;
      else if (depth === 0) words[at] = high ^ ((high >> 31) >>> 1) ^ flip;
      else words[at] = bits[2 * row] ^ (high >> 31) ^ SIGN_BIT ^ flip;
    }
  }

  warm(rows: Int32Array, start: number, end: number): number {
    return warmWords(this.bits, 1, rows, start, end);
  }

  continues(_word: number, depth: number): boolean {
    return depth === 0;
  }
}

const BYTES_PER_WORD = 3;
const LENGTH_BITS = 3;

/** Three bytes a word, followed by how many were left, so that a prefix sorts first. UTF-8 sorts by code point. */
export class BytesDigits implements Digits {
  constructor(
    readonly column: BytesColumn,
    readonly flip: number,
  ) {}

  load(rows: Int32Array, words: Int32Array, start: number, end: number, depth: number): void {
    const { bytes, starts, ends, validity } = this.column;
    const { flip } = this;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const from = starts[row] + depth * BYTES_PER_WORD;
      const left = validity !== null && validity[row] === 0 ? 0 : ends[row] - from;
      let word = 0;
      if (left > 0) word = bytes[from] << 16;
      if (left > 1) word |= bytes[from + 1] << 8;
      if (left > 2) word |= bytes[from + 2];
      words[at] = ((word << LENGTH_BITS) | Math.min(left, BYTES_PER_WORD + 1)) ^ flip;
    }
  }

  warm(rows: Int32Array, start: number, end: number, depth: number): number {
    const { bytes, starts, ends } = this.column;
    const skipped = depth * BYTES_PER_WORD;
    const last = bytes.length - 1;
    let checksum = warmWords(starts, 0, rows, start, end) ^ warmWords(ends, 0, rows, start, end);
    if (last >= 0) for (let at = start; at < end; at++) checksum ^= bytes[Math.min(starts[rows[at]] + skipped, last)];
    return checksum;
  }

  continues(word: number): boolean {
    return ((word ^ this.flip) & ((1 << LENGTH_BITS) - 1)) > BYTES_PER_WORD;
  }
}
