// The last resort for a moving aggregate: every frame from scratch, at the cost of the sum of their sizes.
import type { Column } from '../columns/column.js';
import type { Work } from '../runtime/work.js';
import { type Aggregation, Links, Results, ROWS_AT_A_TIME, Totals } from './aggregation.js';
import type { Grouping } from './arrangement.js';
import { type Frames, frameCount, frameSize } from './frames.js';

export interface Refinements {
  /** For ORDER BY: the rows in that order, and where each row stands in it. */
  readonly sorting?: Readonly<{ order: Int32Array; places: Int32Array }>;
  /** For DISTINCT: the rows grouped by their arguments. */
  readonly values?: Grouping;
}

export function* aggregateEachFrame(aggregation: Aggregation, frames: Frames, refinements: Refinements): Work<Column> {
  const addFrame = frameLister(frames, refinements);
  const results = new Results(aggregation);
  for (let first = 0, last = 0; first < frameCount(frames); first = last) {
    let size = 0;
    while (last < frameCount(frames) && size < ROWS_AT_A_TIME) size += frameSize(frames, last++) + 1;
    const links = new Links(size);
    for (let frame = first; frame < last; frame++) addFrame(links, frame, frame - first);
    const totals = new Totals(aggregation, last - first);
    yield* totals.add(links.into.subarray(0, links.count), links.from.subarray(0, links.count));
    results.addAll(yield* totals.finish(last - first));
  }
  return results.finish();
}

/** Gives a function that links the rows of a frame to a group. */
function frameLister(
  frames: Frames,
  { sorting, values }: Refinements,
): (links: Links, frame: number, group: number) => void {
  const seenIn = new Int32Array(values?.count ?? 0).fill(-1);
  return (links, frame, group) => {
    const rows = links.from;
    const first = links.count;
    for (const { starts, ends } of frames) {
      for (let row = starts[frame]; row < ends[frame]; row++) links.add(row, group);
    }
    if (sorting) sortByPlace(rows.subarray(first, links.count), sorting);
    if (!values) return;
    const last = links.count;
    links.count = first;
    for (let at = first; at < last; at++) {
      const id = values.ids[rows[at]];
      if (seenIn[id] !== frame) links.add(rows[at], group);
      seenIn[id] = frame;
    }
  };
}

function sortByPlace(rows: Int32Array, { order, places }: NonNullable<Refinements['sorting']>): void {
  for (let at = 0; at < rows.length; at++) rows[at] = places[rows[at]];
  rows.sort();
  for (let at = 0; at < rows.length; at++) rows[at] = order[rows[at]];
}
