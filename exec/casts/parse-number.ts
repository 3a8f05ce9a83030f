// Numbers from text. Each function gives undefined, or NaN where it says so, for text that is not a number.
import { type Exact, exact } from '../../planner/values.js';
import { rescale } from './exact.js';

const NUMBER = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const NOT_FINITE = /^([-+]?)(?:(nan)|inf|infinity)$/i;
const OTHER_BASE = /^0(?:x[\da-f][\da-f_]{0,80}|b[01][01_]{0,200})$/i;

/** More digits than any type holds. */
const MAX_DIGITS = 40;

/** Splits a number into sign, whole digits, fraction and exponent. An underscore may stand between two digits. */
function matchNumber(text: string): RegExpExecArray | undefined {
  const match = NUMBER.exec(text.trim().replace(/(?<=\d)_(?=\d)/g, ''));
  return match && (match[2] || match[3]) ? match : undefined;
}

export function parseDouble(text: string): number | undefined {
  const match = matchNumber(text);
  if (match) return Number(match[0]);
  const special = NOT_FINITE.exec(text.trim());
  if (!special) return undefined;
  return special[2] ? Number.NaN : Number(`${special[1]}Infinity`);
}

/** The digits of a number with `scale` places, rounded half away from zero. */
export function parseScaled(text: string, scale: number): Exact | undefined {
  const match = matchNumber(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const kept = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === '' || kept < 0) return 0;
  if (kept > MAX_DIGITS) return undefined;
  const withSpareDigit = digits.slice(0, kept + 1).padEnd(kept + 1, '0');
  return rescale(exact(BigInt(sign + withSpareDigit)), -1);
}

/** Also `0x1F` and `0b101`. */
export function parseInteger(text: string): Exact | undefined {
  const trimmed = text.trim();
  return OTHER_BASE.test(trimmed) ? exact(BigInt(trimmed.replaceAll('_', ''))) : parseScaled(trimmed, 0);
}

const [ZERO, MINUS, POINT] = [0x30, 0x2d, 0x2e];

/** Every power of ten up to 1e22 is exactly a double. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * The common case, straight from bytes: a sign, up to 15 digits and a point. Gives NaN for anything else.
 * With a `scale` it gives the digits at that scale, if that needs no rounding; with -1, the nearest double.
 */
export function scanPlainNumber(bytes: Uint8Array, start: number, end: number, scale: number): number {
  const isNegative = start < end && bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === POINT && point < 0) point = at;
    else return Number.NaN;
  }
  const count = end - first - (point < 0 ? 0 : 1);
  const places = point < 0 ? 0 : end - point - 1;
  if (count === 0 || count > 15) return Number.NaN;
  if (scale < 0) return (isNegative ? -digits : digits) / POWERS_OF_TEN[places];
  if (places > scale || scale > 15) return Number.NaN;
  return (isNegative ? 0 - digits : digits) * POWERS_OF_TEN[scale - places];
}
