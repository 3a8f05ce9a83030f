// Dates and times as people write them, read straight from bytes.
import { decodeText } from '../../../exec/columns/utf8.js';
import { DAY_NAMES, daysFromCivil, daysInMonth, MONTH_NAMES } from '../../../exec/temporal/calendar.js';
import { COLON, COMMA, isDigit, isLetter, MINUS, PLUS, POINT, SLASH, SPACE, spells, ZERO } from './ascii.js';

/** Orders of a date's three numbers, as bits. */
export const YEAR_FIRST = 1;
export const DAY_FIRST = 2;
export const MONTH_FIRST = 4;
export const ANY_ORDER = 7;

/** As in POSIX, two-digit years run from 1969 to 2068. */
const CENTURY_PIVOT = 69;

const spellingsOf = (name: string): string[] => [name.toLowerCase(), name.slice(0, 3).toLowerCase()];
const MONTHS = new Map([
  ...MONTH_NAMES.flatMap((name, index) => spellingsOf(name).map((word) => [word, index + 1] as const)),
  ['sept', 9],
]);
const WEEKDAYS = new Set(DAY_NAMES.flatMap(spellingsOf));
const ORDINAL_ENDINGS = ['st', 'nd', 'rd', 'th'];

/** A scan leaves its findings in the fields, so that it allocates nothing. Ranges have no spaces around them. */
export class MomentScanner {
  /** What `scanDate` last gave, if it found a date. */
  orders = 0;
  hasTime = false;
  hasOffset = false;
  hasShortYear = false;
  /** Since midnight. */
  micros = 0.5;
  offsetSeconds = 0;
  #bytes: Uint8Array = new Uint8Array(0);
  #at = 0;
  #end = 0;
  /** How many digits the last number had. */
  #width = 0;
  #first = 0;
  #second = 0;
  #third = 0;
  /** The order that the spelling itself shows, or 0. */
  #shownOrder = 0;

