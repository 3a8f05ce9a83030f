// A stable most-significant-digit radix sort. Each step looks only at the bits in which its rows differ, and a later
// word or key is read only for rows that tie.
import { rowRange } from '../columns/take.js';
import type { Work } from '../runtime/work.js';
import type { Digits } from './digits.js';

const INSERTION_LIMIT = 24;
const MAX_RADIX_BITS = 11;
const ROWS_BETWEEN_PAUSES = 1 << 17;

export function* radixSort(keys: readonly Digits[], length: number): Work<Int32Array> {
  const sorter = new Sorter(keys, length);
  if (keys.length > 0 && length > 1) sorter.pending.push(0, length, 0, 0, 0);
  while (sorter.pending.length > 0) {
    sorter.advance();
    yield;
  }
  return sorter.rows;
}

class Sorter {
  readonly rows: Int32Array;
  /** Stretches left to sort, five numbers each: start, end, key, depth, and 1 if its words are loaded. */
  readonly pending: number[] = [];
  readonly #words: Int32Array;
  readonly #spareRows: Int32Array;
  readonly #spareWords: Int32Array;
  readonly #counts: Int32Array;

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
  }

  advance(): void {
    const { pending } = this;
    for (let budget = ROWS_BETWEEN_PAUSES; budget > 0 && pending.length > 0; ) {
      const loaded = pending.pop()!;
      const depth = pending.pop()!;
      const key = pending.pop()!;
      const end = pending.pop()!;
      const start = pending.pop()!;
      budget -= end - start;
      if (loaded === 0) this.keys[key].load(this.rows, this.#words, start, end, depth);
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
    if (this.keys[key].continues(this.#words[start], depth)) this.pending.push(start, end, key, depth + 1, 0);
    else if (key + 1 < this.keys.length) this.pending.push(start, end, key + 1, 0, 0);
  }

  #distribute(start: number, end: number, key: number, depth: number): void {
    const words = this.#words;
    let low = words[start];
    let high = low;
    for (let at = start + 1; at < end; at++) {
      if (words[at] < low) low = words[at];
      if (words[at] > high) high = words[at];
    }
    if (low === high) {
      this.#breakTie(start, end, key, depth);
      return;
    }
    const radixBits = Math.min(MAX_RADIX_BITS, 31 - Math.clz32(end - start));
    const shift = Math.max(0, 32 - Math.clz32(high - low) - radixBits);
    const bucketCount = ((high - low) >>> shift) + 1;
    this.#scatter(start, end, low, shift, bucketCount);
    const bucketEnds = this.#counts;
    for (let bucket = 0, from = start; bucket < bucketCount; from = bucketEnds[bucket++]) {
      const to = bucketEnds[bucket];
      if (to - from < 2) continue;
      if (shift === 0) this.#breakTie(from, to, key, depth);
      else if (to - from <= INSERTION_LIMIT) this.#sortShort(from, to, key, depth);
      else this.pending.push(from, to, key, depth, 1);
    }
  }

  /** Leaves the end of each bucket in `#counts`. */
  #scatter(start: number, end: number, low: number, shift: number, bucketCount: number): void {
    const { rows } = this;
    const words = this.#words;
    const counts = this.#counts;
    const spareRows = this.#spareRows;
    const spareWords = this.#spareWords;
    counts.fill(0, 0, bucketCount);
    for (let at = start; at < end; at++) {
      counts[(words[at] - low) >>> shift]++;
      spareWords[at - start] = words[at];
      spareRows[at - start] = rows[at];
    }
    for (let bucket = 0, position = start; bucket < bucketCount; bucket++) {
      const count = counts[bucket];
      counts[bucket] = position;
      position += count;
    }
    for (let at = 0; at < end - start; at++) {
      const to = counts[(spareWords[at] - low) >>> shift]++;
      words[to] = spareWords[at];
      rows[to] = spareRows[at];
    }
  }
}
