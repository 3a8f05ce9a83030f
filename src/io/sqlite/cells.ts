import { BytesBuilder } from '../../../exec/columns/utf8.js';

/** What a cell holds, as bits, so that a set of kinds is a number. NULL is 0. */
export const KIND = {
  /** The integer 0 or 1. */
  flag: 1,
  integer: 2,
  /** An integer beyond 2^53. */
  huge: 4,
  real: 8,
  text: 16,
  blob: 32,
  /** Text that spells a value of the column's declared type: a date, say. */
  spelt: 64,
  /** Text that is not valid UTF-8. */
  garbled: 128,
} as const;

/** One column of a run of rows, as SQLite has them: any kind of value in any row. A row that is not set is NULL. */
export class Cells {
  readonly kinds: Uint8Array;
  readonly numbers: Float64Array;
  /** The values that `numbers` holds only roughly. */
  readonly exact = new Map<number, bigint>();
  readonly content = new BytesBuilder(0);
  #starts: Int32Array | undefined;
  #ends: Int32Array | undefined;

  constructor(readonly capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.numbers = new Float64Array(capacity);
  }

  /** Where each text or blob is in `content`. */
  get starts(): Int32Array {
    return (this.#starts ??= new Int32Array(this.capacity));
  }

  get ends(): Int32Array {
    return (this.#ends ??= new Int32Array(this.capacity));
  }

  setInteger(row: number, value: number): void {
    this.kinds[row] = value === 0 || value === 1 ? KIND.flag : KIND.integer;
    this.numbers[row] = value;
  }

  setBigint(row: number, value: bigint): void {
    this.setInteger(row, Number(value));
    if (Number.isSafeInteger(Number(value))) return;
    this.kinds[row] = KIND.huge;
    this.exact.set(row, value);
  }

  /** SQLite reads a stored NaN as NULL. */
  setReal(row: number, value: number): void {
    this.kinds[row] = Number.isNaN(value) ? 0 : KIND.real;
    this.numbers[row] = value;
  }

  setBytes(row: number, kind: number, source: Uint8Array, start: number, end: number): void {
    this.kinds[row] = kind;
    this.starts[row] = this.content.size;
    this.content.writeBytes(source, start, end);
    this.ends[row] = this.content.size;
  }

  copyCell(row: number, from: Cells, fromRow: number): void {
    const kind = from.kinds[fromRow];
    if (kind === KIND.huge) this.setBigint(row, from.exact.get(fromRow)!);
    if (kind >= KIND.text) this.setBytes(row, kind, from.content.bytes, from.starts[fromRow], from.ends[fromRow]);
    this.kinds[row] = kind;
    this.numbers[row] = from.numbers[fromRow];
  }
}

/** Reads a table's rows in order. */
export interface Cursor {
  /** Fills up to `capacity` rows of each column that it was opened for, and gives how many. 0 is the end. */
  fill(columns: readonly Cells[], capacity: number): number;
  close(): void;
}

/** A run of rows ends early once it holds this much text. */
const RUN_BYTES = 1 << 24;

export function isFull(columns: readonly Cells[]): boolean {
  let size = 0;
  for (const { content } of columns) size += content.size;
  return size > RUN_BYTES;
}
