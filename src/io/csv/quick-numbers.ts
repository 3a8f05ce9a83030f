// The loops for numbers and booleans in their usual spelling. Each fills in values from `from` on, and gives the first
// row that needs the full reader. They accept nothing that it would read otherwise.
// Bytes are literals, as imports cost a load each.
import { POWERS_OF_TEN } from '../../../exec/casts/parse-number.js';
import { viewOf } from '../../../exec/hash/hashes.js';
import { productError } from '../../../exec/numeric/double-double.js';
import type { Cells } from './cells.js';

/** This many digits are always exact in a double. */
const SAFE_DIGITS = 15;

/** The number that the first one to four bytes of a word spell, or -1 if they are not all digits. */
function digitsOfWord(word: number, count: number): number {
  const digits = (word ^ 0x30303030) << (32 - 8 * count);
  if ((digits | (digits + 0x76767676)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return Math.imul(pairs, 0x640001) >>> 16;
}

export function quickSmallIntegers(cells: Cells, values: Int32Array, from: number): number {
  const view = viewOf(cells.bytes);
  return eightDigitIntegers(view, cells, values, fourDigitCounts(view, cells, values, from));
}

/** Ages, years and counts have no sign and fit one word. */
function fourDigitCounts(view: DataView, { starts, ends }: Cells, values: Int32Array, from: number): number {
  for (let row = from; row < starts.length; row++) {
    const start = starts[row];
    const count = ends[row] - start;
    const word = view.getInt32(start, true);
    const value = digitsOfWord(word, count);
    // Each part is negative for a fault: a wrong length, a byte that is no digit, or a leading zero.
    if (((count - 1) | (4 - count) | value | ((((word & 0xff) ^ 0x30) - 1) & (1 - count))) < 0) return row;
    values[row] = value;
  }
  return starts.length;
}

/** Without a loop over the digits. */
function eightDigitIntegers(view: DataView, { starts, ends }: Cells, values: Int32Array, from: number): number {
  for (let row = from; row < starts.length; row++) {
    let at = starts[row];
    let word = view.getInt32(at, true);
    const isNegative = (word & 0xff) === 0x2d;
    if (isNegative) word = view.getInt32(++at, true);
    const count = ends[row] - at;
    if (count < 1 || count > 8 || ((word & 0xff) === 0x30 && count > 1)) return row;
    const high = count > 4 ? digitsOfWord(word, count - 4) : 0;
    const low = count > 4 ? digitsOfWord(view.getInt32(at + count - 4, true), 4) : digitsOfWord(word, count);
    if ((high | low) < 0) return row;
    const value = Math.imul(high, 10_000) + low;
    values[row] = isNegative ? 0 - value : value;
  }
  return starts.length;
}

export function quickIntegers({ bytes, starts, ends }: Cells, values: Float64Array, from: number): number {
  for (let row = from; row < starts.length; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === 0x2d;
    let at = isNegative ? starts[row] + 1 : starts[row];
    if (at >= end || end - at > SAFE_DIGITS || (bytes[at] === 0x30 && end - at > 1)) return row;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 > 9) return row;
      value = value * 10 + digit;
    }
    values[row] = isNegative ? 0 - value : value;
  }
  return starts.length;
}

/** Digits are gathered in `high` while it stays exact, and then in `low`. */
export function quickDoubles({ bytes, starts, ends }: Cells, values: Float64Array, from: number, mark: number): number {
  const view = viewOf(bytes);
  const powers = POWERS_OF_TEN;
  for (let row = from; row < starts.length; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === 0x2d;
    const first = isNegative ? starts[row] + 1 : starts[row];
    let high = 0;
    let at = first;
    for (; at < end && (bytes[at] - 0x30) >>> 0 <= 9; at++) high = high * 10 + (bytes[at] - 0x30);
    if (at === first || at - first > SAFE_DIGITS || (bytes[first] === 0x30 && at - first > 1)) return row;
    if (at < end) {
      const places = end - ++at;
      if (bytes[at - 1] !== mark || places === 0 || places > 22) return row;
      let low = 0;
      let lowDigits = 0;
      for (; at < end; at += 4) {
        const count = Math.min(4, end - at);
        const digits = digitsOfWord(view.getInt32(at, true), count);
        if (digits < 0) return row;
        if (lowDigits === 0 && high < 9e11) high = high * powers[count] + digits;
        else {
          low = low * powers[count] + digits;
          lowDigits += count;
        }
      }
      high = lowDigits === 0 ? high / powers[places] : longQuotient(high, low, powers[lowDigits], powers[places]);
      if (Number.isNaN(high) || lowDigits > SAFE_DIGITS) return row;
    }
    values[row] = isNegative ? -high : high;
  }
  return starts.length;
}

/**
 * `(high * scale + low) / divisor` correctly rounded, or NaN if that is too near a tie to be sure.
 * The remainder of a first quotient is found with exact products (Dekker, 1971), and corrects it.
 */
function longQuotient(high: number, low: number, scale: number, divisor: number): number {
  const product = high * scale;
  const quotient = (product + low) / divisor;
  const back = quotient * divisor;
  const remainder = product - back + low + (productError(high, scale, product) - productError(quotient, divisor, back));
  const correction = remainder / divisor;
  const margin = quotient * 2 ** -80;
  const result = quotient + (correction + margin);
  return result === quotient + (correction - margin) ? result : Number.NaN;
}

export function quickBooleans({ bytes, starts, ends }: Cells, values: Uint8Array, from: number): number {
  const view = viewOf(bytes);
  for (let row = from; row < starts.length; row++) {
    // Without branches, since the next value cannot be foreseen. The words spell "true" and "fals".
    const isFalse = ends[row] - starts[row] - 4;
    const word = view.getInt32(starts[row], true) | 0x20202020;
    if (isFalse >>> 0 > 1 || word !== (0x65757274 ^ ((0 - isFalse) & (0x65757274 ^ 0x736c6166)))) return row;
    if ((bytes[ends[row] - 1] | 0x20) !== 0x65) return row;
    values[row] = 1 - isFalse;
  }
  return starts.length;
}
