import fc from 'fast-check';
import { decompressSnappy } from 'hyparquet-compressors';
import { expect, test } from 'vitest';
import { decodeSnappy, encodeSnappy } from '../../../src/io/binary/snappy.js';

function decoded(input: Uint8Array, size: number) {
  const output = new Uint8Array(size);
  decodeSnappy(input, output);
  return Buffer.from(output);
}

/** Short and long pieces, repeated a few times or many. */
const repetitive = fc
  .array(fc.tuple(fc.oneof(fc.uint8Array(), fc.uint8Array({ size: 'large' })), fc.constantFrom(1, 2, 3, 90)))
  .map((pieces) => Buffer.concat(pieces.flatMap(([piece, count]) => Array.from({ length: count }, () => piece))));

test('what is compressed is restored, here and by another decoder', () => {
  fc.assert(
    fc.property(repetitive, (bytes) => {
      const compressed = encodeSnappy(bytes);
      expect(decoded(compressed, bytes.length).equals(bytes)).toBe(true);
      expect(bytes.equals(decompressSnappy(compressed, bytes.length))).toBe(true);
    }),
  );
});

test('repeats are compressed', () => {
  expect(encodeSnappy(Buffer.from('abcdefg'.repeat(1000))).length).toBeLessThan(400);
});

test('a copy with a four-byte distance is read, and one from before the start is refused', () => {
  expect(decoded(Uint8Array.of(5, 4, 1, 2, 0b1011, 2, 0, 0, 0), 5)).toEqual(Buffer.of(1, 2, 1, 2, 1));
  expect(() => decoded(Uint8Array.of(5, 4, 1, 2, 0b1011, 3, 0, 0, 0), 5)).toThrow('damaged');
});
