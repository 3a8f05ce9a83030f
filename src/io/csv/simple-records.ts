// A head start for `splitPlainRecords`, with vector instructions. It takes only records whose lines end with LF or
// CR LF, and whose quotes enclose whole fields or are doubled.
import type { Machine } from '../text/machine.js';
import type { Grid } from './grid.js';
import type { Punctuation } from './plain-records.js';
import { ESCAPED } from './record.js';
import code from './simple-records.wat';

type Found = [separatorCount: number, escapedCount: number, lineCount: number, sawQuote: number, sawReturn: number];

interface Loops
  extends Record<'countRecords' | 'countUnbroken', (...args: number[]) => number>,
    Record<'gatherRanges' | 'dropReturns' | 'dropQuotes', (...args: number[]) => void> {
  readonly findSeparators: (...args: number[]) => Found;
}

const MOST_SEPARATORS = 1 << 20;

/** The last block of text may add this many. */
const SPARE_SEPARATORS = 68;

export class SimpleSplitter {
  readonly #loops: Loops;
  readonly #most: number;
  /** The position before the first record, and then those of the separators. */
  readonly #separators: Int32Array;
  /** -1, and then the numbers of the fields that have doubled quotes. */
  readonly #escaped: Int32Array;

  constructor(
    readonly machine: Machine,
    readonly punctuation: Punctuation,
    readonly grid: Grid,
  ) {
    const width = grid.slots.length;
    this.#loops = machine.loops(code) as Loops;
    this.#most = Math.min(MOST_SEPARATORS, grid.capacity * width);
    // An odd number of rows is gathered with one more.
    this.#separators = machine.keep(Int32Array, 1 + this.#most + SPARE_SEPARATORS + width);
    this.#escaped = machine.keep(Int32Array, 1 + this.#most);
    this.#escaped[0] = -1;
  }

  /** Fills the first rows of the empty grid, perhaps none, and gives the position reached. The machine holds it and the bytes. */
  split(bytes: Uint8Array, from: number, end: number): number {
    const { delimiter, quote, escape } = this.punctuation;
    const { grid, machine } = this;
    const separators = this.#separators;
    if (escape !== quote || !machine.holds(separators) || !machine.holds(this.#escaped)) return from;
    const text = bytes.byteOffset;
    separators[0] = from - 1;
    const lists = [separators.byteOffset + 4, this.#most, this.#escaped.byteOffset + 4];
    const found = this.#loops.findSeparators(text, from, end, delimiter, quote, ...lists);
    grid.rows = this.#countRecords(text, found);
    if (grid.rows === 0) return from;
    for (let column = 0; column < grid.slots.length; column++)
      if (grid.slots[column] > 0) this.#fillColumn(text, column, found);
    this.#markEscapes(found);
    return separators[grid.rows * grid.slots.length] + 1;
  }

  #countRecords(text: number, [separatorCount, , lineCount]: Found): number {
    const width = this.grid.slots.length;
    const separators = this.#separators.byteOffset;
    const most = Math.floor(Math.min(this.#most, separatorCount) / width);
    const rows = this.#loops.countRecords(text, separators, width, most, this.punctuation.comment);
    // If every line feed ends one of these rows, none is inside one.
    return rows === lineCount || rows === 0 ? rows : this.#loops.countUnbroken(text, separators, width, rows);
  }

  #fillColumn(text: number, column: number, [, , , sawQuote, sawReturn]: Found): void {
    const { grid } = this;
    const { slots, rows } = grid;
    const starts = grid.starts.byteOffset + 4 * slots[column];
    const ends = grid.ends.byteOffset + 4 * slots[column];
    const marks = grid.marks.byteOffset + slots[column];
    this.#loops.gatherRanges(this.#separators.byteOffset + 4 * column, slots.length, rows, starts, ends);
    if (sawReturn && column === slots.length - 1) this.#loops.dropReturns(text, rows, ends);
    if (sawQuote) this.#loops.dropQuotes(text, rows, starts, ends, marks, this.punctuation.quote);
  }

  #markEscapes([, escapedCount]: Found): void {
    const { grid } = this;
    const { slots, marks, rows } = grid;
    const escaped = this.#escaped;
    for (let index = 1; index <= escapedCount && escaped[index] < rows * slots.length; index++) {
      const row = Math.floor(escaped[index] / slots.length);
      marks[slots[escaped[index] - row * slots.length] + row] |= ESCAPED;
      grid.hasEscapes = true;
    }
  }
}
