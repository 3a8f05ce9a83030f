// Choosing the SQL type of JavaScript's numbers, bigints and dates.
import { boxedColumn, type Column, numberColumn, type Validity } from '../../exec/columns/column.js';
import { OgiveError } from '../../grammar/errors.js';
import { BIGINT, DOUBLE, decimalOf, INTEGER, MAX_PRECISION, type SqlType, TIMESTAMP } from '../../planner/types.js';
import type { Exact } from '../../planner/values.js';
import { microsOfTime } from './dates.js';

/** The narrowest type that holds a number unchanged. */
export function numberType(value: number): SqlType {
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) return DOUBLE;
  return (value | 0) === value ? INTEGER : BIGINT;
}

function bigintType(value: bigint): SqlType {
  if (BigInt.asIntN(64, value) === value) return BIGINT;
  if ((value < 0n ? -value : value) < 10n ** BigInt(MAX_PRECISION)) return decimalOf(MAX_PRECISION, 0);
  throw new OgiveError('conversion', `The bigint ${value} has more than ${MAX_PRECISION} digits.`);
}

function commonNumberType(values: Float64Array): SqlType {
  let type = INTEGER;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value | 0) === value && value !== 0) continue;
    const own = numberType(value);
    if (own === DOUBLE) return DOUBLE;
    if (own === BIGINT) type = BIGINT;
  }
  return type;
}

export function columnOfNumbers(values: Float64Array, validity: Validity): Column {
  const type = commonNumberType(values);
  return numberColumn(type, type === INTEGER ? new Int32Array(values) : values, validity);
}

/** Numbers among which were bigints. `large` has those beyond 2^53, by row, and `values` has zeros in their places. */
export function columnOfIntegers(values: Float64Array, large: ReadonlyMap<number, bigint>, validity: Validity): Column {
  if (commonNumberType(values) === DOUBLE) {
    for (const [row, value] of large) values[row] = Number(value);
    return numberColumn(DOUBLE, values, validity);
  }
  if (large.size === 0) return numberColumn(BIGINT, values, validity);
  const boxed: Exact[] = Array.from(values);
  let type = BIGINT;
  for (const [row, value] of large) {
    boxed[row] = value;
    if (bigintType(value) !== BIGINT) type = bigintType(value);
  }
  return boxedColumn(type, boxed, validity);
}

export function columnOfDates(milliseconds: Float64Array, validity: Validity): Column {
  const micros = new Float64Array(milliseconds.length);
  for (let row = 0; row < micros.length; row++) {
    micros[row] = milliseconds[row] * 1000;
    if (Number.isSafeInteger(micros[row])) continue;
    const boxed = Array.from(milliseconds, microsOfTime);
    return boxedColumn(TIMESTAMP, boxed, validity);
  }
  return numberColumn(TIMESTAMP, micros, validity);
}
