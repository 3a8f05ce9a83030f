// VALUES.
import { literal } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, Query } from '../../../grammar/tree.js';
import { newColumn, type Scalar } from '../../expression.js';
import type { Relation } from '../../plan.js';
import { ONE_ROW } from '../../plan-rewrite.js';
import { settled, unify } from '../casts.js';
import { bind, type Context, plainContext, type Surroundings, type Target } from '../context.js';
import { collatedLike } from '../expressions/collation.js';
import { project, storedAs } from './projection.js';

export function bindValues(
  { rows: written }: Extract<Query, { kind: 'values' }>,
  surroundings: Surroundings,
  given?: readonly Target[],
): Relation {
  const context = plainContext(surroundings, 'VALUES');
  const { binder, stage } = context;
  const width = written[0].length;
  const uneven = written.find((row) => row.length !== width);
  if (uneven) {
    const message = `The rows of VALUES must be equally long, but have ${width} and ${uneven.length} values.`;
    throw new OgiveError('bind', message, { at: uneven[0]?.at });
  }
  const targets = given?.length === width ? given : undefined;
  const byColumn = written[0].map((first, index) => {
    if (targets) return written.map((row) => bindStored(row[index], targets[index], context));
    const values = written.map((row) =>
      bind(given && row[index].kind === 'default' ? literal(null) : row[index], context),
    );
    return unify(values, binder.environment, { place: 'a column of VALUES', at: first.at });
  });
  const columns = byColumn.map((values, index) => collatedLike(newColumn(`col${index}`, values[0].type), values));
  const rows = written.map((_, row) => byColumn.map((values) => settled(values[row])));
  if (!stage.hasPending) return { plan: { kind: 'values', columns, rows }, columns };
  const inputs = rows.map((row) => {
    stage.plan = ONE_ROW;
    const outputs = stage.prepare(row).map((value) => ({ name: 'value', value }));
    return project(stage.plan, outputs);
  });
  return { plan: { kind: 'union', inputs, columns }, columns };
}

function bindStored(expression: Expression, target: Target, context: Context): Scalar {
  const value = expression.kind === 'default' ? (target.default ?? literal(null)) : expression;
  return storedAs(bind(value, context), target.type, context.binder);
}
