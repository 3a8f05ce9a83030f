// Descriptive statistics of a whole sample. Each may reorder or overwrite the values that it is given.
import type { Work } from '../runtime/work.js';
import { dot, largestMagnitude, scaleFor } from './matrix.js';
import { correlation } from './moments.js';
import { orderStatistics, sortNumbers } from './order.js';
import { quantile } from './quantile.js';
import { mean, total } from './sums.js';

export function meanAbsoluteDeviation(values: Float64Array): number {
  const centre = mean(values);
  return mean(values.map((value) => Math.abs(value - centre)));
}

/** Moves the ⌊share·n⌋ least values to the front and as many of the greatest to the back, and gives the rest. */
function middleOf(values: Float64Array, share: number): { middle: Float64Array; least: number; greatest: number } {
  const cut = Math.floor(share * values.length);
  const nth = orderStatistics(values);
  return { least: nth(cut), greatest: nth(values.length - 1 - cut), middle: values.subarray(cut, values.length - cut) };
}

export function trimmedMean(values: Float64Array, share: number): number {
  return mean(middleOf(values, share).middle);
}

export function winsorizedMean(values: Float64Array, share: number): number {
  const { middle, least, greatest } = middleOf(values, share);
  const cut = (values.length - middle.length) / 2;
  return mean(values.fill(least, 0, cut).fill(greatest, values.length - cut));
}

/** Σᵢⱼ|xᵢ − xⱼ| / (2n(n − 1)·mean), from sorted values: the k-th gap lies between k·(n − k) pairs. */
export function* gini(values: Float64Array): Work<number | null> {
  yield* sortNumbers(values);
  const count = values.length;
  let differences = 0;
  for (let rank = 1; rank < count; rank++) differences += rank * (count - rank) * (values[rank] - values[rank - 1]);
  const denominator = (count - 1) * total(values);
  return denominator === 0 ? null : differences / denominator;
}

export interface Box {
  readonly q1: number;
  readonly median: number;
  readonly q3: number;
  readonly lower: number;
  readonly upper: number;
  readonly outliers: number[];
}

/** Tukey's (1977) box and whiskers. */
export function* boxAndWhiskers(values: Float64Array): Work<Box> {
  const nth = orderStatistics(values);
  const [median, q1, q3] = [0.5, 0.25, 0.75].map((p) => quantile(values.length, nth, p));
  const reach = 1.5 * (q3 - q1);
  if (Number.isNaN(reach)) return { q1, median, q3, lower: Number.NaN, upper: Number.NaN, outliers: [] };
  let lower = Infinity;
  let upper = -Infinity;
  let outside = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value >= q1 - reach && value <= q3 + reach) {
      lower = Math.min(lower, value);
      upper = Math.max(upper, value);
    } else {
      values[outside++] = value;
    }
  }
  const outliers = values.subarray(0, outside);
  yield* sortNumbers(outliers);
  return { q1, median, q3, lower, upper, outliers: Array.from(outliers) };
}

/** Pearson's coefficient of every pair, or null where a variable is constant. */
export function* correlationMatrix(variables: readonly Float64Array[]): Work<(number | null)[][]> {
  const result = variables.map(() => new Array<number | null>(variables.length));
  const squares: number[] = [];
  for (const [row, values] of variables.entries()) {
    const centre = mean(values);
    const scale = scaleFor(largestMagnitude(values));
    for (let index = 0; index < values.length; index++) values[index] = (values[index] - centre) * scale;
    squares.push(dot(values, 0, values, 0, values.length));
    for (let column = 0; column <= row; column++) {
      const sums = { xx: squares[row], yy: squares[column], xy: dot(values, 0, variables[column], 0, values.length) };
      result[row][column] = sums.xx === 0 || sums.yy === 0 ? null : correlation(sums);
      result[column][row] = result[row][column];
      if (values.length * variables.length > 100_000) yield;
    }
  }
  return result;
}
