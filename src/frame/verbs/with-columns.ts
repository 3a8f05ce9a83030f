import { OgiveError } from '../../../grammar/errors.js';
import { outputName } from '../../../grammar/names.js';
import { printExpression } from '../../../grammar/print.js';
import type { SelectItem } from '../../../grammar/tree.js';
import { selectItems } from '../arguments.js';
import { hasName, requireDistinct } from '../checks.js';
import { expandSelectors } from '../expression/selectors.js';
import { broadcast } from '../expression/windows.js';
import { flattenCalls } from '../nested-calls.js';
import { excluding, item, star } from '../nodes.js';
import type { Stage, Step } from '../stage.js';

export function withColumns(args: readonly unknown[]): Step {
  const given = selectItems('withColumns', args);
  return async (input) => {
    const items = await expandSelectors(given, input);
    const named = items.map((each) => item(each.expression, nameOf(each)));
    return setColumns(input, named);
  };
}

function nameOf(given: SelectItem): string {
  const name = outputName(given);
  if (name !== undefined) return name;
  throw new OgiveError('bind', `withColumns needs a name for ${printExpression(given.expression)}. Use as(name).`);
}

/** Replaces the columns that exist where they stand, and adds the others at the end. */
export async function setColumns(input: Stage, given: readonly SelectItem[]): Promise<Stage> {
  if (given.length === 0) return input;
  requireDistinct('withColumns', given.map(nameOf));
  const names = await input.names();
  const { stage, items, helpers } = await flattenCalls(given, input);
  const columns = items.map((each) => ({
    name: nameOf(each),
    value: broadcast(each.expression, input.session.functions),
  }));
  const replace = columns.filter(({ name }) => hasName(names, name));
  const added = columns.filter(({ name }) => !hasName(names, name));
  const kept = star({ ...excluding(helpers), ...(replace.length > 0 && { replace }) });
  return stage.withItems(
    [kept, ...added.map(({ name, value }) => item(value, name))],
    [...names, ...added.map(({ name }) => name)],
  );
}
