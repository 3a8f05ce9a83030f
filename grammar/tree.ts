// The syntax tree: plain immutable data, built alike by the parser and by dataframes. Names keep their spelling.
// Expressions and queries contain each other, so they share this file. Statements are in statements.ts.
import type { Span } from './errors.js';

/** `at` is absent on nodes that did not come from text. It takes no part in a tree's equality. */
export type Node<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; at?: Span } & Fields>;

export type TypeName =
  /** `name` is upper case with single spaces, as in `TIMESTAMP WITH TIME ZONE`. */
  | Node<'named', { name: string; parameters: readonly number[] }>
  | Node<'list', { element: TypeName }>
  | Node<'struct', { fields: readonly { name: string; type: TypeName }[] }>
  | Node<'enum', { labels: readonly string[] }>;

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '//' | '%' | '^' | '||' | '&' | '|' | '<<' | '>>';
export type BinaryOperator = ComparisonOperator | ArithmeticOperator | 'is distinct from' | 'is not distinct from';

/**
 * Special spellings become ordinary nodes: `DATE '…'` is a cast, and EXTRACT, POSITION, SUBSTRING, TRIM,
 * AT TIME ZONE and CURRENT_DATE are calls. `*COLUMNS(…)` is `unpack(COLUMNS(…))`.
 */
