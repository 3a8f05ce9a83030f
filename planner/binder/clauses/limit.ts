// LIMIT and OFFSET.
import { call } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, QueryClauses } from '../../../grammar/tree.js';
import { constant, type Scalar } from '../../expression.js';
import type { Plan } from '../../plan.js';
import { BIGINT, DOUBLE } from '../../types.js';
import { bind, type Context, plainContext, type Surroundings } from '../context.js';
import { comparison } from '../expressions/comparisons.js';
import { bindConstant } from '../expressions/constants.js';
import { applyFunction } from '../expressions/functions.js';
import { Scope } from '../scope.js';
import { Stage } from '../stage.js';

export function planLimit(input: Plan, { limit, percent, offset }: QueryClauses, surroundings: Surroundings): Plan {
  if (!limit && !offset) return input;
  const skipped = countOf(offset, 'OFFSET', surroundings) ?? 0;
  if (limit && percent) {
    return {
      kind: 'limit',
      input: leadingShare(input, limit, skipped, surroundings),
      count: Infinity,
      offset: skipped,
    };
  }
  return { kind: 'limit', input, count: countOf(limit, 'LIMIT', surroundings) ?? Infinity, offset: skipped };
}

/** The skipped rows, and after them a percentage of all the rows, rounded down. */
function leadingShare(input: Plan, percentage: Expression, skipped: number, surroundings: Surroundings): Plan {
  const share = bindConstant(percentage, surroundings, 'LIMIT', DOUBLE);
  if (share.value === null) return input;
  if (!(Number(share.value) >= 0 && Number(share.value) <= 100)) {
    throw new OgiveError('bind', 'The percentage of a LIMIT must be from 0 to 100.', { at: percentage.at });
  }
  const { binder } = surroundings;
  const stage = new Stage(input);
  const context: Context = { ...plainContext(surroundings, 'LIMIT', Scope.EMPTY, stage), allows: ['window'] };
  const overAll = (name: string): Scalar => bind({ ...call(name, []), over: {} }, context);
  const position = applyFunction('-', [overAll('row_number'), constant(skipped, BIGINT)], binder);
  const reached = applyFunction('*', [position, constant(100, BIGINT)], binder);
  stage.filter(comparison('<=', reached, applyFunction('*', [overAll('count'), share], binder), binder));
  return stage.plan;
}

/** NULL is as if the clause were left out. */
export function countOf(
  expression: Expression | undefined,
  clause: string,
  surroundings: Surroundings,
): number | undefined {
  if (!expression) return undefined;
  const { value } = bindConstant(expression, surroundings, clause, BIGINT);
  if (value === null) return undefined;
  if (Number(value) >= 0) return Number(value);
  throw new OgiveError('bind', `${clause} cannot be negative.`, { at: expression.at });
}
