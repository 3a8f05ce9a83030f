// Moving aggregates from an accumulator's `merge` alone. Nothing is ever subtracted, so a spike or a NaN leaves no
// trace once it is out of the frame.
//
// Frames that share a row boundary, their pivot, form a block. Each is a suffix of the rows before the pivot followed
// by a prefix of those after it, and one scan each way gives them all. For frames that slide this is the two-stacks
// queue, at O(1) a row. For any others it is a disjoint sparse table, at O(log n) a row.
import type { Column, Ranges } from '../columns/column.js';
import { takeInt32 } from '../columns/take.js';
import { bucketRows } from '../hash/buckets.js';
import type { Work } from '../runtime/work.js';
import { type Aggregation, Links, Results, ROWS_AT_A_TIME, Totals } from './aggregation.js';
import { type Frames, frameCount, slides } from './frames.js';

/** Ranges in the order of their pivots. `frames` says which frame each belongs to, if not its own. */
interface Pivoted extends Ranges {
  readonly pivots: Int32Array;
  readonly frames?: Int32Array;
}

/** The ranges from `first` up to `last`, which together cover the rows from `low` up to `high`. */
interface Block {
  first: number;
  last: number;
  low: number;
  high: number;
}

/** Whole blocks that are computed together. `size` is the sum of their lengths in rows. */
type Round = Readonly<{ first: number; last: number; size: number }>;

export function* aggregateByMerging(aggregation: Aggregation, frames: Frames): Work<Column> {
  if (frames.length === 1 && slides(frames[0])) return yield* aggregateRoundByRound(aggregation, frames[0]);
  const count = frameCount(frames);
  const results = new Totals(aggregation, count);
  for (const piece of frames) {
    const ranges = slides(piece) ? slidingPivots(piece) : binaryPivots(piece, aggregation.length);
    for (const round of roundsOf(ranges)) yield* mergeRound(aggregation, ranges, round, results, 0);
  }
  return yield* results.finish(count);
}

/** The usual case. Each round completes its frames, so the states of no others need be kept. */
function* aggregateRoundByRound(aggregation: Aggregation, frames: Ranges): Work<Column> {
  const ranges = slidingPivots(frames);
  const results = new Results(aggregation);
  for (const round of roundsOf(ranges)) {
    const totals = new Totals(aggregation, round.last - round.first);
    yield* mergeRound(aggregation, ranges, round, totals, round.first);
    results.addAll(yield* totals.finish(round.last - round.first));
  }
  return results.finish();
}

/** Group 0 of `results` is that of `firstFrame`. */
function* mergeRound(
  aggregation: Aggregation,
  ranges: Pivoted,
  round: Round,
  results: Totals,
  firstFrame: number,
): Work<void> {
  const scans = new Scans(ranges, round, aggregation.orderSensitive, firstFrame);
  const partials = new Totals(aggregation, scans.groupCount);
  yield* partials.add(scans.groups, scans.rows);
  yield* partials.merge(partials, scans.steps);
  yield* results.merge(partials, scans.answers);
  partials.release();
}

function* roundsOf(ranges: Pivoted): Generator<Round> {
  for (let first = 0; first < ranges.pivots.length; ) {
    const round = roundFrom(ranges, first);
    yield round;
    first = round.last;
  }
}

function slidingPivots({ starts, ends }: Ranges): Pivoted {
  const pivots = new Int32Array(starts.length);
  for (let frame = 0, pivot = -1; frame < pivots.length; frame++) {
    if (starts[frame] > pivot) pivot = ends[frame];
    pivots[frame] = pivot;
  }
  return { starts, ends, pivots };
}

/** A range's pivot is its boundary with the most trailing zero bits. */
function binaryPivots({ starts, ends }: Ranges, length: number): Pivoted {
  const pivots = starts.map((start, frame) => {
    if (start === 0) return 0;
    const shift = 31 - Math.clz32((start - 1) ^ ends[frame]);
    return (ends[frame] >> shift) << shift;
  });
  const frames = bucketRows(pivots, length + 1).rows;
  return {
    starts: takeInt32(starts, frames),
    ends: takeInt32(ends, frames),
    pivots: takeInt32(pivots, frames),
    frames,
  };
}

