// Rows straight from the pages of an ordinary table, which is many times quicker than asking sql.js for each value.
// The layout of a row is described at https://sqlite.org/fileformat2.html#record_format
import { viewOf } from '../binary/buffers.js';
import { expect } from '../binary/damage.js';
import { MALFORMED, type Pages } from './b-tree.js';
import { type Cells, type Cursor, isFull, KIND } from './cells.js';
import { type DeclaredColumn, ROWID } from './schema.js';

const LEAF_HEADER_BYTES = 8;
const WORD = 2 ** 32;

/** The size of a value by its serial type, for the types below text and blobs. */
const NUMBER_SIZES = Uint8Array.of(0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0);
const FIRST_BYTES_TYPE = 12;
const REAL_TYPE = 7;

/** The value of a column in a row that was written before the column was added. */
export type DefaultReader = (column: DeclaredColumn, rowid: bigint) => Cells;

/** Reads distinct columns that each have a `field`. */
export class PageCursor implements Cursor {
  readonly #leaves: Iterator<number, undefined>;
  /** For each field up to the last one wanted, which of the columns it is, or -1. */
  readonly #targets: Int32Array;
  readonly #rowidTarget: number;
  readonly #defaults: (Cells | undefined)[] = [];
  #pageStart = 0;
  #pointer = 0;
  #pointersEnd = 0;
  /** Where the last variable-length integer ended. */
  #next = 0;

  constructor(
    readonly pages: Pages,
    root: number,
    readonly columns: readonly DeclaredColumn[],
    readonly readDefault: DefaultReader,
  ) {
    const fields = columns.map((column) => column.field!);
    this.#leaves = pages.leavesOf(root);
    this.#targets = Int32Array.from({ length: Math.max(-1, ...fields) + 1 }, (_, field) => fields.indexOf(field));
    this.#rowidTarget = fields.indexOf(ROWID);
  }

