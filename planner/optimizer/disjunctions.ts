// An OR hides conditions from the rules that move conjuncts. These bring them out.
import { and, conjunctsOf, isVolatile, or, type Scalar, scalarKey } from '../expression.js';

/** The OR of the operands, with `(a AND b) OR (a AND c)` as `a AND (b OR c)`. */
export function factoredOr(operands: readonly Scalar[]): Scalar {
  const flat = operands.flatMap((operand) => (operand.kind === 'or' ? operand.operands : [operand]));
  if (flat.length < 2 || !flat.some((operand) => operand.kind === 'and')) return or(flat);
  const branches = flat.map(conjunctsOf);
  const keySets = branches.map((branch) => new Set(branch.map(scalarKey)));
  const isShared = (part: Scalar): boolean => keySets.every((keys) => keys.has(scalarKey(part))) && !isVolatile(part);
  const shared = branches[0].filter(isShared);
  if (shared.length === 0) return or(flat);
  const rests = branches.map((branch) => branch.filter((part) => !isShared(part)));
  return rests.some((rest) => rest.length === 0) ? and(shared) : and([...shared, or(rests.map(and))]);
}

/** What an OR requires of one side of a join: `(a1 AND b1) OR (a2 AND b2)` requires `a1 OR a2`. */
export function impliedOnSide(condition: Scalar, isOnSide: (scalar: Scalar) => boolean): Scalar[] {
  if (condition.kind !== 'or' || isVolatile(condition)) return [];
  const branches = condition.operands.map((operand) => conjunctsOf(operand).filter(isOnSide));
  return branches.every((branch) => branch.length > 0) ? [or(branches.map(and))] : [];
}
