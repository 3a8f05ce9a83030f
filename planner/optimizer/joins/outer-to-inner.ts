import { type ColumnId, idsOf, type Scalar } from '../../expression.js';
import type { Join, Plan } from '../../plan.js';
import { outputsOf } from '../../plan-walk.js';
import { isNested } from '../../types.js';

/** An outer join need not pad a side with NULLs if a condition above it drops every such row. */
export function withoutNeedlessOuter(join: Join, conjuncts: readonly Scalar[]): Join {
  const dropsPadded = (side: Plan): boolean => {
    const ids = idsOf(outputsOf(side));
    return conjuncts.some((part) => failsOnNulls(part, ids));
  };
  switch (conjuncts.length > 0 ? join.type : undefined) {
    case 'left':
      return dropsPadded(join.right) ? { ...join, type: 'inner', keepsOrder: true } : join;
    case 'right':
      return dropsPadded(join.left) ? { ...join, type: 'inner' } : join;
    case 'full':
      if (dropsPadded(join.left)) return { ...join, type: dropsPadded(join.right) ? 'inner' : 'left' };
      return dropsPadded(join.right) ? { ...join, type: 'right' } : join;
    default:
      return join;
  }
}

/** Whether the condition is sure not to be true when all these columns are NULL. */
function failsOnNulls(condition: Scalar, ids: ReadonlySet<ColumnId>): boolean {
  if (condition.kind === 'and') return condition.operands.some((operand) => failsOnNulls(operand, ids));
  if (condition.kind === 'or') return condition.operands.every((operand) => failsOnNulls(operand, ids));
  if (condition.kind === 'not' && condition.operand.kind === 'isNull') {
    return isNullOnNulls(condition.operand.operand, ids);
  }
  return isNullOnNulls(condition, ids);
}

function isNullOnNulls(scalar: Scalar, ids: ReadonlySet<ColumnId>): boolean {
  const isNull = (operand: Scalar): boolean => isNullOnNulls(operand, ids);
  switch (scalar.kind) {
    case 'column':
      return ids.has(scalar.id);
    case 'call':
      return scalar.propagatesNull && scalar.args.some(isNull);
    case 'compare':
      return (
        !scalar.operator.startsWith('is') && !isNested(scalar.left.type) && [scalar.left, scalar.right].some(isNull)
      );
    case 'in':
      return scalar.values.length > 0 && isNull(scalar.operand);
    case 'cast':
    case 'not':
      return isNull(scalar.operand);
    default:
      return false;
  }
}
