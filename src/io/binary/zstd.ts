import { decompress } from 'fzstd';
import { ByteReader } from './byte-stream.js';
import { expect } from './damage.js';

const DAMAGED = 'its Zstandard data is damaged';
const FRAME_MAGIC = 0xfd2fb528;

/** The most that the reference decoder accepts unasked. */
const LARGEST_WINDOW_BITS = 27;

export function decodeZstd(input: Uint8Array, output: Uint8Array): void {
  checkFrameHeader(new ByteReader(input), output.length);
  // Given an output, fzstd mishandles a second frame and does not say how much it wrote.
  const decoded = decompress(input);
  expect(decoded.length === output.length, DAMAGED);
  output.set(decoded);
}

/** fzstd allocates whatever the header (RFC 8878, section 3.1.1.1) asks for, and moves all of it for each block. */
function checkFrameHeader(reader: ByteReader, size: number): void {
  if (reader.unsigned(4) !== FRAME_MAGIC) return;
  const descriptor = reader.byte();
  const isSingleSegment = (descriptor & 0x20) !== 0;
  if (!isSingleSegment) expect(10 + (reader.byte() >> 3) <= LARGEST_WINDOW_BITS, DAMAGED);
  reader.skip([0, 1, 2, 4][descriptor & 3]);
  const sizeBytes = [Number(isSingleSegment), 2, 4, 8][descriptor >> 6];
  expect(reader.unsigned(Math.min(sizeBytes, 4)) <= size && (sizeBytes < 8 || reader.unsigned(4) === 0), DAMAGED);
}
