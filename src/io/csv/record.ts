// Reads one record in any dialect, however untidy. splitter.ts has the quick loop for tidy ones.
import { encodeText } from '../../../exec/columns/utf8.js';
import { CR, holdsAt, isBlank, isLineEnd, LF, SPACE, skipBlanks, TAB } from '../text/ascii.js';
import { byteOf, type Dialect } from './dialect.js';

/** A field's marks, as bits. */
export const QUOTED = 1;
export const ESCAPED = 2;

/** The block ends inside quotes. */
export const UNCLOSED = -1;
const NOT_QUOTED = -2;

/** The position after the line end at or after `from`. CR CR LF comes of translating CRLF twice. */
export function nextLine(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && !isLineEnd(bytes[at])) at++;
  if (bytes[at] === CR && at + 1 < end && bytes[at + 1] === LF) return at + 2;
  if (bytes[at] === CR && at + 2 < end && bytes[at + 1] === CR && bytes[at + 2] === LF) return at + 3;
  return Math.min(at + 1, end);
}

/** Works on a block that ends with a line end. The fields of the last record read are left in the arrays. */
export class RecordReader {
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly marks: number[] = [];
  /** Whether a quote stood where the dialect allows none. */
  hasStrayQuote = false;
  /** Where the last quoted field began. */
  openedAt = 0;
  readonly #delimiter: Uint8Array;
  readonly #quote: number;
  readonly #escape: number;
  readonly #isSpaced: boolean;
  readonly #isPadded: boolean;

  constructor(
    dialect: Dialect,
    /** Reading stops at the field after this many. */
    readonly mostFields = Infinity,
  ) {
    this.#delimiter = encodeText(dialect.delimiter);
    this.#quote = byteOf(dialect.quote);
    this.#escape = dialect.escape === dialect.quote ? -1 : byteOf(dialect.escape);
    this.#isSpaced = dialect.isSpaced;
    this.#isPadded = dialect.isPadded;
  }

  /** Gives the position of the next record, or `UNCLOSED`. */
  read(bytes: Uint8Array, start: number, end: number): number {
    this.count = 0;
    this.hasStrayQuote = false;
    let at = this.#isSpaced ? skipBlanks(bytes, start, end) : start;
    for (;;) {
      const first = this.#skipPadding(bytes, at);
      const afterQuotes = bytes[first] === this.#quote ? this.#readQuoted(bytes, first + 1, end) : NOT_QUOTED;
      if (afterQuotes === UNCLOSED) return UNCLOSED;
      at = afterQuotes === NOT_QUOTED ? this.#readBare(bytes, this.#isPadded ? first : at) : afterQuotes;
      if (this.#isSpaced) at = skipBlanks(bytes, at, end);
      if (isLineEnd(bytes[at]) || this.count > this.mostFields) return nextLine(bytes, at, end);
      if (!this.#isSpaced) at += this.#delimiter.length;
    }
  }

  /** How many fields there are without the empty ones at the end. */
  extent(): number {
    let extent = this.count;
    while (extent > 0 && this.starts[extent - 1] === this.ends[extent - 1]) extent--;
    return extent;
  }

  /** Whether the record has only delimiters and spaces. */
  isEmpty(bytes: Uint8Array): boolean {
    if (this.count === 1) {
      return this.marks[0] === 0 && skipBlanks(bytes, this.starts[0], this.ends[0]) === this.ends[0];
    }
    for (let field = 0; field < this.count; field++) {
      if (this.marks[field] !== 0 || this.starts[field] < this.ends[field]) return false;
    }
    return true;
  }

  /** Removes a field's escapes in place, and gives its new end. */
  unescape(bytes: Uint8Array, start: number, end: number): number {
    const quote = this.#quote;
    const escape = this.#escape;
    let to = start;
    for (let from = start; from < end; from++, to++) {
      let byte = bytes[from];
      if ((byte === quote || byte === escape) && from + 1 < end) {
        if (bytes[from + 1] === byte || this.#escapesNext(bytes, from)) byte = bytes[++from];
      }
      bytes[to] = byte;
    }
    return to;
  }

  #escapesNext(bytes: Uint8Array, at: number): boolean {
    if (bytes[at] !== this.#escape) return false;
    const next = bytes[at + 1];
    return next === this.#escape || next === (this.#quote < 0 ? this.#delimiter[0] : this.#quote);
  }

  #skipPadding(bytes: Uint8Array, start: number): number {
    let at = start;
    while (this.#isPadding(bytes, at)) at++;
    return at;
  }

  #isPadding(bytes: Uint8Array, at: number): boolean {
    return (bytes[at] === SPACE || (this.#isPadded && bytes[at] === TAB)) && !this.#endsField(bytes, at);
  }

  #endsField(bytes: Uint8Array, at: number): boolean {
    const byte = bytes[at];
    if (isLineEnd(byte)) return true;
    if (this.#isSpaced) return isBlank(byte);
    const delimiter = this.#delimiter;
    return delimiter.length > 0 && byte === delimiter[0] && holdsAt(bytes, at, delimiter);
  }

  #readBare(bytes: Uint8Array, start: number): number {
    let marks = 0;
    let at = start;
    const delimiter = this.#delimiter[0] ?? LF;
    const escape = this.#escape;
    for (; ; at++) {
      while (bytes[at] > 0x20 && bytes[at] !== delimiter && bytes[at] !== escape) at++;
      if (this.#endsField(bytes, at)) break;
      if (this.#quote < 0 && this.#escapesNext(bytes, at)) {
        marks = ESCAPED;
        at++;
      }
    }
    let end = at;
    while (this.#isPadded && end > start && isBlank(bytes[end - 1])) end--;
    this.#add(start, end, marks);
    return at;
  }

  /**
   * A quote that neither ends the field nor is escaped is kept as text: `"the "best" one"`. A field with such a quote
   * may not run on into another line or another quoted field. If it would, it was never quoted: `"Hello" she said`.
   */
  #readQuoted(bytes: Uint8Array, start: number, end: number): number {
    let marks = QUOTED;
    let strays = 0;
    this.openedAt = start - 1;
    const quote = this.#quote;
    const escape = this.#escape;
    for (let at = start; at < end; at++) {
      while (strays === 0 && at + 1 < end && bytes[at] !== quote && bytes[at] !== escape) at++;
      const byte = bytes[at];
      if (byte !== quote) {
        if (strays > 0 && isLineEnd(byte)) return NOT_QUOTED;
        if (!this.#escapesNext(bytes, at)) continue;
        marks |= ESCAPED;
        at++;
      } else if (bytes[at + 1] === byte) {
        const closesStray = strays % 2 === 1 && this.#endsField(bytes, at + 2);
        if (closesStray) continue;
        marks |= ESCAPED;
        at++;
      } else {
        const after = this.#skipPadding(bytes, at + 1);
        if (this.#endsField(bytes, after)) {
          this.#add(start, at, marks);
          return after;
        }
        this.hasStrayQuote = true;
        strays++;
        if (!this.#isSpaced && at > start && this.#endsField(bytes, at - 1)) return NOT_QUOTED;
      }
    }
    return UNCLOSED;
  }

  #add(start: number, end: number, marks: number): void {
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.marks[this.count++] = marks;
  }
}
