import { and, conjunctsOf, type Scalar } from '../expression.js';
import { selectivity } from './estimate.js';
import { bottomUp, partition, type Rule, testedColumn } from './rule.js';

/** Below this many rows, asking a table for statistics costs more than it saves. */
const WORTH_ORDERING = 50_000;

/**
 * Each conjunct sees only the rows that passed those before it, so the simple tests go first, the strictest leading.
 * They cannot fail, and the others keep their order.
 */
export const orderConjuncts: Rule = bottomUp((plan) => {
  if (plan.kind !== 'filter' || plan.input.kind !== 'scan' || plan.input.table.estimatedRows < WORTH_ORDERING) {
    return plan;
  }
  const conjuncts = conjunctsOf(plan.condition);
  if (conjuncts.length < 2) return plan;
  const [simple, others] = partition(conjuncts, (part) => testedColumn(part) !== undefined);
  // The two ends of a range are judged together.
  const shareOf = (part: Scalar): number => {
    const onSameColumn = simple.filter((other) => testedColumn(other)?.id === testedColumn(part)?.id);
    return selectivity(onSameColumn, plan.input);
  };
  const ranked = simple.map((part) => ({ part, share: shareOf(part) })).sort((a, b) => a.share - b.share);
  return { ...plan, condition: and([...ranked.map(({ part }) => part), ...others]) };
});
