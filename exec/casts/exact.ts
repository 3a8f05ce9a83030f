// Arithmetic on single `Exact` values. Each stays in doubles while that is exact, and turns to BigInt otherwise.
import { OgiveError } from '../../grammar/errors.js';
import { type SqlType, typeName } from '../../planner/types.js';
import { type Exact, exact } from '../../planner/values.js';

const POWERS_OF_TEN = Array.from({ length: 77 }, (_, exponent) => exact(10n ** BigInt(exponent)));

/** For exponents from 0 to 76. */
export function powerOfTen(exponent: number): Exact {
  return POWERS_OF_TEN[exponent];
}

export function add(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  return exact(BigInt(a) + BigInt(b));
}

export function subtract(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a - b)) return a - b;
  return exact(BigInt(a) - BigInt(b));
}

export function multiply(a: Exact, b: Exact): Exact {
  // Adding 0 turns -0 into 0.
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) return a * b + 0;
  return exact(BigInt(a) * BigInt(b));
}

export function negate(value: Exact): Exact {
  return typeof value === 'number' ? 0 - value : -value;
}

export function magnitude(value: Exact): Exact {
  return value < 0 ? -value : value;
}

/** Rounds toward zero. The quotient of two safe integers never rounds up to the next whole number. */
export function divide(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return exact(BigInt(a) / BigInt(b));
}

/** It has the sign of `a`. */
export function remainder(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return a - Math.trunc(a / b) * b;
  return exact(BigInt(a) % BigInt(b));
}

// The divisor of each of these is positive.

export function divideDown(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b);
  return remainder(a, b) < 0 ? subtract(divide(a, b), 1) : divide(a, b);
}

export function divideUp(a: Exact, b: Exact): Exact {
  return negate(divideDown(negate(a), b));
}

export function divideHalfAway(a: Exact, b: Exact): Exact {
  const quotient = divide(a, b);
  return multiply(magnitude(remainder(a, b)), 2) < b ? quotient : add(quotient, a < 0 ? -1 : 1);
}

export function divideHalfEven(a: Exact, b: Exact): Exact {
  const quotient = divide(a, b);
  const isTie = multiply(magnitude(remainder(a, b)), 2) === b;
  return isTie && remainder(quotient, 2) === 0 ? quotient : divideHalfAway(a, b);
}

/** Moves the point: to the right by adding zeros, or to the left by rounding. */
export function rescale(value: Exact, places: number): Exact {
  return places >= 0 ? multiply(value, powerOfTen(places)) : divideHalfAway(value, powerOfTen(-places));
}

/** A finite double with no fraction. */
export function exactOfWhole(whole: number): Exact {
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

/** Whether an INTEGER, BIGINT or DECIMAL can hold these digits. */
export function fits(value: Exact, type: SqlType): boolean {
  if (type.kind === 'decimal') return magnitude(value) < powerOfTen(type.precision);
  if (type.kind === 'integer') return value >= -0x8000_0000 && value <= 0x7fff_ffff;
  return typeof value === 'number' || BigInt.asIntN(64, value) === value;
}

/** The magnitude up to which a whole double is sure to be exact and to fit the type. */
export function safeLimit(type: SqlType): number {
  if (type.kind === 'decimal') return Math.min(Number(powerOfTen(type.precision)) - 1, Number.MAX_SAFE_INTEGER);
  return type.kind === 'integer' ? 0x7fff_ffff : Number.MAX_SAFE_INTEGER;
}

export function scaleOf(type: SqlType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

export function overflow(computation: string, type: SqlType): never {
  throw new OgiveError('data', `Numeric overflow: ${computation} does not fit in ${typeName(type)}.`);
}
