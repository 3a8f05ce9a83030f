import { type ColumnId, isVolatile, operandsOf, type Scalar, substitute } from '../expression.js';
import { mapScalars, scalarsOf } from '../plan-walk.js';
import { bottomUp, type Rule, sizeOf } from './rule.js';

/** This bounds the depth of the expressions that a long chain of projections becomes. */
const MAX_MERGED_SIZE = 100;

/** A projection under another, or under an aggregate, joins it, unless that would compute something twice. */
export const mergeProjections: Rule = bottomUp((plan) => {
  if ((plan.kind !== 'project' && plan.kind !== 'aggregate') || plan.input.kind !== 'project') return plan;
  const { items, input } = plan.input;
  const reads = new Map<ColumnId, number>();
  for (const scalar of scalarsOf(plan)) countReads(scalar, 1, reads);
  const canMove = items.every(({ column, value }) => {
    if (value.kind === 'column' || value.kind === 'constant') return true;
    return (reads.get(column.id) ?? 0) <= 1 && !isVolatile(value) && sizeOf(value) <= MAX_MERGED_SIZE;
  });
  if (!canMove) return plan;
  const values = new Map(items.map(({ column, value }) => [column.id, value]));
  return mapScalars({ ...plan, input }, (scalar) => substitute(scalar, values));
});

/** A lambda's body runs for every element, so a read in it counts as more than one. */
function countReads(scalar: Scalar, weight: number, reads: Map<ColumnId, number>): void {
  if (scalar.kind === 'column') reads.set(scalar.id, (reads.get(scalar.id) ?? 0) + weight);
  for (const operand of operandsOf(scalar)) countReads(operand, scalar.kind === 'lambda' ? 2 : weight, reads);
}
