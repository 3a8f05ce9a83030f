// WITH and WITH RECURSIVE.
import { hasClauses } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { CommonTable, QueryClauses, SetOperation } from '../../../grammar/tree.js';
import type { Plan, Relation } from '../../plan.js';
import { columnLike, newRelationId } from '../../plan-rewrite.js';
import { listOf, type SqlType, sameType } from '../../types.js';
import type { CommonRelation, Surroundings } from '../context.js';
import { renamed } from '../scope.js';
import { withTypes } from './projection.js';
import { combine, requireEqualWidths } from './set-operations.js';

/** Binds a query's body with these tables in sight. */
export function bindWith(
  { recursive, tables }: NonNullable<QueryClauses['with']>,
  outside: Surroundings,
  bindBody: (surroundings: Surroundings) => Relation,
): Relation {
  let surroundings = outside;
  const defined = new Map<string, Readonly<{ id: number; definition: Relation }>>();
  for (const table of tables) {
    const name = table.name.toLowerCase();
    if (defined.has(name)) throw new OgiveError('bind', `WITH defines "${table.name}" twice.`, { at: table.at });
    const definition = bindDefinition(table, recursive, surroundings);
    const id = newRelationId();
    const columns = renamed(definition.columns, table.columns?.slice(0, definition.columns.length), table.name);
    defined.set(name, { id, definition });
    const common = { id, name, columns, definition, previous: surroundings.common, used: false };
    surroundings = { ...surroundings, common };
  }
  const { plan, columns } = bindBody(surroundings);
  const wrapped = [...defined.values()].reduceRight(
    (input: Plan, table): Plan => ({ kind: 'materialize', ...table, input }),
    plan,
  );
  return { plan: wrapped, columns };
}

function bindDefinition(table: CommonTable, recursive: boolean, surroundings: Surroundings): Relation {
  const { query } = table;
  if (!recursive || query.kind !== 'setOperation' || query.operator !== 'union' || query.byName) {
    return surroundings.binder.query(query, surroundings);
  }
  if (query.with) {
    const inner = { ...table, query: { ...query, with: undefined } };
    return bindWith(query.with, surroundings, (within) => bindDefinition(inner, recursive, within));
  }
  const relation = bindRecursive(table, query, surroundings);
  if (!hasClauses(query)) return relation;
  if (relation.plan.kind !== 'recursive') return surroundings.binder.query(query, surroundings);
  throw new OgiveError('bind', 'A recursive query cannot have ORDER BY, LIMIT or OFFSET of its own.', { at: table.at });
}

/** The columns have the first part's types, unless the step needs wider ones: then it is bound again with those. */
function bindRecursive(table: CommonTable, query: SetOperation, surroundings: Surroundings): Relation {
  const { binder, common: previous } = surroundings;
  const anchor = binder.query(query.left, surroundings);
  const id = newRelationId();
  let columns = renamed(anchor.columns, table.columns?.slice(0, anchor.columns.length), table.name).map(columnLike);
  for (let attempt = 0; ; attempt++) {
    const common: CommonRelation = { id, name: table.name.toLowerCase(), columns, previous, used: false };
    const step = binder.query(query.right, { ...surroundings, common });
    if (!common.used) return combine(query, [anchor, step], binder);
    requireEqualWidths([anchor, step], query);
    const types = columns.map(({ type }, index) => widened(type, step.columns[index].type));
    if (attempt > columns.length || columns.every(({ type }, index) => sameType(type, types[index]))) {
      const kept = columns.map(({ type }) => type);
      const [first, next] = [withTypes(anchor, kept, binder), withTypes(step, kept, binder)];
      return { plan: { kind: 'recursive', id, anchor: first, step: next, distinct: !query.all, columns }, columns };
    }
    columns = columns.map((column, index) => ({ ...column, type: types[index] }));
  }
}

/** Integer arithmetic gives BIGINT, and a bare NULL has no type of its own. */
function widened(first: SqlType, step: SqlType): SqlType {
  if (first.kind === 'list' && step.kind === 'list') return listOf(widened(first.element, step.element));
  return first.kind === 'null' || (first.kind === 'integer' && step.kind === 'bigint') ? step : first;
}
