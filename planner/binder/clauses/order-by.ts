// ORDER BY, LIMIT and OFFSET.
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, OrderItem, QueryClauses } from '../../../grammar/tree.js';
import { type Scalar, scalarKey } from '../../expression.js';
import type { Plan, SortKey } from '../../plan.js';
import { BIGINT } from '../../types.js';
import { bind, type Context, type Surroundings } from '../context.js';
import { collate } from '../expressions/collation.js';
import { bindConstant } from '../expressions/constants.js';
import { sortKeyOf } from '../expressions/sort-keys.js';
import { type Output, outputByNumber } from './select-list.js';
import { expandExpression } from './star.js';

export function bindOrderBy(items: readonly OrderItem[], outputs: readonly Output[], context: Context): SortKey[] {
  return items.flatMap((item) => {
    const { expression } = item;
    const isAll = expression.kind === 'star' && !expression.qualifier && !expression.exclude;
    const values = isAll
      ? outputs.map(({ value }) => value)
      : expandExpression(expression, context).map((key) => bindOutputOrExpression(key, outputs, context));
    return values.map((value) => sortKeyOf(value, item, context.binder));
  });
}

/** A number or a bare name is first of all a column of the result. */
export function bindOutputOrExpression(expression: Expression, outputs: readonly Output[], context: Context): Scalar {
  if (expression.kind === 'collate') {
    const operand = bindOutputOrExpression(expression.operand, outputs, context);
    return collate(operand, expression.collation, context.binder, expression.at);
  }
  const output = outputByNumber(expression, outputs, context.place) ?? outputByName(expression, outputs);
  return output?.value ?? bind(expression, context);
}

function outputByName(expression: Expression, outputs: readonly Output[]): Output | undefined {
  if (expression.kind !== 'column' || expression.path.length > 1 || 'bound' in expression) return undefined;
  const key = expression.path[0].toLowerCase();
  const named = outputs.filter(({ name }) => name.toLowerCase() === key);
  const agree = named.every(({ value }) => scalarKey(value) === scalarKey(named[0].value));
  return named.findLast(({ aliased }) => aliased) ?? (agree ? named[0] : undefined);
}

export function planLimit(input: Plan, { limit, offset }: QueryClauses, surroundings: Surroundings): Plan {
  if (!limit && !offset) return input;
  const count = countOf(limit, 'LIMIT', surroundings) ?? Infinity;
  return { kind: 'limit', input, count, offset: countOf(offset, 'OFFSET', surroundings) ?? 0 };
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