  fill(columns: readonly Cells[], capacity: number): number {
    const { view } = this.pages;
    let row = 0;
    while (row < capacity && !isFull(columns) && (this.#pointer < this.#pointersEnd || this.#enterLeaf())) {
      const count = Math.min(capacity - row, (this.#pointersEnd - this.#pointer) >> 1);
      for (let cell = 0; cell < count && columns.length > 0; cell++) {
        this.#readCell(this.#pageStart + view.getUint16(this.#pointer + 2 * cell), columns, row + cell);
      }
      this.#pointer += 2 * count;
      row += count;
    }
    this.columns.forEach(({ affinity }, target) => {
      if (affinity === 'real') restoreReals(columns[target].kinds);
    });
    return row;
  }

  close(): void {
    this.#leaves.return?.();
  }

  #enterLeaf(): boolean {
    const { value: page } = this.#leaves.next();
    if (page === undefined) return false;
    this.#pageStart = this.pages.startOf(page);
    this.#pointer = this.pages.headerOf(page) + LEAF_HEADER_BYTES;
    this.#pointersEnd = this.#pointer + 2 * this.pages.cellCount(page);
    return true;
  }

  #readCell(start: number, columns: readonly Cells[], row: number): void {
    const { pages } = this;
    const { bytes } = pages;
    const size = this.#readVarint(bytes, start);
    const rowidStart = this.#next;
    const rowid = this.#readVarint(bytes, rowidStart);
    const record = this.#next;
    const localEnd = record + pages.localSize(size);
    expect(start >= this.#pointersEnd && localEnd <= this.#pageStart + pages.usable, MALFORMED);
    if (this.#rowidTarget >= 0) {
      if (rowid <= Number.MAX_SAFE_INTEGER) columns[this.#rowidTarget].setInteger(row, rowid);
      else columns[this.#rowidTarget].setBigint(row, exactVarint(bytes, rowidStart));
    }
    let fieldCount = this.#readRecord(bytes, pages.view, record, localEnd, columns, row);
    if (fieldCount < 0 && record + size > localEnd) {
      const whole = pages.wholeRow(record, size);
      fieldCount = this.#readRecord(whole, viewOf(whole), 0, size, columns, row);
    }
    expect(fieldCount >= 0, MALFORMED);
    if (fieldCount < this.#targets.length) this.#fillDefaults(fieldCount, rowidStart, columns, row);
  }

  /** Gives the number of fields that it passed, or -1 if one that is wanted lies beyond `end`. */
  #readRecord(
    bytes: Uint8Array,
    view: DataView,
    start: number,
    end: number,
    columns: readonly Cells[],
    row: number,
  ): number {
    const targets = this.#targets;
    const headerEnd = start + this.#readVarint(bytes, start);
    if (!(headerEnd <= end)) return -1;
    let header = this.#next;
    let content = headerEnd;
    let field = 0;
    for (; field < targets.length && header < headerEnd; field++) {
      let type = bytes[header++];
      if (type >= 0x80) {
        type = this.#readVarint(bytes, header - 1);
        header = this.#next;
        expect(type < 2 ** 31, MALFORMED);
      }
      const size = type < FIRST_BYTES_TYPE ? NUMBER_SIZES[type] : (type - FIRST_BYTES_TYPE) >> 1;
      if (targets[field] >= 0) {
        if (content + size > end) return -1;
        const cells = columns[targets[field]];
        if (type < FIRST_BYTES_TYPE) readNumber(view, content, type, cells, row);
        else cells.setBytes(row, type & 1 ? KIND.text : KIND.blob, bytes, content, content + size);
      }
      content += size;
    }
    return field;
  }

  #fillDefaults(firstMissing: number, rowidStart: number, columns: readonly Cells[], row: number): void {
    for (let field = firstMissing; field < this.#targets.length; field++) {
      const target = this.#targets[field];
      if (target < 0) continue;
      this.#defaults[target] ??= this.readDefault(this.columns[target], exactVarint(this.pages.bytes, rowidStart));
      columns[target].copyCell(row, this.#defaults[target], 0);
    }
  }

  /** Unsigned, and rounded above 2^53. */
  #readVarint(bytes: Uint8Array, start: number): number {
    let value = 0;
    let at = start;
    for (; bytes[at] >= 0x80 && at < start + 8; at++) value = value * 128 + (bytes[at] & 0x7f);
    this.#next = at + 1;
    return value * (at === start + 8 ? 256 : 128) + bytes[at];
  }
}

function exactVarint(bytes: Uint8Array, start: number): bigint {
  let value = 0n;
  let at = start;
  for (; bytes[at] >= 0x80 && at < start + 8; at++) value = (value << 7n) | BigInt(bytes[at] & 0x7f);
  return BigInt.asIntN(64, (value << (at === start + 8 ? 8n : 7n)) | BigInt(bytes[at]));
}

function readNumber(view: DataView, at: number, type: number, cells: Cells, row: number): void {
  switch (type) {
    case 1:
      return cells.setInteger(row, view.getInt8(at));
    case 2:
      return cells.setInteger(row, view.getInt16(at));
    case 3:
      return cells.setInteger(row, (view.getInt16(at) << 8) | view.getUint8(at + 2));
    case 4:
      return cells.setInteger(row, view.getInt32(at));
    case 5:
      return cells.setInteger(row, view.getInt16(at) * WORD + view.getUint32(at + 2));
    case 6: {
      const value = view.getInt32(at) * WORD + view.getUint32(at + 4);
      return Number.isSafeInteger(value) ? cells.setInteger(row, value) : cells.setBigint(row, view.getBigInt64(at));
    }
    case REAL_TYPE:
      return cells.setReal(row, view.getFloat64(at));
    case 8:
    case 9:
      return cells.setInteger(row, type - 8);
  }
}

/** A REAL column stores whole numbers as integers, to save room. */
function restoreReals(kinds: Uint8Array): void {
  for (let row = 0; row < kinds.length; row++) if (kinds[row] > 0 && kinds[row] < KIND.real) kinds[row] = KIND.real;
}
