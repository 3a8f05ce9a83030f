// The syntax tree of statements.
import type { Expression, NamedExpression, Node, Query, TableReference, TypeName } from './tree.js';

type Path = readonly string[];

export type Statement =
  | Node<'query', { query: Query }>
  | Node<'explain', { analyze: boolean; query: Query }>
  | CreateTable
  | Node<'createView', Creation & { columns?: readonly string[]; query: Query }>
  | Node<'createType', Creation & { type: TypeName }>
  | Node<'createIndex', Creation & { unique: boolean; table: Path; keys: readonly Expression[] }>
  | Node<'drop', { object: 'table' | 'view' | 'type' | 'index'; path: Path; ifExists: boolean }>
  | Insert
  | Update
  | Delete
  /** `COPY t TO` holds `SELECT * FROM t`. An option without a value has the value true. */
  | Node<'copy', { query: Query; target: Expression; options: readonly NamedExpression[] }>
  | Node<'attach', { source: Expression; name?: string; ifNotExists: boolean; options: readonly NamedExpression[] }>
  | Node<'detach', { name: string; ifExists: boolean }>
  | Node<'use', { name: string }>
  /** RESET has no value. */
  | Node<'set', { name: string; value?: Expression }>;

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export type Creation = Readonly<{ path: Path; orReplace: boolean; ifNotExists: boolean }>;

export type ColumnDefinition = Readonly<{ name: string; type: TypeName; notNull: boolean; default?: Expression }>;

/** A key written beside a column is listed here too. */
export type KeyDefinition = Readonly<{ primary: boolean; columns: readonly string[] }>;

export type CreateTable =
  | Node<'createTable', Creation & { columns: readonly ColumnDefinition[]; keys: readonly KeyDefinition[] }>
  | Node<'createTableAs', Creation & { columns?: readonly string[]; query: Query }>;

/** DEFAULT VALUES has no query. */
export type Insert = Node<'insert', { table: Path; columns?: readonly string[]; byName: boolean; query?: Query }>;

export type Update = Node<
  'update',
  { table: Path; alias?: string; assignments: readonly NamedExpression[]; from?: TableReference; where?: Expression }
>;

export type Delete = Node<'delete', { table: Path; alias?: string; using?: TableReference; where?: Expression }>;
