// The commonest moving aggregates, over numbers in frames that slide, in loops of their own.
import { isNumeric, type SqlType } from '../../planner/types.js';
import { scaleOf } from '../casts/exact.js';
import { type Column, numberColumn, type Ranges } from '../columns/column.js';
import { asDoubles } from '../columns/doubles.js';
import { takeOrNull } from '../columns/take.js';
import { sumError } from '../numeric/sums.js';
import type { Work } from '../runtime/work.js';
import type { Aggregation } from './aggregation.js';
import { type Frames, narrowFrames, slides } from './frames.js';
import { inSteps } from './steps.js';

/** Undefined if the call or the frames need a more general method. */
export function* aggregateSimply({ simple, args, call }: Aggregation, frames: Frames): Work<Column | undefined> {
  if (!simple || args.length > 1 || frames.length > 1) return undefined;
  const column = args.at(0);
  if (simple === 'count') {
    const [counted] = column?.validity ? narrowFrames(frames, column.validity) : frames;
    return numberColumn(call.returns, sizesOf(counted));
  }
  if (column?.form !== 'numbers' || !slides(frames[0])) return undefined;
  if (simple === 'sum' || simple === 'mean') return yield* movingSums(column, frames[0], simple, call.returns);
  const values = asDoubles(column);
  const rows = new Int32Array(frames[0].starts.length);
  const queue = new Int32Array(values.length);
  const sign = simple === 'min' ? -1 : 1;
  yield* inSteps(rows.length, (first, last) => findExtremes(values, sign, frames[0], first, last, queue, rows));
  return takeOrNull(numberColumn(column.type, column.values), rows);
}

function sizesOf({ starts, ends }: Ranges): Int32Array {
  const sizes = new Int32Array(starts.length);
  for (let frame = 0; frame < sizes.length; frame++) sizes[frame] = ends[frame] - starts[frame];
  return sizes;
}

function* movingSums(column: Column, frames: Ranges, result: 'sum' | 'mean', type: SqlType): Work<Column | undefined> {
  if (!isNumeric(column.type) && column.type.kind !== 'boolean') return undefined;
  const values = asDoubles(column);
  if (column.type.kind !== 'double' && sumOfMagnitudes(values) > Number.MAX_SAFE_INTEGER) return undefined;
  const { starts, ends } = frames;
  const sums = new Float64Array(starts.length);
  const suffixes = new Float64Array(2 * widestOf(frames));
  yield* inSteps(sums.length, (first, last) => sumFrames(values, frames, first, last, suffixes, sums));
  const validity = new Uint8Array(sums.length);
  const unit = 10 ** scaleOf(column.type);
  yield* inSteps(sums.length, (first, last) => {
    for (let frame = first; frame < last; frame++) {
      if (starts[frame] === ends[frame]) continue;
      validity[frame] = 1;
      if (result === 'mean') sums[frame] /= (ends[frame] - starts[frame]) * unit;
    }
  });
  return numberColumn(type, sums, validity.includes(0) ? validity : null);
}

function sumOfMagnitudes(values: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < values.length; row++) sum += Math.abs(values[row]);
  return sum;
}

function widestOf({ starts, ends }: Ranges): number {
  let widest = 0;
  for (let frame = 0; frame < starts.length; frame++) widest = Math.max(widest, ends[frame] - starts[frame]);
  return widest + 1;
}

/**
 * The two-stacks queue of merging.ts: a frame is a suffix of the rows before the pivot and a prefix of the rest.
 * `suffixes` has the sum and the rounding error of each suffix, by its length.
 */
function sumFrames(
  values: Float64Array,
  { starts, ends }: Ranges,
  first: number,
  last: number,
  suffixes: Float64Array,
  sums: Float64Array,
): void {
  let pivot = -1;
  let next = 0;
  let prefix = 0;
  let prefixError = 0;
  for (let frame = first; frame < last; frame++) {
    if (starts[frame] > pivot) {
      pivot = ends[frame];
      sumSuffixes(values, starts[frame], pivot, suffixes);
      next = pivot;
      prefix = 0;
      prefixError = 0;
    }
    for (; next < ends[frame]; next++) {
      const longer = prefix + values[next];
      prefixError += sumError(prefix, values[next], longer);
      prefix = longer;
    }
    const at = 2 * (pivot - starts[frame]);
    const sum = suffixes[at] + prefix;
    const error = sumError(suffixes[at], prefix, sum) + suffixes[at + 1] + prefixError;
    sums[frame] = Number.isFinite(sum) ? sum + error : sum;
  }
}

function sumSuffixes(values: Float64Array, start: number, end: number, suffixes: Float64Array): void {
  for (let row = end - 1, at = 2; row >= start; row--, at += 2) {
    suffixes[at] = suffixes[at - 2] + values[row];
    suffixes[at + 1] = suffixes[at - 1] + sumError(suffixes[at - 2], values[row], suffixes[at]);
  }
}

/** A monotone queue holds the rows that no later row beats. `sign` is 1 for the largest. An empty frame gets -1. */
function findExtremes(
  values: Float64Array,
  sign: number,
  { starts, ends }: Ranges,
  first: number,
  last: number,
  queue: Int32Array,
  rows: Int32Array,
): void {
  let head = 0;
  let tail = 0;
  for (let frame = first, next = starts[first]; frame < last; frame++) {
    for (; next < ends[frame]; next++) {
      while (tail > head && beats(values[next], values[queue[tail - 1]], sign)) tail--;
      queue[tail++] = next;
    }
    while (head < tail && queue[head] < starts[frame]) head++;
    rows[frame] = head < tail ? queue[head] : -1;
  }
}

/** NaN is above every number. */
function beats(value: number, other: number, sign: number): boolean {
  const high = sign > 0 ? value : other;
  const low = sign > 0 ? other : value;
  return !(high <= low) && !Number.isNaN(low);
}
