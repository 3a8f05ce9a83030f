import { decompress } from 'fzstd';
import { expect } from './damage.js';

export function decodeZstd(input: Uint8Array, output: Uint8Array): void {
  // Given an output, fzstd mishandles a second frame and does not say how much it wrote.
  const decoded = decompress(input);
  expect(decoded.length === output.length, 'its Zstandard data is damaged');
  output.set(decoded);
}
