import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gini, trimmedMean, winsorizedMean } from '../../../exec/numeric/descriptive.js';
import { countInBins, evenEdges } from '../../../exec/numeric/histogram.js';
import { orderStatistics, sortNumbers } from '../../../exec/numeric/order.js';
import { medianAbsoluteDeviation, QUANTILE_METHODS, quantile } from '../../../exec/numeric/quantile.js';
import { complete } from '../../../exec/runtime/work.js';
import { eighths, expectNear, normalMatrix, sum } from './samples.js';

const sample = fc
  .array(eighths, { minLength: 1, maxLength: 60, size: 'max' })
  .map((values) => Float64Array.from(values));
const share = fc.double({ min: 0, max: 1, noNaN: true });

const LENGTH = 70_000;
const PATTERNS: Record<string, (index: number) => number> = {
  ascending: (index) => index,
  descending: (index) => LENGTH - index,
  constant: () => 1,
  'few values': (index) => (index * 7) % 3,
  'organ pipe': (index) => Math.min(index, LENGTH - index),
  scrambled: (index) => (index * 7919) % 100_003,
  'not finite': (index) => [index, Number.NaN, Infinity, -Infinity][index % 4],
};

function median(values: Float64Array): number {
  const sorted = values.toSorted();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

describe('selection and sorting', () => {
  it('find any ranks, asked for in any order', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3000 }), fc.nat(), fc.array(fc.nat()), (length, seed, ranks) => {
        const { data } = normalMatrix(length, 1, seed);
        const sorted = data.toSorted();
        const nth = orderStatistics(data);
        for (const rank of ranks) expect(nth(rank % length)).toBe(sorted[rank % length]);
      }),
    );
  });

  it.each(Object.keys(PATTERNS))('cope with %s input', (pattern) => {
    const values = Float64Array.from({ length: LENGTH }, (_, index) => PATTERNS[pattern](index));
    const sorted = values.toSorted();
    const nth = orderStatistics(values.slice());
    for (const rank of [LENGTH / 2, 1, LENGTH - 1, 20_000, 20_001]) expect(nth(rank)).toBe(sorted[rank]);
    complete(sortNumbers(values));
    expect(values.findIndex((value, index) => !Object.is(value, sorted[index]))).toBe(-1);
  });
});

describe('order statistics', () => {
  it.each(Object.entries(QUANTILE_METHODS))(
    '%s quantiles rise with p from the least value to the greatest',
    (_, method) => {
      fc.assert(
        fc.property(sample, share, share, (values, p, q) => {
          const nth = orderStatistics(values.slice());
          const found = [0, Math.min(p, q), Math.max(p, q), 1].map((at) => quantile(values.length, nth, at, method));
          expect(found).toEqual(found.toSorted((a, b) => a - b));
          expect([found[0], found[3]]).toEqual([Math.min(...values), Math.max(...values)]);
        }),
      );
    },
  );

  it('give the median absolute deviation', () => {
    fc.assert(
      fc.property(sample, (values) => {
        const centre = median(values);
        const expected = median(values.map((value) => Math.abs(value - centre)));
        expect(medianAbsoluteDeviation(values.length, orderStatistics(values))).toBe(expected);
      }),
    );
  });

  it('give trimmed and winsorized means', () => {
    fc.assert(
      fc.property(sample, share, (values, fraction) => {
        const p = fraction * 0.49;
        const cut = Math.floor(p * values.length);
        const kept = values.toSorted().subarray(cut, values.length - cut);
        expectNear(trimmedMean(values.slice(), p), sum(kept) / kept.length, 1e-14, 1);
        expectNear(winsorizedMean(values, p), (sum(kept) + cut * (kept[0] + kept.at(-1)!)) / values.length, 1e-14, 1);
      }),
    );
  });

  it('give the Gini index that all pairs give', () => {
    fc.assert(
      fc.property(sample, (signed) => {
        const values = Float64Array.of(1, ...signed.map(Math.abs));
        const differences = sum(values.map((a) => sum(values.map((b) => Math.abs(a - b)))));
        expectNear(complete(gini(values)), differences / (2 * (values.length - 1) * sum(values)));
      }),
    );
  });
});

it('a histogram counts each value in the bin whose edges hold it', () => {
  fc.assert(
    fc.property(sample, fc.integer({ min: 1, max: 40 }), (values, bins) => {
      const edges = evenEdges(Math.min(...values), Math.max(...values), bins);
      const expected = edges
        .subarray(0, bins)
        .map(
          (low, bin) => values.filter((value) => value >= low && (bin === bins - 1 || value < edges[bin + 1])).length,
        );
      expect(complete(countInBins(values, edges))).toEqual(expected);
    }),
  );
});
