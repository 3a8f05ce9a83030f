// The loops that casts and operators share.
import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { allValid, type Column, type ListColumn, listColumn, withValidity } from '../columns/column.js';
import { packList } from '../columns/concat.js';
import { columnOf } from '../columns/values.js';
import { specialise, WORTH_SPECIALISING } from '../runtime/specialise.js';

/** A column of what `compute` gives for each row in which no input is NULL. It is the general, slower path. */
export function mapRows(type: SqlType, inputs: readonly Column[], compute: (row: number) => Value): Column {
  const validity = allValid(inputs);
  const values = new Array<Value>(inputs[0].length);
  for (let row = 0; row < values.length; row++) {
    values[row] = validity === null || validity[row] === 1 ? compute(row) : null;
  }
  return columnOf(type, values);
}

/** `specialise`, where there are enough rows to pay for it. */
export function loopFor<Loop extends (...args: never[]) => unknown>(loop: Loop, variant: string, rows: number): Loop {
  return rows < WORTH_SPECIALISING ? loop : specialise(loop, variant);
}

export function isNullAt({ validity }: Column, row: number): boolean {
  return validity !== null && validity[row] === 0;
}

/** The same lists over exactly their own elements, with none under a NULL, so that it is safe to compute on them all. */
export function ownElements(list: ListColumn): ListColumn {
  const { type, elements, starts, validity } = list;
  if (validity === null) return packList(list);
  const ends = list.ends.map((end, row) => (validity[row] === 1 ? end : starts[row]));
  return packList(listColumn(type, elements, { starts, ends }, validity));
}

/** A struct's field or a function's result, made NULL wherever one of `sources` is. */
export function nullWhere(column: Column, sources: readonly Column[]): Column {
  return withValidity(column, allValid([column, ...sources]));
}
