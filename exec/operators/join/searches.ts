// Turns a search for one probe row's matches into pieces of pairs.
import { grown } from '../../columns/grow.js';
import type { Pairs } from './matcher.js';

const PIECE_MILLISECONDS = 20;
const SEARCHES_BETWEEN_CLOCKS = 16;

/**
 * The pairs of `length` probe rows, in pieces of at most `size`. `search` writes a row's matches to `found` and
 * gives their number. Slow searches end a piece early, so that the query can be cancelled.
 */
export function* searchedPairs(
  length: number,
  size: number,
  found: Int32Array,
  search: (row: number) => number,
): Generator<Pairs> {
  let row = -1;
  let matches = 0;
  let taken = 0;
  const isDone = (): boolean => taken === matches && row + 1 === length;

  function nextPiece(): Pairs {
    const left = new Int32Array(size);
    const right = new Int32Array(size);
    const deadline = performance.now() + PIECE_MILLISECONDS;
    let count = 0;
    while (count < size && !isDone()) {
      if (taken === matches) {
        matches = search(++row);
        taken = 0;
      }
      const end = Math.min(size, count + matches - taken);
      for (let at = taken, place = count; place < end; place++) {
        left[place] = row;
        right[place] = found[at++];
      }
      taken += end - count;
      count = end;
      if (row % SEARCHES_BETWEEN_CLOCKS === 0 && performance.now() > deadline) break;
    }
    return { left: left.subarray(0, count), right: right.subarray(0, count) };
  }

  while (!isDone()) yield nextPiece();
}

const NO_PAIRS: Pairs = { left: new Int32Array(0), right: new Int32Array(0) };
const MOST_KEPT_MATCHES = 1 << 20;

/**
 * As `searchedPairs`, but the searches run in `order` and their matches are kept, for as long as those are few.
 * Searches near each other then find the index in the processor's cache.
 */
export function* pairsSearchedInOrder(
  order: Int32Array,
  size: number,
  found: Int32Array,
  search: (row: number) => number,
): Generator<Pairs> {
  const starts = new Int32Array(order.length).fill(-1);
  const counts = new Int32Array(order.length);
  let kept = new Int32Array(order.length);
  let keptCount = 0;
  let searched = 0;
  const hasMore = (): boolean => searched < order.length && keptCount < MOST_KEPT_MATCHES;

  function searchForAWhile(): void {
    const deadline = performance.now() + PIECE_MILLISECONDS;
    while (hasMore()) {
      const row = order[searched++];
      const count = search(row);
      kept = grown(kept, keptCount + count);
      starts[row] = keptCount;
      counts[row] = count;
      for (let index = 0; index < count; index++) kept[keptCount++] = found[index];
      if (searched % SEARCHES_BETWEEN_CLOCKS === 0 && performance.now() > deadline) return;
    }
  }

  for (searchForAWhile(); hasMore(); searchForAWhile()) yield NO_PAIRS;
  yield* searchedPairs(order.length, size, found, (row) => {
    if (starts[row] < 0) return search(row);
    for (let index = 0; index < counts[row]; index++) found[index] = kept[starts[row] + index];
    return counts[row];
  });
}
