// Zstandard (RFC 8878, section 3.1), for data whose size is known. The output is the window, so nothing is allocated.
import { ByteReader } from '../byte-stream.js';
import { expect } from '../damage.js';
import { DAMAGED } from './bits.js';
import { BlockDecoder } from './block.js';

const FRAME_MAGIC = 0xfd2fb528;

/** With any last four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50;

const RAW = 0;
const REPEATED = 1;
const COMPRESSED = 2;

const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;

let sharedDecoder: BlockDecoder | undefined;

/** Fills the output exactly, or throws. */
export function decodeZstd(input: Uint8Array, output: Uint8Array): void {
  const reader = new ByteReader(input);
  let size = 0;
  while (reader.remaining > 0) {
    const magic = reader.unsigned(4);
    if (magic === FRAME_MAGIC) {
      size += decodeFrame(reader, output.subarray(size));
    } else {
      expect(magic >>> 4 === SKIPPABLE_MAGIC >>> 4, DAMAGED);
      reader.skip(reader.unsigned(4));
    }
  }
  expect(size === output.length, DAMAGED);
}

/** Gives the size of the frame's content. */
function decodeFrame(reader: ByteReader, output: Uint8Array): number {
  const descriptor = reader.byte();
  const isSingleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  if (!isSingleSegment) reader.skip(1);
  expect(reader.unsigned([0, 1, 2, 4][descriptor & 3]) === 0, 'its Zstandard data needs a dictionary');
  reader.skip([Number(isSingleSegment), 2, 4, 8][descriptor >> 6]);
  const decoder = (sharedDecoder ??= new BlockDecoder());
  decoder.startFrame();
  let size = 0;
  for (let isLast = false; !isLast; ) {
    const header = reader.unsigned(3);
    isLast = header % 2 === 1;
    const kind = (header >> 1) & 3;
    const length = header >> 3;
    if (kind === COMPRESSED) {
      size = decoder.decode(reader.take(length), output, size);
      continue;
    }
    expect((kind === RAW || kind === REPEATED) && size + length <= output.length, DAMAGED);
    if (kind === RAW) output.set(reader.take(length), size);
    else output.fill(reader.byte(), size, size + length);
    size += length;
  }
  if (descriptor & HAS_CHECKSUM) reader.skip(4);
  return size;
}
