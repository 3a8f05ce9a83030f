// A stable most-significant-digit radix sort. Each step looks only at the bits in which its rows differ, and a later
// word or key is read only for rows that tie.
import { rowRange } from '../columns/take.js';
import type { Work } from '../runtime/work.js';
import type { Digits } from './digits.js';

const INSERTION_LIMIT = 24;
const MAX_RADIX_BITS = 11;
const WARMED_ROWS = 256;
const ROWS_BETWEEN_PAUSES = 1 << 17;

export function* radixSort(keys: readonly Digits[], length: number): Work<Int32Array> {
  const sorter = new Sorter(keys, length);
  if (keys.length > 0 && length > 1) sorter.pending.push(0, length, 0, 0, 0);
  while (sorter.hasWork()) {
    if (sorter.nextIsLong()) yield* sorter.distributeSlowly();
    else sorter.advance();
    yield;
  }
  return sorter.rows;
}

/** A stretch that begins at `start`, divided into buckets by `(word - low) >>> shift`. */
type Split = Readonly<{ start: number; low: number; shift: number; bucketCount: number }>;

const STRETCH_SIZE = 5;

class Sorter {
  readonly rows: Int32Array;
  /** Stretches left to sort, five numbers each: start, end, key, depth, and 1 if its words are loaded. */
  readonly pending: number[] = [];
  readonly #words: Int32Array;
  readonly #spareRows: Int32Array;
  readonly #spareWords: Int32Array;
  readonly #counts: Int32Array;
  /** Short stretches that wait for their words at one key and depth: their starts and ends, and their rows. */
  readonly #ties: number[] = [];
  readonly #tiedRows: Int32Array;
  #tiedCount = 0;
  #tieKey = 0;
  #tieDepth = 0;
  /** Keeps the loads in `warm` from being optimised away. */
  checksum = 0;

  constructor(
    readonly keys: readonly Digits[],
    length: number,
  ) {
    const spare = length > INSERTION_LIMIT ? length : 0;
    this.rows = rowRange(0, length);
    this.#words = new Int32Array(length);
    this.#spareRows = new Int32Array(spare);
    this.#spareWords = new Int32Array(spare);
    this.#counts = new Int32Array(Math.min(2 * spare, 1 << MAX_RADIX_BITS));
    this.#tiedRows = new Int32Array(Math.min(length, WARMED_ROWS + INSERTION_LIMIT));
  }

  hasWork(): boolean {
    if (this.pending.length === 0 && this.#tiedCount > 0) this.#loadTies();
    return this.pending.length > 0;
  }

  nextIsLong(): boolean {
    const at = this.pending.length - STRETCH_SIZE;
    return this.pending[at + 1] - this.pending[at] > ROWS_BETWEEN_PAUSES;
  }

  advance(): void {
    const { pending } = this;
    for (let budget = ROWS_BETWEEN_PAUSES; budget > 0 && this.hasWork() && !this.nextIsLong(); ) {
      const loaded = pending.pop()!;
      const depth = pending.pop()!;
      const key = pending.pop()!;
      const end = pending.pop()!;
      const start = pending.pop()!;
      budget -= end - start;
      if (loaded === 0) this.#load(start, end, key, depth);
      if (end - start <= INSERTION_LIMIT) this.#sortShort(start, end, key, depth);
      else this.#distribute(start, end, key, depth);
    }
  }

  #sortShort(start: number, end: number, key: number, depth: number): void {
    const { rows } = this;
    const words = this.#words;
    for (let next = start + 1; next < end; next++) {
      const word = words[next];
      const row = rows[next];
      let at = next;
      for (; at > start && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        rows[at] = rows[at - 1];
      }
      words[at] = word;
      rows[at] = row;
    }
    for (let runStart = start, at = start + 1; at <= end; at++) {
      if (at < end && words[at] === words[runStart]) continue;
      if (at - runStart > 1) this.#breakTie(runStart, at, key, depth);
      runStart = at;
    }
  }

