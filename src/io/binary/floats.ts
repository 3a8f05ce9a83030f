// Floating-point numbers of 16, 32 and 64 bits, and decimals that only a DOUBLE can hold.
import { numberColumn, type NumberColumn } from '../../../exec/columns/column.js';
import { decimalOf, DOUBLE, MAX_PRECISION, type SqlType } from '../../../planner/types.js';
import type { Exact } from '../../../planner/values.js';
import { bytesOf, elementsOf } from './buffers.js';
import type { ExactColumn } from './integers.js';

export function doublesOf(bytes: Uint8Array, length: number, width: number): Float64Array {
  if (width === 8) return elementsOf(Float64Array, bytes, length);
  if (width === 4) return new Float64Array(elementsOf(Float32Array, bytes, length));
  return new Float64Array(elementsOf(Uint16Array, bytes, length)).map(halfValue);
}

/** The inverse of `doublesOf`, for values that came from it. */
export function floatBytes(values: Float64Array, width: number): Uint8Array {
  if (width === 8) return bytesOf(values);
  return bytesOf(width === 4 ? new Float32Array(values) : new Uint16Array(values.map(halfBits)));
}

function halfValue(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (fraction + 0x400) * 2 ** (exponent - 25);
}

function halfBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  if (!Number.isFinite(value)) return sign | 0x7c00;
  // Every half is a whole number of 2^-24, with at most 11 significant bits.
  let significand = Math.abs(value) * 2 ** 24;
  let exponent = 0;
  for (; significand >= 0x800; significand /= 2) exponent++;
  return sign | ((exponent << 10) + significand);
}

/** DECIMAL where that can hold the type, and DOUBLE otherwise. */
export function decimalOrDouble(precision: number, scale: number): SqlType {
  const digits = Math.max(precision, scale, 1);
  return scale >= 0 && digits <= MAX_PRECISION ? decimalOf(digits, scale) : DOUBLE;
}

/** Decimal digits as the nearest doubles. */
export function scaledDoubles(digits: ExactColumn, scale: number): NumberColumn {
  const values = Float64Array.from(digits.values as ArrayLike<Exact>, (value) => Number(`${value}e${-scale}`));
  return numberColumn(DOUBLE, values, digits.validity);
}
