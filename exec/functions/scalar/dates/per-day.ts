// Dates repeat, so a function of the day is worked out once for each day and then looked up.
import type { SqlType } from '../../../../planner/types.js';
import { type Column, type NumberColumn, numberColumn } from '../../../columns/column.js';
import { WORTH_SPECIALISING } from '../../../runtime/specialise.js';
import { INFINITE_DATE } from '../../../temporal/calendar.js';
import { checkedDate } from '../arguments.js';

/** The table covers about the years 1880 to 2060. */
const FIRST_DAY = -(2 ** 15);
const DAY_COUNT = 2 ** 16;

type OfDay = (days: number) => number;

const tables = new WeakMap<OfDay, Int32Array>();
const NO_TABLE = new Int32Array(0);

function tableFor(compute: OfDay): Int32Array {
  if (!tables.has(compute)) tables.set(compute, new Int32Array(DAY_COUNT));
  return tables.get(compute)!;
}

/** A zero in the table is a day not yet seen. Gives whether any date is infinite: those are copied as they are. */
function lookUpDays(results: Int32Array, dates: Int32Array, table: Int32Array, compute: OfDay): boolean {
  let hasInfinity = false;
  for (let row = 0; row < results.length; row++) {
    const days = dates[row];
    const slot = days - FIRST_DAY;
    if (slot >= 0 && slot < table.length) {
      if (table[slot] === 0) table[slot] = compute(days);
      results[row] = table[slot];
    } else if (Math.abs(days) >= INFINITE_DATE) {
      results[row] = days;
      hasInfinity = true;
    } else results[row] = checkedDate(compute(days));
  }
  return hasInfinity;
}

/** Applies a function with 32-bit results to a DATE column. An infinite date gives itself, or NULL. */
export function mapDays(column: Column, returns: SqlType, compute: OfDay, infinity: 'kept' | 'null'): Column {
  const { values, validity, length } = column as NumberColumn;
  const results = new Int32Array(length);
  const table = length < WORTH_SPECIALISING ? NO_TABLE : tableFor(compute);
  const hasInfinity = lookUpDays(results, values as Int32Array, table, compute);
  if (!hasInfinity || infinity === 'kept') return numberColumn(returns, results, validity);
  const finite = Uint8Array.from(values, (days, row) => (Math.abs(days) < INFINITE_DATE ? (validity?.[row] ?? 1) : 0));
  return numberColumn(returns, results, finite);
}
