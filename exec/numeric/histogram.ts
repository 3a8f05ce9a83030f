// Histograms, with the edges, bin rules and rounding of numpy.histogram.
import type { Work } from '../runtime/work.js';
import { countBelow, orderStatistics } from './order.js';
import { interquartileRange } from './quantile.js';
import { sampleVariance } from './sums.js';

/** The width of a bin, for values that span `range`. It may reorder them. */
export type BinRule = (values: Float64Array, range: number) => number;

const sturges: BinRule = ({ length }, range) => range / (Math.log2(length) + 1);

/** Freedman and Diaconis (1981). */
const fd: BinRule = (values) =>
  2 * interquartileRange(values.length, orderStatistics(values)) * values.length ** (-1 / 3);

export const BIN_RULES: Readonly<Record<string, BinRule>> = {
  auto: (values, range) => Math.min(fd(values, range) || Infinity, sturges(values, range)),
  sturges,
  fd,
  scott(values) {
    const { length } = values;
    const deviation = Math.sqrt((sampleVariance(values) * (length - 1)) / length);
    return ((24 * Math.sqrt(Math.PI)) / length) ** (1 / 3) * deviation;
  },
  sqrt: ({ length }, range) => range / Math.sqrt(length),
};

export function binsByRule(rule: BinRule, values: Float64Array, range: number): number {
  const width = range > 0 ? rule(values, range) : 0;
  return width > 0 ? Math.ceil(range / width) : 1;
}

/** An empty range is widened by a half each way. */
export function evenEdges(least: number, greatest: number, bins: number): Float64Array {
  const margin = least === greatest ? 0.5 : 0;
  const start = least - margin;
  const end = greatest + margin;
  const width = (end - start) / bins;
  return Float64Array.from({ length: bins + 1 }, (_, index) => (index === bins ? end : index * width + start));
}

/** A bin holds its lower edge, and the last one its upper edge too. Values outside the edges are not counted. */
export function* countInBins(values: Float64Array, edges: Float64Array): Work<Float64Array> {
  const counts = new Float64Array(edges.length - 1);
  for (let start = 0; start < values.length; start += 65_536) {
    if (start > 0) yield;
    tally(values.subarray(start, start + 65_536), edges, counts);
  }
  return counts;
}

function tally(values: Float64Array, edges: Float64Array, counts: Float64Array): void {
  const last = counts.length - 1;
  const start = edges[0];
  const end = edges[last + 1];
  const density = counts.length / (end - start);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!(value >= start && value <= end)) continue;
    // Even edges make this guess right, but for rounding.
    let bin = Math.min(((value - start) * density) | 0, last);
    if (value < edges[bin] || value >= edges[bin + 1]) {
      bin = countBelow(edges, value);
      bin = Math.min(edges[bin] === value ? bin : bin - 1, last);
    }
    counts[bin]++;
  }
}
