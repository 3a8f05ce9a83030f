// What the planner needs from the world outside a query.
import type { Span } from '../grammar/errors.js';
import type { ComparisonOperator, Query } from '../grammar/tree.js';
import type { Constant, Scalar } from './expression.js';
import type { Relation } from './plan.js';
import type { FunctionCatalog } from './signature.js';
import type { Field, SqlType } from './types.js';
import type { Value } from './values.js';

export interface TableColumn extends Field {
  readonly notNull?: boolean;
  readonly key?: 'PRI' | 'UNI';
  /** The default's SQL, for DESCRIBE. */
  readonly defaultText?: string;
  /** Left out of `*`, as a stored table's `rowid` is. */
  readonly hidden?: boolean;
}

export interface ColumnStatistics {
  readonly distinct: number;
  /** For types whose values are numbers. They are estimates, not bounds. */
  readonly minimum?: number;
  readonly maximum?: number;
}

export type Extremes = Readonly<{ least: Value; greatest: Value }>;

/** Rows that can be scanned: a snapshot of a stored table, a file, a series. exec/source.ts adds the scan itself. */
export interface Table {
  readonly name: string;
  readonly columns: readonly TableColumn[];
  readonly estimatedRows: number;
  statistics?(position: number): ColumnStatistics | undefined;
  /** The column's least and greatest values, if they are known exactly without a scan. */
  extremes?(position: number): Extremes | undefined;
}

/** A condition on the table's column number `position`. A value has the column's type and is not NULL. */
export type ScanFilter = Readonly<
  { position: number } & (
    | { operator: ComparisonOperator; value: Value }
    | { operator: 'in'; values: readonly Value[] }
    | { operator: 'is null' | 'is not null' }
  )
>;

export type View = Readonly<{ query: Query; columns?: readonly string[] }>;

export type Eventually<Result> = Result | Promise<Result>;

/** One statement's view of the database. Asking twice for one thing gives the same rows. */
export interface Catalog {
  /** The table, view or file with this name. Throws a `bind` error, with a suggestion, if there is none. */
  relation(path: readonly string[], at?: Span): Eventually<Table | View>;
  file(path: string, at?: Span): Eventually<Table>;
  /** A table function with constant arguments: `read_csv`, `range`, `ogive_functions`. */
  call(name: string, args: readonly Constant[], named: ReadonlyMap<string, Constant>, at?: Span): Eventually<Table>;
  /** The `data` of an `embedded` table reference. */
  embedded(data: unknown): Eventually<Table>;
  /** Those of one database, or else those that need no database before their names. */
  tableNames(database?: string, at?: Span): readonly string[];
  /** Told when the answer shows a type, so that types which rest on a sample must be checked even if no row is read. */
  noteTypeShown?(): void;
  /** Types made by CREATE TYPE, by lower-case name. */
  readonly types: ReadonlyMap<string, SqlType>;
}

export interface Settings {
  readonly integerDivision: boolean;
  readonly defaultNullOrder: 'nulls_first' | 'nulls_last' | 'nulls_first_on_asc_last_on_desc';
  /** An IANA name. */
  readonly timezone: string;
  readonly threads: number;
  /** In bytes. */
  readonly memoryLimit: number;
}

/** What the optimizer needs. */
export interface PlanningEnvironment {
  readonly functions: FunctionCatalog;
  /** Computes an expression that reads no column. Throws what the query would throw. */
  evaluate(scalar: Scalar): Value;
}

export interface BindingEnvironment extends PlanningEnvironment {
  readonly catalog: Catalog;
  readonly settings: Settings;
  /** The JavaScript value given for a parameter. Throws a `bind` error if there is none. */
  parameter(key: number | string, at?: Span): unknown;
  /** A JavaScript value as a typed constant. */
  constantOf(value: unknown): Constant;
  /** Runs a query while another is being bound, as PIVOT must to learn its columns. */
  rows(relation: Relation): Promise<Value[][]>;
}
