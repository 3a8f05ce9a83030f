// What a single value could be.
import { decodeText, encodeText } from '../../../exec/columns/utf8.js';
import { COMMA, holdsAt, isDigit, POINT, spells } from '../text/ascii.js';
import { MomentScanner } from '../text/moments.js';
import { NumberScanner, NumberShape } from '../text/numbers.js';
import { type MomentFormat, momentFormat } from './moment-format.js';
import type { Spelling } from './options.js';

/** The ways to read a value, as bits. The first three are the date orders. */
export const enum Fit {
  Date = 7,
  Boolean = 1 << 3,
  PointInteger = 1 << 4,
  PointDouble = 1 << 5,
  CommaInteger = 1 << 6,
  CommaDouble = 1 << 7,
  Time = 1 << 8,
  DateFormat = 1 << 9,
  TimestampFormat = 1 << 10,
  /** 192.168.100.200 could pass for a number with thousands. */
  Address = 1 << 11,
  Point = PointInteger | PointDouble,
  Comma = CommaInteger | CommaDouble,
  Number = Point | Comma,
  Any = (1 << 12) - 1,
}

/** What else a value shows. These bits lie above those of `Fit`. */
export const enum Trait {
  Fraction = 1 << 12,
  /** It is another number if the decimal mark is the other one. */
  PointMark = 1 << 13,
  CommaMark = 1 << 14,
  Clock = 1 << 15,
  Offset = 1 << 16,
  ShortYear = 1 << 17,
  OrderMatters = 1 << 18,
  /** Digits that are no quantity: they have a leading zero. */
  Code = 1 << 19,
}

const MISSING_MARKERS = ['NA', 'N/A', 'NaN', 'NULL', 'None', '#N/A'];
const ADDRESS = /^((1\d\d|2[0-4]\d|25[0-5]|\d\d?)(\.|$)){4}$/;

/** Longer text is no number or date, so it is not looked at. */
const LONGEST_VALUE = 1100;

export class Classifier {
  readonly pointNumbers: NumberScanner;
  readonly commaNumbers: NumberScanner;
  readonly moments = new MomentScanner();
  readonly dateFormat: MomentFormat | undefined;
  readonly timestampFormat: MomentFormat | undefined;
  readonly #markers: readonly Uint8Array[];
  readonly #allowedNumbers: number;

  constructor(readonly spelling: Spelling) {
    const thousands = spelling.thousands === '' ? -1 : spelling.thousands?.charCodeAt(0);
    this.pointNumbers = new NumberScanner(POINT, thousands);
    this.commaNumbers = new NumberScanner(COMMA, thousands);
    this.dateFormat = momentFormat(spelling.dateFormat);
    this.timestampFormat = momentFormat(spelling.timestampFormat);
    this.#markers = (spelling.nulls ?? MISSING_MARKERS).map(encodeText);
    this.#allowedNumbers = (spelling.decimal === ',' ? 0 : Fit.Point) | (spelling.decimal === '.' ? 0 : Fit.Comma);
  }

  /** Whether the range spells a missing value. */
  isMarker(bytes: Uint8Array, start: number, end: number): boolean {
    for (const marker of this.#markers) if (marker.length === end - start && holdsAt(bytes, start, marker)) return true;
    return false;
  }

  /** The `Fit` and `Trait` bits of a value that is not empty and has no spaces around it. */
  classify(bytes: Uint8Array, start: number, end: number): number {
    if (end - start > LONGEST_VALUE) return 0;
    const formatted = this.dateFormat || this.timestampFormat ? this.#asFormatted(decodeText(bytes, start, end)) : 0;
    if (spells(bytes, start, end, 'true') || spells(bytes, start, end, 'false')) return Fit.Boolean;
    return formatted | (this.#asNumber(bytes, start, end) || this.#asMoment(bytes, start, end));
  }

  #asFormatted(text: string): number {
    const date = this.dateFormat?.parse(text) === undefined ? 0 : Fit.DateFormat;
    return date | (this.timestampFormat?.parse(text) === undefined ? 0 : Fit.TimestampFormat);
  }

  #asNumber(bytes: Uint8Array, start: number, end: number): number {
    const { pointNumbers, commaNumbers } = this;
    const point = pointNumbers.scan(bytes, start, end);
    if (point === NumberShape.Integer && !pointNumbers.isGrouped) return this.#allowedNumbers;
    const comma = commaNumbers.scan(bytes, start, end);
    let bits = (bitsOf(point, Fit.PointInteger) | bitsOf(comma, Fit.CommaInteger)) & (this.#allowedNumbers | ~Fit.Any);
    if ((bits & Fit.Number) === 0) return bits & Trait.Code;
    if (point !== comma) bits |= point === NumberShape.Fraction ? Trait.PointMark : Trait.CommaMark;
    const couldBeAddress = point === NumberShape.None && end - start >= 13 && isDigit(bytes[start]);
    return couldBeAddress && ADDRESS.test(decodeText(bytes, start, end)) ? bits | Fit.Address : bits;
  }

  #asMoment(bytes: Uint8Array, start: number, end: number): number {
    const { moments } = this;
    const orders = moments.scanDate(bytes, start, end);
    if (orders === 0) return moments.scanTime(bytes, start, end) ? Fit.Time : 0;
    const time = (moments.hasTime ? Trait.Clock : 0) | (moments.hasOffset ? Trait.Offset : 0);
    const doubts = (moments.hasShortYear ? Trait.ShortYear : 0) | (moments.dependsOnOrder ? Trait.OrderMatters : 0);
    return orders | time | doubts;
  }
}

/** A double's bit is the one above the integer's. */
function bitsOf(shape: NumberShape, integerBit: number): number {
  switch (shape) {
    case NumberShape.Integer:
      return integerBit | (integerBit << 1);
    case NumberShape.Huge:
      return integerBit << 1;
    case NumberShape.Fraction:
      return (integerBit << 1) | Trait.Fraction;
    case NumberShape.Code:
      return Trait.Code;
    default:
      return 0;
  }
}
