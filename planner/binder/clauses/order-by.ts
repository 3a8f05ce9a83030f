// ORDER BY.
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, OrderItem } from '../../../grammar/tree.js';
import { type Scalar, scalarKey } from '../../expression.js';
import type { SortKey } from '../../plan.js';
import { bind, type Context } from '../context.js';
import { collate } from '../expressions/collation.js';
import { sortKeyOf } from '../expressions/sort-keys.js';
import { type Output, outputByNumber } from './select-list.js';
import { expandExpression } from './star.js';

export function bindOrderBy(items: readonly OrderItem[], outputs: readonly Output[], context: Context): SortKey[] {
  return items.flatMap((item) => {
    const { expression } = item;
    refuseText(expression);
    const isAll = expression.kind === 'star' && !expression.qualifier && !expression.exclude;
    const values = isAll
      ? outputs.map(({ value }) => value)
      : expandExpression(expression, context).map((key) => bindOutputOrExpression(key, outputs, context));
    return values.map((value) => sortKeyOf(value, item, context.binder));
  });
}

/** `ORDER BY 'name'` and `ORDER BY ?` look as if they sorted, but are the same for every row. */
function refuseText(key: Expression): void {
  const isText = key.kind === 'literal' && typeof key.value === 'string';
  if (!isText && key.kind !== 'parameter' && key.kind !== 'value') return;
  const advice = isText ? 'A name goes in double quotes.' : 'A parameter cannot name a column.';
  throw new OgiveError('bind', `ORDER BY a constant would sort nothing. ${advice}`, { at: key.at });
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
