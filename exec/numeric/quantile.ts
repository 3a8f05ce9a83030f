// Sample quantiles: the nine definitions of Hyndman and Fan (1996) and NumPy's four others, under NumPy's names.
import type { Nth } from './order.js';
import { roundHalfEven } from './rounding.js';

/** Where the quantile lies among `count` sorted values, from 0. A fraction lies between two of them. */
export type QuantileMethod = (count: number, p: number) => number;

function plottingPosition(alpha: number, beta: number): QuantileMethod {
  return (count, p) => count * p + (alpha + p * (1 - alpha - beta)) - 1;
}

export const QUANTILE_METHODS = {
  inverted_cdf: (count, p) => Math.ceil(count * p) - 1,
  averaged_inverted_cdf: (count, p) => (Math.ceil(count * p) + Math.floor(count * p) - 1) / 2,
  closest_observation: (count, p) => roundHalfEven(count * p) - 1,
  interpolated_inverted_cdf: plottingPosition(0, 1),
  hazen: plottingPosition(0.5, 0.5),
  weibull: plottingPosition(0, 0),
  linear: (count, p) => (count - 1) * p,
  median_unbiased: plottingPosition(1 / 3, 1 / 3),
  normal_unbiased: plottingPosition(3 / 8, 3 / 8),
  lower: (count, p) => Math.floor((count - 1) * p),
  higher: (count, p) => Math.ceil((count - 1) * p),
  midpoint: (count, p) => (Math.floor((count - 1) * p) + Math.ceil((count - 1) * p)) / 2,
  nearest: (count, p) => roundHalfEven((count - 1) * p),
} satisfies Record<string, QuantileMethod>;

export function quantilePosition(count: number, p: number, method: QuantileMethod): number {
  return Math.min(Math.max(method(count, p), 0), count - 1);
}

export function quantile(count: number, nth: Nth, p: number, method: QuantileMethod = QUANTILE_METHODS.linear): number {
  const position = quantilePosition(count, p, method);
  const below = Math.floor(position);
  return position === below ? nth(below) : interpolate(nth(below), nth(below + 1), position - below);
}

/** Measured from the nearer end, so that it is exact at both. */
export function interpolate(low: number, high: number, fraction: number): number {
  const gap = high - low;
  if (!Number.isFinite(gap)) return low * (1 - fraction) + high * fraction;
  return fraction < 0.5 ? low + gap * fraction : high - gap * (1 - fraction);
}

/** `count * share`, taking a product within rounding of a whole number as that number: 7% of 100 is exactly 7. */
export function shareOf(count: number, share: number): number {
  const product = count * share;
  const whole = Math.round(product);
  return Math.abs(product - whole) <= 2 * Number.EPSILON * whole ? whole : product;
}

export function interquartileRange(count: number, nth: Nth): number {
  const first = quantile(count, nth, 0.25);
  return quantile(count, nth, 0.75) - first;
}

/**
 * The median absolute deviation from O(log n) order statistics. The k + 1 values nearest to the median are
 * adjacent in sorted order, so a binary search finds where they begin.
 */
export function medianAbsoluteDeviation(count: number, nth: Nth): number {
  const median = quantile(count, nth, 0.5);
  if (!Number.isFinite(median)) return Number.NaN;
  const nthDeviation: Nth = (rank) => {
    let low = 0;
    let high = count - 1 - rank;
    while (low < high) {
      const start = (low + high) >>> 1;
      if (median - nth(start) > nth(start + rank + 1) - median) low = start + 1;
      else high = start;
    }
    return Math.max(Math.abs(median - nth(low)), Math.abs(nth(low + rank) - median));
  };
  return quantile(count, nthDeviation, 0.5);
}
