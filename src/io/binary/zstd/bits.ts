// Zstandard's bit streams, which are read from their end to their start (RFC 8878, section 4.1).
// A place in one is the number of bits of the whole buffer that lie before it.
import type { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';

export const DAMAGED = 'its Zstandard data is damaged';

export const LARGEST_BLOCK = 1 << 17;

/** Whole words are read and written, so the buffers of a block and of its literals have this much to spare. */
export const SLACK_BYTES = 32;

export function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}

/** Where the bits that remain in the reader end: below the highest one of their last byte. */
export function endOfStream({ bytes, at, end }: ByteReader): number {
  expect(end > at && bytes[end - 1] !== 0, DAMAGED);
  return 8 * (end - 1) + highestBit(bytes[end - 1]);
}

/** Up to 25 bits, from `place` upwards. */
export function bitsFrom(view: DataView, place: number, count: number): number {
  return (view.getInt32(place >> 3, true) >> (place & 7)) & ~(-1 << count);
}
