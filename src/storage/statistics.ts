// Estimates for the optimizer, from a sample of a column.
import type { Batch, Column } from '../../exec/columns/column.js';
import { totalLength } from '../../exec/columns/concat.js';
import { valueAt } from '../../exec/columns/values.js';
import { Random } from '../../exec/numeric/random.js';
import type { ColumnStatistics } from '../../planner/catalog.js';
import { isIntegral, isNested } from '../../planner/types.js';
import { type Value, valueKey } from '../../planner/values.js';

const SAMPLE_SIZE = 2048;

export function sampleStatistics(batches: readonly Batch[], position: number): ColumnStatistics | undefined {
  const first = batches[0]?.columns[position];
  if (!first || isNested(first.type)) return undefined;
  const rowCount = totalLength(batches);
  const sample = sampleValues(batches, position, rowCount);
  const share = Math.min(1, SAMPLE_SIZE / rowCount);
  const distinct = Math.min(estimateDistinct(sample, share), dictionarySize(batches, position));
  if (sample.length === 0 || !sample.every(isFiniteNumber)) return { distinct };
  const minimum = Math.min(...sample);
  const maximum = Math.max(...sample);
  const isWhole = isIntegral(first.type) || first.type.kind === 'date';
  return { distinct: isWhole ? Math.min(distinct, maximum - minimum + 1) : distinct, minimum, maximum };
}

function isFiniteNumber(value: Value): value is number {
  return Number.isFinite(value);
}

/** One row from each of many equal stretches, less the NULLs. A fixed stride would fall in step with periodic data. */
function sampleValues(batches: readonly Batch[], position: number, rowCount: number): Value[] {
  const stride = Math.max(1, rowCount / SAMPLE_SIZE);
  const random = new Random(0);
  const values: Value[] = [];
  let batch = 0;
  let batchStart = 0;
  for (let index = 0; index < Math.min(rowCount, SAMPLE_SIZE); index++) {
    const from = Math.floor(index * stride);
    const row = from + random.below(Math.floor((index + 1) * stride) - from);
    while (row >= batchStart + batches[batch].length) batchStart += batches[batch++].length;
    const value = valueAt(batches[batch].columns[position], row - batchStart);
    if (value !== null) values.push(value);
  }
  return values;
}

/** The Duj1 estimator of Haas and Stokes. `share` is the part of all rows that was sampled. */
function estimateDistinct(sample: readonly Value[], share: number): number {
  if (sample.length === 0) return 1;
  const seenOnce = new Map<Value, boolean>();
  for (const value of sample) {
    const key = typeof value === 'object' ? valueKey(value) : value;
    seenOnce.set(key, !seenOnce.has(key));
  }
  const singles = [...seenOnce.values()].filter(Boolean).length;
  return Math.round(seenOnce.size / (1 - ((1 - share) * singles) / sample.length));
}

function dictionarySize(batches: readonly Batch[], position: number): number {
  const first: Column = batches[0].columns[position];
  if (first.form !== 'dictionary') return Infinity;
  const isShared = batches.every(({ columns }) => {
    const column = columns[position];
    return column.form === 'dictionary' && column.dictionary === first.dictionary;
  });
  return isShared ? first.dictionary.entries.length : Infinity;
}
