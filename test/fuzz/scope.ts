// What the parts of the query generator pass to each other.
import type { Choices } from './choices.js';
import type { Type } from './values.js';

export interface Column {
  readonly sql: string;
  readonly type: Type;
  /** No two rows share a value, so a join on it cannot multiply rows. */
  readonly unique?: boolean;
  /** An aggregate, a window function or a grouped expression, which a subquery cannot refer to. */
  readonly computed?: boolean;
}

/** A table or a CTE. */
export interface Named {
  readonly name: string;
  readonly columns: readonly { name: string; type: Type }[];
  readonly rows: number;
  readonly hasId: boolean;
  readonly ordered: boolean;
}

export interface Scope {
  readonly choices: Choices;
  readonly statement: Statement;
  readonly tables: readonly Named[];
  readonly columns: readonly Column[];
  /** The columns of enclosing queries. */
  readonly outer: readonly Column[];
  /** Columns that together tell every row from every other. */
  readonly key?: readonly Column[];
  /** The order of the rows is one that Ogive promises. */
  readonly ordered: boolean;
  /** A bound on the number of rows. */
  readonly rows: number;
  /** How many rows a query here may handle. A correlated one has less room, as it runs for each outer row. */
  readonly room: number;
  /** How many more queries may nest inside this one. */
  readonly depth: number;
  /** Below a set operation, DISTINCT or a bare ORDER BY, DuckDB loses a correlated aggregate's row for no input. */
  readonly avoidsTotals?: boolean;
}

export interface Statement {
  /** Whether the result may depend on the row orders that Ogive promises and DuckDB does not. */
  readonly mayUseInputOrder: boolean;
  usesInputOrder: boolean;
  aliases: number;
  /** The makers of nested queries, which the parts of a query could not import without a cycle. */
  readonly query: (scope: Scope, types?: readonly Type[]) => Query;
  readonly scalarSubquery: (scope: Scope, type: Type) => string;
}

export interface Query {
  /** Its columns are named c0, c1 and so on. */
  readonly sql: string;
  readonly types: readonly Type[];
  readonly rows: number;
  readonly ordered: boolean;
  /** An ORDER BY leaves no choice in the order of the rows. */
  readonly sorted?: boolean;
  /** The positions of the columns that identify a row. */
  readonly key?: readonly number[];
}

export function newAlias({ statement }: Scope, prefix: string) {
  return `${prefix}${statement.aliases++}`;
}

export function canUseInputOrder(scope: Scope) {
  return scope.ordered && scope.statement.mayUseInputOrder;
}

export function usingInputOrder(scope: Scope, sql: string) {
  scope.statement.usesInputOrder = true;
  return sql;
}

/** Where no subquery and no outer column may appear. */
export function plain(scope: Scope): Scope {
  return { ...scope, outer: [], depth: 0 };
}

/** The scope in which a subquery begins. */
export function inner(scope: Scope, correlated: boolean): Scope {
  const outer = correlated ? [...scope.columns.filter((column) => !column.computed), ...scope.outer] : [];
  const room = correlated ? scope.room / Math.max(1, scope.rows) : scope.room;
  return { ...scope, columns: [], outer, room, key: undefined, rows: 1, avoidsTotals: false, depth: scope.depth - 1 };
}

export function distinctColumns(columns: readonly Column[]) {
  return [...new Map(columns.map((column) => [column.sql, { ...column, unique: false }])).values()];
}

export function listed(columns: readonly Column[]) {
  return columns.map(({ sql }) => sql).join(', ');
}

export function direction(choices: Choices) {
  return choices.pick(['', '', ' DESC', ' DESC', ' NULLS FIRST', ' DESC NULLS FIRST']);
}
