// The loops of arithmetic. Exact types are computed in doubles, and a batch that outgrows them is done again in BigInt.
import type { SqlType } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { fits, overflow, safeLimit } from '../../../casts/exact.js';
import { formatValue } from '../../../casts/format.js';
import { loopFor, mapRows } from '../../../casts/map-rows.js';
import { bothValid, type Column, type NumberArray, type NumberColumn, numberColumn } from '../../../columns/column.js';
import { arrayFor, valueAt } from '../../../columns/values.js';
import { arrayKind } from '../../../runtime/specialise.js';
import type { BatchKernel, Prepare, TypedCall } from '../../definition.js';

type Step = (a: number, b: number) => number;

export interface ExactOperation {
  /** Right whenever its result is a safe integer, and never -0. */
  readonly quick: Step;
  readonly exact: (a: Exact, b: Exact) => Exact;
  /** A zero on the right gives NULL. */
  readonly divides?: boolean;
  /** The result is smaller than the right operand. */
  readonly isRemainder?: boolean;
}

export function doubleKernel(step: Step): Prepare<BatchKernel> {
  return ({ name, returns }) =>
    (args, length) => {
      const [left, right] = args as readonly NumberColumn[];
      const results = new Float64Array(length);
      loopFor(applyToDoubles, name, length)(results, left.values, right.values, step);
      return numberColumn(returns, results, bothValid(left.validity, right.validity));
    };
}

function applyToDoubles(results: Float64Array, left: NumberArray, right: NumberArray, step: Step): void {
  for (let row = 0; row < results.length; row++) results[row] = step(left[row], right[row]);
}

export function exactKernel(operation: ExactOperation): Prepare<BatchKernel> {
  return (call) => {
    const { name, returns, constants } = call;
    const limit = safeLimit(returns);
    const hasSafeDivisor = !operation.divides || Boolean(constants[1]);
    // Later operators hash and sort 32-bit values faster.
    const isNarrow = operation.isRemainder && Math.abs(Number(constants[1])) < 2 ** 31;
    return ([left, right], length) => {
      if (left.form !== 'numbers' || right.form !== 'numbers') return computeExactly(operation, call, left, right);
      const validity = bothValid(bothValid(left.validity, right.validity), hasSafeDivisor ? null : nonZero(right));
      const results = isNarrow ? new Int32Array(length) : arrayFor(returns, length);
      const variant = `${name}${arrayKind(left.values)}${arrayKind(right.values)}${arrayKind(results)}`;
      const loop = loopFor(applyWithin, variant, length);
      const allFit = loop(results, left.values, right.values, validity, operation.quick, limit);
      return allFit ? numberColumn(returns, results, validity) : computeExactly(operation, call, left, right);
    };
  };
}

function applyWithin(
  results: NumberArray,
  left: NumberArray,
  right: NumberArray,
  validity: Uint8Array | null,
  step: Step,
  limit: number,
): boolean {
  for (let row = 0; row < results.length; row++) {
    const result = step(left[row], right[row]);
    if (Math.abs(result) <= limit) results[row] = result;
    else if (validity === null || validity[row] === 1) return false;
  }
  return true;
}

function nonZero({ values }: NumberColumn): Uint8Array | null {
  if (!values.includes(0)) return null;
  const mask = new Uint8Array(values.length);
  for (let row = 0; row < mask.length; row++) mask[row] = values[row] === 0 ? 0 : 1;
  return mask;
}

function computeExactly(operation: ExactOperation, { name, returns }: TypedCall, left: Column, right: Column): Column {
  return mapRows(returns, [left, right], (row) => {
    const a = valueAt(left, row) as Exact;
    const b = valueAt(right, row) as Exact;
    if (operation.divides && b === 0) return null;
    const result = operation.exact(a, b);
    return fits(result, returns) ? result : overflow(`${spell(a, left.type)} ${name} ${spell(b, right.type)}`, returns);
  });
}

function spell(value: Exact, type: SqlType): string {
  return formatValue(value, type, 'UTC');
}

/** The result of a function of one exact number, if its type can hold it. */
export function checked(result: Exact, { name, returns }: TypedCall): Exact {
  return fits(result, returns) ? result : overflow(`the result of ${name}, ${spell(result, returns)},`, returns);
}
