// A column of any type as a factor.
import { type Value, valueKey } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { valueAt } from '../../columns/values.js';
import type { Work } from '../../runtime/work.js';

/** The distinct values of a column, numbered in order of first appearance. */
export interface Levels {
  /** The level of each row. */
  readonly codes: Int32Array;
  readonly counts: readonly number[];
  readonly firstRows: readonly number[];
}

export function* levelsOf(column: Column): Work<Levels> {
  const codes = new Int32Array(column.length);
  const counts: number[] = [];
  const firstRows: number[] = [];
  const known = new Map<Value, number>();
  for (let row = 0; row < column.length; row++) {
    const value = valueAt(column, row);
    const key = typeof value === 'object' ? valueKey(value) : value;
    let code = known.get(key);
    if (code === undefined) {
      code = counts.push(0) - 1;
      firstRows.push(row);
      known.set(key, code);
    }
    codes[row] = code;
    counts[code]++;
    if ((row & 0xffff) === 0xffff) yield;
  }
  return { codes, counts, firstRows };
}
