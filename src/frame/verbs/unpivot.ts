import { column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { checkOptions } from '../../session/options.js';
import { namesFrom } from '../arguments.js';
import { columnName, itemsOf } from '../checks.js';
import { item } from '../nodes.js';
import type { Step } from '../stage.js';

export interface UnpivotOptions<On = unknown, Name extends string = string, Value extends string = string> {
  /** The columns to stack: names or a selector. */
  readonly on: On;
  /** The column for their names. The default is `name`. */
  readonly name?: Name;
  /** The column for their values. The default is `value`. */
  readonly value?: Value;
  /** Keeps the rows whose value is NULL. */
  readonly includeNulls?: boolean;
}

export function unpivot(options: UnpivotOptions): Step {
  checkOptions(options, ['on', 'name', 'value', 'includeNulls'], 'unpivot');
  const findNames = namesFrom('unpivot', itemsOf(options.on));
  const nameColumn = columnName('unpivot', options.name ?? 'name');
  const valueColumns = [columnName('unpivot', options.value ?? 'value')];
  const includeNulls = Boolean(options.includeNulls);
  return async (input) => {
    const on = (await findNames(input)).map((name) => item(column(name)));
    if (on.length === 0) throw new OgiveError('bind', 'unpivot needs at least one column in "on".');
    return input.withQuery({ kind: 'unpivot', source: input.table(), on, nameColumn, valueColumns, includeNulls });
  };
}