export type Expression =
  | Node<'literal', { value: null | boolean | string }>
  /** Unsigned, as written, less any underscores. */
  | Node<'number', { text: string }>
  /** `?` and `$1` have a number from 1, and `$name` has a name. */
  | Node<'parameter', { key: number | string }>
  /** A JavaScript value from a template or a dataframe. It binds as a parameter would. */
  | Node<'value', { value: unknown }>
  /** `a.b.c`. The binder decides which parts are a table, a column and struct fields. */
  | Node<'column', { path: readonly string[] }>
  | Star
  | Node<'columns', { selector: ColumnSelector }>
  | Node<'unary', { operator: '-' | '+' | '~' | 'not'; operand: Expression }>
  | Node<'binary', { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<'logical', { operator: 'and' | 'or'; operands: readonly Expression[] }>
  | Node<'is', { operand: Expression; value: null | boolean; negated: boolean }>
  | Node<'between', { operand: Expression; low: Expression; high: Expression; negated: boolean }>
  | Node<'in', { operand: Expression; items: readonly Expression[]; negated: boolean }>
  /** `x IN list`, where the right side is one expression that gives a list. */
  | Node<'inList', { operand: Expression; list: Expression; negated: boolean }>
  | Node<'inQuery', { operand: Expression; query: Query; negated: boolean }>
  | Node<'quantified', { operator: ComparisonOperator; quantifier: 'any' | 'all'; operand: Expression; query: Query }>
  | Node<'exists', { query: Query }>
  | Node<'subquery', { query: Query }>
  | Match
  | Node<'cast', { operand: Expression; type: TypeName; orNull: boolean }>
  | Node<'case', { operand?: Expression; branches: readonly CaseBranch[]; otherwise?: Expression }>
  | Call
  | Node<'lambda', { parameters: readonly string[]; body: Expression }>
  | Node<'list', { items: readonly Expression[] }>
  | Node<'struct', { fields: readonly NamedExpression[] }>
  | Node<'row', { items: readonly Expression[] }>
  | Node<'field', { operand: Expression; name: string }>
  | Node<'index', { operand: Expression; index: Expression }>
  | Node<'slice', { operand: Expression; from?: Expression; to?: Expression; step?: Expression }>
  | Node<'collate', { operand: Expression; collation: string }>
  /** `INTERVAL 3 DAYS`, with the unit in lower case and singular. `INTERVAL '3 days'` is a cast. */
  | Node<'interval', { amount: Expression; unit: string }>
  | Node<'default'>;

export type NamedExpression = Readonly<{ name: string; value: Expression }>;
export type CaseBranch = Readonly<{ when: Expression; result: Expression }>;

export type Match = Node<
  'match',
  {
    operator: 'like' | 'ilike' | 'similar to' | 'glob';
    operand: Expression;
    pattern: Expression;
    escape?: Expression;
    negated: boolean;
  }
>;

export type Star = Node<
  'star',
  {
    /** The table or struct before `.*`. */
    qualifier?: readonly string[];
    exclude?: readonly (readonly string[])[];
    replace?: readonly NamedExpression[];
    rename?: readonly Readonly<{ from: string; to: string }>[];
  }
>;

/** What stands inside `COLUMNS(…)`: a star, a regular expression, a list of names, or a lambda over each name. */
export type ColumnSelector = Expression;

export type Call = Node<
  'call',
  {
    /** In lower case. `count(*)` has no arguments. */
    name: string;
    args: readonly Expression[];
    /** `name => value`, `name := value`. */
    named?: readonly NamedExpression[];
    distinct?: boolean;
    orderBy?: readonly OrderItem[];
    withinGroup?: readonly OrderItem[];
    filter?: Expression;
    ignoreNulls?: boolean;
    over?: WindowSpecification;
  }
>;

export type OrderItem = Readonly<{ expression: Expression; descending?: boolean; nulls?: 'first' | 'last' }>;

export type WindowSpecification = Readonly<{
  /** A window from the WINDOW clause that this one is, or extends. */
  base?: string;
  partitionBy?: readonly Expression[];
  orderBy?: readonly OrderItem[];
  frame?: Frame<Expression>;
}>;

export type Frame<Offset> = Readonly<{
  unit: 'rows' | 'range' | 'groups';
  start: FrameBound<Offset>;
  end: FrameBound<Offset>;
  exclude?: 'current row' | 'group' | 'ties';
}>;

export type FrameBound<Offset> =
  | Readonly<{ kind: 'unbounded preceding' | 'current row' | 'unbounded following' }>
  | Readonly<{ kind: 'preceding' | 'following'; offset: Offset }>;

/** Clauses that any query may carry. `ORDER BY ALL` is one item whose expression is a bare star. */
export interface QueryClauses {
  readonly with?: Readonly<{ recursive: boolean; tables: readonly CommonTable[] }>;
  readonly orderBy?: readonly OrderItem[];
  readonly limit?: Expression;
  /** The limit is a percentage of the rows. */
  readonly percent?: boolean;
  readonly offset?: Expression;
}

export type CommonTable = Readonly<{ name: string; columns?: readonly string[]; query: Query; at?: Span }>;

/** A parenthesised query that has clauses both inside and outside becomes `SELECT * FROM (…)`. */
export type Query = QueryClauses &
  (
    | Select
    | Node<'values', { rows: readonly (readonly Expression[])[] }>
    | SetOperation
    | Pivot
    | Unpivot
    /** `DESCRIBE t` and `SUMMARIZE t` hold `SELECT * FROM t`. */
    | Node<'describe', { query: Query }>
    | Node<'summarize', { query: Query }>
    | Node<'showTables', { database?: string }>
  );

export type Select = Node<
  'select',
  {
    distinct?: boolean;
    distinctOn?: readonly Expression[];
    /** A query that begins with FROM and has no SELECT has one star. */
    items: readonly SelectItem[];
    /** A comma is a cross join. */
    from?: TableReference;
    where?: Expression;
    groupBy?: 'all' | readonly GroupingElement[];
    having?: Expression;
    windows?: readonly Readonly<{ name: string; window: WindowSpecification }>[];
    qualify?: Expression;
    sample?: Sample;
  }
>;

export type SelectItem = Readonly<{ expression: Expression; alias?: string }>;

export type GroupingElement =
  /** One expression, `(a, b)` or `()`. */
  | Node<'keys', { keys: readonly Expression[] }>
  | Node<'rollup' | 'cube' | 'sets', { elements: readonly GroupingElement[] }>;

export type Sample = Readonly<{ size: Expression; unit: 'rows' | 'percent'; method?: string; seed?: Expression }>;

export type SetOperation = Node<
  'setOperation',
  { operator: 'union' | 'intersect' | 'except'; all: boolean; byName: boolean; left: Query; right: Query }
>;

/** Both spellings of PIVOT. The standard's form is a subquery that holds one of these. */
export type Pivot = Node<
  'pivot',
  {
    source: TableReference;
    /** After IN stand values, or a query that gives them. */
    on: readonly Readonly<{ expression: Expression; values?: readonly SelectItem[]; query?: Query }>[];
    using: readonly SelectItem[];
    groupBy?: readonly Expression[];
  }
>;

export type Unpivot = Node<
  'unpivot',
  {
    source: TableReference;
    /** With several value columns, each is a row of as many expressions. */
    on: readonly SelectItem[];
    nameColumn: string;
    valueColumns: readonly string[];
    includeNulls: boolean;
  }
>;

export type TableAlias = Readonly<{ name: string; columns?: readonly string[] }>;

export type TableReference =
  | Node<'table', { path: readonly string[]; alias?: TableAlias }>
  /** `FROM 'data.csv'`. */
  | Node<'file', { path: string; alias?: TableAlias }>
  /** `named` holds both `name => value` and `name = value`. */
  | Node<
      'tableCall',
      {
        name: string;
        args: readonly Expression[];
        named: readonly NamedExpression[];
        ordinality?: boolean;
        alias?: TableAlias;
      }
    >
  /** It may refer to the tables before it, with or without LATERAL. An `isolated` one, like a view, sees nothing outside. */
  | Node<'derived', { query: Query; alias?: TableAlias; isolated?: boolean }>
  /** Data that a program holds, which only the catalog can open. `name` is what the printer calls it. */
  | Node<'embedded', { name: string; data: unknown; alias?: TableAlias }>
  | Join;

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'cross' | 'semi' | 'anti' | 'positional';

export type Join = Node<
  'join',
  {
    type: JoinType;
    left: TableReference;
    right: TableReference;
    natural?: boolean;
    asof?: boolean;
    on?: Expression;
    using?: readonly string[];
    nearest?: Readonly<{ count: Expression; by: Expression }>;
  }
>;
