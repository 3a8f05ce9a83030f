// FROM clauses: tables, subqueries and joins, kept small enough to run without the optimizer.
import { condition, constant, link } from './expressions.js';
import { type Column, inner, type Named, newAlias, type Query, type Scope } from './scope.js';
import { TYPES } from './values.js';

export interface Source {
  readonly sql: string;
  readonly columns: readonly Column[];
  /** Columns for WHERE alone. Showing them would reveal the order of a LEFT JOIN's matches, which is not promised. */
  readonly hidden?: readonly Column[];
  /** Conditions of joins that belong in WHERE. */
  readonly filters?: readonly string[];
  readonly key?: readonly Column[];
  readonly ordered: boolean;
  readonly rows: number;
}

export function source(scope: Scope): Source {
  const { choices } = scope;
  let joined = single(scope);
  choices.maybe(0.45, () =>
    choices.some(1, choices.pick([1, 1, 2, 4]), () => {
      joined = join(scope, joined);
    }),
  );
  return joined;
}

function single(scope: Scope): Source {
  const { choices } = scope;
  return choices.oneOf([
    [12, () => table(scope)],
    [scope.depth > 0 && 4, () => derived(scope, scope.statement.query({ ...scope, depth: scope.depth - 1 }))],
    [scope.outer.length === 0 && 0.6, () => derived(scope, withoutOn(scope))],
    [0.4, () => derived(scope, values(scope))],
    [0.2, () => derived(scope, { sql: 'FROM range(4)', types: ['int'], rows: 4, ordered: true, key: [0] })],
  ]);
}

function table(scope: Scope): Source {
  const fitting = scope.tables.filter(({ rows }) => rows <= scope.room);
  const smallest = scope.tables.reduce((a: Named, b) => (b.rows > 0 && b.rows < a.rows ? b : a));
  // The earlier ones, which are CTEs and the larger tables, come up more often.
  const named = scope.choices.pick(fitting.length > 0 ? [...fitting.slice(0, 2), fitting[0], ...fitting] : [smallest]);
  const alias = newAlias(scope, 'r');
  const id: Column[] = named.hasId ? [{ sql: `${alias}.id`, type: 'int', unique: true }] : [];
  const columns = [...id, ...named.columns.map(({ name, type }) => ({ sql: `${alias}.${name}`, type }))];
  const { rows, ordered } = named;
  return { sql: `${named.name} ${alias}`, columns, key: named.hasId ? id : undefined, ordered, rows };
}

function values(scope: Scope): Query {
  const { choices } = scope;
  const types = choices.some(1, 3, () => choices.pick(TYPES));
  const rows = choices.some(1, 4, () => `(${types.map((type) => constant(scope, type)).join(', ')})`);
  return { sql: `VALUES ${rows.join(', ')}`, types, rows: rows.length, ordered: true };
}

/** A USING or POSITIONAL join, in a subquery of its own so that its shared column has one meaning. */
function withoutOn(outerScope: Scope): Query {
  const tables = outerScope.tables.filter(({ hasId }) => hasId);
  const scope = { ...outerScope, tables, room: Math.sqrt(outerScope.room) };
  const { choices } = scope;
  const [left, right] = [table(scope), table(scope)];
  const shown = [choices.pick(left.columns), choices.pick(right.columns)];
  const shared = choices.pick(['a', 'id']);
  const type = choices.pick(['INNER', 'LEFT', 'RIGHT', 'FULL', 'POSITIONAL']);
  const ordered = type === 'POSITIONAL';
  if (!ordered) shown.push({ sql: shared, type: 'int' });
  const items = shown.map(({ sql }, index) => `${sql} AS c${index}`).join(', ');
  const sql = `SELECT ${items} FROM ${left.sql} ${type} JOIN ${right.sql}${ordered ? '' : ` USING (${shared})`}`;
  return { sql, types: shown.map((column) => column.type), rows: (left.rows + 1) * (right.rows + 1), ordered };
}

function derived(scope: Scope, { sql, types, rows, ordered, key }: Query): Source {
  const alias = newAlias(scope, 's');
  const columns = types.map((type, index) => ({ sql: `${alias}.c${index}`, type }));
  const names = sql.startsWith('SELECT') ? '' : `(${types.map((_, index) => `c${index}`).join(', ')})`;
  return { sql: `(${sql}) ${alias}${names}`, columns, rows, ordered, key: key?.map((index) => columns[index]) };
}

function join(scope: Scope, left: Source): Source {
  const { choices } = scope;
  const room = scope.room / Math.max(1, left.rows);
  const hasLists = left.columns.some(({ type }) => type === 'list');
  return choices.oneOf([
    [room >= 2 && 8, () => anyJoin(scope, left, single({ ...scope, room }))],
    [room >= 2 ? 3 : 12, () => lookup(scope, left)],
    [room >= 2 && scope.depth > 0 && 2, () => lateral(scope, left)],
    [room >= 4 && 0.7, () => anyJoin(scope, left, bracketed({ ...scope, room, outer: [] }))],
    [scope.outer.length === 0 && 0.7, () => asof(scope, left)],
    [hasLists && room >= 2 && 0.7, () => unnested(scope, left)],
  ]);
}

function bracketed(scope: Scope): Source {
  const joined = typedJoin(
    scope,
    table({ ...scope, room: Math.sqrt(scope.room) }),
    table({ ...scope, room: Math.sqrt(scope.room) }),
  );
  return { ...joined, sql: `(${joined.sql})` };
}

