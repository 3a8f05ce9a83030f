// The commonest filter: a column of whole numbers (dates and decimals among them) between two constants.
import type { ColumnRef, Scalar } from '../../planner/expression.js';
import { isNumberLike } from '../../planner/types.js';
import type { NumberArray } from '../columns/column.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import { selectInto } from './selection.js';

/** Both ends are included. */
export interface Range {
  readonly column: ColumnRef;
  readonly low: number;
  readonly high: number;
}

function rangeOf(test: Scalar): Range | undefined {
  if (test.kind !== 'compare' || test.left.kind !== 'column' || test.right.kind !== 'constant') return undefined;
  const column = test.left;
  const { value } = test.right;
  if (typeof value !== 'number' || column.type.kind === 'double' || !isNumberLike(column.type)) return undefined;
  switch (test.operator) {
    case '=':
      return { column, low: value, high: value };
    case '<':
    case '<=':
      return { column, low: -Infinity, high: test.operator === '<' ? value - 1 : value };
    case '>':
    case '>=':
      return { column, low: test.operator === '>' ? value + 1 : value, high: Infinity };
    default:
      return undefined;
  }
}

/** The conjuncts in order, with neighbours that bound the same column taken together. */
export function withRanges(conjuncts: readonly Scalar[]): { tests: Scalar[]; range: Range | undefined }[] {
  const steps: { tests: Scalar[]; range: Range | undefined }[] = [];
  for (const test of conjuncts) {
    const [range, last] = [rangeOf(test), steps.at(-1)];
    if (range && last?.range?.column.id === range.column.id) {
      last.tests.push(test);
      last.range = { ...range, low: Math.max(range.low, last.range.low), high: Math.min(range.high, last.range.high) };
    } else {
      steps.push({ tests: [test], range });
    }
  }
  return steps;
}

/** Those of `rows` whose value is in the range. The caller removes NULLs. */
export function selectRange(values: NumberArray, rows: Int32Array, range: Range): Int32Array {
  const isNarrow = !(values instanceof Float64Array);
  const low = isNarrow ? Math.max(range.low, -(2 ** 31)) : range.low;
  const high = isNarrow ? Math.min(range.high, 2 ** 31 - 1) : range.high;
  if (low > high) return rows.subarray(0, 0);
  if (!isNarrow) return selectInto(rows.length, (kept) => selectWide(values, rows, low, high, kept));
  const loop = specialise(rows.length === values.length ? selectAllNarrow : selectNarrow, arrayKind(values));
  return selectInto(rows.length, (kept) => loop(values, rows, low | 0, (high - low) | 0, kept));
}

// As an unsigned number, the distance from the low end is too large for a value on either side of the range.

function selectAllNarrow(values: NumberArray, _: Int32Array, low: number, width: number, kept: Int32Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    kept[count] = row;
    count = (count + +((values[row] - low) >>> 0 <= width >>> 0)) | 0;
  }
  return count;
}

function selectNarrow(values: NumberArray, rows: Int32Array, low: number, width: number, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    kept[count] = row;
    count = (count + +((values[row] - low) >>> 0 <= width >>> 0)) | 0;
  }
  return count;
}

function selectWide(values: Float64Array, rows: Int32Array, low: number, high: number, kept: Int32Array): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    kept[count] = row;
    count = (count + (+(values[row] >= low) & +(values[row] <= high))) | 0;
  }
  return count;
}
