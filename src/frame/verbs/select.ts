import { OgiveError } from '../../../grammar/errors.js';
import type { SelectItem } from '../../../grammar/tree.js';
import { selectItems } from '../arguments.js';
import { expandSelectors } from '../expression/selectors.js';
import { withDefaultWindows } from '../expression/windows.js';
import { flattenCalls } from '../nested-calls.js';
import type { Stage, Step } from '../stage.js';

export function select(args: readonly unknown[]): Step {
  const given = selectItems('select', args);
  return async (input) => {
    const items = await resolveItems(given, input);
    if (items.length === 0) throw new OgiveError('bind', 'select was given no columns.');
    const { stage, items: flat } = await flattenCalls(items, input);
    return stage.withItems(flat);
  };
}

/** Items as the binder takes them: selectors are expanded, and window functions have windows. */
export async function resolveItems(
  items: readonly SelectItem[],
  input: Stage,
  skipped: readonly string[] = [],
): Promise<SelectItem[]> {
  const { functions } = input.session;
  const expanded = await expandSelectors(items, input, skipped);
  return expanded.map((item) => ({ ...item, expression: withDefaultWindows(item.expression, functions) }));
}
