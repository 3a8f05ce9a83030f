import { OgiveError } from '../../../grammar/errors.js';
import type { Expression } from '../../../grammar/tree.js';
import { flatArguments } from '../arguments.js';
import { badArgument } from '../checks.js';
import { columnNode, Operand } from '../expression/operand.js';
import { expandSelectors } from '../expression/selectors.js';
import { broadcast, hasWindow } from '../expression/windows.js';
import { flattenCalls, withoutHelpers } from '../nested-calls.js';
import { item, logical } from '../nodes.js';
import type { Stage, Step } from '../stage.js';

export function filter(args: readonly unknown[]): Step {
  const given = flatArguments(args).map((condition) => item(conditionNode('filter', condition)));
  return async (input) => {
    const { stage, items, helpers } = await flattenCalls(await expandSelectors(given, input), input);
    const conditions = items.map(({ expression }) => expression);
    return conditions.length === 0 ? input : withoutHelpers(filterRows(stage, logical('and', conditions)), helpers);
  };
}

export function conditionNode(user: string, given: unknown): Expression {
  if (typeof given === 'string' || given instanceof Operand) return columnNode(given);
  if (typeof given !== 'boolean') throw badArgument(user, 'an expression', given);
  throw new OgiveError(
    'type',
    `${user} takes an expression, not a JavaScript test: write c.age.eq(18) for c.age === 18.`,
  );
}

/** WHERE, or QUALIFY for a condition that looks at other rows. */
export function filterRows(input: Stage, given: Expression): Stage {
  const { functions } = input.session;
  const condition = broadcast(given, functions);
  const select = input.select();
  if (hasWindow(condition, functions)) return input.withRows({ ...select, qualify: condition });
  return input.withRows({ ...select, where: select.where ? logical('and', [select.where, condition]) : condition });
}
