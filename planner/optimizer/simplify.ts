// Constant folding, and the identities that hold in three-valued logic.
import { OgiveError } from '../../grammar/errors.js';
import type { PlanningEnvironment } from '../catalog.js';
import {
  and,
  type Comparison,
  compare,
  constant,
  FALSE,
  MIRRORED,
  mapOperands,
  NEGATED,
  operandsOf,
  type Scalar,
  TRUE,
} from '../expression.js';
import { mapScalars } from '../plan-walk.js';
import { isNested } from '../types.js';
import { factoredOr } from './disjunctions.js';
import { bottomUp, type Rule } from './rule.js';
import { unwrapCast } from './unwrap-cast.js';

export const simplifyExpressions: Rule = bottomUp((plan, environment) =>
  plan.kind === 'values' ? plan : mapScalars(plan, (scalar) => simplify(scalar, environment)),
);

export function simplify(scalar: Scalar, environment: PlanningEnvironment): Scalar {
  if (scalar.kind === 'column' || scalar.kind === 'constant') return scalar;
  const simpler = mapOperands(scalar, (operand) => simplify(operand, environment));
  return folded(simpler, environment) ?? applyIdentities(simpler);
}

/** An expression that fails is left as it is, because no row may ever reach it. */
function folded(scalar: Scalar, environment: PlanningEnvironment): Scalar | undefined {
  if (scalar.kind === 'lambda' || (scalar.kind === 'call' && scalar.volatile)) return undefined;
  if (!operandsOf(scalar).every((operand) => operand.kind === 'constant')) return undefined;
  try {
    return constant(environment.evaluate(scalar), scalar.type);
  } catch (error) {
    if (error instanceof OgiveError) return undefined;
    throw error;
  }
}

function is(scalar: Scalar, value: boolean | null): boolean {
  return scalar.kind === 'constant' && scalar.value === value;
}

function applyIdentities(scalar: Scalar): Scalar {
  switch (scalar.kind) {
    case 'and':
      return scalar.operands.some((operand) => is(operand, false)) ? FALSE : and(scalar.operands);
    case 'or':
      if (scalar.operands.some((operand) => is(operand, true))) return TRUE;
      return factoredOr(scalar.operands.filter((operand) => !is(operand, false)));
    case 'not':
      return negation(scalar.operand) ?? scalar;
    case 'compare':
      return simplifyComparison(scalar);
    case 'case': {
      const branches = scalar.branches.filter(({ when }) => !is(when, false) && !is(when, null));
      if (branches.length === 0) return scalar.otherwise;
      return is(branches[0].when, true) ? branches[0].result : { ...scalar, branches };
    }
    default:
      return scalar;
  }
}

function negation(operand: Scalar): Scalar | undefined {
  if (operand.kind === 'not') return operand.operand;
  if (operand.kind !== 'compare' || isNested(operand.left.type)) return undefined;
  return compare(NEGATED[operand.operator], operand.left, operand.right);
}

/** Later rules can rely on a constant being on the right. */
function simplifyComparison(comparison: Comparison): Scalar {
  const { operator, left, right } = comparison;
  const turned = left.kind === 'constant' ? compare(MIRRORED[operator], right, left) : comparison;
  if (is(turned.right, null) && !operator.startsWith('is')) return constant(null, comparison.type);
  return unwrapCast(turned);
}
