// Which rows each row's frame holds.
import { OgiveError } from '../../grammar/errors.js';
import type { Frame, FrameBound } from '../../grammar/tree.js';
import type { Column, Ranges } from '../columns/column.js';
import { asDoubles } from '../columns/doubles.js';
import { rowRange, rowsWhere, takeInt32 } from '../columns/take.js';
import type { Work } from '../runtime/work.js';
import { type Arrangement, isAscending } from './arrangement.js';
import { rangeBound } from './range-bounds.js';
import { eachRun } from './steps.js';

/**
 * Frame i is range i of each piece, in order. There is one piece unless EXCLUDE cuts a hole.
 * No range ends before it starts.
 */
export type Frames = readonly Ranges[];

/** 0 for where a frame starts, and 1 for where it ends, which is just after its last row. */
export type Side = 0 | 1;

/** An offset is a column in sorted order, or a single row if it is constant. */
export function* computeFrames(frame: Frame<Column>, rows: Arrangement, timezone: string): Work<Frames> {
  const starts = yield* computeBound(frame.unit, frame.start, 0, rows, timezone);
  const ends = yield* computeBound(frame.unit, frame.end, 1, rows, timezone);
  raiseTo(ends, starts);
  yield;
  if (!frame.exclude) return [{ starts, ends }];
  const whole = { starts, ends };
  const current = clampRanges({ starts: rowRange(0, rows.length), ends: rowRange(1, rows.length + 1) }, whole);
  const hole = frame.exclude === 'current row' ? current : clampRanges(yield* peerRanges(rows), whole);
  const before = { starts, ends: hole.starts };
  const after = { starts: hole.ends, ends };
  return frame.exclude === 'ties' ? [before, current, after] : [before, after];
}

function raiseTo(values: Int32Array, floors: Int32Array): void {
  for (let row = 0; row < values.length; row++) if (values[row] < floors[row]) values[row] = floors[row];
}

function* peerRanges(rows: Arrangement): Work<Ranges> {
  const peers = yield* rows.peers();
  return { starts: yield* runEdges(peers, 0), ends: yield* runEdges(peers, 1) };
}

/** Changes `ranges` in place. */
function clampRanges(ranges: Ranges, { starts, ends }: Ranges): Ranges {
  for (const bounds of [ranges.starts, ranges.ends]) {
    for (let row = 0; row < bounds.length; row++) bounds[row] = Math.min(Math.max(bounds[row], starts[row]), ends[row]);
  }
  return ranges;
}

function* computeBound(
  unit: Frame<Column>['unit'],
  bound: FrameBound<Column>,
  side: Side,
  rows: Arrangement,
  timezone: string,
): Work<Int32Array> {
  if (!('offset' in bound)) {
    if (bound.kind !== 'current row') {
      return yield* runEdges(rows.partitions(), bound.kind === 'unbounded preceding' ? 0 : 1);
    }
    return unit === 'rows' ? rowRange(side, rows.length + side) : yield* runEdges(yield* rows.peers(), side);
  }
  const { offset } = bound;
  const sign = bound.kind === 'preceding' ? -1 : 1;
  if (offset.validity?.includes(0)) throw new OgiveError('data', 'The offset of a window frame cannot be NULL.');
  if (unit === 'range') return yield* rangeBound(offset, sign, side, rows, timezone);
  const counts = asDoubles(offset);
  if (unit === 'rows') return yield* rowsBound(counts, sign, side, rows);
  if (counts.some((count) => count < 0)) {
    throw new OgiveError('data', 'The offset of a GROUPS frame cannot be negative.');
  }
  return yield* groupsBound(counts, sign, side, rows);
}

/** For each row, that edge of the run which it is in. */
function* runEdges(bounds: Int32Array, side: Side): Work<Int32Array> {
  const edges = new Int32Array(bounds[bounds.length - 1]);
  yield* eachRun(bounds, (start, end) => {
    const edge = side === 0 ? start : end;
    for (let row = start; row < end; row++) edges[row] = edge;
  });
  return edges;
}

function* rowsBound(counts: Float64Array, sign: number, side: Side, rows: Arrangement): Work<Int32Array> {
  const bounds = new Int32Array(rows.length);
  const stride = counts.length > 1 ? 1 : 0;
  yield* eachRun(rows.partitions(), (start, end) => {
    for (let row = start; row < end; row++) {
      const bound = row + side + sign * counts[row * stride];
      if (bound < start) bounds[row] = start;
      else bounds[row] = bound > end ? end : bound;
    }
  });
  return bounds;
}

function* groupsBound(counts: Float64Array, sign: number, side: Side, rows: Arrangement): Work<Int32Array> {
  const peers = yield* rows.peers();
  const bounds = new Int32Array(rows.length);
  const stride = counts.length > 1 ? 1 : 0;
  let group = 0;
  yield* eachRun(rows.partitions(), (start, end) => {
    for (let row = start; row < end; row++) {
      if (row === peers[group + 1]) group++;
      const target = Math.min(Math.max(group + side + sign * counts[row * stride], 0), peers.length - 1);
      bounds[row] = Math.min(Math.max(peers[target], start), end);
    }
  });
  return bounds;
}

/** For each position, and for the end, how many ones of the mask come before it. */
export function countsBefore(mask: Uint8Array): Int32Array {
  const counts = new Int32Array(mask.length + 1);
  for (let row = 0; row < mask.length; row++) counts[row + 1] = counts[row] + mask[row];
  return counts;
}

/** The same frames, over only the rows that a mask keeps. */
export function narrowFrames(frames: Frames, mask: Uint8Array): Frames {
  const counts = countsBefore(mask);
  return frames.map(({ starts, ends }) => ({ starts: takeInt32(counts, starts), ends: takeInt32(counts, ends) }));
}

/** Drops each frame that repeats the one before. `frameOfRow` is absent if none does. */
export function withoutRepeats(frames: Frames): { frames: Frames; frameOfRow?: Int32Array } {
  const isNew = new Uint8Array(frameCount(frames));
  isNew[0] = 1;
  for (const { starts, ends } of frames) {
    for (let row = 1; row < isNew.length; row++) {
      if (starts[row] !== starts[row - 1] || ends[row] !== ends[row - 1]) isNew[row] = 1;
    }
  }
  if (!isNew.includes(0)) return { frames };
  const kept = rowsWhere(isNew);
  isNew[0] = 0;
  return {
    frames: frames.map(({ starts, ends }) => ({ starts: takeInt32(starts, kept), ends: takeInt32(ends, kept) })),
    frameOfRow: countsBefore(isNew).subarray(1),
  };
}

export function frameCount(frames: Frames): number {
  return frames[0].starts.length;
}

export function frameSize(frames: Frames, frame: number): number {
  let size = 0;
  for (const { starts, ends } of frames) size += ends[frame] - starts[frame];
  return size;
}

/** Whether neither edge of the ranges ever moves back. */
export function slides({ starts, ends }: Ranges): boolean {
  return isAscending(starts) && isAscending(ends);
}
