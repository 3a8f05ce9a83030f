// The two ways to divide a table among threads.
import { and, type ColumnRef, compare, constant, isNull, not, or, type Scalar } from '../../planner/expression.js';
import { compareValues, type Value } from '../../planner/values.js';
import type { Batch } from '../columns/column.js';
import { totalLength } from '../columns/concat.js';
import { valueAt } from '../columns/values.js';
import { Random } from '../numeric/random.js';
import type { Fragment, Unit } from './fragment.js';

type Rows = Pick<Fragment, 'table' | 'tableColumns'>;

/** Runs of neighbouring rows, in order. */
export function unitsByPosition({ table }: Rows, count: number): Unit[] {
  const rows = totalLength(table);
  const size = Math.ceil(rows / count);
  const starts = Array.from({ length: Math.ceil(rows / size) }, (_, index) => index * size);
  return starts.map((start) => ({ start, end: Math.min(rows, start + size) }));
}

const SAMPLES_PER_UNIT = 256;

export interface KeyOrder {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/**
 * Ranges of a column's values, in the given order, with about as many rows in each (as in sample sort).
 * Equal values fall in one unit, so a unit has whole groups and partitions.
 */
export function unitsByKey({ table, tableColumns }: Rows, key: ColumnRef, count: number, order?: KeyOrder): Unit[] {
  const position = tableColumns.findIndex(({ id }) => id === key.id);
  const sample = sampleOf(table, position, count * SAMPLES_PER_UNIT).sort(compareValues);
  const picks = Array.from(
    { length: count - 1 },
    (_, index) => sample[Math.floor(((index + 1) * sample.length) / count)],
  );
  const bounds = sample.length > 0 ? picks.map((value) => constant(value, key.type)) : [];
  const ranges = [...bounds, undefined].map((upper, index): Scalar => {
    const lower = bounds[index - 1];
    const tests = [lower && compare('>=', key, lower), upper && compare('<', key, upper)];
    return bounds.length > 0 ? and(tests.filter((test) => test !== undefined)) : not(isNull(key));
  });
  if (order?.descending) ranges.reverse();
  const nullUnit = order?.nullsFirst ? 0 : ranges.length - 1;
  if (table.some(({ columns }) => columns[position].validity)) ranges[nullUnit] = or([ranges[nullUnit], isNull(key)]);
  return ranges.map((condition) => ({ start: 0, end: totalLength(table), condition }));
}

/** It is the same each time, so that sums are rounded the same way each time. */
function sampleOf(table: readonly Batch[], position: number, size: number): Value[] {
  const random = new Random(size);
  const rows = totalLength(table);
  return table.flatMap(({ columns, length }) => {
    const draw = (): Value => valueAt(columns[position], Math.floor(random.next() * length));
    return Array.from({ length: Math.ceil((size * length) / rows) }, draw).filter((value) => value !== null);
  });
}
