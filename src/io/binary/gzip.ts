// gzip for blocks that are already in memory. Whole files go through the host's streams instead.
import { Gunzip, gzipSync } from 'fflate';
import { expect } from './damage.js';

const DAMAGED = 'its gzip data is damaged';

/** The streaming class is the one that reads several members in a row. */
export function decodeGzip(input: Uint8Array, output: Uint8Array): void {
  let size = 0;
  const stream = new Gunzip((piece) => {
    expect(size + piece.length <= output.length, DAMAGED);
    output.set(piece, size);
    size += piece.length;
  });
  stream.push(input, true);
  expect(size === output.length, DAMAGED);
}

export function encodeGzip(input: Uint8Array): Uint8Array {
  return gzipSync(input, { mtime: 0 });
}
