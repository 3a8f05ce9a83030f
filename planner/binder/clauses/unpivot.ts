// UNPIVOT: the names and the values are put in lists, and unnested side by side.
import { OgiveError } from '../../../grammar/errors.js';
import type { Unpivot } from '../../../grammar/tree.js';
import { and, columnsRead, constant, idsOf, isNull, newColumn, not, type Scalar } from '../../expression.js';
import type { Assignment, Plan, Relation } from '../../plan.js';
import { VARCHAR } from '../../types.js';
import { unify } from '../casts.js';
import { bindAll, type Context, plainContext, type Surroundings } from '../context.js';
import { listOfScalars } from '../expressions/functions.js';
import { Stage } from '../stage.js';
import { bindFrom } from './from.js';
import { project } from './projection.js';
import { nameOf } from './select-list.js';
import { type ExpandedItem, expandItem } from './star.js';

/** One row to be made from each row of the source. */
type Entry = Readonly<{ label: string; values: readonly Scalar[] }>;

export function bindUnpivot(query: Unpivot, surroundings: Surroundings): Relation {
  const { binder } = surroundings;
  const { at } = query;
  const { plan: input, scope } = bindFrom(query.source, surroundings);
  const stage = new Stage(input);
  const context = plainContext(surroundings, 'UNPIVOT', scope, stage);
  const entries = query.on.flatMap((item) => expandItem(item, context)).map((item) => entryOf(item, query, context));
  if (entries.length === 0) throw new OgiveError('bind', 'UNPIVOT needs columns to stack.', { at });
  const used = idsOf(columnsRead(entries.flatMap(({ values }) => values)));

  const stack = (name: string, given: readonly Scalar[]): Assignment => {
    const items = stage.prepare(unify(given, binder.environment, { place: 'UNPIVOT', at }));
    return { column: newColumn(name, items[0].type), value: listOfScalars(items, binder) };
  };
  const labelValues = entries.map(({ label }) => constant(label, VARCHAR));
  const labels = stack(query.nameColumn, labelValues);
  const values = query.valueColumns.map((name, index) => {
    const cells = entries.map((entry) => entry.values[index]);
    return stack(name, cells);
  });
  const stacked: Plan = { kind: 'unnest', input: stage.plan, lists: [labels, ...values] };
  const condition = and(values.map(({ column }) => not(isNull(column))));
  const plan: Plan = query.includeNulls ? stacked : { kind: 'filter', input: stacked, condition };
  const kept = scope.visible().filter(({ column }) => !used.has(column.id));
  const outputs = [...kept, labels, ...values].map(({ column }) => ({ name: column.name, value: column }));
  return project(plan, outputs);
}

function entryOf({ expression, alias, name }: ExpandedItem, { valueColumns }: Unpivot, context: Context): Entry {
  const parts = expression.kind === 'row' ? expression.items : [expression];
  if (parts.length !== valueColumns.length) {
    const message = `UNPIVOT names ${valueColumns.length} value columns, but this entry has ${parts.length}.`;
    throw new OgiveError('bind', message, { at: expression.at });
  }
  const values = bindAll(parts, context);
  const names = values.map((value, index) => columnsRead([value])[0]?.name ?? nameOf(parts[index]));
  return { label: alias ?? name ?? names.join('_'), values };
}
