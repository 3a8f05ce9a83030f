// The rows of each frame in the order of some keys, without sorting any frame.
import { slice } from '../columns/take.js';
import type { Work } from '../runtime/work.js';
import { type SortColumn, sortRows } from '../sort/sort-rows.js';
import { type Frames, frameCount } from './frames.js';
import { invert } from './steps.js';
import { buildWavelet, countBelow, nthInRange, nthInRanges, type Wavelet } from './wavelet.js';

/** The fewest rows that are worth an index of their own. */
const STRETCH_ROWS = 1000;
const FRAMES_BETWEEN_PAUSES = 4096;

/** An index of a stretch of rows, for the frames that lie within it. */
export class SortedFrames {
  readonly #bounds: Int32Array;

  /** `order` lists the rows from `low` on, counted from there. */
  private constructor(
    readonly frames: Frames,
    readonly low: number,
    readonly order: Int32Array,
    readonly wavelet: Wavelet,
  ) {
    this.#bounds = new Int32Array(2 * frames.length);
  }

  static *of(frames: Frames, low: number, order: Int32Array): Work<SortedFrames> {
    return new SortedFrames(frames, low, order, yield* buildWavelet(yield* invert(order)));
  }

  /** The row that stands at `rank`, from 0, among the rows of a frame. */
  rowAt(frame: number, rank: number): number {
    const { frames, low, wavelet } = this;
    if (frames.length > 1) return low + this.order[nthInRanges(wavelet, this.#boundsOf(frame), rank)];
    return low + this.order[nthInRange(wavelet, frames[0].starts[frame] - low, frames[0].ends[frame] - low, rank)];
  }

  /** How many rows of a frame stand before that place in `order`. */
  countBefore(frame: number, place: number): number {
    return countBelow(this.wavelet, this.#boundsOf(frame), place);
  }

  #boundsOf(frame: number): Int32Array {
    const { frames, low } = this;
    for (let piece = 0; piece < frames.length; piece++) {
      this.#bounds[2 * piece] = frames[piece].starts[frame] - low;
      this.#bounds[2 * piece + 1] = frames[piece].ends[frame] - low;
    }
    return this.#bounds;
  }
}

export function* eachFrame(first: number, last: number, visit: (frame: number) => void): Work<void> {
  for (let start = first; start < last; start += FRAMES_BETWEEN_PAUSES) {
    visitFrames(start, Math.min(last, start + FRAMES_BETWEEN_PAUSES), visit);
    yield;
  }
}

function visitFrames(first: number, last: number, visit: (frame: number) => void): void {
  for (let frame = first; frame < last; frame++) visit(frame);
}

/** Visits every frame with an index that covers it. Narrow frames get small indexes, which are shallow and cached. */
export function* eachSortedFrame(
  frames: Frames,
  keys: readonly SortColumn[],
  visit: (sorted: SortedFrames, frame: number) => void,
): Work<void> {
  for (let first = 0; first < frameCount(frames); ) {
    const { last, low, high } = stretchFrom(frames, first);
    const ownKeys = keys.map((key) => ({ ...key, column: slice(key.column, low, high) }));
    const sorted = yield* SortedFrames.of(frames, low, yield* sortRows(ownKeys, high - low));
    yield* eachFrame(first, last, (frame) => visit(sorted, frame));
    first = last;
  }
}

/** Takes frames until they pay for the rows that they cover, or until the next one shares none of those rows. */
function stretchFrom(frames: Frames, first: number): { last: number; low: number; high: number } {
  const { starts } = frames[0];
  const { ends } = frames[frames.length - 1];
  let low = starts[first];
  let high = ends[first];
  let last = first + 1;
  for (; last < starts.length; last++) {
    const span = high - low;
    const isPaidFor = 3 * span <= 4 * (last - first) && starts[last] > low;
    if (span >= STRETCH_ROWS && (isPaidFor || starts[last] >= high)) break;
    low = Math.min(low, starts[last]);
    high = Math.max(high, ends[last]);
  }
  return { last, low, high };
}