/** DuckDB cannot run a subquery or an outer column in the condition of any but an inner join. */
function joinCondition(scope: Scope, left: Source, right: Source, isInner: boolean) {
  const { choices } = scope;
  const columns = [...left.columns, ...right.columns];
  const both = { ...scope, columns, rows: left.rows * right.rows, ...(isInner ? {} : { outer: [], depth: 0 }) };
  const part = (): string =>
    choices.oneOf([
      [6, () => link(both, left.columns, right.columns) ?? 'true'],
      [1, () => condition(both, 1)],
    ]);
  return choices.oneOf([
    [5, part],
    [2, () => `${part()} AND ${part()}`],
    [1, () => `${part()} AND ${condition(both, 0)}`],
    [0.7, () => `(${part()} OR ${part()})`],
  ]);
}

function paired(left: Source, right: Source, sql: string, rows = (left.rows + 1) * (right.rows + 1)): Source {
  const columns = [...left.columns, ...right.columns].map((column) => ({ ...column, unique: false }));
  const key = left.key && right.key && [...left.key, ...right.key].map((column) => ({ ...column, unique: false }));
  return { sql, columns, key, rows, ordered: false, filters: left.filters };
}

/** RIGHT and FULL joins stay out of correlated subqueries, where DuckDB refuses them. */
function joinType({ choices, outer }: Scope) {
  const types = ['INNER', 'INNER', 'INNER', 'LEFT', 'LEFT', 'LEFT', 'SEMI', 'ANTI'];
  return choices.pick(outer.length > 0 ? types : [...types, 'RIGHT', 'RIGHT', 'FULL', 'FULL']);
}

function joinOf(scope: Scope, type: string, left: Source, right: Source, on: string, rows?: number): Source {
  const sql = `${left.sql} ${type} JOIN ${right.sql} ON ${on}`;
  if (type === 'SEMI' || type === 'ANTI') return { ...left, sql, ordered: false };
  const pairs = paired(left, right, sql, rows);
  // A key that is NULL in a row of each side would come twice.
  if (type === 'FULL') return left.key?.[0]?.unique ? pairs : { ...pairs, key: undefined };
  if (type !== 'LEFT' || !left.ordered || !scope.choices.chance(0.25)) return pairs;
  const columns = pairs.columns.slice(0, left.columns.length);
  return { ...pairs, columns, hidden: right.columns, key: undefined, ordered: true };
}

function typedJoin(scope: Scope, left: Source, right: Source) {
  const type = joinType(scope);
  return joinOf(scope, type, left, right, joinCondition(scope, left, right, type === 'INNER'));
}

function anyJoin(scope: Scope, left: Source, right: Source): Source {
  const crossed = () => paired(left, right, `${left.sql} CROSS JOIN ${right.sql}`);
  return scope.choices.oneOf([
    [10, () => typedJoin(scope, left, right)],
    [0.5, crossed],
    [2, () => ({ ...crossed(), filters: [...(left.filters ?? []), joinCondition(scope, left, right, true)] })],
  ]);
}

/** A join on the `id` of one side, which is affordable whatever the sizes. */
function lookup(scope: Scope, left: Source): Source {
  const { choices } = scope;
  const right = table({ ...scope, tables: scope.tables.filter(({ hasId }) => hasId) });
  const leftId = left.columns.filter(({ unique }) => unique);
  const equality = choices.oneOf([
    [2, () => link(scope, left.columns, right.key!, ['='])],
    [leftId.length > 0, () => link(scope, leftId, right.columns, ['='])],
  ]);
  if (!equality) return left;
  const both = { ...scope, columns: [...left.columns, ...right.columns], outer: [], depth: 0 };
  const on = equality + (choices.maybe(0.3, () => ` AND ${condition(both, 1)}`) ?? '');
  return joinOf(scope, joinType(scope), left, right, on, left.rows + right.rows);
}

function lateral(scope: Scope, left: Source): Source {
  const right = derived(
    scope,
    scope.statement.query(inner({ ...scope, columns: left.columns, rows: left.rows }, true)),
  );
  const lateralRight = { ...right, sql: `LATERAL ${right.sql}` };
  return joinOf(scope, scope.choices.pick(['INNER', 'LEFT']), left, lateralRight, 'true');
}

/** The right side is searched by its `id`, so that the closest row is never a tie. */
function asof(scope: Scope, left: Source): Source {
  const { choices } = scope;
  const right = table({ ...scope, tables: scope.tables.filter(({ hasId }) => hasId) });
  // On some sizes of table, DuckDB finds a match for a NULL.
  const moments = left.columns.map(({ sql, type }) => ({ sql: `coalesce(${sql}, 2)`, type }));
  const closest = link(scope, moments, right.key!, ['>=', '>', '<=', '<']);
  if (!closest) return left;
  const equality = choices.maybe(0.5, () => link(scope, left.columns, right.columns, ['=']));
  const on = equality ? `${equality} AND ${closest}` : closest;
  const sql = `${left.sql} ASOF ${choices.pick(['', 'LEFT '])}JOIN ${right.sql} ON ${on}`;
  return { ...paired(left, right, sql, left.rows), ordered: left.ordered };
}

function unnested(scope: Scope, left: Source): Source {
  const list = scope.choices.pick(left.columns.filter(({ type }) => type === 'list'));
  const alias = newAlias(scope, 'u');
  const right: Source = { sql: '', columns: [{ sql: `${alias}.x`, type: 'int' }], rows: 3, ordered: false };
  return paired(left, right, `${left.sql} CROSS JOIN unnest(${list.sql}) ${alias}(x)`);
}