/** Moves `block` on to the one that begins where it ends. */
function advance(block: Block, { starts, ends, pivots }: Pivoted): void {
  const first = block.last;
  const pivot = pivots[first];
  let last = first;
  let low = pivot;
  let high = pivot;
  for (; last < pivots.length && pivots[last] === pivot; last++) {
    if (starts[last] < low) low = starts[last];
    if (ends[last] > high) high = ends[last];
  }
  block.first = first;
  block.last = last;
  block.low = low;
  block.high = high;
}

function roundFrom(ranges: Pivoted, first: number): Round {
  const block = { first, last: first, low: 0, high: 0 };
  let size = 0;
  while (block.last < ranges.pivots.length && size < ROWS_AT_A_TIME / 2) {
    advance(block, ranges);
    size += block.high - block.low;
  }
  return { first, last: block.last, size };
}

/** The work of one round. The rows between two neighbouring frame edges form one group. */
class Scans {
  readonly rows: Int32Array;
  readonly groups: Int32Array;
  /** The merges that turn the groups into suffixes and prefixes. */
  readonly steps: Links;
  /** The suffix and then the prefix of each frame. */
  readonly answers: Links;
  groupCount = 0;

  constructor(
    readonly ranges: Pivoted,
    { first, last, size }: Round,
    readonly orderSensitive: boolean,
    readonly firstFrame: number,
  ) {
    this.rows = new Int32Array(size);
    this.groups = new Int32Array(size);
    this.steps = new Links(Math.min(size, 2 * (last - first)) * (orderSensitive ? 2 : 1));
    this.answers = new Links(2 * (last - first));
    const block = { first, last: first, low: 0, high: 0 };
    for (let filled = 0; block.last < last; filled += block.high - block.low) {
      advance(block, ranges);
      this.#formGroups(block, filled - block.low);
      this.#link(block, filled - block.low);
    }
  }

  /** A row of the block stands at `row + shift` in `rows` and `groups`. */
  #formGroups({ first, last, low, high }: Block, shift: number): void {
    const { rows, groups } = this;
    const { starts, ends, pivots } = this.ranges;
    if (pivots[first] < high) groups[pivots[first] + shift] = 1;
    for (let range = first; range < last; range++) {
      if (starts[range] < high) groups[starts[range] + shift] = 1;
      if (ends[range] < high) groups[ends[range] + shift] = 1;
    }
    let count = this.groupCount;
    for (let row = low; row < high; row++) {
      count += groups[row + shift];
      groups[row + shift] = count - 1;
      rows[row + shift] = row;
    }
    this.groupCount = count;
  }

  #link({ first, last, low, high }: Block, shift: number): void {
    const { groups, steps, answers } = this;
    const { starts, ends, pivots, frames } = this.ranges;
    const pivot = pivots[first];
    if (low < pivot) {
      for (let group = groups[pivot - 1 + shift]; group > groups[low + shift]; group--) steps.add(group, group - 1);
    }
    const toPrefix = pivot < high ? this.#linkPrefixes(groups[pivot + shift], groups[high - 1 + shift]) : 0;
    for (let range = first; range < last; range++) {
      const frame = frames ? frames[range] : range - this.firstFrame;
      if (starts[range] < pivot) answers.add(groups[starts[range] + shift], frame);
      if (ends[range] > pivot) answers.add(groups[ends[range] - 1 + shift] + toPrefix, frame);
    }
  }

  /**
   * A merge puts its rows last, so where order matters a prefix is built in a new group.
   * Gives the distance from a group to its prefix.
   */
  #linkPrefixes(first: number, last: number): number {
    const toPrefix = this.orderSensitive ? last + 1 - first : 0;
    for (let group = first; group <= last; group++) {
      if (group > first) this.steps.add(group - 1 + toPrefix, group + toPrefix);
      if (toPrefix > 0) this.steps.add(group, group + toPrefix);
    }
    this.groupCount += toPrefix;
    return toPrefix;
  }
}
