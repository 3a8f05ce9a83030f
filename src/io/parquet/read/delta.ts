// The delta encodings of integers and of byte strings.
// https://parquet.apache.org/docs/file-format/data-pages/encodings/
import { type BytesColumn, bytesColumn, rangesOf } from '../../../../exec/columns/column.js';
import type { MemoryAccount } from '../../../../exec/runtime/memory.js';
import { BLOB } from '../../../../planner/types.js';
import type { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';
import { bitsAt } from './runs.js';

const DAMAGED = 'its delta-encoded values are damaged';

/** A 64-bit integer as two signed words. Sums wrap around, as the format requires. */
interface Words {
  low: number;
  high: number;
}

/** `count` integers of `stride` words each. */
export function decodeDeltas(reader: ByteReader, count: number, stride: number): Int32Array {
  const blockSize = reader.varint();
  const partCount = reader.varint();
  const partSize = blockSize / partCount;
  expect(reader.varint() === count && partSize > 0 && partSize % 8 === 0, DAMAGED);
  const output = new Int32Array(count * stride);
  const first = readZigzag(reader);
  output[0] = first.low;
  if (stride === 2) output[1] = first.high;
  for (let next = 1; next < count; ) {
    const least = readZigzag(reader);
    for (const width of reader.take(partCount)) {
      if (next === count) break;
      expect(width <= 64, DAMAGED);
      const end = Math.min(count, next + partSize);
      const from = reader.skip(Math.ceil(((end - next) * width) / 8));
      // The last part is padded to its full size, though not by every writer.
      reader.at = Math.min(reader.end, from + (partSize * width) / 8);
      (stride === 1 ? addNarrow : addWide)(reader.view, from, width, least, output, next, end);
      next = end;
    }
  }
  return output;
}

function addNarrow(
  view: DataView,
  from: number,
  width: number,
  least: Words,
  output: Int32Array,
  start: number,
  end: number,
): void {
  const lowWidth = Math.min(width, 32);
  for (let at = start, bit = 0; at < end; at++, bit += width) {
    output[at] = output[at - 1] + least.low + bitsAt(view, from, bit, lowWidth);
  }
}

function addWide(
  view: DataView,
  from: number,
  width: number,
  least: Words,
  output: Int32Array,
  start: number,
  end: number,
): void {
  const lowWidth = Math.min(width, 32);
  for (let at = 2 * start, bit = 0; at < 2 * end; at += 2, bit += width) {
    const low = (output[at - 2] >>> 0) + (least.low >>> 0) + (bitsAt(view, from, bit, lowWidth) >>> 0);
    const high = width > 32 ? bitsAt(view, from, bit + 32, width - 32) : 0;
    output[at] = low;
    output[at + 1] = output[at - 1] + least.high + high + Math.floor(low / 2 ** 32);
  }
}

function readZigzag(reader: ByteReader): Words {
  let low = 0;
  let high = 0;
  for (let shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
    expect(shift < 64, DAMAGED);
    byte = reader.byte();
    const bits = byte & 0x7f;
    if (shift < 32) low |= bits << shift;
    if (shift >= 28) high |= shift === 28 ? bits >> 4 : bits << (shift - 32);
  }
  const sign = -(low & 1);
  return { low: ((low >>> 1) | (high << 31)) ^ sign, high: (high >>> 1) ^ sign };
}

/** The lengths, and then all the bytes. */
export function decodeDeltaLengths(reader: ByteReader, count: number): BytesColumn {
  const lengths = decodeDeltas(reader, count, 1);
  const offsets = new Int32Array(count + 1);
  offsets[0] = reader.at;
  for (let row = 0; row < count; row++) offsets[row + 1] = reader.skip(lengths[row]) + lengths[row];
  return bytesColumn(BLOB, reader.bytes, rangesOf(offsets));
}

/** How much of each value is the start of the one before, and then the rest of each. */
export function decodeDeltaBytes(reader: ByteReader, count: number, memory: MemoryAccount): BytesColumn {
  const shared = decodeDeltas(reader, count, 1);
  const { bytes: source, starts, ends } = decodeDeltaLengths(reader, count);
  const offsets = new Int32Array(count + 1);
  for (let row = 0, previous = 0; row < count; row++) {
    expect(shared[row] >= 0 && shared[row] <= previous, DAMAGED);
    previous = shared[row] + ends[row] - starts[row];
    expect(offsets[row] + previous < 2 ** 31, 'a page holds more than 2 GB');
    offsets[row + 1] = offsets[row] + previous;
  }
  memory.check(offsets[count]);
  const bytes = new Uint8Array(offsets[count]);
  for (let row = 0, to = 0; row < count; row++) {
    for (let at = 0; at < shared[row]; at++) bytes[to++] = bytes[offsets[row - 1] + at];
    for (let from = starts[row]; from < ends[row]; from++) bytes[to++] = source[from];
  }
  return bytesColumn(BLOB, bytes, rangesOf(offsets));
}
