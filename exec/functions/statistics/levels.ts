// A column of any type as a factor.
import { type Value, valueKey } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { slice } from '../../columns/take.js';
import { valueAt } from '../../columns/values.js';
import { KeyTable } from '../../hash/key-table.js';
import type { Work } from '../../runtime/work.js';

/** The distinct values of a column, numbered in order of first appearance. */
export interface Levels {
  /** The level of each row. */
  readonly codes: Int32Array;
  readonly counts: readonly number[];
  readonly firstRows: readonly number[];
}

/** A key table is quicker for each row than a Map, but slower to set up. */
const FEW_ROWS = 200;
const ROWS_PER_STEP = 65_536;

export function* levelsOf(column: Column): Work<Levels> {
  const codes = column.length <= FEW_ROWS ? codesOfFew(column) : yield* codesOfMany(column);
  const counts: number[] = [];
  const firstRows: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] === counts.length) {
      counts.push(0);
      firstRows.push(row);
    }
    counts[codes[row]]++;
  }
  return { codes, counts, firstRows };
}

function codesOfFew(column: Column): Int32Array {
  const codes = new Int32Array(column.length);
  const known = new Map<Value, number>();
  for (let row = 0; row < column.length; row++) {
    const value = valueAt(column, row);
    const key = typeof value === 'object' ? valueKey(value) : value;
    if (!known.has(key)) known.set(key, known.size);
    codes[row] = known.get(key)!;
  }
  return codes;
}

function* codesOfMany(column: Column): Work<Int32Array> {
  const codes = new Int32Array(column.length);
  const table = new KeyTable([column.type]);
  for (let start = 0; start < column.length; start += ROWS_PER_STEP) {
    if (start > 0) yield;
    const part = slice(column, start, Math.min(start + ROWS_PER_STEP, column.length));
    codes.set(table.insert([part], part.length), start);
  }
  return codes;
}
