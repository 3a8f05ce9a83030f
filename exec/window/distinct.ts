// DISTINCT aggregates over frames that slide, in O(n log n).
//
// A row counts in the frames that hold it but not the row before with the same value, and those frames are
// consecutive. So each row is added to the O(log n) nodes of a segment tree that cover them, and then every node is
// merged into its children.
import type { Column, Ranges } from '../columns/column.js';
import type { Work } from '../runtime/work.js';
import { type Aggregation, Links, ROWS_AT_A_TIME, Totals } from './aggregation.js';
import type { Grouping } from './arrangement.js';

/** The most nodes that cover one range. */
const MAX_COVER = 64;

/** For each row, the latest row before it in its group, or -1. */
export function previousOccurrences({ ids, count }: Grouping): Int32Array {
  const latest = new Int32Array(count).fill(-1);
  const previous = new Int32Array(ids.length);
  for (let row = 0; row < ids.length; row++) {
    previous[row] = latest[ids[row]];
    latest[ids[row]] = row;
  }
  return previous;
}

export function* aggregateDistinct(aggregation: Aggregation, { starts, ends }: Ranges, values: Grouping): Work<Column> {
  const count = starts.length;
  const startedBy = countsUpTo(starts, aggregation.length);
  const endedBy = countsUpTo(ends, aggregation.length);
  const previous = previousOccurrences(values);
  const tree = new Totals(aggregation, 2 * count);
  const links = new Links(ROWS_AT_A_TIME + MAX_COVER);
  for (let row = 0; row < aggregation.length; ) {
    for (links.count = 0; row < aggregation.length && links.count < ROWS_AT_A_TIME; row++) {
      const first = Math.max(endedBy[row], previous[row] < 0 ? 0 : startedBy[previous[row]]);
      cover(links, row, first, startedBy[row], count);
    }
    yield* tree.add(links.into.subarray(0, links.count), links.from.subarray(0, links.count));
  }
  for (let node = 2; node < 2 * count; ) {
    for (links.count = 0; node < 2 * count && links.count < ROWS_AT_A_TIME; node++) {
      links.add(groupOf(node >> 1, count), groupOf(node, count));
    }
    yield* tree.merge(tree, links);
  }
  return yield* tree.finish(count);
}

/** For each row, how many of the ascending `bounds` are at most that row. */
function countsUpTo(bounds: Int32Array, length: number): Int32Array {
  const counts = new Int32Array(length);
  for (let row = 0, count = 0; row < length; row++) {
    while (count < bounds.length && bounds[count] <= row) count++;
    counts[row] = count;
  }
  return counts;
}

/** Node 1 is the root and the leaves come last, but an accumulator finishes its first groups. */
function groupOf(node: number, leafCount: number): number {
  return node < leafCount ? node + leafCount : node - leafCount;
}

function cover(links: Links, row: number, first: number, last: number, leafCount: number): void {
  for (let low = first + leafCount, high = last + leafCount; low < high; low >>= 1, high >>= 1) {
    if (low & 1) links.add(row, groupOf(low++, leafCount));
    if (high & 1) links.add(row, groupOf(--high, leafCount));
  }
}
