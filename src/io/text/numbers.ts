// Numbers as people write them, read straight from bytes.
import { POWERS_OF_TEN } from '../../../exec/casts/parse-number.js';
import { decodeText } from '../../../exec/columns/utf8.js';
import { type Exact, exact } from '../../../planner/values.js';
import { APOSTROPHE, COMMA, holdsAt, isDigit, MINUS, PLUS, POINT, SPACE, spells, ZERO } from './ascii.js';

export const enum NumberShape {
  None,
  /** Digits with a leading zero, as in a postcode. */
  Code,
  Integer,
  /** Whole, but beyond 64 bits. */
  Huge,
  Fraction,
}

/** U+2212, as UTF-8. */
const MINUS_SIGN = Uint8Array.of(0xe2, 0x88, 0x92);

const LARGEST_INTEGER = 2n ** 63n - 1n;

/** One way to write numbers. `scan` leaves its findings in the fields, so that it allocates nothing. */
export class NumberScanner {
  /** The nearest double. */
  value = 0.5;
  isGrouped = false;
  #groupMark = 0;
  #at = 0;
  #digits = 0.5;

  /** Without `thousands`, groups may be parted by the mark that is not the decimal one, a space or an apostrophe. */
  constructor(
    readonly decimal: number,
    readonly thousands?: number,
  ) {}

  /** The range has no spaces around it. */
  scan(bytes: Uint8Array, start: number, end: number): NumberShape {
    const isTypographic = bytes[start] === 0xe2 && holdsAt(bytes, start, MINUS_SIGN);
    const sign = bytes[start] === MINUS || isTypographic ? -1 : 1;
    const signBytes = isTypographic ? MINUS_SIGN.length : 1;
    const first = sign < 0 || bytes[start] === PLUS ? start + signBytes : start;
    this.#at = first;
    this.#digits = 0;
    this.isGrouped = false;
    if (first >= end) return NumberShape.None;
    if (!isDigit(bytes[first]) && bytes[first] !== this.decimal) return this.#scanWord(bytes, first, end, sign);
    const whole = this.#takeDigits(bytes, end);
    if (this.#at < end && whole > 0 && bytes[first] !== ZERO && !this.#takeGroups(bytes, end, whole)) {
      return NumberShape.None;
    }
    const isCode = whole > 1 && bytes[first] === ZERO;
    if (this.#at === end) return isCode ? NumberShape.Code : this.#finishInteger(bytes, start, end, sign);
    let places = 0;
    if (bytes[this.#at] === this.decimal) {
      this.#at++;
      places = this.#takeDigits(bytes, end);
      if (this.decimal === COMMA && places === 0) return NumberShape.None;
    }
    const digits = this.#digits;
    const exponent = this.#takeExponent(bytes, end) - places;
    if (whole + places === 0 || this.#at < end || Number.isNaN(exponent)) return NumberShape.None;
    if (isCode) return NumberShape.Code;
    // One operation on two exact doubles is correctly rounded (Clinger, 1990).
    if (digits > Number.MAX_SAFE_INTEGER || Math.abs(exponent) > 22) this.value = Number(this.plain(bytes, start, end));
    else this.value = sign * (exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent]);
    return Number.isFinite(this.value) ? NumberShape.Fraction : NumberShape.None;
  }

  /** The number that was just scanned, as SQL spells it. */
  plain(bytes: Uint8Array, start: number, end: number): string {
    const text = decodeText(bytes, start, end).replace('\u2212', '-');
    const bare = this.isGrouped ? text.replace(this.decimal === COMMA ? /[^-+\d,e]/gi : /[^-+\d.e]/gi, '') : text;
    return this.decimal === COMMA ? bare.replace(',', '.') : bare;
  }

  /** The integer that was just scanned. */
  integer(bytes: Uint8Array, start: number, end: number): Exact {
    return Number.isSafeInteger(this.value) ? this.value + 0 : exact(BigInt(this.plain(bytes, start, end)));
  }

  #finishInteger(bytes: Uint8Array, start: number, end: number, sign: number): NumberShape {
    this.value = sign * this.#digits;
    if (this.#digits <= Number.MAX_SAFE_INTEGER) return NumberShape.Integer;
    const text = this.plain(bytes, start, end);
    this.value = Number(text);
    if (!Number.isFinite(this.value)) return NumberShape.None;
    const fits = this.#digits < 9e18 || (BigInt(text) <= LARGEST_INTEGER && BigInt(text) >= -LARGEST_INTEGER - 1n);
    return fits ? NumberShape.Integer : NumberShape.Huge;
  }

  /** `nan` is how a NaN is written, and so it is a value. `NaN` is a missing one, and `Nan` is a name. */
  #scanWord(bytes: Uint8Array, first: number, end: number, sign: number): NumberShape {
    if (spells(bytes, first, end, 'inf') || spells(bytes, first, end, 'infinity')) this.value = sign * Infinity;
    else if (bytes[first] === 0x6e && spells(bytes, first, end, 'nan')) this.value = Number.NaN;
    else return NumberShape.None;
    return NumberShape.Fraction;
  }

  #takeDigits(bytes: Uint8Array, end: number): number {
    const start = this.#at;
    let digits = this.#digits;
    let at = start;
    for (; at < end && isDigit(bytes[at]); at++) digits = digits * 10 + (bytes[at] - ZERO);
    this.#digits = digits;
    this.#at = at;
    return at - start;
  }

  /** Groups have three digits. In India all but the last have two, and commas part them. */
  #takeGroups(bytes: Uint8Array, end: number, leading: number): boolean {
    this.#groupMark = bytes[this.#at];
    let last = 3;
    let inner = 0;
    for (let width = this.#markWidth(bytes, end); width > 0; width = this.#markWidth(bytes, end)) {
      if (this.isGrouped && inner !== 0 && last !== inner) return false;
      if (this.isGrouped) inner = last;
      this.#at += width;
      last = this.#takeDigits(bytes, end);
      this.isGrouped = true;
    }
    if (!this.isGrouped) return true;
    const isIndian = inner === 2 && leading <= 2 && this.#groupMark === COMMA;
    return last === 3 && leading <= 3 && (inner === 0 || inner === 3 || isIndian);
  }

  #markWidth(bytes: Uint8Array, end: number): number {
    const at = this.#at;
    const byte = bytes[at];
    if (at >= end || byte !== this.#groupMark || byte === this.decimal) return 0;
    if (this.thousands !== undefined && this.thousands !== SPACE) return byte === this.thousands ? 1 : 0;
    if (byte === SPACE || (this.thousands === undefined && (byte === COMMA || byte === POINT || byte === APOSTROPHE))) {
      return 1;
    }
    // The no-break space, its narrow form and the typographic apostrophe.
    if (byte === 0xc2) return at + 2 < end && bytes[at + 1] === 0xa0 ? 2 : 0;
    const isWide = byte === 0xe2 && at + 3 < end && bytes[at + 1] === 0x80;
    return isWide && (bytes[at + 2] === 0xaf || bytes[at + 2] === 0x99) ? 3 : 0;
  }

  /** Zero if there is none, and NaN if it has no digits. */
  #takeExponent(bytes: Uint8Array, end: number): number {
    if (this.#at >= end || (bytes[this.#at] | 0x20) !== 0x65) return 0;
    const mark = ++this.#at < end ? bytes[this.#at] : 0;
    if (mark === MINUS || mark === PLUS) this.#at++;
    this.#digits = 0;
    if (this.#takeDigits(bytes, end) === 0) return Number.NaN;
    return mark === MINUS ? -this.#digits : this.#digits;
  }
}
