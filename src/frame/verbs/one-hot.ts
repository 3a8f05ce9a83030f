import { cast, column, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, SelectItem } from '../../../grammar/tree.js';
import type { Field } from '../../../planner/types.js';
import { checkOptions } from '../../session/options.js';
import { columnNames, hasName, itemsOf, requireColumns } from '../checks.js';
import { valueNode } from '../expression/operand.js';
import { ascending, binary, derived, isNull, item } from '../nodes.js';
import type { Stage, Step } from '../stage.js';
import { filterRows } from './filter.js';

export interface OneHotOptions {
  /** The values that get a column. By default they are an ENUM's labels, or the values that occur, in order. */
  readonly values?: readonly (string | number | boolean)[];
  /** Leaves out the first value, so that the columns can go in a model with an intercept. */
  readonly dropFirst?: boolean;
}

/** More is nearly always a column of identifiers, given by mistake. */
const MOST_VALUES = 10_000;

export function oneHot(given: unknown, options: OneHotOptions): Step {
  const wanted = columnNames('oneHot', given);
  checkOptions(options, ['values', 'dropFirst'], 'oneHot');
  const listed = options.values && itemsOf(options.values);
  const first = options.dropFirst ? 1 : 0;
  return async (input) => {
    const fields = await input.fields();
    requireColumns(wanted, await input.names());
    const items: SelectItem[] = [];
    for (const field of fields) {
      if (hasName(wanted, field.name)) {
        const values = listed ?? (await valuesOf(field, input));
        items.push(...values.slice(first).map((value) => indicator(field, value)));
      } else {
        items.push(item(column(field.name)));
      }
    }
    if (items.length === 0) throw new OgiveError('bind', 'oneHot would leave no columns: it found no values.');
    return input.withItems(items);
  };
}

function indicator({ name }: Field, value: string | number | boolean): SelectItem {
  const matches = binary(column(name), 'is not distinct from', valueNode(value));
  return item(cast(matches, namedType('INTEGER')), `${name}_${value}`);
}

async function valuesOf({ name, type }: Field, input: Stage): Promise<readonly string[]> {
  if (type.kind === 'enum') return type.labels;
  const value: Expression = column(name);
  const present = filterRows(input, isNull(value, true)).select();
  const sorted = { ...present, distinct: true, items: [item(value)], orderBy: ascending([value]) };
  const labels = input.withQuery({
    kind: 'select',
    items: [item(cast(value, namedType('VARCHAR')))],
    from: derived({ ...sorted, limit: valueNode(MOST_VALUES + 1) }),
  });
  const rows = await input.session.values(await labels.finish());
  if (rows.length > MOST_VALUES) throw new OgiveError('limit', `oneHot: "${name}" has over ${MOST_VALUES} values.`);
  return rows.map(([label]) => label as string);
}
