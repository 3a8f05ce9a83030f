// Selections: ascending row numbers. They may share memory, so none is ever changed.
import { grown } from '../columns/grow.js';
import { rowRange } from '../columns/take.js';

let ascending = rowRange(0, 0);

/** Selections up to this length share one array. */
const SHARED_LENGTH = 1 << 16;

export function allRows(length: number): Int32Array {
  if (length > SHARED_LENGTH) return rowRange(0, length);
  if (length > ascending.length) ascending = rowRange(0, Math.min(SHARED_LENGTH, length * 2));
  return ascending.subarray(0, length);
}

let scratch = new Int32Array(0);

/**
 * A selection of at most `length` rows, which `fill` writes and counts. It writes to a buffer that is used again
 * and so stays in the cache, and only the rows that were kept are copied out.
 */
export function selectInto(length: number, fill: (kept: Int32Array) => number): Int32Array {
  if (length > SHARED_LENGTH) {
    const kept = new Int32Array(length);
    return kept.subarray(0, fill(kept));
  }
  scratch = grown(scratch, length);
  return scratch.slice(0, fill(scratch));
}

/** The rows whose code has a 1 in `table`. */
export function keepByCode(rows: Int32Array, codes: Int32Array, table: Uint8Array): Int32Array {
  return selectInto(rows.length, (kept) => selectByCode(rows, codes, table, kept));
}

function selectByCode(rows: Int32Array, codes: Int32Array, table: Uint8Array, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    kept[count] = row;
    count = (count + table[codes[row]]) | 0;
  }
  return count;
}

/** The rows for which `mask`, which has a byte for each of them, is `wanted`. */
export function keepByPosition(rows: Int32Array, mask: Uint8Array, wanted: 0 | 1 = 1): Int32Array {
  return selectInto(rows.length, (kept) => selectByPosition(rows, mask, wanted ^ 1, kept));
}

function selectByPosition(rows: Int32Array, mask: Uint8Array, flip: number, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += mask[index] ^ flip;
  }
  return count;
}

/** The rows that are valid in a column of the whole batch. */
export function keepValid(rows: Int32Array, validity: Uint8Array | null): Int32Array {
  return validity === null ? rows : selectInto(rows.length, (kept) => selectValid(rows, validity, kept));
}

function selectValid(rows: Int32Array, validity: Uint8Array, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += validity[rows[index]];
  }
  return count;
}

/** `rows` less those in `removed`. Both are selections from a batch of this length. */
export function without(rows: Int32Array, removed: Int32Array, length: number): Int32Array {
  if (removed.length === 0) return rows;
  const remains = new Uint8Array(length).fill(1);
  for (let index = 0; index < removed.length; index++) remains[removed[index]] = 0;
  return keepValid(rows, remains);
}
