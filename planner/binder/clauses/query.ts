// Binds a query of any kind.
import { outputName } from '../../../grammar/names.js';
import { printExpression } from '../../../grammar/print.js';
import type { Query } from '../../../grammar/tree.js';
import type { Relation } from '../../plan.js';
import { plainContext, type Surroundings, type Target } from '../context.js';
import { entryOf, Scope, withUniqueNames } from '../scope.js';
import { Stage } from '../stage.js';
import { resolvedName } from '../syntax.js';
import { bindDescribe, bindShowTables, bindSummarize } from './describe.js';
import { planLimit } from './limit.js';
import { bindOrderBy } from './order-by.js';
import { bindPivot } from './pivot.js';
import { withTypes } from './projection.js';
import { bindSelect } from './select.js';
import { bindSetOperation } from './set-operations.js';
import { bindUnpivot } from './unpivot.js';
import { bindValues } from './values.js';
import { bindWith } from './with.js';

export function bindAnyQuery(query: Query, surroundings: Surroundings, targets?: readonly Target[]): Relation {
  const relation = query.with
    ? bindWith(query.with, surroundings, (within) => bindWithoutWith(query, within, targets))
    : bindWithoutWith(query, surroundings, targets);
  if (targets?.length !== relation.columns.length) return relation;
  const types = targets.map(({ type }) => type);
  return withTypes(relation, types, surroundings.binder);
}

function bindWithoutWith(query: Query, surroundings: Surroundings, targets?: readonly Target[]): Relation {
  if (query.kind === 'select') return bindSelect(query, surroundings, targets);
  const { plan, columns } = sorted(bindBody(query, surroundings, targets), query, surroundings);
  return { plan: planLimit(plan, query, surroundings), columns };
}

function bindBody(
  query: Exclude<Query, { kind: 'select' }>,
  surroundings: Surroundings,
  targets?: readonly Target[],
): Relation {
  switch (query.kind) {
    case 'values':
      return bindValues(query, surroundings, targets);
    case 'setOperation':
      return bindSetOperation(query, surroundings);
    case 'pivot':
      return bindPivot(query, surroundings);
    case 'unpivot':
      return bindUnpivot(query, surroundings);
    case 'describe':
      return bindDescribe(query.query, surroundings);
    case 'summarize':
      return bindSummarize(query.query, surroundings);
    case 'showTables':
      return bindShowTables(query, surroundings);
  }
}

/** ORDER BY over a finished result. After a set operation a key may be spelt as in the select list of any part. */
function sorted(relation: Relation, query: Query, surroundings: Surroundings): Relation {
  if (!query.orderBy) return relation;
  const { columns } = relation;
  const stage = new Stage(relation.plan);
  const scope = new Scope(withUniqueNames(columns).map((column) => entryOf(column)));
  const spellings = spellingsOf(query, columns.length);
  const items = query.orderBy.map((item) => {
    const { expression } = item;
    const isNamed =
      expression.kind === 'column' && expression.path.length === 1 && scope.find(expression.path[0], undefined);
    const position =
      isNamed || expression.kind === 'number' ? undefined : spellings.get(printExpression(expression).toLowerCase());
    return position === undefined ? item : { ...item, expression: resolvedName(columns[position]) };
  });
  const outputs = columns.map((value) => ({ name: value.name, value }));
  const keys = stage.prepareValues(bindOrderBy(items, outputs, plainContext(surroundings, 'ORDER BY', scope, stage)));
  return { plan: { kind: 'sort', input: stage.plan, keys }, columns };
}

function spellingsOf(query: Query, width: number): Map<string, number> {
  const spellings = new Map<string, number>();
  const parts = [query];
  for (const part of parts) {
    if (part.kind === 'setOperation' && !part.byName) parts.push(part.right, part.left);
    if (part.kind !== 'select' || part.items.length !== width) continue;
    for (const [position, item] of part.items.entries()) {
      const { expression } = item;
      if (expression.kind !== 'star') spellings.set(printExpression(expression).toLowerCase(), position);
      const name = outputName(item);
      if (name) spellings.set(name.toLowerCase(), position);
    }
  }
  return spellings;
}
