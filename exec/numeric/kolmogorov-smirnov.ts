// The Kolmogorov-Smirnov statistics, and the exact p-value for two samples.
import type { Work } from '../runtime/work.js';
import { kolmogorovTails } from './distributions/kolmogorov.js';

/** The p-value for two samples is exact when neither is larger than this. */
const EXACT_SAMPLE = 10_000;

/**
 * The greatest distance between `cdf` and the empirical distribution of sorted values. Both only rise, so the ends of
 * a stretch bound the distance inside it, and most stretches need no look.
 */
export function oneSampleDistance(sorted: Float64Array, cdf: (x: number) => number): number {
  const count = sorted.length;
  let greatest = 0;
  const visit = (index: number): number => {
    const share = cdf(sorted[index]);
    greatest = Math.max(greatest, (index + 1) / count - share, share - index / count);
    return share;
  };
  // Breadth first, so that a coarse look at everything sets a high bar early.
  const stretches = [{ low: 0, high: count - 1, atLow: visit(0), atHigh: visit(count - 1) }];
  for (const { low, high, atLow, atHigh } of stretches) {
    if (high - low < 2 || Math.max(high / count - atLow, atHigh - (low + 1) / count) <= greatest) continue;
    const middle = (low + high) >>> 1;
    const atMiddle = visit(middle);
    stretches.push({ low, high: middle, atLow, atHigh: atMiddle }, { low: middle, high, atLow: atMiddle, atHigh });
  }
  return greatest;
}

export function* twoSampleTest(first: Float64Array, second: Float64Array): Work<{ statistic: number; pvalue: number }> {
  const m = first.length;
  const n = second.length;
  const gap = greatestGap(first, second);
  const statistic = gap / (m * n);
  if (Math.max(m, n) <= EXACT_SAMPLE) return { statistic, pvalue: yield* shareOfPathsReaching(gap, m, n) };
  return { statistic, pvalue: kolmogorovTails(statistic, effectiveSize(m, n)).upper };
}

/** Rounded half to even, as SciPy does. */
function effectiveSize(m: number, n: number): number {
  const size = (m * n) / (m + n);
  return size % 2 === 0.5 ? Math.floor(size) : Math.round(size);
}

/** The distance between two sorted samples' distributions, times both sizes so that it is a whole number. */
function greatestGap(first: Float64Array, second: Float64Array): number {
  let greatest = 0;
  for (let i = 0, j = 0; i < first.length && j < second.length; ) {
    const value = Math.min(first[i], second[j]);
    while (i < first.length && first[i] === value) i++;
    while (j < second.length && second[j] === value) j++;
    greatest = Math.max(greatest, Math.abs(i * second.length - j * first.length));
  }
  return greatest;
}

/**
 * The share of the lattice paths from (0, 0) to (m, n) on which |i·n − j·m| reaches `gap`. Viehmann's (2021) form of
 * Hodges' recursion carries that share itself, with no subtraction, so tiny p-values keep their digits.
 */
function* shareOfPathsReaching(gap: number, m: number, n: number): Work<number> {
  if (gap === 0) return 1;
  const shares = new Float64Array(n + 1).fill(1);
  shares.fill(0, 0, Math.ceil(gap / m));
  for (let i = 1; i <= m; i++) {
    const start = Math.max(0, Math.floor((i * n - gap) / m) + 1);
    const end = Math.min(n + 1, Math.ceil((i * n + gap) / m));
    if (start >= end) return 1;
    advanceRow(shares, i, start, end);
    if (i % 64 === 0) yield;
  }
  return Math.min(1, shares[n]);
}

function advanceRow(shares: Float64Array, i: number, start: number, end: number): void {
  let left = 1;
  for (let j = start; j < end; j++) {
    const steps = 1 / (i + j);
    left = i * steps * shares[j] + j * steps * left;
    shares[j] = left;
  }
}
