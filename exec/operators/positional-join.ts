import type { ColumnRef } from '../../planner/expression.js';
import type { PositionalJoin } from '../../planner/plan.js';
import { outputsOf } from '../../planner/plan-walk.js';
import type { Batch, Column } from '../columns/column.js';
import { sliceBatch } from '../columns/take.js';
import { repeatValue } from '../columns/values.js';
import { among, arrange, type Operator } from './operator.js';

/** Both sides stream. The shorter is padded with NULLs. */
export const positionalJoin: Operator<PositionalJoin> = async function* (plan, wanted, execution) {
  const leftWanted = among(wanted, outputsOf(plan.left));
  const rightWanted = among(wanted, outputsOf(plan.right));
  const output = arrange([...leftWanted, ...rightWanted], wanted);
  const rights = execution.stream(plan.right, rightWanted)[Symbol.asyncIterator]();
  const nextRight = async (): Promise<Batch | undefined> => (await rights.next()).value as Batch | undefined;
  try {
    let right = await nextRight();
    for await (let left of execution.stream(plan.left, leftWanted)) {
      while (right && left.length > 0) {
        const length = Math.min(left.length, right.length);
        yield output([...sliceBatch(left, 0, length).columns, ...sliceBatch(right, 0, length).columns], length);
        left = sliceBatch(left, length, left.length);
        right = length < right.length ? sliceBatch(right, length, right.length) : await nextRight();
      }
      if (left.length > 0) yield output([...left.columns, ...nulls(rightWanted, left.length)], left.length);
    }
    for (; right; right = await nextRight()) {
      yield output([...nulls(leftWanted, right.length), ...right.columns], right.length);
    }
  } finally {
    await rights.return?.();
  }
};

function nulls(columns: readonly ColumnRef[], length: number): Column[] {
  return columns.map((column) => repeatValue(column.type, null, length));
}
