// Views of raw bytes, and bitmaps.
import { expect } from './damage.js';

export const NO_BYTES = new Uint8Array(0);

export interface ArrayClass<Kind> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Kind;
}

/** The first `count` elements of a buffer. They are copied only if they are not aligned. */
export function elementsOf<Kind>(ArrayType: ArrayClass<Kind>, bytes: Uint8Array, count: number): Kind {
  const used = leadingBytes(bytes, count * ArrayType.BYTES_PER_ELEMENT);
  const aligned = used.byteOffset % ArrayType.BYTES_PER_ELEMENT === 0 ? used : new Uint8Array(used);
  return new ArrayType(aligned.buffer, aligned.byteOffset, count);
}

export function leadingBytes(bytes: Uint8Array, size: number): Uint8Array {
  return byteRange(bytes, 0, size);
}

export function byteRange(bytes: Uint8Array, start: number, size: number): Uint8Array {
  expect(start >= 0 && size >= 0 && start + size <= bytes.length, 'a buffer is shorter than its contents');
  return bytes.subarray(start, start + size);
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function hasText(bytes: Uint8Array, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text.charCodeAt(index)) return false;
  return true;
}

/** A byte for each of `count` bits, least significant first, from bit number `firstBit`. */
export function unpackBits(bitmap: Uint8Array, firstBit: number, count: number): Uint8Array {
  const bits = leadingBytes(bitmap, count === 0 ? 0 : Math.ceil((firstBit + count) / 8));
  const flags = new Uint8Array(count);
  for (let row = 0, bit = firstBit; row < count; row++, bit++) flags[row] = (bits[bit >>> 3] >> (bit & 7)) & 1;
  return flags;
}

export function packBits(flags: Uint8Array): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(flags.length / 8));
  for (let row = 0; row < flags.length; row++) bitmap[row >>> 3] |= flags[row] << (row & 7);
  return bitmap;
}

export function countOnes(flags: Uint8Array): number {
  let count = 0;
  for (let row = 0; row < flags.length; row++) count += flags[row];
  return count;
}

/** The offsets of `count` values that are each `width` long. */
export function evenOffsets(count: number, width: number): Int32Array {
  expect(count * width < 2 ** 31, 'a column holds more than 2 GB in one piece');
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return offsets;
}
