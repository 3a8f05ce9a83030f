import { call, column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { selectItems } from '../arguments.js';
import { hasName } from '../checks.js';
import { ascending, item } from '../nodes.js';
import type { Step } from '../stage.js';
import { aggregateRows, namesOf } from './aggregate.js';
import { resolveItems } from './select.js';
import { sortRows } from './sort.js';

export function valueCounts(args: readonly unknown[]): Step {
  const given = selectItems('valueCounts', args);
  if (given.length === 0) throw new OgiveError('bind', 'valueCounts was given no columns.');
  return async (input) => {
    const keys = await resolveItems(given, input);
    const named = namesOf(keys);
    const count = hasName(named, 'count') ? 'count_1' : 'count';
    const counted = aggregateRows(input, keys, [item(call('count', []), count)]);
    const names = named.length === keys.length ? named : (await counted.names()).slice(0, -1);
    const ties = ascending(names.map((name) => column(name)));
    return sortRows(counted, [{ expression: column(count), descending: true }, ...ties]);
  };
}
