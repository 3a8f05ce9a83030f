// One SELECT, from its FROM clause to QUALIFY.
import { aggregate, peerWindow, roundedAggregate, totalOrder, windowCall } from './calls.js';
import { condition, expression, keyExpression, link, someType } from './expressions.js';
import { type Column, direction, distinctColumns, listed, plain, type Query, type Scope } from './scope.js';
import { limited } from './sorting.js';
import { source } from './sources.js';
import type { Type } from './values.js';

/** A query up to some clause, and what the next clause can see. */
interface Stage {
  readonly sql: string;
  readonly scope: Scope;
  /** Expressions that the select list should show. */
  readonly featured: readonly Column[];
  /** Makes a select item whose last digits may vary. */
  readonly rounded?: () => string;
}

function filteredSource(outerScope: Scope): Stage {
  const { choices, outer } = outerScope;
  const { sql, hidden = [], filters = [], ...shape } = source(outerScope);
  const scope = { ...outerScope, key: undefined, ...shape };
  const visible = { ...scope, columns: [...scope.columns, ...hidden] };
  const conjuncts = [
    ...filters,
    choices.maybe(outer.length > 0 ? 0.8 : 0, () => link(scope, visible.columns, outer)),
    choices.maybe(0.35, () => condition(visible, 2)),
    choices.maybe(0.07, () => condition(visible, 0)),
  ].filter((part) => part !== undefined);
  const where = conjuncts.length > 0 ? ` WHERE ${conjuncts.join(' AND ')}` : '';
  return { sql: `FROM ${sql}${where}`, scope, featured: [] };
}

function groupingSets({ choices }: Scope, keys: readonly Column[]) {
  const subset = () => `(${listed(keys.filter(() => choices.chance(0.5)))})`;
  return choices.oneOf([
    [1, () => `ROLLUP (${listed(keys)})`],
    [1, () => `CUBE (${listed(keys)})`],
    [1, () => `GROUPING SETS ((${listed(keys)}), ${choices.some(1, 2, subset).join(', ')})`],
  ]);
}

function grouped({ sql, scope }: Stage, types: readonly Type[] | undefined, mostKeys: number): Stage {
  const { choices } = scope;
  const keys = distinctColumns(choices.some(Math.min(1, mostKeys), mostKeys, () => keyExpression(scope)));
  const canHaveSets = keys.length > 0 && keys.every(({ computed }) => !computed) && scope.outer.length === 0;
  const sets = choices.maybe(canHaveSets ? 0.2 : 0, () => groupingSets(scope, keys));
  const calls = choices.each(types ?? choices.some(1, 3, () => someType(scope)), (type) => aggregate(scope, type));
  if (sets) calls.push({ sql: `grouping(${listed(keys)})`, type: 'int', computed: true });
  const after: Scope = {
    ...scope,
    columns: [...keys, ...calls],
    key: sets ? undefined : keys,
    ordered: keys.length === 0,
    rows: keys.length === 0 ? 1 : sets ? (scope.rows + 1) * 4 : scope.rows,
  };
  const groupBy = keys.length > 0 ? ` GROUP BY ${sets ?? listed(keys)}` : '';
  const having = choices.maybe(0.2, () => ` HAVING ${condition(after, 1)}`) ?? '';
  const rounded = () => roundedAggregate(scope);
  return { sql: sql + groupBy + having, scope: after, featured: [...calls, ...keys], rounded };
}

function windowed({ sql, scope }: Stage, types: readonly Type[] | undefined): Stage {
  const { choices } = scope;
  const calls = choices.some(1, 2, (index) => windowCall(scope, types?.[index]));
  const qualify = choices.maybe(0.25, () => {
    const test = `${windowCall(scope, 'int').sql} ${choices.pick(['<=', '=', '<', '>'])} ${choices.pick([1, 2, 3])}`;
    return ` QUALIFY ${test}`;
  });
  const after = { ...scope, columns: [...scope.columns, ...calls] };
  const rounded = () => roundedAggregate(scope, peerWindow(plain(scope)));
  return { sql: sql + (qualify ?? ''), scope: after, featured: calls, rounded };
}

