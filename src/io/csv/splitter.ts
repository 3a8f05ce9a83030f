// Turns chunks of text, cut anywhere, into the cells of the wanted columns.
import { host } from '#host';
import { grown } from '../../../exec/columns/grow.js';
import { viewOf } from '../../../exec/hash/hashes.js';
import { CR, isBlank, isLineEnd, LF } from '../text/ascii.js';
import type { Machine } from '../text/machine.js';
import { PADDING } from '../text/packer.js';
import type { CellBatch, Cells } from './cells.js';
import { byteOf, type Layout } from './dialect.js';
import { type Grid, gridFor } from './grid.js';
import type { CsvOptions } from './options.js';
import { type Punctuation, splitPlainRecords } from './plain-records.js';
import { ESCAPED, nextLine, RecordReader, UNCLOSED } from './record.js';
import { SimpleSplitter } from './simple-records.js';

/** A piece of text is small, to stay in the processor's cache, but has rows enough for a table to keep uncopied. */
const LEAST_PIECE_BYTES = 1 << 18;
const LEAST_PIECE_ROWS = 4500;
const MOST_PIECE_BYTES = 1 << 20;
const MACHINE_TEXT_BYTES = 4 * MOST_PIECE_BYTES;

/** A record that ends the reading. */
export class BadRecord extends Error {
  constructor(
    readonly kind: 'long row' | 'open quote' | 'long field' | 'encoding',
    readonly offset: number,
    readonly fields = 0,
  ) {
    super(kind);
  }
}

export type Irregularity = 'short row' | 'stray quote' | 'skipped row';

/** How often each was met, and the offset of the first. */
export type Irregularities = Map<Irregularity, { count: number; offset: number }>;

export type SplitOptions = Pick<CsvOptions, 'skipsErrors' | 'skipsEmptyRows' | 'maxFieldSize'>;

export class Splitter {
  irregularities: Irregularities = new Map();
  #bytes: Uint8Array;
  #size = 0;
  #at = 0;
  /** The offset of `#bytes` in the whole text. */
  #base: number;
  /** A record that spans many chunks is tried again only when its bytes have doubled. */
  #retrySize = 0;
  #blankLinesEnd = 0;
  /** The mean length of a row in the latest batch. */
  #rowBytes = 0;
  readonly #grid: Grid;
  readonly #reader: RecordReader;
  readonly #punctuation: Punctuation;
  readonly #isPlain: boolean;
  readonly #simple: SimpleSplitter | undefined;

