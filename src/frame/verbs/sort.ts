import { hasClauses } from '../../../grammar/build.js';
import { outputName, sameName } from '../../../grammar/names.js';
import type { OrderItem, Query } from '../../../grammar/tree.js';
import { flatArguments } from '../arguments.js';
import { orderItems } from '../expression/operand.js';
import { expandSelectors } from '../expression/selectors.js';
import { broadcast } from '../expression/windows.js';
import { item } from '../nodes.js';
import type { Stage, Step } from '../stage.js';

export function sort(args: readonly unknown[]): Step {
  const given = orderItems('sort', flatArguments(args));
  return async (input) => {
    const keys: OrderItem[] = [];
    for (const key of given) {
      for (const { expression } of await expandSelectors([item(key.expression)], input)) {
        keys.push({ ...key, expression: broadcast(expression, input.session.functions) });
      }
    }
    return sortRows(input, keys);
  };
}

export function sortRows(input: Stage, orderBy: readonly OrderItem[]): Stage {
  if (orderBy.length === 0) return input;
  const joinsQuery = !hasClauses(input.query) && orderBy.every((key) => isOutputOf(input.query, key));
  return input.withRows({ ...(joinsQuery ? input.query : input.select()), orderBy });
}

/** A query's own ORDER BY also sees the columns that it reads, so it is used only for a key that is plainly its output. */
function isOutputOf(query: Query, { expression }: OrderItem): boolean {
  if (query.kind !== 'select' || query.distinctOn || expression.kind !== 'column' || expression.path.length > 1) {
    return false;
  }
  const names = query.items.map(outputName);
  return !names.includes(undefined) && names.filter((name) => sameName(name!, expression.path[0])).length === 1;
}
