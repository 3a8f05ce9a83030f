// The three-valued answer of IN, ANY and ALL: true if the test holds for some match, else NULL if it is NULL for some.
import { conjunctsOf, isNull, or, type Scalar, TRUE } from '../../../planner/expression.js';
import { BOOLEAN } from '../../../planner/types.js';
import { type Batch, type Column, numberColumn } from '../../columns/column.js';
import { takeBatch } from '../../columns/take.js';
import { compileFilter } from '../../expression/compile.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import { buildProbe, type Probe, type Sides } from './probe.js';

export function* buildMarker(
  condition: Scalar,
  test: Scalar,
  sides: Sides,
  right: Batch,
  context: ExecutionContext,
): Work<(left: Batch) => Work<Column>> {
  const conditions = conjunctsOf(condition);
  const holds = yield* buildProbe([...conditions, ...conjunctsOf(test)], sides, right, context);
  if (test.kind === 'constant' && test.value !== null) {
    return function* (left) {
      return numberColumn(BOOLEAN, yield* holds.exists(left));
    };
  }
  // A NULL test needs a NULL operand, so only the few rows that have one are searched again.
  const causes = nullCauses(test, sides);
  const unknown = causes.certain ? conditions : [...conditions, isNull(test)];
  const nullRights = takeBatch(right, compileFilter(causes.right, sides.right, context)(right));
  const againstNullRights = nullRights.length > 0 ? yield* buildProbe(unknown, sides, nullRights, context) : undefined;
  const findNullLefts = compileFilter(causes.left, sides.left, context);
  let againstAll: Probe | undefined;

  return function* (left) {
    const found = yield* holds.exists(left);
    const nullLefts = findNullLefts(left);
    if (!againstNullRights && nullLefts.length === 0) return numberColumn(BOOLEAN, found);
    const doubt = againstNullRights ? yield* againstNullRights.exists(left) : new Uint8Array(left.length);
    if (nullLefts.length > 0) {
      againstAll ??= yield* buildProbe(unknown, sides, right, context);
      const more = yield* againstAll.exists(takeBatch(left, nullLefts));
      for (let index = 0; index < more.length; index++) doubt[nullLefts[index]] |= more[index];
    }
    const validity = doubt.map((doubtful, row) => found[row] | (doubtful ^ 1));
    return numberColumn(BOOLEAN, found, validity);
  };
}

/** The test is NULL for a pair only if `left` holds of its left row or `right` of its right row, and if `certain`, always then. */
interface NullCauses {
  readonly left: Scalar;
  readonly right: Scalar;
  readonly certain: boolean;
}

function nullCauses(test: Scalar, { sideOf }: Sides): NullCauses {
  const operands = comparedOperands(test);
  if (!operands || operands.some((operand) => sideOf(operand) === 'both')) {
    return { left: or([]), right: TRUE, certain: false };
  }
  return {
    left: or(operands.filter((operand) => sideOf(operand) !== 'right').map(isNull)),
    right: or(operands.filter((operand) => sideOf(operand) === 'right').map(isNull)),
    certain: test.kind === 'compare' && !test.operator.startsWith('is'),
  };
}

/** The operands of a test that is made only of comparisons. */
function comparedOperands(test: Scalar): Scalar[] | undefined {
  if (test.kind === 'compare') return [test.left, test.right];
  if (test.kind === 'not') return comparedOperands(test.operand);
  if (test.kind !== 'and' && test.kind !== 'or') return undefined;
  const parts = test.operands.map(comparedOperands);
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
