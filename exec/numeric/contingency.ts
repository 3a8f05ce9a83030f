// Pearson's chi-squared statistics.
import type { Work } from '../runtime/work.js';
import { total } from './sums.js';

/** Each row's level, numbered from 0 up to `levels`. */
export type Factor = Readonly<{ codes: Int32Array; levels: number }>;

export interface Association {
  readonly statistic: number;
  readonly df: number;
  /** Null when a factor has a single level. */
  readonly cramersV: number | null;
}

/** Only occupied cells are kept, so that factors with many levels cost no more than their rows. */
export function* association(a: Factor, b: Factor, weights: Float64Array | null): Work<Association> {
  const table = Array.from({ length: a.levels }, () => new Map<number, number>());
  const rowTotals = new Float64Array(a.levels);
  const columnTotals = new Float64Array(b.levels);
  for (let index = 0; index < a.codes.length; index++) {
    if ((index & 0x7fff) === 0x7fff) yield;
    const weight = weights ? weights[index] : 1;
    if (weight === 0) continue;
    const row = a.codes[index];
    const column = b.codes[index];
    table[row].set(column, (table[row].get(column) ?? 0) + weight);
    rowTotals[row] += weight;
    columnTotals[column] += weight;
  }
  const all = total(rowTotals);
  const rows = rowTotals.filter((sum) => sum > 0).length;
  const columns = columnTotals.filter((sum) => sum > 0).length;
  const smaller = Math.min(rows, columns);
  if (smaller < 2) return { statistic: 0, df: 0, cramersV: null };
  let statistic = 0;
  for (const [row, cells] of table.entries()) {
    const share = rowTotals[row] / all;
    let unoccupied = all;
    for (const [column, observed] of cells) {
      statistic += discrepancy(observed, share * columnTotals[column]);
      unoccupied -= columnTotals[column];
    }
    // An empty cell adds its expected count.
    if (cells.size < columns) statistic += share * unoccupied;
    if (row % 256 === 255) yield;
  }
  return {
    statistic,
    df: (rows - 1) * (columns - 1),
    cramersV: Math.min(1, Math.sqrt(statistic / all / (smaller - 1))),
  };
}

/** `shares` are positive, and rescaled to the counts' total. */
export function goodnessOfFit(counts: Float64Array, shares: Float64Array): number {
  const scale = total(counts) / total(shares);
  return total(counts.map((count, index) => discrepancy(count, shares[index] * scale)));
}

function discrepancy(observed: number, expected: number): number {
  return ((observed - expected) / expected) * (observed - expected);
}
