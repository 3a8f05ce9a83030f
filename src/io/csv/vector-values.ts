// Head starts for the quick loops, with vector instructions and on the terms that quick-numbers.ts states.
// Without a machine they read nothing.
import { POWERS_OF_TEN } from '../../../exec/casts/parse-number.js';
import type { NumberArray } from '../../../exec/columns/column.js';
import type { Cells } from './cells.js';
import { FIRST_YEAR, monthTable, YEARS } from './quick-dates.js';
import code from './vector-values.wat';

type Loops = Readonly<Record<'integers' | 'decimals' | 'moments', (...args: number[]) => number>>;

/** UTF-8 has no such byte. */
const NO_MARK = 0xff;

/** Up to eight characters. */
export function vectorSmallIntegers({ machine, bytes, starts, ends }: Cells, values: Int32Array, from: number): number {
  if (!machine?.holds(values)) return from;
  const { integers } = machine.loops(code) as Loops;
  return integers(bytes.byteOffset, starts.byteOffset, ends.byteOffset, starts.length, values.byteOffset, from);
}

/** Up to fifteen digits. Without a decimal mark they are integers. */
export function vectorDecimals(cells: Cells, values: Float64Array, from: number, mark = NO_MARK): number {
  return runWithTable('decimals', cells, values, from, POWERS_OF_TEN, mark, mark === NO_MARK ? 0 : -0);
}

/** `2021-12-31` */
export function vectorDates(cells: Cells, values: Int32Array, from: number): number {
  return runWithTable('moments', cells, values, from, monthTable(), 10, FIRST_YEAR, YEARS);
}

/** `2021-12-31 23:59:59`, with a space or a T. With `isUtc`, each must end in Z. */
export function vectorTimestamps(cells: Cells, values: Float64Array, from: number, isUtc: boolean): number {
  return runWithTable('moments', cells, values, from, monthTable(), isUtc ? 20 : 19, FIRST_YEAR, YEARS);
}

function runWithTable(
  name: keyof Loops,
  { machine, bytes, starts, ends }: Cells,
  values: NumberArray,
  from: number,
  table: NumberArray,
  ...rest: number[]
): number {
  const address = machine?.holds(values) && machine.addressOf(table);
  if (!machine || !address) return from;
  const loop = (machine.loops(code) as Loops)[name];
  const count = starts.length;
  return loop(bytes.byteOffset, starts.byteOffset, ends.byteOffset, count, values.byteOffset, from, address, ...rest);
}
