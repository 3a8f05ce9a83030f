// The logical plan. A column keeps its id for as long as it passes through nodes unchanged, and no node makes
// an id that another makes. Nothing depends on the order of a node's columns: a `Relation` says it where it matters.
import type { Frame } from '../grammar/tree.js';
import type { ScanFilter, Table } from './catalog.js';
import type { BoundCall, ColumnRef, Scalar } from './expression.js';

type Node<Kind extends string, Fields> = Readonly<{ kind: Kind } & Fields>;

export type Plan =
  | Scan
  | Values
  | Filter
  | Project
  | Aggregate
  | Window
  | Join
  | AsofJoin
  | NearestJoin
  | PositionalJoin
  | Sort
  | TopN
  | Limit
  | Distinct
  | Union
  | SetOperation
  | Unnest
  | Sample
  | Materialize
  | Recursive
  | Reference;

/** A plan with some of its columns, in order. A column may be listed twice. */
export type Relation = Readonly<{ plan: Plan; columns: readonly ColumnRef[] }>;

/** An item that passes a column through has that same column on both sides. */
export type Assignment = Readonly<{ column: ColumnRef; value: Scalar }>;

/** `collation` is a BCP 47 tag. */
export type SortKey = Readonly<{ value: Scalar; descending: boolean; nullsFirst: boolean; collation?: string }>;

/** `columns[i]` is the table's column number `positions[i]`. `filters` and `limit` are hints that it may ignore. */
export type Scan = Node<
  'scan',
  {
    table: Table;
    columns: readonly ColumnRef[];
    positions: readonly number[];
    filters: readonly ScanFilter[];
    limit?: number;
  }
>;

/** Its expressions read no column. A query without FROM reads one row of no columns. */
export type Values = Node<'values', { columns: readonly ColumnRef[]; rows: readonly (readonly Scalar[])[] }>;

/** A hint that a running join adds below itself: a row whose key has no bit here will find no match. */
export type Sieve = Readonly<{ column: ColumnRef; bits: Int32Array; keyCount: number }>;

export type Filter = Node<'filter', { input: Plan; condition: Scalar; sieves?: readonly Sieve[] }>;

/** Gives exactly its items. */
export type Project = Node<'project', { input: Plan; items: readonly Assignment[] }>;

export interface AggregateCall extends BoundCall {
  readonly column: ColumnRef;
  readonly distinct: boolean;
  readonly filter?: Scalar;
  readonly orderBy: readonly SortKey[];
}

/** Gives its groups, which are new columns, then its calls. With no groups there is exactly one row. */
export type Aggregate = Node<
  'aggregate',
  {
    input: Plan;
    groups: readonly Assignment[];
    calls: readonly AggregateCall[];
    /** Each set lists positions in `groups`. `column` is an INTEGER: the position of the row's set in `sets`. */
    grouping?: Readonly<{ sets: readonly (readonly number[])[]; column: ColumnRef }>;
  }
>;

/** A window function or an aggregate. The frame is always filled in. */
export interface WindowCall extends AggregateCall {
  readonly frame: Frame<Scalar>;
  readonly ignoreNulls: boolean;
}

/** Adds a column for each call, and keeps the order of its input. */
export type Window = Node<
  'window',
  {
    input: Plan;
    partitionBy: readonly Scalar[];
    orderBy: readonly SortKey[];
    calls: readonly WindowCall[];
    /** A hint: a filter above drops every row that ranks after this many in its partition. */
    keep?: number;
  }
>;

/**
 * `semi` and `anti` give the left columns alone. `single` is a left join in which a second match is an error.
 * `mark` gives each left row once, with `mark`. All but `inner`, `right` and `full` keep the left side's order.
 */
export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'single' | 'mark';

export type Join = Node<
  'join',
  {
    type: JoinType;
    left: Plan;
    right: Plan;
    condition: Scalar;
    /** `column` is the three-valued OR of `test` over a left row's matches: false if it has none. EXISTS tests TRUE. */
    mark?: Readonly<{ column: ColumnRef; test: Scalar }>;
    /** The right side reads columns of the left. Decorrelation removes this before a plan is optimized or run. */
    dependent?: boolean;
    /** The optimizer expects the left side to be much the smaller. It never changes the answer or a promised order. */
    smallLeft?: boolean;
    /** An inner join that has to keep the left side's order, as one does that was written as a left join. */
    keepsOrder?: boolean;
  }
>;

/** An expression over the left side of a join, and one of the same type over the right. */
export type KeyPair = Readonly<{ left: Scalar; right: Scalar }>;

/** Among right rows with equal keys, takes the closest for which `order.left operator order.right` holds. */
export type AsofJoin = Node<
  'asofJoin',
  {
    type: 'inner' | 'left';
    left: Plan;
    right: Plan;
    keys: readonly KeyPair[];
    order: KeyPair;
    operator: '<' | '<=' | '>' | '>=';
  }
>;

/** `points` are DOUBLE lists. */
export type NearestJoin = Node<
  'nearestJoin',
  { type: 'inner' | 'left'; left: Plan; right: Plan; points: KeyPair; count: number }
>;

export type PositionalJoin = Node<'positionalJoin', { left: Plan; right: Plan }>;

export type Sort = Node<'sort', { input: Plan; keys: readonly SortKey[] }>;

export type TopN = Node<'topN', { input: Plan; keys: readonly SortKey[]; count: number; offset: number }>;

/** `count` is Infinity when there is only an offset. */
export type Limit = Node<'limit', { input: Plan; count: number; offset: number }>;

/** Keeps the first row for each value of `keys`, in order. */
export type Distinct = Node<'distinct', { input: Plan; keys: readonly Scalar[] }>;

/** UNION ALL. Each input's columns already have the types of `columns`. */
export type Union = Node<'union', { inputs: readonly Relation[]; columns: readonly ColumnRef[] }>;

export type SetOperation = Node<
  'setOperation',
  { operator: 'intersect' | 'except'; all: boolean; left: Relation; right: Relation; columns: readonly ColumnRef[] }
>;

/** Repeats each row for the elements of its lists, side by side, with NULLs after the end of a shorter one. */
export type Unnest = Node<'unnest', { input: Plan; lists: readonly Assignment[] }>;

/** A percentage is each row's chance or, if it is `exact`, the share of the rows that is kept. */
export type Sample = Node<
  'sample',
  { input: Plan; size: number; unit: 'rows' | 'percent'; exact?: boolean; seed?: number }
>;

/** Gives the rows of `input`, in which each reference to `id` reads the same rows of `definition`, computed once. */
export type Materialize = Node<'materialize', { id: number; definition: Relation; input: Plan }>;

/** In `step`, a reference to `id` reads the rows that the round before added. */
export type Recursive = Node<
  'recursive',
  { id: number; anchor: Relation; step: Relation; distinct: boolean; columns: readonly ColumnRef[] }
>;

/** `columns[i]` is column number `positions[i]` of the relation that `id` stands for. */
export type Reference = Node<
  'reference',
  { id: number; columns: readonly ColumnRef[]; positions: readonly number[]; estimatedRows?: number }
>;
