// Laying out one value as C's printf and Python's format do.
import type { SqlType } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { formatDouble, widenExponent } from '../../../casts/format.js';
import { invalid } from '../arguments.js';
import { character, charactersOf, firstCharacters } from './reshape.js';

export interface Layout {
  readonly fill: string;
  /** `=` pads between the sign and the digits. Without it, numbers go right and text left. */
  readonly align: '<' | '>' | '^' | '=' | undefined;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  /** `0x` before hexadecimal, and trailing zeros in the style `g`. */
  readonly isAlternate: boolean;
  readonly width: number;
  readonly thousands: string;
  readonly precision: number | undefined;
  /** A letter, or empty for the value's usual spelling. */
  readonly style: string;
}

/** JavaScript writes at most 100 digits, and one more than is asked for is needed to see a tie. */
const MAX_DIGITS = 99;

/** JavaScript rounds an exact half up, and C to the even digit. */
function halfToEven(write: (digits: number) => string, digits: number): string {
  const tie = /^([\d.]*[02468])\.?5(e.*)?$/.exec(write(digits + 1));
  const isExact = tie !== null && write(MAX_DIGITS + 1).replace(/0+(?=e|$)/, '') === tie[0];
  return isExact ? tie[1] + (tie[2] ?? '') : write(digits);
}

function fixed(size: number, places: number): string {
  if (size >= 1e21) return `${BigInt(size)}${places > 0 ? '.' : ''}${'0'.repeat(places)}`;
  return halfToEven((digits) => size.toFixed(digits), places);
}

function exponential(size: number, places: number): string {
  return widenExponent(halfToEven((digits) => size.toExponential(digits), places));
}

function general(size: number, precision: number, keepsZeros: boolean): string {
  const digits = Math.max(precision, 1);
  const scientific = exponential(size, digits - 1);
  const exponent = Number(scientific.slice(scientific.indexOf('e') + 1));
  const places = Math.min(digits - 1 - exponent, MAX_DIGITS);
  const text = exponent < -4 || exponent >= digits ? scientific : fixed(size, places);
  return keepsZeros || !text.includes('.') ? text : text.replace(/\.?0*(?=e|$)/, '');
}

function doubleDigits(size: number, { style, precision, isAlternate }: Layout): string {
  if (!Number.isFinite(size) || (style === '' && precision === undefined)) return formatDouble(size);
  const places = precision ?? 6;
  if (places > MAX_DIGITS) {
    invalid(`A number is written with at most ${MAX_DIGITS} digits of precision, not ${places}.`);
  }
  if (style === '%') return `${doubleDigits(size * 100, { ...PLAIN, style: 'f', precision })}%`;
  if (/f/i.test(style)) return fixed(size, places);
  return /e/i.test(style) ? exponential(size, places) : general(size, places, isAlternate || style === '');
}

const PLAIN: Layout = {
  fill: ' ',
  align: undefined,
  plus: '',
  isAlternate: false,
  width: 0,
  thousands: '',
  precision: undefined,
  style: '',
};

const BASES: Readonly<Record<string, readonly [number, string] | undefined>> = {
  '': [10, ''],
  d: [10, ''],
  x: [16, '0x'],
  o: [8, '0'],
  b: [2, '0b'],
};

function grouped(digits: string, separator: string): string {
  return separator === '' ? digits : digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, separator));
}

function padded(sign: string, body: string, { fill, width, align }: Layout, usual: '<' | '>'): string {
  const missing = width - sign.length - charactersOf(body).length;
  if (missing <= 0) return sign + body;
  if (align === '=') return sign + fill.repeat(missing) + body;
  const before = { '<': 0, '>': missing, '^': Math.floor(missing / 2) }[align ?? usual];
  return fill.repeat(before) + sign + body + fill.repeat(missing - before);
}

function signed(isNegative: boolean, prefix: string, digits: string, layout: Layout): string {
  const inCase = (text: string): string => (/[A-Z]/.test(layout.style) ? text.toUpperCase() : text);
  return padded((isNegative ? '-' : layout.plus) + inCase(prefix), inCase(digits), layout, '>');
}

function layOutDouble(value: number, layout: Layout): string {
  const digits = grouped(doubleDigits(Math.abs(value), layout), layout.thousands);
  const isZeroPaddedWord = layout.align === '=' && !Number.isFinite(value);
  const padding: Layout = isZeroPaddedWord ? { ...layout, fill: ' ', align: '>' } : layout;
  return signed(value < 0 || Object.is(value, -0), '', digits, padding);
}

function layOutInteger(value: Exact, [base, prefix]: readonly [number, string], layout: Layout): string {
  const digits = (value < 0 ? -value : value).toString(base).padStart(layout.precision ?? 0, '0');
  return signed(
    value < 0,
    layout.isAlternate && digits !== prefix ? prefix : '',
    base === 10 ? grouped(digits, layout.thousands) : digits,
    layout,
  );
}

function layOutText(text: string, layout: Layout): string {
  return padded('', layout.precision === undefined ? text : firstCharacters(text, layout.precision), layout, '<');
}

export type Printable = Exact | boolean | string;

/** The type is BOOLEAN, BIGINT, DOUBLE or VARCHAR. */
export function layOut(value: Printable, { kind }: SqlType, layout: Layout): string {
  const { style } = layout;
  if (style === 's' || (style === '' && kind !== 'bigint' && kind !== 'double')) {
    return layOutText(kind === 'double' ? formatDouble(value as number) : String(value), layout);
  }
  if (typeof value === 'string') {
    return invalid(`The format '${style}' is for numbers, but the value is the text '${value}'.`);
  }
  const number = typeof value === 'boolean' ? Number(value) : value;
  if (/[efg%]/i.test(style) || (style === '' && kind === 'double')) return layOutDouble(Number(number), layout);
  if (typeof number === 'number' && !Number.isSafeInteger(number)) {
    invalid(`The format '${style}' is for integers, but the value is ${formatDouble(number)}.`);
  }
  if (style === 'c') return layOutText(character(Number(number)), layout);
  return layOutInteger(number, BASES[style.toLowerCase()]!, layout);
}
