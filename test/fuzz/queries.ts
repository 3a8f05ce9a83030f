// Whole queries: set operations, CTEs, ORDER BY and LIMIT. Every one has a single right answer.
import { FromChoices } from './choices.js';
import { condition, expression } from './expressions.js';
import { type Schema, SIZES } from './schemas.js';
import { type Named, newAlias, plain, type Query, type Scope } from './scope.js';
import { roundedSelect, scalarSubquery, select } from './selects.js';
import { limited, sorted } from './sorting.js';
import type { Type } from './values.js';

export interface Case {
  readonly sql: string;
  /** `sorted` is an order that SQL demands, and `promised` one that only Ogive does. */
  readonly order: 'sorted' | 'promised' | 'any';
  /** The rows themselves depend on an order that only Ogive promises. */
  readonly usesInputOrder: boolean;
  /** The last column may differ in its last digits. */
  readonly rounded: boolean;
}

export function queries({ tables, size }: Schema) {
  return new FromChoices((choices): Case => {
    const statement = {
      mayUseInputOrder: choices.chance(0.12),
      usesInputOrder: false,
      aliases: 0,
      query,
      scalarSubquery,
    };
    const scope: Scope = {
      choices,
      statement,
      tables: tables.map((table) => ({ ...table, hasId: true, ordered: true })),
      columns: [],
      outer: [],
      ordered: true,
      rows: 1,
      room: SIZES[size].work,
      depth: choices.pick([0, 1, 1, 1, 2, 2, 3]),
    };
    const rounded = choices.chance(0.05);
    const { sql, sorted, ordered } = rounded ? roundedSelect(scope) : query(scope);
    const order = sorted ? 'sorted' : ordered ? 'promised' : 'any';
    return { sql, order, usesInputOrder: statement.usesInputOrder, rounded };
  });
}

function query(scope: Scope, types?: readonly Type[]): Query {
  const { choices } = scope;
  const nests = scope.depth > 0;
  const body = (within = scope) =>
    choices.oneOf([
      [10, () => select(within, types)],
      [nests && 1.5, () => setOperation({ ...scope, depth: scope.depth - 1, avoidsTotals: true }, types)],
    ]);
  return choices.oneOf([
    [10, body],
    [1.5, () => sorted(scope, body({ ...scope, avoidsTotals: true }))],
    [2, () => limited(scope, body(), choices.pick([1, 2, 3, 5, 10, 100, 0]))],
    [nests && 1.3, () => withTable(scope, types)],
  ]);
}

function setOperation(scope: Scope, types: readonly Type[] | undefined): Query {
  const operator = scope.choices.pick([
    'UNION ALL',
    'UNION ALL',
    'UNION',
    'EXCEPT',
    'INTERSECT',
    'EXCEPT ALL',
    'INTERSECT ALL',
  ]);
  const left = query(scope, types ?? scope.choices.maybe(0.5, () => ['int'] as const));
  const right = query(scope, left.types);
  const ordered = operator === 'UNION ALL' && left.ordered && right.ordered;
  return { sql: `(${left.sql}) ${operator} (${right.sql})`, types: left.types, rows: left.rows + right.rows, ordered };
}

function withTable(outerScope: Scope, types: readonly Type[] | undefined): Query {
  const scope = { ...outerScope, depth: outerScope.depth - 1 };
  const { choices } = scope;
  const name = newAlias(scope, 'w');
  const isRecursive = choices.chance(0.2);
  const definition = isRecursive ? recursion({ ...scope, outer: [] }, name) : query({ ...scope, outer: [] });
  const columns = definition.types.map((type, index) => ({ name: `c${index}`, type }));
  const table: Named = { name, columns, rows: definition.rows, hasId: false, ordered: definition.ordered };
  const body = query({ ...scope, tables: [table, ...scope.tables] }, types);
  const hint = choices.pick(['', '', 'MATERIALIZED ']);
  const head = isRecursive ? `RECURSIVE ${name} AS ` : `${name} AS ${hint}`;
  const sql = body.sql.startsWith('WITH') ? `FROM (${body.sql})` : body.sql;
  return { ...body, sql: `WITH ${head}(${definition.sql}) ${sql}`, sorted: body.sorted && sql === body.sql };
}

/** Follows a chain of ids for a few rounds, which c0 counts. */
function recursion(scope: Scope, name: string): Query {
  const { choices } = scope;
  const anchor = select({ ...scope, room: scope.room / 4 }, ['int']);
  const table = choices.pick(scope.tables.filter(({ hasId }) => hasId));
  const columns = [
    ...['w.c0', 'w.c1', 'n.id'].map((sql) => ({ sql, type: 'int' as const })),
    ...table.columns.map(({ name: column, type }) => ({ sql: `n.${column}`, type })),
  ];
  const step = plain({ ...scope, columns });
  const from = `${name} w ${choices.pick(['', 'LEFT '])}JOIN ${table.name} n ON n.id = w.c1`;
  const where = `w.c0 < 3${choices.maybe(0.3, () => ` AND ${condition(step, 1)}`) ?? ''}`;
  const next = `SELECT (w.c0 + 1)::BIGINT, (${expression(step, 'int', 1)} % 50)::BIGINT FROM ${from} WHERE ${where}`;
  const sql = `SELECT 0::BIGINT AS c0, c0::BIGINT AS c1 FROM (${anchor.sql}) UNION ${choices.pick(['ALL ', ''])}${next}`;
  return { sql, types: ['int', 'int'], rows: anchor.rows * 4, ordered: false };
}
