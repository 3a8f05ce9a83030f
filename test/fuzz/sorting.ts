// ORDER BY and LIMIT around a query.
import { canUseInputOrder, direction, type Query, type Scope } from './scope.js';

/** Sorts by every column, or by only some of them where Ogive's stable sort settles the ties. */
export function sorted(scope: Scope, input: Query): Query {
  const { choices } = scope;
  const first = choices.below(input.types.length);
  const keys = choices.each(
    input.types,
    (_, index) => `${1 + ((first + index) % input.types.length)}${direction(choices)}`,
  );
  if (!canUseInputOrder({ ...scope, ordered: input.ordered }))
    return { ...input, sql: `${input.sql} ORDER BY ${keys.join(', ')}`, sorted: true, ordered: true };
  scope.statement.usesInputOrder = true;
  return { ...input, sql: input.sql + choices.pick([` ORDER BY ${keys[0]}`, '']) };
}

export function limited(scope: Scope, input: Query, count: number): Query {
  const whole = sorted(scope, input);
  const offset = scope.choices.maybe(0.3, () => ` OFFSET ${scope.choices.pick([1, 2, 5])}`) ?? '';
  return { ...whole, sql: `${whole.sql} LIMIT ${count}${offset}`, rows: Math.min(count, input.rows) };
}