  #breakTie(start: number, end: number, key: number, depth: number): void {
    if (this.keys[key].continues(this.#words[start], depth)) this.#queue(start, end, key, depth + 1);
    else if (key + 1 < this.keys.length) this.#queue(start, end, key + 1, 0);
  }

  /** Short stretches wait to be loaded together, so that the cache misses of many of them overlap. */
  #queue(start: number, end: number, key: number, depth: number): void {
    if (end - start > INSERTION_LIMIT) {
      this.pending.push(start, end, key, depth, 0);
      return;
    }
    if (key !== this.#tieKey || depth !== this.#tieDepth || this.#tiedCount >= WARMED_ROWS) this.#loadTies();
    this.#tieKey = key;
    this.#tieDepth = depth;
    this.#ties.push(start, end);
    for (let at = start; at < end; at++) this.#tiedRows[this.#tiedCount++] = this.rows[at];
  }

  #loadTies(): void {
    const ties = this.#ties;
    const key = this.#tieKey;
    const depth = this.#tieDepth;
    this.checksum = this.keys[key].warm(this.#tiedRows, 0, this.#tiedCount, depth);
    this.#tiedCount = 0;
    while (ties.length > 0) {
      const end = ties.pop()!;
      const start = ties.pop()!;
      this.keys[key].load(this.rows, this.#words, start, end, depth);
      this.pending.push(start, end, key, depth, 1);
    }
  }

  #load(start: number, end: number, key: number, depth: number): void {
    const digits = this.keys[key];
    const isScattered = key > 0 || depth > 0;
    for (let from = start; from < end; from += WARMED_ROWS) {
      const to = Math.min(end, from + WARMED_ROWS);
      if (isScattered) this.checksum = digits.warm(this.rows, from, to, depth);
      digits.load(this.rows, this.#words, from, to, depth);
    }
  }

  #distribute(start: number, end: number, key: number, depth: number): void {
    const split = this.#splitOf(start, end, this.#rangeOf(start, end));
    if (!split) return this.#breakTie(start, end, key, depth);
    this.#count(split, start, end);
    this.#startBuckets(split);
    this.#place(split, start, end);
    this.#queueBuckets(split, key, depth);
  }

  /** The same steps for a long stretch, with pauses inside each. */
  *distributeSlowly(): Work<void> {
    const [start, end, key, depth, loaded] = this.pending.splice(-STRETCH_SIZE);
    function* inPieces(step: (from: number, to: number) => void): Work<void> {
      for (let from = start; from < end; from += ROWS_BETWEEN_PAUSES) {
        step(from, Math.min(end, from + ROWS_BETWEEN_PAUSES));
        yield;
      }
    }
    if (loaded === 0) yield* inPieces((from, to) => this.#load(from, to, key, depth));
    const split = this.#splitOf(start, end, this.#rangeOf(start, end));
    if (!split) return this.#breakTie(start, end, key, depth);
    yield* inPieces((from, to) => this.#count(split, from, to));
    this.#startBuckets(split);
    yield* inPieces((from, to) => this.#place(split, from, to));
    this.#queueBuckets(split, key, depth);
  }

  #rangeOf(start: number, end: number): { low: number; high: number } {
    const words = this.#words;
    let low = words[start];
    let high = low;
    for (let at = start + 1; at < end; at++) {
      if (words[at] < low) low = words[at];
      if (words[at] > high) high = words[at];
    }
    return { low, high };
  }

  /** Undefined if all the words are equal. */
  #splitOf(start: number, end: number, { low, high }: { low: number; high: number }): Split | undefined {
    if (low === high) return undefined;
    const radixBits = Math.min(MAX_RADIX_BITS, 31 - Math.clz32(end - start));
    const shift = Math.max(0, 32 - Math.clz32(high - low) - radixBits);
    const bucketCount = ((high - low) >>> shift) + 1;
    this.#counts.fill(0, 0, bucketCount);
    return { start, low, shift, bucketCount };
  }

  /** Also sets the rows aside, for `#place` to bring back. */
  #count({ start, low, shift }: Split, from: number, to: number): void {
    const { rows } = this;
    const words = this.#words;
    const counts = this.#counts;
    const spareRows = this.#spareRows;
    const spareWords = this.#spareWords;
    for (let at = from; at < to; at++) {
      counts[(words[at] - low) >>> shift]++;
      spareWords[at - start] = words[at];
      spareRows[at - start] = rows[at];
    }
  }

  #startBuckets({ start, bucketCount }: Split): void {
    const counts = this.#counts;
    for (let bucket = 0, position = start; bucket < bucketCount; bucket++) {
      const count = counts[bucket];
      counts[bucket] = position;
      position += count;
    }
  }

  /** Once every row is placed, `#counts` has the end of each bucket. */
  #place({ start, low, shift }: Split, from: number, to: number): void {
    const { rows } = this;
    const words = this.#words;
    const counts = this.#counts;
    const spareRows = this.#spareRows;
    const spareWords = this.#spareWords;
    for (let at = from - start; at < to - start; at++) {
      const place = counts[(spareWords[at] - low) >>> shift]++;
      words[place] = spareWords[at];
      rows[place] = spareRows[at];
    }
  }

  #queueBuckets({ start, shift, bucketCount }: Split, key: number, depth: number): void {
    const bucketEnds = this.#counts;
    for (let bucket = 0, from = start; bucket < bucketCount; from = bucketEnds[bucket++]) {
      const to = bucketEnds[bucket];
      if (to - from < 2) continue;
      if (shift === 0) this.#breakTie(from, to, key, depth);
      else if (to - from <= INSERTION_LIMIT) this.#sortShort(from, to, key, depth);
      else this.pending.push(from, to, key, depth, 1);
    }
  }
}
