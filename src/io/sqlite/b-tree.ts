// The pages of an ordinary table: https://sqlite.org/fileformat2.html#b_tree_pages
import { viewOf } from '../binary/buffers.js';
import { expect } from '../binary/damage.js';

export const MALFORMED = 'the database is malformed';

const INTERIOR = 5;
const LEAF = 13;

/** Page 1 begins with the header of the file. */
const FILE_HEADER_BYTES = 100;
const MAX_DEPTH = 20;

/** A database image that SQLite has opened, so its header is sound. Nothing else is trusted. */
export class Pages {
  readonly view: DataView;
  readonly size: number;
  /** The size of a page less what extensions reserve at its end. */
  readonly usable: number;
  readonly count: number;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
    this.size = this.view.getUint16(16) === 1 ? 65536 : this.view.getUint16(16);
    this.usable = this.size - bytes[20];
    this.count = Math.floor(bytes.length / this.size);
  }

  startOf(page: number): number {
    expect(page >= 1 && page <= this.count, MALFORMED);
    return (page - 1) * this.size;
  }

  headerOf(page: number): number {
    return page === 1 ? FILE_HEADER_BYTES : this.startOf(page);
  }

  cellCount(page: number): number {
    const count = this.view.getUint16(this.headerOf(page) + 3);
    expect(2 * count < this.usable, MALFORMED);
    return count;
  }

  /** The pages below this one, in order. A leaf has none. */
  childrenOf(page: number): number[] {
    const header = this.headerOf(page);
    if (this.bytes[header] === LEAF) return [];
    expect(this.bytes[header] === INTERIOR, MALFORMED);
    const { view } = this;
    const start = this.startOf(page);
    const children = Array.from({ length: this.cellCount(page) }, (_, cell) =>
      view.getUint32(start + view.getUint16(header + 12 + 2 * cell)),
    );
    return [...children, view.getUint32(header + 8)];
  }

  /** The leaves of a table, in order. */
  *leavesOf(root: number): Generator<number, undefined> {
    const visited = new Uint8Array(this.count + 1);
    const pending = [root];
    for (let page = pending.pop(); page !== undefined; page = pending.pop()) {
      const children = this.childrenOf(page);
      expect(visited[page]++ === 0, MALFORMED);
      if (children.length === 0) yield page;
      pending.push(...children.reverse());
    }
  }

  /** Assumes that every page is as full as those on the way down the middle. */
  estimateRows(page: number, depth = 0): number {
    expect(depth < MAX_DEPTH, MALFORMED);
    const children = this.childrenOf(page);
    if (children.length === 0) return this.cellCount(page);
    return children.length * this.estimateRows(children[(children.length - 1) >> 1], depth + 1);
  }

  /** How much of a row of this size is in its leaf. The rest is in a chain of overflow pages. */
  localSize(size: number): number {
    const most = this.usable - 35;
    if (size <= most) return size;
    const least = Math.floor(((this.usable - 12) * 32) / 255) - 23;
    const fitting = least + ((size - least) % (this.usable - 4));
    return fitting <= most ? fitting : least;
  }

  /** A row that overflows, in one piece. */
  wholeRow(start: number, size: number): Uint8Array {
    expect(size <= this.bytes.length, MALFORMED);
    const row = new Uint8Array(size);
    let filled = this.localSize(size);
    row.set(this.bytes.subarray(start, start + filled));
    for (let link = start + filled; filled < size; ) {
      link = this.startOf(this.view.getUint32(link));
      const part = Math.min(size - filled, this.usable - 4);
      row.set(this.bytes.subarray(link + 4, link + 4 + part), filled);
      filled += part;
    }
    return row;
  }
}
