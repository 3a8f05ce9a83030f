import type { Column, NumberColumn } from './column.js';

/** The values of a number-like column as doubles, rounded if they are beyond 2^53. They must not be changed. */
export function asDoubles(column: Column): Float64Array {
  const { values } = column as NumberColumn;
  if (column.form !== 'numbers') return Float64Array.from(values, Number);
  return values instanceof Float64Array ? values : new Float64Array(values);
}