function selectList({ scope, featured }: Stage, types: readonly Type[] | undefined): Column[] {
  const { choices } = scope;
  const item = (type: Type) => ({ type, sql: expression(scope, type, 2) });
  if (!types) return [...featured, ...choices.some(featured.length > 0 ? 0 : 1, 3, () => item(someType(scope)))];
  return choices.each(types, (type, index) => (featured[index]?.type === type ? featured[index] : item(type)));
}

function named(items: readonly { sql: string }[]) {
  return items.map(({ sql }, index) => `${sql} AS c${index}`).join(', ');
}

function stages(scope: Scope, types: readonly Type[] | undefined, groupChance: number) {
  const { choices } = scope;
  const rows = filteredSource(scope);
  const keyCounts = scope.avoidsTotals && scope.outer.length > 0 ? [1, 2] : [1, 0, 2, 3];
  const groups = choices.maybe(groupChance, () => grouped(rows, types, choices.pick(keyCounts))) ?? rows;
  const isOneRow = groups !== rows && groups.scope.key?.length === 0;
  return choices.maybe(isOneRow ? 0 : 0.2, () => windowed(groups, types)) ?? groups;
}

export function select(scope: Scope, types?: readonly Type[]): Query {
  const { choices } = scope;
  const isDistinct = choices.chance(0.13);
  const avoidsTotals = scope.avoidsTotals || isDistinct;
  const stage = stages({ ...scope, avoidsTotals }, types, scope.room > 10_000 ? 0.5 : 0.27);
  const { key, rows, ordered } = stage.scope;
  const shown = selectList(stage, types);
  const keyItems = choices.maybe(key && !types ? 0.5 : 0, () => key);
  const items = [...shown, ...(keyItems ?? [])];
  const shape = { types: items.map(({ type }) => type), rows, key: keyItems?.map((_, index) => shown.length + index) };
  const body = `${named(items)} ${stage.sql}`;
  const firstOfEach = () => {
    const order = items.map((_, index) => `c${index}${direction(choices)}`).join(', ');
    return `SELECT * FROM (SELECT DISTINCT ON (c0) ${body} ORDER BY ${order})`;
  };
  const topRows = () =>
    `SELECT * FROM (SELECT ${body} ORDER BY ${totalOrder(stage.scope)} LIMIT ${choices.pick([1, 3, 10, 9000])})`;
  return choices.oneOf<Query>([
    [!isDistinct && 12, () => ({ ...shape, sql: `SELECT ${body}`, ordered })],
    [isDistinct && 4, () => ({ ...shape, sql: `SELECT DISTINCT ${body}`, ordered: false })],
    [!isDistinct && !!key?.length, () => ({ ...shape, sql: topRows(), ordered: true })],
    [isDistinct, () => ({ ...shape, sql: firstOfEach(), ordered: false })],
  ]);
}

/** A whole statement whose last column is an average or the like. */
export function roundedSelect(scope: Scope): Query {
  const stage = stages(scope, undefined, 0.8);
  const items = selectList(stage, undefined);
  const last = { sql: stage.rounded?.() ?? `${expression(stage.scope, 'decimal', 1)} / 3`, type: 'double' as const };
  const types = [...items, last].map(({ type }) => type);
  return { sql: `SELECT ${named([...items, last])} ${stage.sql}`, types, rows: stage.scope.rows, ordered: false };
}

/** A query of one column and at most one row. */
export function scalarSubquery(scope: Scope, type: Type): string {
  const total = () => {
    const stage = grouped(filteredSource(scope), [type], 0);
    return `SELECT ${stage.featured[0].sql} ${stage.sql}`;
  };
  return scope.choices.oneOf([
    [3, total],
    [1.5, () => limited(scope, select(scope, [type]), 1).sql],
    [0.3, () => `SELECT ${expression(scope, type, 1)}`],
  ]);
}
