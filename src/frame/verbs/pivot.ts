import { call, column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Pivot } from '../../../grammar/tree.js';
import { checkOptions } from '../../session/options.js';
import { selectItems } from '../arguments.js';
import { columnName, columnNames, itemsOf, type OneOrMore } from '../checks.js';
import { keyNode, type Literal, type Operand, valueNode } from '../expression/operand.js';
import { ascending, item } from '../nodes.js';
import type { Step } from '../stage.js';
import { resolveItems } from './select.js';

export interface PivotOptions<Name extends string = string> {
  /** Each value of this gives a column. */
  readonly on: OneOrMore<Name | Operand>;
  /** The aggregate that fills the cells, or several by name. The default is the number of rows. */
  readonly using?: OneOrMore<Operand> | Readonly<Record<string, Operand>>;
  /** What a row stands for. By default it is all the columns that `on` and `using` do not read. */
  readonly groupBy?: OneOrMore<Name>;
  /** The values of `on` that get a column, in order. By default they all do. */
  readonly values?: readonly Literal[];
}

export function pivot(options: PivotOptions): Step {
  checkOptions(options, ['on', 'using', 'groupBy', 'values'], 'pivot');
  const keys = itemsOf(options.on).map((key) => keyNode('pivot', key));
  if (keys.length === 0) throw new OgiveError('bind', 'pivot needs the option "on".');
  if (options.values && keys.length > 1) {
    throw new OgiveError('bind', 'pivot takes "values" only with one "on" column.');
  }
  const values = options.values && itemsOf(options.values).map((value) => item(valueNode(value)));
  const on = keys.map((expression) => ({ expression, values }));
  const cells = selectItems('pivot', itemsOf(options.using));
  const groupBy =
    options.groupBy === undefined ? undefined : columnNames('groupBy', options.groupBy).map((name) => column(name));
  return async (input) =>
    input.withQuery({ kind: 'pivot', source: input.table(), on, using: await resolveItems(cells, input), groupBy });
}

export function crosstab(rows: unknown, columns: unknown): Step {
  const groupBy = [column(columnName('crosstab', rows))];
  const on: Pivot['on'] = [{ expression: keyNode('crosstab', columns) }];
  const using = [item(call('count', []))];
  return (input) =>
    input.withQuery({ kind: 'pivot', source: input.table(), on, using, groupBy, orderBy: ascending(groupBy) });
}
