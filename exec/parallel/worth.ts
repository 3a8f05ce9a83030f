// Whether threads would gain more than their copying and repeated work cost. A wrong guess never changes an answer.
import { conjunctsOf, operandsOf, type Scalar } from '../../planner/expression.js';
import { domainOf, estimateRows } from '../../planner/optimizer/estimate.js';
import type { Plan } from '../../planner/plan.js';
import { inputsOf, scalarsOf } from '../../planner/plan-walk.js';
import { isNumberLike } from '../../planner/types.js';

const PROBES_PER_BUILT_ROW = 20;

/**
 * Each thread builds its own hash tables, from right sides that no sieve has thinned. Unless those are small beside
 * the table, the joins do better on one thread, with only their inputs divided.
 */
export function joinsAreSmall(steps: readonly Plan[], tableRows: number): boolean {
  const built = steps.reduce((total, step) => total + (step.kind === 'join' ? rowsRead(step.right) : 0), 0);
  return built * PROBES_PER_BUILT_ROW <= tableRows || steps.some(isCostlyJoin);
}

function rowsRead(plan: Plan): number {
  const inputs = inputsOf(plan);
  return inputs.length > 0 ? inputs.reduce((total, input) => total + rowsRead(input), 0) : estimateRows(plan);
}

/** With no equal keys, finding a row's matches takes far longer than building. */
function isCostlyJoin(step: Plan): boolean {
  const isEquality = (part: Scalar): boolean =>
    part.kind === 'compare' && (part.operator === '=' || part.operator === 'is not distinct from');
  return step.kind === 'join' && !conjunctsOf(step.condition).some(isEquality);
}

const MOST_PASSING = 0.1;

/** Posting a row back costs more than comparing or matching it. So the steps must compute, or drop most rows. */
export function paysToStream(steps: readonly Plan[], tableRows: number): boolean {
  if (steps.some((step) => isCostlyJoin(step) || scalarsOf(step).some(computes))) return true;
  return sharePassing(steps, tableRows) <= MOST_PASSING;
}

/** Dividing by key copies every row before the steps see it, which is wasted if they drop most. */
export function paysToDivideByKey(steps: readonly Plan[], tableRows: number): boolean {
  return sharePassing(steps, tableRows) >= 1 / 2;
}

function sharePassing(steps: readonly Plan[], tableRows: number): number {
  if (steps.length === 0) return 1;
  return steps.reduce((share, step) => share * shareThroughSieves(step), estimateRows(steps[0]) / tableRows);
}

/** Arithmetic and casts on numbers take less time than the copy of their results. */
function computes(scalar: Scalar): boolean {
  const isCall = scalar.kind === 'call' || scalar.kind === 'cast';
  const operands = operandsOf(scalar);
  const isArithmetic = scalar.kind === 'cast' || (scalar.kind === 'call' && !/\w/.test(scalar.name));
  const isCheap = isArithmetic && [scalar, ...operands].every(({ type }) => isNumberLike(type));
  return (isCall && !isCheap) || operands.some(computes);
}

function shareThroughSieves(step: Plan): number {
  if (step.kind !== 'filter' || !step.sieves) return 1;
  return step.sieves.reduce((share, { column, keyCount }) => {
    const { distinct, rows } = domainOf(column, step.input);
    return share * Math.min(1, keyCount / (distinct ?? rows));
  }, 1);
}
