// A set of whole numbers as a bit for each value of their low bits. It may let a stranger through, but never
// stops a member, and it is exact for keys that span fewer values than it has bits.
import type { Column, NumberArray } from '../columns/column.js';
import { selectInto } from '../expression/selection.js';
import { arrayKind, specialise } from '../runtime/specialise.js';

const BITS_PER_KEY = 128;
const LEAST_BITS = 1 << 18;
const MOST_BITS = 1 << 24;

/** Undefined for keys that are too large to be numbers, or too many to stop much. */
export function sieveBits(keys: Column): Int32Array | undefined {
  if (keys.form !== 'numbers' || keys.length * 4 > MOST_BITS) return undefined;
  const size = Math.min(MOST_BITS, Math.max(LEAST_BITS, 2 ** Math.ceil(Math.log2(keys.length * BITS_PER_KEY))));
  const bits = new Int32Array(size / 32);
  specialise(setBits, arrayKind(keys.values))(bits, keys.values);
  return bits;
}

function setBits(bits: Int32Array, values: NumberArray): void {
  const mask = bits.length - 1;
  for (let row = 0; row < values.length; row++) bits[(values[row] >> 5) & mask] |= 1 << values[row];
}

/** While at most this share passes, a branch is foreseen often enough to beat a store for every row. */
const FEW_PASSING = 1 / 16;

export class Sifter {
  #fewPass = false;

  constructor(readonly bits: Int32Array) {}

  /** Those of `rows` whose key may be in the set. */
  sift(keys: Column, rows: Int32Array): Int32Array {
    if (keys.form !== 'numbers') return rows;
    const kind = arrayKind(keys.values);
    const isWhole = rows.length === keys.length;
    const loop = isWhole ? specialise(this.#fewPass ? siftFew : siftAll, kind) : specialise(siftRows, kind);
    const passed = selectInto(rows.length, (kept) => loop(this.bits, keys.values, rows, kept));
    this.#fewPass = passed.length <= rows.length * FEW_PASSING;
    return passed;
  }
}

function siftFew(bits: Int32Array, values: NumberArray, _: Int32Array, kept: Int32Array): number {
  const mask = bits.length - 1;
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] | 0;
    if (((bits[(value >> 5) & mask] >> value) & 1) !== 0) kept[count++] = row;
  }
  return count;
}

function siftAll(bits: Int32Array, values: NumberArray, _: Int32Array, kept: Int32Array): number {
  const mask = bits.length - 1;
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] | 0;
    kept[count] = row;
    count = (count + ((bits[(value >> 5) & mask] >>> value) & 1)) | 0;
  }
  return count;
}

function siftRows(bits: Int32Array, values: NumberArray, rows: Int32Array, kept: Int32Array): number {
  const mask = bits.length - 1;
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const value = values[row] | 0;
    kept[count] = row;
    count = (count + ((bits[(value >> 5) & mask] >>> value) & 1)) | 0;
  }
  return count;
}
