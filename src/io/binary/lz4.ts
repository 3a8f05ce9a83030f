// LZ4 blocks, and the two wrappings of them: the frame format that Arrow uses and Hadoop's in old Parquet files.
import { byteRange, viewOf } from './buffers.js';
import { expect } from './damage.js';

const FRAME_MAGIC = 0x184d2204;
const DAMAGED = 'its LZ4 data is damaged';

/** Decodes a block to `output` from `start`, and gives where it ended. A match may reach back before `start`. */
function decodeBlock(input: Uint8Array, output: Uint8Array, start: number): number {
  let from = 0;
  let to = start;
  while (from < input.length) {
    const token = input[from++];
    let literals = token >> 4;
    for (let more = literals === 15; more; more = input[from++] === 255) literals += input[from];
    expect(from + literals <= input.length && to + literals <= output.length, DAMAGED);
    if (literals > 32) output.set(input.subarray(from, from + literals), to);
    else for (let index = 0; index < literals; index++) output[to + index] = input[from + index];
    from += literals;
    to += literals;
    if (from === input.length) break;

    const distance = input[from] | (input[from + 1] << 8);
    from += 2;
    let length = (token & 15) + 4;
    for (let more = length === 19; more; more = input[from++] === 255) length += input[from];
    expect(distance > 0 && distance <= to && to + length <= output.length, DAMAGED);
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

export function decodeLz4Block(input: Uint8Array, output: Uint8Array): void {
  expect(decodeBlock(input, output, 0) === output.length, DAMAGED);
}

export function decodeLz4Frames(input: Uint8Array, output: Uint8Array): void {
  const view = viewOf(input);
  let to = 0;
  for (let from = 0; from < input.length; ) {
    expect(view.getUint32(from, true) === FRAME_MAGIC, DAMAGED);
    const flags = input[from + 4];
    const blockChecksumSize = flags & 0x10 ? 4 : 0;
    const contentSizeSize = flags & 0x08 ? 8 : 0;
    const frameChecksumSize = flags & 0x04 ? 4 : 0;
    from += 7 + contentSizeSize;
    for (let header = view.getInt32(from, true); header !== 0; header = view.getInt32(from, true)) {
      const block = byteRange(input, from + 4, header & 0x7fffffff);
      const isStored = header < 0;
      if (isStored) output.set(block, to);
      to = isStored ? to + block.length : decodeBlock(block, output, to);
      from += 4 + block.length + blockChecksumSize;
    }
    from += 4 + frameChecksumSize;
  }
  expect(to === output.length, DAMAGED);
}

/** Writers disagreed on what Parquet's LZ4 codec means: blocks behind Hadoop's two sizes, a frame, or a bare block. */
export function decodeLegacyLz4(input: Uint8Array, output: Uint8Array): void {
  const blocks = hadoopBlocks(input, output.length);
  if (blocks) {
    const size = blocks.reduce((to, block) => decodeBlock(block, output, to), 0);
    expect(size === output.length, DAMAGED);
  } else if (input.length >= 4 && viewOf(input).getUint32(0, true) === FRAME_MAGIC) {
    decodeLz4Frames(input, output);
  } else {
    decodeLz4Block(input, output);
  }
}

function hadoopBlocks(input: Uint8Array, outputSize: number): Uint8Array[] | undefined {
  const view = viewOf(input);
  const blocks: Uint8Array[] = [];
  let from = 0;
  let total = 0;
  while (from + 8 <= input.length) {
    const end = from + 8 + view.getUint32(from + 4);
    total += view.getUint32(from);
    blocks.push(input.subarray(from + 8, end));
    from = end;
  }
  return from === input.length && total === outputSize ? blocks : undefined;
}
