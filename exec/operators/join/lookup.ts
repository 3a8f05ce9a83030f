// What ASOF and NEAREST joins share: each left row looks up its right rows, and the left side's order is kept.
import type { ColumnRef, Scalar } from '../../../planner/expression.js';
import type { AsofJoin, NearestJoin } from '../../../planner/plan.js';
import { outputsOf } from '../../../planner/plan-walk.js';
import type { Batch } from '../../columns/column.js';
import { takeEach, takeOrNull } from '../../columns/take.js';
import type { Work } from '../../runtime/work.js';
import { among, arrange, type Execution, someColumns } from '../operator.js';
import { isEveryRow, withUnmatched } from './join.js';
import type { Matcher } from './matcher.js';

export interface Lookup {
  readonly leftValues: readonly Scalar[];
  readonly rightValues: readonly Scalar[];
  build(right: Batch): Work<Matcher>;
}

export async function* lookUp(
  plan: AsofJoin | NearestJoin,
  lookup: Lookup,
  wanted: readonly ColumnRef[],
  execution: Execution,
): AsyncGenerator<Batch> {
  const leftWanted = among(wanted, outputsOf(plan.left));
  const rightWanted = among(wanted, outputsOf(plan.right));
  const right = await execution.collect(plan.right, [...rightWanted, ...lookup.rightValues]);
  if (right.length === 0 && plan.type === 'inner') return;
  const matcher = await execution.context.run(lookup.build(someColumns(right, rightWanted.length)));
  const rightColumns = right.columns.slice(0, rightWanted.length);
  const output = arrange([...leftWanted, ...rightWanted], wanted);
  for await (const batch of execution.stream(plan.left, [...leftWanted, ...lookup.leftValues])) {
    const leftColumns = batch.columns.slice(0, leftWanted.length);
    const pairs = matcher.pairs(someColumns(batch, leftWanted.length));
    for (const piece of plan.type === 'left' ? withUnmatched(pairs, batch.length) : pairs) {
      const whole = isEveryRow(piece.left, batch.length);
      const leftPart = whole ? leftColumns : takeEach(leftColumns, piece.left);
      yield output([...leftPart, ...rightColumns.map((column) => takeOrNull(column, piece.right))], piece.left.length);
    }
  }
}
