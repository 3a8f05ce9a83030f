import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../../exec/runtime/work.js';
import { buildWavelet, countBelow, nthInRange, nthInRanges } from '../../../exec/window/wavelet.js';

const cases = fc.integer({ min: 1, max: 130 }).chain((length) =>
  fc.record({
    values: fc.array(fc.nat(length - 1), { minLength: length, maxLength: length }),
    bounds: fc.array(fc.nat(length), { minLength: 4, maxLength: 4 }).map((ends) => Int32Array.from(ends).sort()),
    limit: fc.nat(length),
  }),
);

const ascending = (a: number, b: number) => a - b;

test('a wavelet matrix gives the order statistics of any ranges', () => {
  const property = fc.property(cases, ({ values, bounds, limit }) => {
    const wavelet = complete(buildWavelet(Int32Array.from(values)));
    const one = values.slice(bounds[0], bounds[3]).sort(ascending);
    const two = [...values.slice(bounds[0], bounds[1]), ...values.slice(bounds[2], bounds[3])].sort(ascending);
    expect(one.map((_, rank) => nthInRange(wavelet, bounds[0], bounds[3], rank))).toEqual(one);
    expect(two.map((_, rank) => nthInRanges(wavelet, bounds.slice(), rank))).toEqual(two);
    expect(countBelow(wavelet, bounds.slice(), limit)).toBe(two.filter((value) => value < limit).length);
  });
  fc.assert(property);
});
