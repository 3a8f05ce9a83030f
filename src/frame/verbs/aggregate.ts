import { OgiveError } from '../../../grammar/errors.js';
import { outputName } from '../../../grammar/names.js';
import type { Expression, GroupingElement, SelectItem } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import { selectItems } from '../arguments.js';
import { requireDistinct, wholeNumber } from '../checks.js';
import { notPosition } from '../expression/operand.js';
import { broadcast } from '../expression/windows.js';
import { flattenCalls } from '../nested-calls.js';
import { binary, rowNumber } from '../nodes.js';
import type { Stage, Step } from '../stage.js';
import { filterRows } from './filter.js';
import { resolveItems } from './select.js';

export function aggregate(givenKeys: readonly SelectItem[], args: readonly unknown[]): Step {
  const given = selectItems('agg', args);
  return async (input) => {
    const keys = await resolveItems(givenKeys, input);
    const results = await resolveItems(given, input, namesOf(keys));
    const keyValues = keys.map(({ expression }) => expression);
    const { stage, items } = await flattenCalls(results, input, keyValues);
    return aggregateRows(stage, keys, items);
  };
}

export function namesOf(items: readonly SelectItem[]): string[] {
  return items.flatMap((item) => outputName(item) ?? []);
}

export function groupingBy(keys: readonly Expression[]): GroupingElement[] {
  return keys.map((key) => ({ kind: 'keys', keys: [notPosition(key)] }));
}

export function aggregateRows(input: Stage, keys: readonly SelectItem[], results: readonly SelectItem[]): Stage {
  const items = [...keys, ...results];
  if (items.length === 0) throw new OgiveError('bind', 'agg was given no columns.');
  requireDistinct('agg', namesOf(items));
  // Without keys there is still one group, so that a column outside an aggregate is an error and not a copy.
  const aggregates = results.some(({ expression }) => broadcast(expression, input.session.functions) !== expression);
  const whole: GroupingElement[] | undefined = aggregates ? undefined : [{ kind: 'keys', keys: [] }];
  const groupBy = keys.length > 0 ? groupingBy(keys.map(({ expression }) => expression)) : whole;
  return input.withQuery({ ...input.project(items), groupBy });
}

export function groupHead(givenKeys: readonly SelectItem[], count: number): Step {
  const most = valueExpression(wholeNumber('head', count, 0));
  return async (input) => {
    const partitionBy = (await resolveItems(givenKeys, input)).map(({ expression }) => expression);
    return filterRows(input, binary(rowNumber({ partitionBy }), '<=', most));
  };
}
