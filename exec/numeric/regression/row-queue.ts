// Rows of interleaved groups wait here until a group has several, since a block of one group's rows is summed
// faster than the same rows singly: its cross-products are fetched from memory once.
import { BLOCK_ROWS } from './cross-products.js';

/** Emptying the queue cannot pause, so it holds no more than about this many products' worth of rows. */
const MOST_PRODUCTS = 16_000_000;
const MOST_ROWS = 1 << 18;
const UNUSED = -1;

/** A lane's owner, its count, and its place in the list of used ones. */
const LANE_BYTES = 16;

/** Takes up to `BLOCK_ROWS` rows of `size` numbers, which lie one after another. */
export type BlockSink = (group: number, block: Float64Array, rows: number, size: number) => void;

/** Each group has a lane of `values`. With very many groups they share lanes, and one's row sends on another's. */
export class RowQueue {
  values = new Float64Array(0);
  #groupCount = 0;
  /** The numbers in a row, or 0 when the lanes must be laid out again. */
  #size = 0;
  #laneRows = 0;
  #laneMask = 0;
  #owners = new Int32Array(0);
  #counts = new Int32Array(0);
  readonly #usedLanes: number[] = [];

  /** `reserve` is told of each growth in bytes, before it happens. */
  constructor(
    readonly sink: BlockSink,
    readonly reserve: (bytes: number) => void,
  ) {}

  grow(groupCount: number): void {
    if (groupCount <= this.#groupCount) return;
    this.drain();
    this.#groupCount = powerOfTwoUpTo(2 * groupCount - 1);
    this.#size = 0;
  }

  /** Returns the place in `values` at which to write the new row. */
  push(group: number, size: number): number {
    if (size !== this.#size) this.#layOut(size);
    const lane = group & this.#laneMask;
    if (this.#owners[lane] === UNUSED) this.#usedLanes.push(lane);
    else if (this.#owners[lane] !== group || this.#counts[lane] === this.#laneRows) this.#send(lane);
    this.#owners[lane] = group;
    return (lane * this.#laneRows + this.#counts[lane]++) * size;
  }

  drain(): void {
    for (const lane of this.#usedLanes) {
      this.#send(lane);
      this.#owners[lane] = UNUSED;
    }
    this.#usedLanes.length = 0;
  }

  #layOut(size: number): void {
    this.drain();
    const rows = powerOfTwoUpTo(Math.min(MOST_ROWS, 1 + (2 * MOST_PRODUCTS) / (size * size)));
    const lanes = Math.min(this.#groupCount, rows);
    this.#size = size;
    this.#laneMask = lanes - 1;
    this.#laneRows = Math.min(BLOCK_ROWS, rows / lanes);
    const length = lanes * this.#laneRows * size;
    if (this.values.length < length) {
      this.reserve((length - this.values.length) * Float64Array.BYTES_PER_ELEMENT);
      this.values = new Float64Array(length);
    }
    if (this.#owners.length >= lanes) return;
    this.reserve((lanes - this.#owners.length) * LANE_BYTES);
    this.#owners = new Int32Array(lanes).fill(UNUSED);
    this.#counts = new Int32Array(lanes);
  }

  #send(lane: number): void {
    const block = this.values.subarray(lane * this.#laneRows * this.#size);
    this.sink(this.#owners[lane], block, this.#counts[lane], this.#size);
    this.#counts[lane] = 0;
  }
}

function powerOfTwoUpTo(limit: number): number {
  return 2 ** (31 - Math.clz32(limit));
}
