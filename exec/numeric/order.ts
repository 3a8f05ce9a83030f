// Selection and sorting of doubles, in place. Both rest on Lomuto's partition without branches, since on unordered
// data a mispredicted comparison costs more than a needless swap. NaN sorts last.
import type { Work } from '../runtime/work.js';

/** Ranges up to this long are sorted by insertion. */
const SHORT_RANGE = 12;
/** From this length, a pivot is worth choosing from a sample. */
const SAMPLED_RANGE = 400;
/** Ranges up to this long are sorted without a pause. */
const UNPAUSED_RANGE = 32_768;

/** The value that would stand at `rank`, from 0, if all were sorted. */
export type Nth = (rank: number) => number;

/** Order statistics of `values`, which it reorders. Each one found narrows the search for those asked for later. */
export function orderStatistics(values: Float64Array): Nth {
  const end = moveNaNsLast(values);
  const settled = [-1, end];
  return (rank) => {
    if (rank >= end) return Number.NaN;
    let above = 1;
    while (settled[above] < rank) above++;
    if (settled[above] !== rank) {
      select(values, settled[above - 1] + 1, settled[above], rank);
      settled.splice(above, 0, rank);
    }
    return values[rank];
  };
}

/** Quicksort, with a pause after each long partition. */
export function* sortNumbers(values: Float64Array): Work<void> {
  const pending = [{ start: 0, end: moveNaNsLast(values), depth: depthLimit(values.length) }];
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { start, end, depth } = range;
    if (end - start <= UNPAUSED_RANGE || depth === 0) {
      sortRange(values, start, end, depth);
    } else {
      const place = partition(values, start, end, middlePivot(values, start, end));
      const rest = place === start ? skipEquals(values, start, end) : place + 1;
      pending.push({ start, end: place, depth: depth - 1 }, { start: rest, end, depth: depth - 1 });
    }
    if (pending.length > 0) yield;
  }
}

/** Ranks from 1, with ties averaged. `order` lists the positions of the values in ascending order. */
export function averageRanks(values: Float64Array, order: Int32Array): Float64Array {
  const ranks = new Float64Array(values.length);
  for (let start = 0, end = 0; start < order.length; start = end) {
    const value = values[order[start]];
    end = start + 1;
    while (end < order.length && values[order[end]] === value) end++;
    for (let index = start; index < end; index++) ranks[order[index]] = (start + end + 1) / 2;
  }
  return ranks;
}

/** How many of the ascending `values` are less than `bound`. */
export function countBelow(values: ArrayLike<number>, bound: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Returns how many values are not NaN. */
function moveNaNsLast(values: Float64Array): number {
  let end = values.length;
  for (let index = end - 1; index >= 0; index--) {
    if (Number.isNaN(values[index])) swap(values, index, --end);
  }
  return end;
}

/** Past this many partitions the input defeats the pivots, and the runtime's own sort takes over. */
function depthLimit(length: number): number {
  return 2 * (32 - Math.clz32(length)) + 8;
}

/** Puts the value of `rank` in its place, with none greater before it and none less after it. */
function select(values: Float64Array, start: number, end: number, rank: number): void {
  for (let depth = depthLimit(end - start); end - start > SHORT_RANGE && depth > 0; depth--) {
    if (rank === start) return moveLeastFirst(values, start, end);
    const pivot =
      end - start < SAMPLED_RANGE ? middlePivot(values, start, end) : sampledPivot(values, start, end, rank);
    const place = partition(values, start, end, pivot);
    const rest = place === start ? skipEquals(values, start, end) : place + 1;
    if (rank < place) end = place;
    else if (rank >= rest) start = rest;
    else return;
  }
  sortRange(values, start, end, 0);
}

function sortRange(values: Float64Array, start: number, end: number, depth: number): void {
  while (end - start > SHORT_RANGE) {
    if (depth-- === 0) {
      values.subarray(start, end).sort();
      return;
    }
    const place = partition(values, start, end, middlePivot(values, start, end));
    sortRange(values, start, place, depth);
    start = place === start ? skipEquals(values, start, end) : place + 1;
  }
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let hole = next;
    for (; hole > start && values[hole - 1] > value; hole--) values[hole] = values[hole - 1];
    values[hole] = value;
  }
}

/** The position of the median of three values spread over the range. */
function middlePivot(values: Float64Array, start: number, end: number): number {
  const quarter = (end - start) >>> 2;
  const first = start + quarter;
  const second = first + quarter;
  const third = second + quarter;
  const ascending = values[first] < values[second];
  if (ascending === values[second] < values[third]) return second;
  return ascending === values[first] < values[third] ? third : first;
}

/**
 * After Floyd and Rivest (1975): a sample gives a pivot just past the wanted rank, on the side of the middle,
 * so that two partitions leave only a sliver of the range.
 */
function sampledPivot(values: Float64Array, start: number, end: number, rank: number): number {
  const length = end - start;
  const size = Math.floor(2 * Math.sqrt(length));
  const stride = Math.floor(length / size);
  for (let index = 1; index < size; index++) swap(values, start + index, start + index * stride);
  const share = (rank - start) / length;
  const margin = 1 + 1.5 * Math.sqrt(size * share * (1 - share));
  const chosen = start + Math.floor(share * size + (share < 0.5 ? margin : -margin));
  select(values, start, start + size, chosen);
  return chosen;
}

/** Moves the values less than the one at `pivotAt` before it, and returns where it ends up. */
function partition(values: Float64Array, start: number, end: number, pivotAt: number): number {
  const pivot = values[pivotAt];
  values[pivotAt] = values[start];
  let boundary = start + 1;
  for (let index = boundary; index < end; index++) {
    const value = values[index];
    values[index] = values[boundary];
    values[boundary] = value;
    boundary += +(value < pivot);
  }
  values[start] = values[boundary - 1];
  values[boundary - 1] = pivot;
  return boundary - 1;
}

/** In a range that begins with its least value, gathers the copies of that value, and returns where they end. */
function skipEquals(values: Float64Array, start: number, end: number): number {
  const least = values[start];
  let boundary = start + 1;
  for (let index = boundary; index < end; index++) {
    const value = values[index];
    values[index] = values[boundary];
    values[boundary] = value;
    boundary += +(value <= least);
  }
  return boundary;
}

function moveLeastFirst(values: Float64Array, start: number, end: number): void {
  let leastAt = start;
  let least = values[start];
  for (let index = start + 1; index < end; index++) {
    if (values[index] < least) {
      least = values[index];
      leastAt = index;
    }
  }
  swap(values, start, leastAt);
}

function swap(values: Float64Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}
