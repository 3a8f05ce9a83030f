// Hashes of single values. Values that group together hash alike.
import type { BytesColumn, NumberArray } from '../columns/column.js';
import { mix } from './slots.js';

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

export function hashNumber(value: number): number {
  if ((value | 0) === value) return mix(value | 0);
  if (Number.isNaN(value)) return 1;
  scratch[0] = value;
  return mix(scratchWords[0] ^ mix(scratchWords[1]));
}

export function hashNumbers(values: NumberArray): Int32Array {
  const hashes = new Int32Array(values.length);
  if (values instanceof Float64Array) {
    for (let row = 0; row < values.length; row++) hashes[row] = hashNumber(values[row]);
  } else {
    for (let row = 0; row < values.length; row++) hashes[row] = mix(values[row]);
  }
  return hashes;
}

const views = new WeakMap<Uint8Array, DataView>();

/** For reading four bytes at a time. */
export function viewOf(bytes: Uint8Array): DataView {
  let view = views.get(bytes);
  if (!view) {
    view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    views.set(bytes, view);
  }
  return view;
}

/** The last word may overlap the one before, which saves a loop whose length the processor cannot foresee. */
export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = end - start;
  if (hash < 4) {
    for (let at = start; at < end; at++) hash = (hash << 8) | view.getUint8(at);
    return mix(hash);
  }
  const last = end - 4;
  for (let at = start; at < last; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(Math.imul(hash, 0x85ebca6b) ^ view.getInt32(last, true));
}

/** Whether the `length` bytes at two places are the same. */
export function areAlike(view: DataView, start: number, other: DataView, from: number, length: number): boolean {
  const last = length - 4;
  if (last < 0) {
    for (let at = 0; at < length; at++) if (view.getUint8(start + at) !== other.getUint8(from + at)) return false;
    return true;
  }
  if (view.getInt32(start + last, true) !== other.getInt32(from + last, true)) return false;
  for (let at = 0; at < last; at += 4)
    if (view.getInt32(start + at, true) !== other.getInt32(from + at, true)) return false;
  return true;
}

export function hashRanges({ bytes, starts, ends, length }: BytesColumn): Int32Array {
  const view = viewOf(bytes);
  const hashes = new Int32Array(length);
  for (let row = 0; row < length; row++) hashes[row] = hashBytes(view, starts[row], ends[row]);
  return hashes;
}