  /** Reads a date with any time after it. Gives the orders in which it is a real day: none if it is not a date. */
  scanDate(bytes: Uint8Array, start: number, end: number): number {
    this.#begin(bytes, start, end);
    const orders = isDigit(bytes[start]) ? this.#takeDate() : this.#takeWordedDate();
    if (orders === 0 || (this.#at < end && !this.#takeTimeAfterDate())) return 0;
    this.orders = this.#validOrders(orders);
    return this.orders;
  }

  /** Reads a time of day that stands alone. */
  scanTime(bytes: Uint8Array, start: number, end: number): boolean {
    this.#begin(bytes, start, end);
    return this.#takeClock() && this.#at === end;
  }

  /** Whether the date that was just scanned is another day in another order. */
  get dependsOnOrder(): boolean {
    return this.#shownOrder === 0 && (this.#first !== this.#second || this.hasShortYear);
  }

  /** The date that was just scanned as days since 1970, or NaN. */
  days(assumedOrder: number): number {
    const order = this.#shownOrder || assumedOrder;
    const written = order === YEAR_FIRST ? this.#first : this.#third;
    const month = order === MONTH_FIRST ? this.#first : this.#second;
    const dayIfYearLast = order === DAY_FIRST ? this.#first : this.#second;
    const day = order === YEAR_FIRST ? this.#third : dayIfYearLast;
    const century = written < CENTURY_PIVOT ? 2000 : 1900;
    const year = this.hasShortYear ? century + written : written;
    if (month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return Number.NaN;
    return daysFromCivil(year, month, day);
  }

  #validOrders(orders: number): number {
    if (this.#shownOrder !== 0) return Number.isNaN(this.days(this.#shownOrder)) ? 0 : ANY_ORDER;
    let valid = 0;
    for (let order = YEAR_FIRST; order <= MONTH_FIRST; order <<= 1) {
      if (orders & order && !Number.isNaN(this.days(order))) valid |= order;
    }
    return valid;
  }

  #begin(bytes: Uint8Array, start: number, end: number): void {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    this.hasTime = false;
    this.hasOffset = false;
    this.hasShortYear = false;
    this.micros = 0;
    this.offsetSeconds = 0;
    this.#shownOrder = 0;
  }

  #peek(): number {
    return this.#at < this.#end ? this.#bytes[this.#at] : 0;
  }

  #take(byte: number): boolean {
    if (this.#peek() !== byte) return false;
    this.#at++;
    return true;
  }

  #takeNumber(mostDigits: number): number {
    const bytes = this.#bytes;
    const start = this.#at;
    const end = Math.min(this.#end, start + mostDigits);
    let value = 0;
    let at = start;
    for (; at < end && isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    this.#at = at;
    this.#width = at - start;
    return value;
  }

  #takeWord(): string {
    const start = this.#at;
    while (isLetter(this.#peek()) && this.#at - start < 10) this.#at++;
    return decodeText(this.#bytes, start, this.#at).toLowerCase();
  }

  #takeSpelling(word: string): boolean {
    const end = this.#at + word.length;
    if (end > this.#end || !spells(this.#bytes, this.#at, end, word)) return false;
    this.#at = end;
    return true;
  }

  #takePunctuation(): void {
    if (this.#take(MINUS) || this.#take(SLASH)) return;
    this.#take(POINT);
    this.#take(COMMA);
    while (this.#take(SPACE));
  }

  #takeDate(): number {
    this.#first = this.#takeNumber(4);
    const firstWidth = this.#width;
    const mark = this.#peek();
    const isMarked = mark === MINUS || mark === SLASH || mark === POINT;
    if (firstWidth === 3) return 0;
    if (!isMarked || !isDigit(this.#bytes[this.#at + 1])) return this.#takeNamedMonth(firstWidth === 4);
    this.#at++;
    this.#second = this.#takeNumber(2);
    const isPadded = firstWidth === 2 && this.#width === 2;
    if (!this.#take(mark)) return 0;
    if (firstWidth === 4) return this.#takeLastDay();
    if (!this.#takeLastYear()) return 0;
    if (mark === POINT) this.#shownOrder = DAY_FIRST;
    // 1.2.10 is a version, and 1-2-10 a code.
    if (this.hasShortYear && mark !== SLASH && !isPadded) return 0;
    return this.hasShortYear && mark === MINUS ? ANY_ORDER : DAY_FIRST | MONTH_FIRST;
  }

  /** The rest of `8 Dec 2022`, `8th December 2022`, `08-Dec-22` or `2022-Dec-08`. */
  #takeNamedMonth(isYearFirst: boolean): number {
    if (this.#at === this.#end) return 0;
    this.#takeOrdinalEnding();
    this.#takePunctuation();
    this.#second = MONTHS.get(this.#takeWord()) ?? 0;
    if (this.#second === 0) return 0;
    this.#takePunctuation();
    if (isYearFirst) return this.#takeLastDay();
    this.#shownOrder = DAY_FIRST;
    return this.#takeLastYear() ? DAY_FIRST : 0;
  }

  /** `Dec 8, 2022`, or a weekday and then any date. */
  #takeWordedDate(): number {
    let word = this.#takeWord();
    if (WEEKDAYS.has(word)) {
      this.#takePunctuation();
      if (isDigit(this.#peek())) return this.#takeDate();
      word = this.#takeWord();
    }
    this.#first = MONTHS.get(word) ?? 0;
    if (this.#first === 0) return 0;
    this.#takePunctuation();
    this.#second = this.#takeNumber(2);
    if (isDigit(this.#peek())) return 0;
    this.#takeOrdinalEnding();
    this.#takePunctuation();
    this.#shownOrder = MONTH_FIRST;
    return this.#takeLastYear() ? MONTH_FIRST : 0;
  }

  #takeOrdinalEnding(): void {
    if (isLetter(this.#peek())) ORDINAL_ENDINGS.some((ending) => this.#takeSpelling(ending));
  }

  #takeLastDay(): number {
    this.#third = this.#takeNumber(2);
    this.#shownOrder = YEAR_FIRST;
    return YEAR_FIRST;
  }

  #takeLastYear(): boolean {
    this.#third = this.#takeNumber(4);
    this.hasShortYear = this.#width === 2;
    return this.#width === 2 || this.#width === 4;
  }

  #takeTimeAfterDate(): boolean {
    if (!this.#take(0x54)) {
      this.#take(COMMA);
      if (!this.#take(SPACE)) return false;
      while (this.#take(SPACE));
    }
    this.hasTime = true;
    return this.#takeClock() && (this.#at === this.#end || (this.#takeOffset() && this.#at === this.#end));
  }

  #takeClock(): boolean {
    let hours = this.#takeNumber(2);
    if (this.#width === 0 || !this.#take(COLON)) return false;
    const minutes = this.#takeNumber(2);
    if (this.#width < 2) return false;
    const hasSeconds = this.#take(COLON);
    const seconds = hasSeconds ? this.#takeNumber(2) : 0;
    if (this.#width < 2) return false;
    const fraction = hasSeconds && (this.#take(POINT) || this.#take(COMMA)) ? this.#takeFraction() : 0;
    const halfDay = this.#at < this.#end ? this.#takeMeridiem() : -1;
    if (hours > (halfDay < 0 ? 23 : 12) || minutes > 59 || seconds > 59 || fraction < 0) return false;
    if (halfDay >= 0) hours = (hours % 12) + halfDay;
    this.micros = ((hours * 60 + minutes) * 60 + seconds) * 1e6 + fraction;
    return true;
  }

  /** In microseconds. Further digits are dropped. */
  #takeFraction(): number {
    let micros = this.#takeNumber(6);
    if (this.#width === 0) return -1;
    for (let width = this.#width; width < 6; width++) micros *= 10;
    while (isDigit(this.#peek())) this.#at++;
    return micros;
  }

  /** The hours to add, or -1 if there is no AM or PM. */
  #takeMeridiem(): number {
    const start = this.#at;
    // Recent locale data puts a narrow no-break space here.
    if (!this.#take(SPACE) && this.#take(0xe2) && this.#take(0x80)) this.#take(0xaf);
    if (this.#takeSpelling('am') || this.#takeSpelling('a.m.')) return 0;
    if (this.#takeSpelling('pm') || this.#takeSpelling('p.m.')) return 12;
    this.#at = start;
    return -1;
  }

  #takeOffset(): boolean {
    this.hasOffset = true;
    this.#take(SPACE);
    if (this.#takeSpelling('z')) return true;
    if ((this.#takeSpelling('utc') || this.#takeSpelling('gmt')) && this.#at === this.#end) return true;
    const isBehind = this.#take(MINUS);
    if (!isBehind && !this.#take(PLUS)) return false;
    const hours = this.#takeNumber(2);
    if (this.#width === 0) return false;
    this.#take(COLON);
    const minutes = this.#takeNumber(2);
    const size = hours * 3600 + minutes * 60 + (this.#take(COLON) ? this.#takeNumber(2) : 0);
    this.offsetSeconds = isBehind ? 0 - size : size;
    return this.#width !== 1 && hours < 24 && minutes < 60;
  }
}