  /** `positions` has no repeats. The first chunk begins with a record, at `offset`. */
  constructor(
    readonly layout: Layout,
    readonly positions: readonly number[],
    readonly options: SplitOptions,
    offset: number,
    readonly machine?: Machine,
  ) {
    const { delimiter, quote, escape, isSpaced, isPadded } = layout.dialect;
    this.#base = offset;
    this.#bytes = machine?.keep(Uint8Array, MACHINE_TEXT_BYTES) ?? new Uint8Array(0);
    this.#grid = gridFor(layout.names.length, positions, machine);
    this.#reader = new RecordReader(layout.dialect);
    this.#punctuation = {
      delimiter: byteOf(delimiter),
      quote: byteOf(quote),
      escape: byteOf(escape || quote),
      comment: byteOf(layout.comment),
    };
    this.#simple = machine && new SimpleSplitter(machine, this.#punctuation, this.#grid);
    const hasBareEscapes = quote === '' && escape !== '';
    this.#isPlain = !isSpaced && !isPadded && !hasBareEscapes && delimiter.length <= 1 && byteOf(delimiter) < 0x80;
  }

  /** The offset of the first record that has not been given yet. */
  get offset(): number {
    return this.#base + this.#at;
  }

  get heldBytes(): number {
    return this.#size;
  }

  /** Forgets all text so far. The next chunk begins with a record, at `offset`. */
  restart(offset: number): void {
    this.#base = offset;
    this.#size = 0;
    this.#at = 0;
    this.#retrySize = 0;
    this.irregularities = new Map();
  }

  /** The rows that this chunk completes. */
  *push(chunk: Uint8Array): Generator<CellBatch> {
    const wanted = Math.max(LEAST_PIECE_BYTES, Math.min(MOST_PIECE_BYTES, LEAST_PIECE_ROWS * this.#rowBytes));
    const pieces = Math.max(1, Math.floor(chunk.length / wanted));
    const size = Math.ceil(chunk.length / pieces);
    for (let at = 0; at < chunk.length; at += size) yield* this.#pushPiece(chunk.subarray(at, at + size));
  }

  *#pushPiece(piece: Uint8Array): Generator<CellBatch> {
    this.#append(piece);
    if (this.#size < this.#retrySize) return;
    yield* this.#split(lastLineEnd(this.#bytes, this.#size), false);
    const pending = this.#size - this.#at;
    this.#retrySize = Math.min(2 * pending, pending + this.options.maxFieldSize);
    if (pending > this.options.maxFieldSize) this.#checkPendingField();
  }

  /** The rows that remain at the end of the text. */
  *finish(): Generator<CellBatch> {
    const isEnded = this.#size === this.#at || isLineEnd(this.#bytes[this.#size - 1]);
    this.#append(isEnded ? new Uint8Array(0) : Uint8Array.of(LF));
    yield* this.#split(this.#size, true);
  }

  #append(chunk: Uint8Array): void {
    if (this.#at > 0) this.#bytes.copyWithin(0, this.#at, this.#size);
    this.#base += this.#at;
    this.#size -= this.#at;
    this.#at = 0;
    this.#blankLinesEnd = 0;
    this.#bytes = grown(this.#bytes, this.#size + chunk.length + PADDING);
    this.#bytes.set(chunk, this.#size);
    this.#size += chunk.length;
  }

  *#split(end: number, isLast: boolean): Generator<CellBatch> {
    if (!host.isUtf8(this.#bytes.subarray(0, end))) throw new BadRecord('encoding', this.#base);
    for (let isFull = true; isFull; ) {
      this.#grid.rows = 0;
      this.#grid.marks.fill(0);
      const start = this.#at;
      this.#fill(end, isLast);
      if (this.#grid.rows === 0) return;
      isFull = this.#grid.rows === this.#grid.capacity;
      this.#rowBytes = (this.#at - start) / this.#grid.rows;
      yield this.#batch(this.#at - start);
    }
  }

  #fill(end: number, isLast: boolean): void {
    const grid = this.#grid;
    const view = viewOf(this.#bytes);
    const isPlain = this.#isPlain && end <= this.options.maxFieldSize;
    if (isPlain && this.#holdingMachine()) this.#at = this.#simple!.split(this.#bytes, this.#at, end);
    for (;;) {
      if (isPlain) this.#at = splitPlainRecords(view, this.#at, end, this.#punctuation, grid);
      if (grid.rows === grid.capacity || this.#at >= end) return;
      for (const position of this.positions) grid.marks[grid.slots[position] + grid.rows] = 0;
      const next = this.#takeRecord(this.#at, end, isLast);
      if (next === UNCLOSED) return;
      this.#at = next;
    }
  }

  /** A very long record outgrows the machine. */
  #holdingMachine(): Machine | undefined {
    const { starts, ends, marks } = this.#grid;
    return [this.#bytes, starts, ends, marks].every((array) => this.machine?.holds(array)) ? this.machine : undefined;
  }

  /** Gives the position of the next record, or `UNCLOSED` if more text must come first. */
  #takeRecord(start: number, end: number, isLast: boolean): number {
    const bytes = this.#bytes;
    const reader = this.#reader;
    const width = this.layout.names.length;
    if (this.#isComment(start, false)) return nextLine(bytes, start, end);
    const next = reader.read(bytes, start, end);
    if (next === UNCLOSED && !isLast) return UNCLOSED;
    const fits = next !== UNCLOSED && reader.count >= this.layout.namedWidth && reader.extent() <= width;
    if (!fits && this.#isComment(start, true)) return nextLine(bytes, start, end);
    if (next === UNCLOSED) {
      this.#reject(new BadRecord('open quote', this.#base + reader.openedAt));
      return nextLine(bytes, reader.openedAt, end);
    }
    if (reader.isEmpty(bytes)) return this.#takeEmpty(start, next, end, isLast);
    if (reader.extent() > width) {
      this.#reject(new BadRecord('long row', this.#base + start, reader.extent()));
      return next;
    }
    if (!fits) this.note('short row', this.#base + start);
    if (reader.hasStrayQuote) this.note('stray quote', this.#base + start);
    this.#store();
    return next;
  }

  /** `#ff0000,1` is data. It takes two of three signs: a space after the mark, the wrong width, other comments. */
  #isComment(start: number, hasWrongWidth: boolean): boolean {
    const { comment } = this.#punctuation;
    if (this.#bytes[start] !== comment) return false;
    const next = this.#bytes[start + 1];
    const isSetOff = next !== this.#punctuation.delimiter && (isBlank(next) || isLineEnd(next) || next === comment);
    const { comments } = this.layout;
    return comments === 'declared' || Number(isSetOff) + Number(hasWrongWidth) + Number(comments === 'seen') >= 2;
  }

  /** In a file of one column, an empty line between two values is the only way to write a NULL. */
  #takeEmpty(start: number, next: number, end: number, isLast: boolean): number {
    const isOneColumn = this.layout.names.length === 1;
    if (!this.options.skipsEmptyRows) {
      if (isOneColumn || this.#reader.count > 1) this.#store();
    } else if (isOneColumn && this.#reader.count === 1) {
      let after = Math.max(next, this.#blankLinesEnd);
      while (after < end && (isLineEnd(this.#bytes[after]) || isBlank(this.#bytes[after]))) after++;
      this.#blankLinesEnd = after;
      if (after === end) return isLast ? end : UNCLOSED;
      if (!this.#isComment(after, false) && isLineEnd(this.#bytes[start])) this.#store();
    }
    return next;
  }

  #store(): void {
    const grid = this.#grid;
    const { count, starts, ends, marks } = this.#reader;
    for (let field = 0; field < count; field++) {
      if (ends[field] - starts[field] > this.options.maxFieldSize) throw new BadRecord('long field', this.offset);
    }
    for (const position of this.positions) {
      const slot = grid.slots[position] + grid.rows;
      const isPresent = position < count;
      grid.starts[slot] = isPresent ? starts[position] : 0;
      grid.ends[slot] = isPresent ? ends[position] : 0;
      grid.marks[slot] = isPresent ? marks[position] : 0;
      if (grid.marks[slot] & ESCAPED) grid.hasEscapes = true;
    }
    grid.rows++;
  }

  #reject(fault: BadRecord): void {
    if (!this.options.skipsErrors) throw fault;
    this.note('skipped row', fault.offset);
  }

  note(kind: Irregularity, offset: number): void {
    const known = this.irregularities.get(kind);
    if (known) known.count++;
    else this.irregularities.set(kind, { count: 1, offset });
  }

  #checkPendingField(): void {
    const bytes = this.#bytes;
    if (isLineEnd(bytes[this.#at])) return;
    bytes[this.#size] = LF;
    const reader = this.#reader;
    const isOpen = reader.read(bytes, this.#at, this.#size + 1) === UNCLOSED;
    const start = isOpen ? reader.openedAt + 1 : reader.starts[reader.count - 1];
    const end = isOpen ? this.#size : reader.ends[reader.count - 1];
    if (end - start > this.options.maxFieldSize) throw new BadRecord('long field', this.#base + start);
  }

  #batch(textBytes: number): CellBatch {
    const grid = this.#grid;
    const machine = this.#holdingMachine();
    const columns = this.positions.map((position): Cells => {
      const from = grid.slots[position];
      const to = from + grid.rows;
      return {
        bytes: this.#bytes,
        starts: grid.starts.subarray(from, to),
        ends: grid.ends.subarray(from, to),
        marks: grid.marks.subarray(from, to),
        base: this.#base,
        machine,
      };
    });
    if (grid.hasEscapes) for (const cells of columns) this.#unescape(cells);
    grid.hasEscapes = false;
    return { length: grid.rows, textBytes, columns };
  }

  #unescape({ bytes, starts, ends, marks }: Cells): void {
    for (let row = 0; row < marks.length; row++) {
      if (marks[row] & ESCAPED) ends[row] = this.#reader.unescape(bytes, starts[row], ends[row]);
    }
  }
}

/** The position after the last line end that the next chunk cannot continue, or 0. */
function lastLineEnd(bytes: Uint8Array, size: number): number {
  let at = size;
  while (at > 0 && bytes[at - 1] === CR) at--;
  while (at > 0 && !isLineEnd(bytes[at - 1])) at--;
  return at;
}
