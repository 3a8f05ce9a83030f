// The mix of repeated and bit-packed runs that holds levels, dictionary codes and booleans.
// https://parquet.apache.org/docs/file-format/data-pages/encodings/
import { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';

/** A value up to this wide lies within one 32-bit word, wherever in a byte it begins. */
const WIDEST_IN_A_WORD = 25;

/** Fills `output` from `start` up to `end`. */
export function decodeRuns(reader: ByteReader, width: number, output: Int32Array, start: number, end: number): void {
  expect(width <= 32, 'a page has an impossible bit width');
  for (let next = start; next < end; ) {
    const header = reader.varint();
    const isPacked = header % 2 === 1;
    const length = Math.floor(header / 2) * (isPacked ? 8 : 1);
    const stop = Math.min(end, next + length);
    if (isPacked) {
      // The padding of the last run may be left out.
      const from = reader.skip(Math.ceil(((stop - next) * width) / 8));
      unpack(reader.view, from, width, output, next, stop);
    } else {
      const value = reader.unsigned((width + 7) >> 3) | 0;
      for (let at = next; at < stop; at++) output[at] = value;
    }
    next = stop;
  }
}

/** Whether the runs begin with at least `count` repeats of the value, as the levels of a page without NULLs do. */
export function isOneRun({ bytes, at, end }: ByteReader, value: number, count: number): boolean {
  const reader = new ByteReader(bytes, at, end);
  const header = reader.varint();
  return header % 2 === 0 && header / 2 >= count && reader.byte() === value;
}

/** Values of `width` bits each, least significant bit first. It reads up to four bytes beyond them. */
export function unpack(
  view: DataView,
  from: number,
  width: number,
  output: Int32Array,
  start: number,
  end: number,
): void {
  if (width > WIDEST_IN_A_WORD) {
    for (let at = start; at < end; at++) output[at] = bitsAt(view, from, (at - start) * width, width);
    return;
  }
  const mask = (1 << width) - 1;
  for (let at = start, bit = 0; at < end; at++, bit += width) {
    output[at] = (view.getInt32(from + (bit >>> 3), true) >>> (bit & 7)) & mask;
  }
}

/** Up to 32 bits, as a signed word. */
export function bitsAt(view: DataView, from: number, bit: number, width: number): number {
  const at = from + Math.floor(bit / 8);
  const shift = bit & 7;
  let word = view.getInt32(at, true) >>> shift;
  if (shift + width > 32) word |= view.getUint8(at + 4) << (32 - shift);
  return width === 32 ? word | 0 : word & ~(-1 << width);
}

/** The first files packed levels without runs, and most significant bit first. */
export function unpackOldLevels(reader: ByteReader, width: number, output: Int32Array, count: number): void {
  const bytes = reader.take(Math.ceil((count * width) / 8));
  for (let at = 0, bit = 0; at < count; at++) {
    let value = 0;
    for (const end = bit + width; bit < end; bit++) value = (value << 1) | ((bytes[bit >>> 3] >> (7 - (bit & 7))) & 1);
    output[at] = value;
  }
}
