/**
 * A whole number: a `number` exactly when it is a safe integer (never -0), and a `bigint` otherwise.
 * With one spelling for each value, `===` and `<` work on any two, and ordinary data never meets BigInt.
 */
export type Exact = number | bigint;

export interface Interval {
  readonly months: number;
  readonly days: number;
  readonly micros: number;
}

/**
 * One value inside the engine. Its SQL type says how to read it.
 *
 * | Type | Value |
 * |---|---|
 * | BOOLEAN, INTEGER, DOUBLE, VARCHAR, BLOB | boolean, number, number, string, Uint8Array |
 * | BIGINT, DECIMAL | Exact; for a DECIMAL, the digits without the point |
 * | DATE | days since 1970 |
 * | TIME, TIMESTAMP, TIMESTAMPTZ | Exact microseconds since midnight, or since 1970 |
 * | ENUM | the label's position, from 0 |
 * | list, STRUCT | an array of the elements, or of the fields in order |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | Interval | readonly Value[];

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function exact(value: bigint): Exact {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

export const MICROS_PER_DAY = 86_400_000_000;

/** Orders two values of one type as ORDER BY does: NaN above every number, NULL last, text by code point. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null) return 1;
  if (b === null) return -1;
  if (typeof a === 'string') return compareText(a, b as string);
  if (typeof a !== 'object') return compareNumbers(a as number, b as number);
  if ('micros' in a) return compareNumbers(intervalLength(a), intervalLength(b as Interval));
  return compareSequences(a, b as ArrayLike<Value>);
}

/** An interval in microseconds, with a month as 30 days. Intervals compare by this. */
export function intervalLength({ months, days, micros }: Interval): Exact {
  const whole = (months * 30 + days) * MICROS_PER_DAY;
  if (Number.isSafeInteger(whole) && Number.isSafeInteger(whole + micros)) return whole + micros;
  return exact(BigInt(months * 30 + days) * BigInt(MICROS_PER_DAY) + BigInt(micros));
}

function compareNumbers(a: Exact, b: Exact): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return a.codePointAt(index)! - b.codePointAt(index)!;
  }
  return a.length - b.length;
}

function compareSequences(a: ArrayLike<Value>, b: ArrayLike<Value>): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const order = compareValues(a[index], b[index]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Text that is the same for two values of one type exactly when GROUP BY puts them together. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (value === null || typeof value !== 'object') return String(value);
  if ('micros' in value) return String(intervalLength(value));
  return `[${Array.from<Value, string>(value, valueKey).join()}]`;
}
