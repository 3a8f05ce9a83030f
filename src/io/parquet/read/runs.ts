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
    const stop = endOfRun(header, next, end);
    if (header & 1) {
      // The padding of the last run may be left out.
      const from = reader.skip(Math.ceil(((stop - next) * width) / 8) | 0);
      unpack(reader.view, from, width, output, next, stop);
    } else {
      const value = reader.unsigned((width + 7) >> 3) | 0;
      for (let at = next; at < stop; at++) output[at] = value;
    }
    next = stop;
  }
}

function endOfRun(header: number, start: number, end: number): number {
  expect(header <= 0xffff_ffff, 'a run is too long');
  return Math.min(end, start + (header >>> 1) * (header & 1 ? 8 : 1)) | 0;
}

/** Runs of single bits as a byte for each, eight at a time, so it writes up to seven more. Gives the number of ones. */
export function decodeFlags(reader: ByteReader, output: DataView, count: number): number {
  let ones = 0;
  for (let next = 0; next < count; ) {
    const header = reader.varint();
    const stop = endOfRun(header, next, count);
    if (header & 1) {
      ones += unpackFlags(reader.bytes, reader.skip((stop - next + 7) >> 3), output, next, stop);
    } else {
      const flag = reader.byte();
      expect(flag <= 1, 'a value of one bit is neither 0 nor 1');
      for (let at = next; at < stop; at += 4) output.setInt32(at, flag * 0x01010101);
      ones += flag * (stop - next);
    }
    next = stop;
  }
  return ones;
}

/** One product moves each of four bits to a byte of its own, and another adds up the bytes of a word. */
function unpackFlags(bytes: Uint8Array, from: number, output: DataView, start: number, end: number): number {
  let ones = 0;
  for (let at = start; at < end; at += 8) {
    const bits = bytes[from++] & ~(-1 << Math.min(8, end - at));
    const low = Math.imul(bits & 15, 0x00204081) & 0x01010101;
    const high = Math.imul(bits >> 4, 0x00204081) & 0x01010101;
    output.setInt32(at, low, true);
    output.setInt32(at + 4, high, true);
    ones += Math.imul(low + high, 0x01010101) >> 24;
  }
  return ones;
}

/** Whether the runs begin with at least `count` repeats of the value, as the levels of a page without NULLs do. */
export function isOneRun({ bytes, at, end }: ByteReader, value: number, count: number): boolean {
  const reader = new ByteReader(bytes, at, end);
  const header = reader.varint();
  return header % 2 === 0 && header / 2 >= count && reader.byte() === value;
}

/** Values of `width` bits each, least significant bit first. It reads up to four bytes beyond them. */
function unpack(view: DataView, from: number, width: number, output: Int32Array, start: number, end: number): void {
  if (width > WIDEST_IN_A_WORD) {
    for (let at = start; at < end; at++) output[at] = bitsAt(view, from, (at - start) * width, width);
    return;
  }
  const mask = (1 << width) - 1;
  let at = start;
  let byte = from;
  // Eight values fill whole bytes. Where two of them fit a word, it is read once for both.
  for (const isNarrow = 2 * width <= WIDEST_IN_A_WORD; isNarrow && at + 8 <= end; at += 8, byte += width) {
    let word = view.getInt32(byte, true);
    output[at] = word & mask;
    output[at + 1] = (word >> width) & mask;
    word = view.getInt32(byte + (width >> 2), true) >> ((width << 1) & 7);
    output[at + 2] = word & mask;
    output[at + 3] = (word >> width) & mask;
    word = view.getInt32(byte + (width >> 1), true) >> ((width << 2) & 7);
    output[at + 4] = word & mask;
    output[at + 5] = (word >> width) & mask;
    word = view.getInt32(byte + ((3 * width) >> 2), true) >> ((6 * width) & 7);
    output[at + 6] = word & mask;
    output[at + 7] = (word >> width) & mask;
  }
  for (let bit = 0; at < end; at++, bit = (bit + width) | 0) {
    output[at] = (view.getInt32((byte + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask;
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
