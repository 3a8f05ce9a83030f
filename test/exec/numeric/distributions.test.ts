import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FAMILIES } from '../../../exec/numeric/distributions/families.js';
import { fromUpper } from '../../../exec/numeric/distributions/invert.js';
import { kolmogorovQuantile, kolmogorovTails } from '../../../exec/numeric/distributions/kolmogorov.js';
import { oneSampleDistance, twoSampleTest } from '../../../exec/numeric/kolmogorov-smirnov.js';
import { Random } from '../../../exec/numeric/random.js';
import { complete } from '../../../exec/runtime/work.js';
import { eighths, expectNear } from './samples.js';

const reference = JSON.parse(readFileSync(new URL('tails.json', import.meta.url), 'utf8')) as {
  tails: [string, 'cdf' | 'sf', number, number, number][];
  kolmogorov: number[][];
  twoSamples: number[][];
};

const MEMBERS: [string, number, number][] = [
  ['norm', 3, 2],
  ['lognorm', 1, 0.5],
  ['pareto', 2.5, 10],
  ['uniform', -1, 4],
  ['expon', 7, 0],
  ['chi2', 0.5, 0],
  ['chi2', 12, 0],
  ['chi2', 3e6, 0],
  ['t', 1, 0],
  ['t', 8.5, 0],
  ['t', 1e9, 0],
];

const probability = fc.integer({ min: 1, max: 9999 }).map((count) => count / 10_000);

describe('distributions', () => {
  it('keep eleven digits far into the tails, for tiny and huge shapes', () => {
    for (const [name, curve, x, parameter, expected] of reference.tails) {
      expectNear(FAMILIES[name][curve](x, parameter, 1), expected, 1e-11);
    }
  });

  it.each(MEMBERS)('%s(%d, %d): ppf inverts cdf, sf is its complement and pdf its slope', (name, a, b) => {
    const { pdf, cdf, sf, ppf } = FAMILIES[name];
    fc.assert(
      fc.property(probability, (p) => {
        const x = ppf(p, a, b);
        expectNear(cdf(x, a, b), p, 1e-10);
        expectNear(sf(x, a, b), 1 - p, 1e-10);
        const step = 1e-4 * Math.min(p, 1 - p);
        expectNear(pdf(x, a, b), (2 * step) / (ppf(p + step, a, b) - ppf(p - step, a, b)), 1e-4);
      }),
    );
  });

  it('find quantiles of probabilities down to 1e-300', () => {
    for (const [name, parameter] of [
      ['norm', 0],
      ['chi2', 40],
      ['t', 2],
      ['t', 500],
    ] as const) {
      const { cdf, ppf } = FAMILIES[name];
      for (const p of [1e-10, 1e-100, 1e-300]) expectNear(cdf(ppf(p, parameter, 1), parameter, 1), p, 1e-11);
    }
  });

  it.each(MEMBERS)('%s(%d, %d): random values follow the cdf', (name, a, b) => {
    const { draw, cdf } = FAMILIES[name];
    const random = new Random(1);
    const values = Float64Array.from({ length: 20_000 }, () => draw(random, a, b)).sort();
    const distance = oneSampleDistance(values, (x) => cdf(x, a, b));
    expect(kolmogorovTails(distance, values.length).upper).toBeGreaterThan(0.001);
  });
});

describe('Kolmogorov-Smirnov', () => {
  it("agrees with SciPy's distribution, exactly where that is exact", () => {
    for (const [x, n, expected] of reference.kolmogorov) {
      expectNear(kolmogorovTails(x, n).upper, expected, n <= 140 ? 1e-10 : 1e-5);
    }
  });

  it('has critical values that invert the tail', () => {
    fc.assert(
      fc.property(probability, fc.constantFrom(1, 2, 7, 60, 5000, 1e6), (alpha, n) => {
        expectNear(kolmogorovTails(kolmogorovQuantile(fromUpper(alpha), n), n).upper, alpha, 1e-5);
      }),
    );
  });

  it('finds the distance that a look at every value finds', () => {
    const cdf = (x: number) => FAMILIES.norm.cdf(x, 0, 60);
    fc.assert(
      fc.property(fc.array(eighths, { minLength: 1, maxLength: 300, size: 'max' }), (values) => {
        const sorted = Float64Array.from(values).sort();
        const gaps = sorted.map((x, index) =>
          Math.max((index + 1) / sorted.length - cdf(x), cdf(x) - index / sorted.length),
        );
        expect(oneSampleDistance(sorted, cdf)).toBe(Math.max(...gaps));
      }),
    );
  });

  it('gives the p-value of two samples that counting their orderings gives', () => {
    for (const [m, n, shift, expected] of reference.twoSamples) {
      const first = Float64Array.from({ length: m }, (_, index) => index * n + shift);
      const second = Float64Array.from({ length: n }, (_, index) => index * m);
      expectNear(complete(twoSampleTest(first, second)).pvalue, expected);
      expectNear(complete(twoSampleTest(second, first)).pvalue, expected);
    }
  });
});
