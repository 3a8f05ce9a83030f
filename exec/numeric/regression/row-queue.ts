// Rows of interleaved groups wait here until each group has several, since a block of one group's rows is summed
// faster than the same rows singly: its cross-products are fetched from memory once.
import { BLOCK_ROWS } from './cross-products.js';

/** Emptying the queue cannot pause, so it holds no more than about this many products' worth of rows. */
const MOST_PRODUCTS = 8_000_000;
const MOST_ROWS = 131_072;
const NONE = -1;

/** Takes up to `BLOCK_ROWS` rows of `size` numbers, which lie one after another. */
export type BlockSink = (group: number, block: Float64Array, rows: number, size: number) => void;

export class RowQueue {
  values = new Float64Array(0);
  #size = 0;
  #count = 0;
  #block = new Float64Array(0);
  /** Each group's rows form a chain, from its latest through the earlier ones. */
  readonly #latest: number[] = [];
  readonly #earlier: number[] = [];
  readonly #waitingGroups: number[] = [];

  constructor(readonly sink: BlockSink) {}

  grow(groupCount: number): void {
    while (this.#latest.length < groupCount) this.#latest.push(NONE);
  }

  /** Returns the place in `values` at which to write the new row. */
  push(group: number, size: number): number {
    if (size !== this.#size || this.#isFull()) this.drain();
    this.#size = size;
    const row = this.#count++;
    if (this.values.length < this.#count * size) this.#enlarge();
    if (this.#latest[group] === NONE) this.#waitingGroups.push(group);
    this.#earlier[row] = this.#latest[group];
    this.#latest[group] = row;
    return row * size;
  }

  drain(): void {
    const blockLength = Math.min(this.#count, BLOCK_ROWS) * this.#size;
    if (this.#block.length < blockLength) this.#block = new Float64Array(blockLength);
    for (const group of this.#waitingGroups) this.#drainGroup(group);
    this.#waitingGroups.length = 0;
    this.#count = 0;
  }

  #isFull(): boolean {
    const count = this.#count;
    if (count === MOST_ROWS || count * this.#size * this.#size > 2 * MOST_PRODUCTS) return true;
    return count === BLOCK_ROWS * this.#waitingGroups.length;
  }

  #enlarge(): void {
    const larger = new Float64Array(Math.min(2 * this.#count, MOST_ROWS) * this.#size);
    larger.set(this.values);
    this.values = larger;
  }

  #drainGroup(group: number): void {
    const { values } = this;
    const block = this.#block;
    const size = this.#size;
    let row = this.#latest[group];
    while (row !== NONE) {
      let rows = 0;
      for (; row !== NONE && rows < BLOCK_ROWS; row = this.#earlier[row], rows++) {
        for (let from = row * size, into = rows * size, end = from + size; from < end; ) block[into++] = values[from++];
      }
      this.sink(group, block, rows, size);
    }
    this.#latest[group] = NONE;
  }
}
