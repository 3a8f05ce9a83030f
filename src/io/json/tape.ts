// JSON text as a flat list of nodes, from which columns are built without making any object for a value.
import { grown } from '../../../exec/columns/grow.js';
import { decodeText, encodeText } from '../../../exec/columns/utf8.js';
import { BACKSLASH, COLON, COMMA, holdsAt, isDigit, MINUS, PLUS, POINT, QUOTE, SPACE, ZERO } from '../text/ascii.js';

export const enum Kind {
  Null,
  False,
  True,
  Integer,
  Fraction,
  Text,
  EscapedText,
  List,
  Struct,
}

export const OPEN_LIST = 0x5b;
export const CLOSE_LIST = 0x5d;
const OPEN_STRUCT = 0x7b;

/** Each closing bracket is this far after its opening one. */
const TO_CLOSING = 2;

/** The text ends inside the value. */
export const INCOMPLETE = -1;

/** Stands for a key that a record lacks. The tape's first node is a `null` for this purpose. */
export const ABSENT = 0;

/** Python and DuckDB write the last three. */
const WORDS = Object.entries({
  null: Kind.Null,
  true: Kind.True,
  false: Kind.False,
  NaN: Kind.Fraction,
  Infinity: Kind.Fraction,
  '-Infinity': Kind.Fraction,
}).map(([word, kind]) => ({ spelling: encodeText(word), kind }));

export class BadJson extends Error {
  constructor(
    readonly kind: 'syntax' | 'depth' | 'size' | 'encoding',
    /** A position in the tape's bytes at first, and an offset in the whole text once it leaves the parser. */
    public offset: number,
    readonly expected = '',
  ) {
    super(kind);
  }
}

export function skipSpace(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (
    at < end &&
    bytes[at] <= SPACE &&
    (bytes[at] === SPACE || bytes[at] === 10 || bytes[at] === 13 || bytes[at] === 9)
  ) {
    at++;
  }
  return at;
}

/** A list's node is followed by those of its elements, and an object's by a key's and a value's for each member. */
export class Tape {
  bytes = new Uint8Array(0);
  /** The offset of `bytes` in the whole text. */
  base = 0;
  length = 1;
  kinds = new Uint8Array(1024);
  /** A text's range leaves out its quotes. */
  starts = new Int32Array(1024);
  ends = new Int32Array(1024);
  /** The node after this one and all that it holds. */
  nexts = new Int32Array(1024);
  readonly #open: number[] = [];

  constructor(
    readonly maxDepth: number,
    readonly maxFieldSize: number,
  ) {}

  /** Adds the value at `start`, and gives the position after it, or `INCOMPLETE`. */
  parse(start: number, end: number): number {
    const { bytes } = this;
    const open = this.#open;
    let depth = 0;
    let at = start;
    for (;;) {
      at = skipSpace(bytes, at, end);
      if (at >= end) return INCOMPLETE;
      const byte = bytes[at];
      if (byte === OPEN_LIST || byte === OPEN_STRUCT) {
        if (depth === this.maxDepth) throw new BadJson('depth', at);
        open[depth++] = this.#add(byte === OPEN_LIST ? Kind.List : Kind.Struct, at, at);
        at = skipSpace(bytes, at + 1, end);
        if (at < end && bytes[at] !== byte + TO_CLOSING) {
          if (byte === OPEN_STRUCT) at = this.#parseKey(at, end);
          if (at === INCOMPLETE) return INCOMPLETE;
          continue;
        }
      } else at = byte === QUOTE ? this.#parseText(at, end) : this.#parseBare(at, end);

      for (; at !== INCOMPLETE && depth > 0; depth--) {
        at = skipSpace(bytes, at, end);
        if (at >= end) return INCOMPLETE;
        if (bytes[at] === COMMA) break;
        this.#close(open[depth - 1], at++);
      }
      if (depth === 0 || at === INCOMPLETE) return at;
      at = this.kinds[open[depth - 1]] === Kind.Struct ? this.#parseKey(at + 1, end) : at + 1;
      if (at === INCOMPLETE) return INCOMPLETE;
    }
  }

