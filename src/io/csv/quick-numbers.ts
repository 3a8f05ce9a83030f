// The loops for numbers and booleans in their usual spelling. Each fills in values from `from` on, and gives the first
// row that needs the full reader. They accept nothing that it would read otherwise.
// Bytes are literals, as imports cost a load each.
import { POWERS_OF_TEN } from '../../../exec/casts/parse-number.js';
import { viewOf } from '../../../exec/hash/hashes.js';
import { productError } from '../../../exec/numeric/double-double.js';
import type { Cells } from './cells.js';

/** This many digits are always exact in a double. */
const SAFE_DIGITS = 15;

/** Any integer of this many digits fits 32 bits. */
export const SMALL_DIGITS = 9;

/** The number that the first one to four bytes of a word spell, or -1 if they are not all digits. */
function digitsOfWord(word: number, count: number): number {
  const digits = (word ^ 0x30303030) << (32 - 8 * count);
  if ((digits | (digits + 0x76767676)) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return Math.imul(pairs, 0x640001) >>> 16;
}

export function quickIntegers({ bytes, starts, ends }: Cells, values: Int32Array | Float64Array, from: number): number {
  const mostDigits = values instanceof Int32Array ? SMALL_DIGITS : SAFE_DIGITS;
  for (let row = from; row < starts.length; row++) {
    const end = ends[row];
    const isNegative = bytes[starts[row]] === 0x2d;
    let at = isNegative ? starts[row] + 1 : starts[row];
    if (at >= end || end - at > mostDigits || (bytes[at] === 0x30 && end - at > 1)) return row;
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
