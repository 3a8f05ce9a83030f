// How often each value occurs in a frame that slides. A tournament tree over the distinct values is mended as rows
// enter and leave, at O(log n) each. Its sums are rebuilt, never subtracted from, so they do not drift.
import type { Value } from '../../planner/values.js';
import type { Column } from '../columns/column.js';
import { valueAt } from '../columns/values.js';
import type { Frequencies } from '../functions/definition.js';
import type { Grouping } from './arrangement.js';

export const FREQUENCY_BYTES_PER_ROW = 36;

export class SlidingFrequencies implements Frequencies {
  #start = 0;
  #end = 0;
  /** For each row, the next with the same value. */
  readonly #next: Int32Array;
  // Node 1 is the root, and the leaves come last. A node has the count and the first row of its commonest value.
  readonly #counts: Int32Array;
  readonly #firstRows: Int32Array;
  /** The sum of count × log₂ count over a node's values. */
  readonly #logSums: Float64Array;

  constructor(
    readonly column: Column,
    readonly values: Grouping,
  ) {
    const { ids, count } = values;
    this.#counts = new Int32Array(2 * count);
    this.#firstRows = new Int32Array(2 * count);
    this.#logSums = new Float64Array(2 * count);
    this.#next = new Int32Array(ids.length);
    for (let row = ids.length - 1; row >= 0; row--) {
      this.#next[row] = this.#firstRows[count + ids[row]];
      this.#firstRows[count + ids[row]] = row;
    }
  }

  /** Neither edge may move back. */
  slideTo(start: number, end: number): void {
    const { ids, count } = this.values;
    for (; this.#end < end; this.#end++) this.#change(count + ids[this.#end], 1);
    for (; this.#start < start; this.#start++) {
      const leaf = count + ids[this.#start];
      this.#firstRows[leaf] = this.#next[this.#start];
      this.#change(leaf, -1);
    }
  }

  mode(): Value {
    return valueAt(this.column, this.#firstRows[1]);
  }

  modes(): Value[] {
    const modes: Value[] = [];
    const waiting = [1];
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (this.#counts[node] < this.#counts[1]) continue;
      if (node < this.values.count) waiting.push(2 * node, 2 * node + 1);
      else modes.push(valueAt(this.column, this.#firstRows[node]));
    }
    return modes;
  }

  entropy(): number {
    const size = this.#end - this.#start;
    return this.#counts[1] === size ? 0 : Math.log2(size) - this.#logSums[1] / size;
  }

  #change(leaf: number, by: number): void {
    const counts = this.#counts;
    const firstRows = this.#firstRows;
    const logSums = this.#logSums;
    counts[leaf] += by;
    logSums[leaf] = counts[leaf] > 1 ? counts[leaf] * Math.log2(counts[leaf]) : 0;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      const left = 2 * node;
      const lead = counts[left] - counts[left + 1] || firstRows[left + 1] - firstRows[left];
      const winner = lead > 0 ? left : left + 1;
      counts[node] = counts[winner];
      firstRows[node] = firstRows[winner];
      logSums[node] = logSums[left] + logSums[left + 1];
    }
  }
}
