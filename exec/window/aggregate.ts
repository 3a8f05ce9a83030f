// An aggregate over each row's frame, by the cheapest method that suits the aggregate and the frames.
import type { Value } from '../../planner/values.js';
import { allValid, bothValid, type Column, type Ranges, withValidity } from '../columns/column.js';
import { rowsWhere, take } from '../columns/take.js';
import { valueAt } from '../columns/values.js';
import type { Frequencies, RankedFunction } from '../functions/definition.js';
import type { Work } from '../runtime/work.js';
import { type SortColumn, sortRows } from '../sort/sort-rows.js';
import { type Aggregation, Results, ScratchAccount } from './aggregation.js';
import { type Grouping, groupRows } from './arrangement.js';
import { aggregateDistinct, previousOccurrences } from './distinct.js';
import { aggregateEachFrame } from './each-frame.js';
import { type Frames, frameSize, narrowFrames, slides, withoutRepeats } from './frames.js';
import { FREQUENCY_BYTES_PER_ROW, SlidingFrequencies } from './frequencies.js';
import { aggregateByMerging } from './merging.js';
import { aggregateSimply } from './simple.js';
import { eachFrame, eachSortedFrame, type SortedFrames } from './sorted-frames.js';
import { invert, takeInSteps } from './steps.js';

/** What a call may add to its arguments. The columns are in the window's order. */
export interface Modifiers {
  /** The rows that pass FILTER and IGNORE NULLS, if there is either. */
  readonly mask: Uint8Array | null;
  readonly distinct: boolean;
  readonly orderBy: readonly SortColumn[];
}

/** Row i has the value in row `frameOfRow[i]` of the column, or in row i if that is absent. */
export type FrameValues = Readonly<{ column: Column; frameOfRow?: Int32Array }>;

export function* aggregateFrames(whole: Aggregation, allFrames: Frames, modifiers: Modifiers): Work<FrameValues> {
  const mask = whole.overload.takesNulls ? modifiers.mask : bothValid(modifiers.mask, allValid(whole.args));
  if (mask?.includes(0)) return yield* aggregateSomeRows(whole, allFrames, modifiers, mask);
  const args = whole.overload.takesNulls ? whole.args : whole.args.map((column) => withValidity(column, null));
  const aggregation = { ...whole, args };
  const orderBy = whole.orderSensitive ? modifiers.orderBy : [];
  const values = modifiers.distinct ? yield* distinctValues(aggregation) : undefined;
  if (values && orderBy.length === 0) {
    const firsts = firstsOfRunningFrames(allFrames, values);
    if (firsts) return yield* aggregateSomeRows(aggregation, allFrames, { ...modifiers, distinct: false }, firsts);
  }
  const simply = values ? undefined : yield* aggregateSimply(aggregation, allFrames);
  if (simply) return { column: simply };
  const { frames, frameOfRow } = withoutRepeats(allFrames);
  yield;
  if (orderBy.length === 0) return { column: yield* aggregateUnsorted(aggregation, frames, values), frameOfRow };
  const order = yield* sortRows(orderBy, aggregation.length);
  const sorting = { order, places: yield* invert(order) };
  return { column: yield* aggregateEachFrame(aggregation, frames, { sorting, values }), frameOfRow };
}

function* aggregateSomeRows(
  whole: Aggregation,
  frames: Frames,
  modifiers: Modifiers,
  mask: Uint8Array,
): Work<FrameValues> {
  const rows = rowsWhere(mask);
  const args: Column[] = [];
  for (const column of whole.args) args.push(yield* takeInSteps(column, rows));
  const orderBy = modifiers.orderBy.map((key) => ({ ...key, column: take(key.column, rows) }));
  const narrowed = narrowFrames(frames, mask);
  yield;
  return yield* aggregateFrames({ ...whole, args, length: rows.length }, narrowed, {
    ...modifiers,
    mask: null,
    orderBy,
  });
}

function* distinctValues({ args, length, context }: Aggregation): Work<Grouping> {
  const memory = new ScratchAccount(context.memory);
  const values = yield* groupRows(args, length, { memory });
  memory.release();
  return values;
}

/**
 * Frames that only grow, until one begins afresh after them all, need just the first row with each value.
 * Gives those rows as a mask, or undefined for other frames.
 */
function firstsOfRunningFrames(frames: Frames, values: Grouping): Uint8Array | undefined {
  const [{ starts, ends }] = frames;
  if (frames.length > 1 || !slides(frames[0])) return undefined;
  for (let frame = 1; frame < starts.length; frame++) {
    if (starts[frame] !== starts[frame - 1] && starts[frame] < ends[frame - 1]) return undefined;
  }
  const previous = previousOccurrences(values);
  const firsts = new Uint8Array(previous.length);
  for (let frame = 0, row = 0; frame < starts.length; frame++) {
    for (; row < ends[frame]; row++) firsts[row] = previous[row] < starts[frame] ? 1 : 0;
  }
  return firsts;
}

function* aggregateUnsorted(aggregation: Aggregation, frames: Frames, values: Grouping | undefined): Work<Column> {
  const { overload, call, context } = aggregation;
  const merges = 'prepareAccumulator' in overload;
  const isSliding = (): boolean => frames.length === 1 && slides(frames[0]);
  if (values) {
    return merges && !aggregation.orderSensitive && isSliding()
      ? yield* aggregateDistinct(aggregation, frames[0], values)
      : yield* aggregateEachFrame(aggregation, frames, { values });
  }
  if (merges) return yield* aggregateByMerging(aggregation, frames);
  if (overload.prepareRanked) return yield* aggregateByRank(aggregation, frames, overload.prepareRanked(call, context));
  if (overload.ofFrequencies && isSliding()) {
    return yield* aggregateByFrequency(aggregation, frames[0], overload.ofFrequencies);
  }
  return yield* aggregateEachFrame(aggregation, frames, {});
}

function* aggregateByRank(aggregation: Aggregation, frames: Frames, compute: RankedFunction): Work<Column> {
  const [column] = aggregation.args;
  const results = new Results(aggregation);
  let index: SortedFrames;
  let current = 0;
  const nth = (rank: number): Value => valueAt(column, index.rowAt(current, rank));
  yield* eachSortedFrame(frames, [{ column, descending: false, nullsFirst: false }], (sorted, frame) => {
    index = sorted;
    current = frame;
    const size = frameSize(frames, frame);
    results.add(size === 0 ? null : compute(size, nth));
  });
  return results.finish();
}

function* aggregateByFrequency(
  aggregation: Aggregation,
  { starts, ends }: Ranges,
  compute: (frequencies: Frequencies) => Value,
): Work<Column> {
  const { call, context, args, length } = aggregation;
  const ofNothing = context.functions.find(call.name)?.ofNothing ?? null;
  context.memory.check(length * FREQUENCY_BYTES_PER_ROW);
  const frequencies = new SlidingFrequencies(args[0], yield* distinctValues(aggregation));
  const results = new Results(aggregation);
  yield* eachFrame(0, starts.length, (frame) => {
    frequencies.slideTo(starts[frame], ends[frame]);
    results.add(starts[frame] === ends[frame] ? ofNothing : compute(frequencies));
  });
  return results.finish();
}