  /** The node's text, without its escapes. */
  textOf(node: number): string {
    const [start, end] = [this.starts[node], this.ends[node]];
    if (this.kinds[node] !== Kind.EscapedText) return decodeText(this.bytes, start, end);
    const quoted = decodeText(this.bytes, start - 1, end + 1).replaceAll('\t', '\\t');
    return JSON.parse(quoted) as string;
  }

  #add(kind: Kind, start: number, end: number): number {
    const node = this.length++;
    if (node === this.kinds.length) {
      this.kinds = grown(this.kinds, node + 1);
      this.starts = grown(this.starts, node + 1);
      this.ends = grown(this.ends, node + 1);
      this.nexts = grown(this.nexts, node + 1);
    }
    this.kinds[node] = kind;
    this.starts[node] = start;
    this.ends[node] = end;
    this.nexts[node] = node + 1;
    return node;
  }

  #close(node: number, at: number): void {
    const closing = this.bytes[this.starts[node]] + TO_CLOSING;
    if (this.bytes[at] !== closing) throw new BadJson('syntax', at, `a comma or ${String.fromCharCode(closing)}`);
    this.ends[node] = at + 1;
    this.nexts[node] = this.length;
  }

  #parseKey(from: number, end: number): number {
    const start = skipSpace(this.bytes, from, end);
    if (start >= end) return INCOMPLETE;
    if (this.bytes[start] !== QUOTE) throw new BadJson('syntax', start, 'a key in double quotes');
    const afterKey = this.#parseText(start, end);
    const at = afterKey === INCOMPLETE ? end : skipSpace(this.bytes, afterKey, end);
    if (at >= end) return INCOMPLETE;
    if (this.bytes[at] !== COLON) throw new BadJson('syntax', at, 'a colon');
    return at + 1;
  }

  #parseText(quoteAt: number, end: number): number {
    const { bytes } = this;
    let kind = Kind.Text;
    let at = quoteAt + 1;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) break;
      if (byte === BACKSLASH) {
        kind = Kind.EscapedText;
        this.#checkEscape(++at, end);
      } else if (byte < SPACE && byte !== 9) throw new BadJson('syntax', at, 'a closing quote');
    }
    if (at - quoteAt - 1 > this.maxFieldSize) throw new BadJson('size', quoteAt);
    if (at >= end) return INCOMPLETE;
    this.#add(kind, quoteAt + 1, at);
    return at + 1;
  }

  #checkEscape(at: number, end: number): void {
    const letter = String.fromCharCode(this.bytes[at]);
    if (at >= end || '"\\/bfnrt'.includes(letter) || (letter === 'u' && at + 5 > end)) return;
    if (letter === 'u' && /^[\da-f]{4}$/i.test(decodeText(this.bytes, at + 1, at + 5))) return;
    throw new BadJson('syntax', at, 'an escape such as \\n or \\u00e9');
  }

  #parseBare(start: number, end: number): number {
    const { bytes } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    if (first >= end || !isDigit(bytes[first])) return this.#parseWord(start, end);
    const whole = bytes[first] === ZERO ? first + 1 : this.#skipDigits(first, end);
    let at = whole;
    if (at < end && bytes[at] === POINT) at = this.#skipDigits(at + 1, end);
    if (at < end && (bytes[at] | 0x20) === 0x65) {
      at = this.#skipDigits(bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1, end);
    }
    if (at >= end) return INCOMPLETE;
    if (isDigit(bytes[at])) throw new BadJson('syntax', start, 'a number without a leading zero');
    this.#add(at === whole ? Kind.Integer : Kind.Fraction, start, at);
    return at;
  }

  #skipDigits(start: number, end: number): number {
    let at = start;
    while (at < end && isDigit(this.bytes[at])) at++;
    if (at === start && at < end) throw new BadJson('syntax', at, 'a digit');
    return at;
  }

  #parseWord(start: number, end: number): number {
    for (const { spelling, kind } of WORDS) {
      const after = start + spelling.length;
      if (!holdsAt(this.bytes, start, after > end ? spelling.subarray(0, end - start) : spelling)) continue;
      if (after > end) return INCOMPLETE;
      this.#add(kind, start, after);
      return after;
    }
    throw new BadJson('syntax', start, 'a value');
  }
}
