import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  PAIR,
  pairAt,
  SHAPE,
  SPREAD,
  type Summary,
  shapeAt,
  squaredDeviations,
} from '../../../exec/numeric/moments.js';
import { mean, sampleVariance, total } from '../../../exec/numeric/sums.js';
import { eighths, expectNear, sum } from './samples.js';

const OFFSET = 2 ** 30;
const pairs = fc.array(fc.tuple(eighths, eighths), { minLength: 2, maxLength: 600, size: 'max' });

function record(summary: Summary, x: Float64Array, y = x): Float64Array {
  const records = new Float64Array(summary.width);
  summary.add(records, new Int32Array(x.length), x, y);
  return records;
}

function centred(values: number[]): number[] {
  const centre = sum(values) / values.length;
  return values.map((value) => value - centre);
}

it('one pass, merged parts and a whole batch all give the two-pass moments, far from zero', () => {
  fc.assert(
    fc.property(pairs, fc.nat(), (rows, at) => {
      const cut = 1 + (at % (rows.length - 1));
      const [x, y] = [0, 1].map((side) => Float64Array.from(rows, (row) => row[side] + OFFSET));
      const [dx, dy] = [0, 1].map((side) => centred(rows.map((row) => row[side])));
      const power = (exponent: number) => sum(dx.map((deviation) => deviation ** exponent));
      const everyWay = (summary: Summary) => {
        const merged = record(summary, x.subarray(0, cut), y.subarray(0, cut));
        summary.merge(merged, 0, record(summary, x.subarray(cut), y.subarray(cut)));
        const atOnce = record(summary, x, y);
        summary.summarise?.(atOnce, x, y);
        return [record(summary, x, y), merged, atOnce];
      };
      for (const records of everyWay(SPREAD)) expectNear(squaredDeviations(records, 0), power(2));
      for (const records of everyWay(SHAPE)) {
        const { count, third, fourth } = shapeAt(records, 0);
        expectNear(third * count, power(3), 1e-12, power(2) ** 1.5);
        expectNear(fourth * count, power(4));
      }
      for (const records of everyWay(PAIR)) {
        const { xx, yy, xy, meanY } = pairAt(records, 0);
        expectNear(xy, sum(dx.map((deviation, row) => deviation * dy[row])), 1e-12, xx + yy);
        expectNear(yy, sum(dy.map((deviation) => deviation ** 2)));
        expectNear(meanY, sum(y) / y.length, 1e-15);
      }
    }),
  );
});

it('an outlier in the first row costs no accuracy', () => {
  const values = Float64Array.from({ length: 100_000 }, (_, row) => (row === 0 ? 1e9 : 0.1 * (row % 7)));
  expectNear(squaredDeviations(record(SPREAD, values), 0) / (values.length - 1), sampleVariance(values), 1e-11);
});

it('a constant has itself as its mean, and no spread', () => {
  fc.assert(
    fc.property(
      fc.double({ min: 1e-100, max: 1e100, noNaN: true }),
      fc.integer({ min: 2, max: 700 }),
      (value, count) => {
        const values = new Float64Array(count).fill(value);
        expect([mean(values), sampleVariance(values), squaredDeviations(record(SPREAD, values), 0)]).toEqual([
          value,
          0,
          0,
        ]);
      },
    ),
  );
});

it('a sum keeps what plain addition drops', () => {
  expect(total(Float64Array.of(1, 1e100, 1, -1e100))).toBe(2);
});
