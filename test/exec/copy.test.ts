import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyInto } from '../../exec/columns/copy.js';

const place = fc.record({ Buffer: fc.constantFrom(ArrayBuffer, SharedArrayBuffer), skipped: fc.nat(9) });
const types = fc.constantFrom(Uint8Array, Int32Array, Float64Array);

function arrayAt({ Buffer, skipped }, Type, length: number) {
  return new Type(new Buffer((skipped + length) * Type.BYTES_PER_ELEMENT)).subarray(skipped);
}

test('a copy gives what set gives, wherever its two sides lie', () => {
  fc.assert(
    fc.property(place, place, types, types, fc.nat(40_000), fc.nat(9), (from, to, Source, Target, length, offset) => {
      const source = arrayAt(from, Source, length);
      for (let index = 0; index < length; index++) source[index] = index * 7919;
      const target = arrayAt(to, Target, offset + length + 9).fill(1);
      const expected = new Target(target);
      expected.set(source, offset);
      copyInto(target, source, offset);
      expect(target.findIndex((value, index) => value !== expected[index])).toBe(-1);
    }),
    { numRuns: 300 },
  );
});
