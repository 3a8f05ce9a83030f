import { grown } from '../columns/grow.js';
import { mix, Slots } from './slots.js';

const PAGE_BITS = 16;
const PAGE_TUPLES = 1 << PAGE_BITS;
const PAGE_MASK = PAGE_TUPLES - 1;

const MAX_DIRECT_BITS = 22;
/** Direct indexing may use this many cells for each row that it has seen. */
const DIRECT_SPREAD = 64;

/** Numbers the distinct tuples of small ids, one from each key column's encoder, in order of first appearance. */
export class TupleTable {
  size = 0;
  /** The tuples, one after another. Only the first page grows, so a large table is never copied. */
  readonly #pages = [new Int32Array(0)];
  /** While the ids are few, their bits side by side index `#direct`, which holds a tuple's number plus one. */
  #bits: number[];
  #direct = new Int32Array(1);
  #slots: Slots | undefined;
  #rowsSeen = 0;

  constructor(
    readonly width: number,
    readonly collide: boolean,
  ) {
    this.#bits = new Array<number>(width).fill(0);
    if (collide) this.#slots = new Slots();
  }

  get bytes(): number {
    const tupleBytes = this.#pages[0].byteLength + (this.#pages.length - 1) * PAGE_TUPLES * this.width * 4;
    return tupleBytes + this.#direct.byteLength + (this.#slots?.entries.byteLength ?? 0);
  }

  expect(count: number): void {
    this.#slots?.reserve(count);
  }

  /** `counts` has the number of ids in use for each part. */
  insert(parts: readonly Int32Array[], counts: readonly number[]): Int32Array {
    const { length } = parts[0];
    this.#rowsSeen += length;
    this.#makeRoom(this.size + length);
    if (!this.#slots) this.#fitDirect(counts);
    if (this.#slots) {
      this.#slots.reserve(this.size + length);
      return this.#probe(this.#slots, parts, true);
    }
    const ids = this.#cellsOf(parts);
    const direct = this.#direct;
    for (let row = 0; row < length; row++) {
      const cell = ids[row];
      if (direct[cell] === 0) direct[cell] = this.#append(parts, row) + 1;
      ids[row] = direct[cell] - 1;
    }
    return ids;
  }

  /** A part may be -1, which no tuple has. */
  find(parts: readonly Int32Array[]): Int32Array {
    if (this.#slots) return this.#probe(this.#slots, parts, false);
    const ids = this.#cellsOf(parts);
    const direct = this.#direct;
    for (let row = 0; row < ids.length; row++) ids[row] = ids[row] < 0 ? -1 : direct[ids[row]] - 1;
    return ids;
  }

  /** One part of the tuples from `start` up to `end`. */
  part(position: number, start = 0, end = this.size): Int32Array {
    const { width } = this;
    const ids = new Int32Array(end - start);
    for (let from = start, to = start; from < end; from = to) {
      to = Math.min(end, (from | PAGE_MASK) + 1);
      const page = this.#pages[from >> PAGE_BITS];
      for (let id = from; id < to; id++) ids[id - start] = page[(id & PAGE_MASK) * width + position];
    }
    return ids;
  }

  #makeRoom(count: number): void {
    const pages = this.#pages;
    pages[0] = grown(pages[0], Math.min(count, PAGE_TUPLES) * this.width);
    while (pages.length * PAGE_TUPLES < count) pages.push(new Int32Array(PAGE_TUPLES * this.width));
  }

  #append(parts: readonly Int32Array[], row: number): number {
    const { width, size } = this;
    const page = this.#pages[size >> PAGE_BITS];
    const start = (size & PAGE_MASK) * width;
    for (let position = 0; position < width; position++) page[start + position] = parts[position][row];
    return this.size++;
  }

  #fitDirect(counts: readonly number[]): void {
    if (counts.every((count, position) => count <= 2 ** this.#bits[position])) return;
    this.#bits = counts.map((count) => 32 - Math.clz32(count - 1));
    const totalBits = this.#bits.reduce((sum, bits) => sum + bits);
    const stored = counts.map((_, position) => this.part(position));
    if (totalBits <= MAX_DIRECT_BITS && 2 ** totalBits <= this.#rowsSeen * DIRECT_SPREAD) {
      const direct = new Int32Array(2 ** totalBits);
      this.#cellsOf(stored).forEach((cell, id) => {
        direct[cell] = id + 1;
      });
      this.#direct = direct;
      return;
    }
    const slots = new Slots();
    slots.reserve(this.size);
    this.#hashesOf(stored).forEach((hash, id) => slots.add(hash, id));
    this.#slots = slots;
    this.#direct = new Int32Array(0);
  }

  /** A part of -1 makes the cell negative. */
  #cellsOf(parts: readonly Int32Array[]): Int32Array {
    const cells = parts[0].slice();
    let shift = 0;
    for (let position = 1; position < parts.length; position++) {
      const part = parts[position];
      shift += this.#bits[position - 1];
      for (let row = 0; row < cells.length; row++) cells[row] |= part[row] << shift;
    }
    return cells;
  }

  #hashesOf(parts: readonly Int32Array[]): Int32Array {
    const hashes = new Int32Array(parts[0].length);
    if (this.collide) return hashes;
    for (const part of parts) {
      for (let row = 0; row < hashes.length; row++) hashes[row] = Math.imul(hashes[row] ^ part[row], 0x9e3779b1);
    }
    for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row]);
    return hashes;
  }

  #probe(slots: Slots, parts: readonly Int32Array[], insert: boolean): Int32Array {
    const { entries, mask } = slots;
    const ids = this.#hashesOf(parts);
    for (let row = 0, warmed = 0; row < ids.length; row++) {
      if (row === warmed) warmed = slots.warm(ids, row);
      const hash = ids[row];
      let at = (hash << 1) & mask;
      let id = entries[at + 1] - 1;
      while (id >= 0 && (entries[at] !== hash || !this.#isTuple(id, parts, row))) {
        at = (at + 2) & mask;
        id = entries[at + 1] - 1;
      }
      if (id < 0 && insert) {
        id = this.#append(parts, row);
        entries[at] = hash;
        entries[at + 1] = id + 1;
      }
      ids[row] = id;
    }
    return ids;
  }

  #isTuple(id: number, parts: readonly Int32Array[], row: number): boolean {
    const { width } = this;
    const page = this.#pages[id >> PAGE_BITS];
    const start = (id & PAGE_MASK) * width;
    for (let position = 0; position < width; position++) {
      if (page[start + position] !== parts[position][row]) return false;
    }
    return true;
  }
}
