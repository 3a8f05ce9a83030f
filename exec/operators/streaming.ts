// The operators that pass on each batch as it comes.
import type { Distinct, Limit, Project, Union } from '../../planner/plan.js';
import type { Batch } from '../columns/column.js';
import { sliceBatch, takeBatch } from '../columns/take.js';
import { KeyTable } from '../hash/key-table.js';
import { type Operator, positionsOf, someColumns } from './operator.js';

/** The given rows, which are in ascending order, of the batch's first `width` columns. */
export function keepRows(batch: Batch, width: number, rows: Int32Array): Batch {
  const kept = someColumns(batch, 0, width);
  return rows.length === batch.length ? kept : takeBatch(kept, rows);
}

export const project: Operator<Project> = (plan, wanted, execution) => {
  const valueById = new Map(plan.items.map((item) => [item.column.id, item.value]));
  const values = wanted.map((column) => valueById.get(column.id)!);
  return execution.stream(plan.input, values);
};

export const limit: Operator<Limit> = async function* (plan, wanted, execution) {
  if (plan.count === 0) return;
  const end = plan.offset + plan.count;
  let seen = 0;
  for await (const batch of execution.stream(plan.input, wanted)) {
    const from = Math.max(0, plan.offset - seen);
    const to = Math.min(batch.length, end - seen);
    if (from < to) yield sliceBatch(batch, from, to);
    seen += batch.length;
    if (seen >= end) return;
  }
};

export const distinct: Operator<Distinct> = async function* (plan, wanted, execution) {
  const types = plan.keys.map((key) => key.type);
  const seen = new KeyTable(types, execution.context);
  for await (const batch of execution.stream(plan.input, [...wanted, ...plan.keys])) {
    const rows = seen.insertNew(batch.columns.slice(wanted.length), batch.length);
    if (rows.length > 0) yield keepRows(batch, wanted.length, rows);
  }
};

export const union: Operator<Union> = async function* (plan, wanted, execution) {
  const positions = positionsOf(wanted, plan.columns);
  for (const input of plan.inputs) {
    const columns = positions.map((position) => input.columns[position]);
    yield* execution.stream(input.plan, columns);
  }
};
