// Selections: ascending row numbers. They may share memory, so none is ever changed.
import { rowRange } from '../columns/take.js';

let ascending = rowRange(0, 0);

/** Selections up to this length share one array. */
const SHARED_LENGTH = 1 << 16;

export function allRows(length: number): Int32Array {
  if (length > SHARED_LENGTH) return rowRange(0, length);
  if (length > ascending.length) ascending = rowRange(0, Math.min(SHARED_LENGTH, length * 2));
  return ascending.subarray(0, length);
}

/** The rows for which `mask`, which has a byte for each of them, is `wanted`. */
export function keepByPosition(rows: Int32Array, mask: Uint8Array, wanted: 0 | 1 = 1): Int32Array {
  const kept = new Int32Array(rows.length);
  const flip = wanted ^ 1;
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += mask[index] ^ flip;
  }
  return kept.subarray(0, count);
}

/** The rows that are valid in a column of the whole batch. */
export function keepValid(rows: Int32Array, validity: Uint8Array | null): Int32Array {
  if (validity === null) return rows;
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += validity[rows[index]];
  }
  return kept.subarray(0, count);
}

/** `rows` less those in `removed`. Both are selections from a batch of this length. */
export function without(rows: Int32Array, removed: Int32Array, length: number): Int32Array {
  if (removed.length === 0) return rows;
  const remains = new Uint8Array(length).fill(1);
  for (let index = 0; index < removed.length; index++) remains[removed[index]] = 0;
  return keepValid(rows, remains);
}
