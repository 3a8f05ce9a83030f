import { type ColumnId, conjunctsOf, idsOf, type Scalar } from '../expression.js';
import { bottomUp, type Rule } from './rule.js';

/** Under `WHERE row_number <= k`, a window that only ranks needs just the first k rows of each partition. */
export const keepTopRanks: Rule = bottomUp((plan, { functions }) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'window') return plan;
  const { calls } = plan.input;
  if (!calls.every((call) => functions.find(call.name)?.ranks && call.orderBy.length === 0)) return plan;
  const ranks = idsOf(calls.map((call) => call.column));
  const keep = conjunctsOf(plan.condition).reduce((least, part) => Math.min(least, lastRank(part, ranks)), Infinity);
  return keep >= 1 && keep < Infinity ? { ...plan, input: { ...plan.input, keep } } : plan;
});

function lastRank(test: Scalar, ranks: ReadonlySet<ColumnId>): number {
  if (test.kind !== 'compare' || test.left.kind !== 'column' || !ranks.has(test.left.id)) return Infinity;
  if (test.right.kind !== 'constant' || typeof test.right.value !== 'number') return Infinity;
  if (test.operator === '<') return test.right.value - 1;
  return test.operator === '<=' || test.operator === '=' ? test.right.value : Infinity;
}
