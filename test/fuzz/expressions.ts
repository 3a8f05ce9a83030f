// Expressions of a given type. None of them can fail, because engines may differ in which rows reach an expression.
import { type Column, inner, type Scope } from './scope.js';
import { isNested, literal, SQL_TYPES, TYPES, type Type, VALUES } from './values.js';

/** `$type` stands for an expression of that type, and `{a|b}` for one of those texts. */
const FORMS: Record<Type, readonly string[]> = {
  int: [
    '($int {+|-} $int)',
    '($int {+|-} $int)',
    '($int % 100 * $int)',
    '($int {%|//} {2|3|5|(-2)})',
    '(- $int)',
    '($int {%|//} nullif($int, 0))',
    'abs($int)',
    'sign($int)::INTEGER',
    '($int & {1|6})',
    '$int::BIGINT',
    '$boolean::INTEGER',
    '($wide % {2|7|1000})',
    'length($text)',
    'strpos($text, $text)',
    '{year|month|day|isodow}($date)',
    '($date - $date)',
    '{hour|year|minute}($timestamp)',
    'len($list)',
    '($struct).n',
    '($list)[{1|2|-1}]::INTEGER',
    '(TRY_CAST($double AS INTEGER) % 1000)',
    '(TRY_CAST($wide AS INTEGER) % 1000)',
    '$decimal::BIGINT',
  ],
  wide: ['$int::BIGINT', '($wide // {2|3|1024} {+|-} $int)', '(- $wide)', 'abs($wide)', '($int::BIGINT * 4294967297)'],
  double: [
    '($double {+|-} $double)',
    '($double * {2|0.5|(-1)|0})',
    '($int / {2|4})',
    '$int::DOUBLE',
    '($double + $int)',
    '{abs|floor|ceil|round|-}($double)',
  ],
  decimal: [
    '($decimal {+|-} $decimal)',
    '($decimal {+|-} $int::INTEGER)',
    '($decimal * ($int % 10)::INTEGER)',
    '{abs|floor|ceil|-}($decimal)',
    'round($decimal, 1)',
    '$int::DECIMAL(18, 1)',
    '$decimal::DECIMAL(30, {1|4})',
  ],
  real: ['{abs|-}($real)', '($real {+|-|*} $real)', '($int / 7)', '$wide::DOUBLE', '$double'],
  vast: ['($vast {+|-} $vast)', '{abs|-}($vast)', '$wide::DECIMAL(26, 4)', '($vast + $decimal)'],
  text: [
    '($text || $text)',
    'concat($text, $int)',
    '{upper|lower|trim}($text)',
    '{left|right}($text, {1|2|-1})',
    'substr($text, {1|2}, {1|3})',
    "replace($text, 'a', $text)",
    '$int::VARCHAR',
    '$wide::VARCHAR',
    '$date::VARCHAR',
    '$boolean::VARCHAR',
    '$enum::VARCHAR',
    '($struct).s',
  ],
  boolean: [
    "($text {LIKE|NOT LIKE|ILIKE} {'a%'|'%b%'|'_'|'%1'|'k_%'|'a_c'})",
    '{contains|starts_with}($text, $text)',
    '{isnan|isfinite}($double)',
    'list_contains($list, $int)',
    '($boolean IS {TRUE|FALSE|NOT TRUE|NOT FALSE})',
    '($int {<|=|>=|<>} {1.5|2.0|$double|$wide|$decimal})',
    '($decimal {<|=|>=} {1.5|0.01|1.1|2})',
    '($date {<|=|>=} $timestamp)',
    '($wide {<|=|>=} $double)',
  ],
  date: ['($date {+|-} ($int % 400)::INTEGER)', '$timestamp::DATE', 'last_day($date)'],
  timestamp: [
    '$date::TIMESTAMP',
    '($timestamp {+|-} INTERVAL {1 DAY|1 MONTH|90 MINUTE})',
    "date_trunc({'day'|'month'|'hour'}, $timestamp)",
  ],
  enum: ['$enum'],
  struct: ['row($int % 1000, $text)::STRUCT(n INTEGER, s VARCHAR)'],
  // Without the cast, DuckDB loses the type of `list_sort(NULL)`.
  list: ['[$int]', '[$int, $int]', '{list_sort|list_reverse_sort}($list)::BIGINT[]', '($list)[1:2]'],
};

const COMPARISONS = ['=', '<', '>', '<=', '>=', '<>', '<=', '>=', '<>'];

export function fill(scope: Scope, form: string, size: number) {
  return form
    .replace(/\{(.*?)\}/g, (_, texts: string) => scope.choices.pick(texts.split('|')))
    .replace(/\$([a-z]+)/g, (_, type: Type) => expression(scope, type, size));
}

/** Mostly the type of a column that is at hand. */
export function someType({ choices, columns }: Scope): Type {
  return choices.oneOf([
    [columns.length > 0 && 6, () => choices.pick(columns).type],
    [1, () => choices.pick(TYPES)],
  ]);
}

/** Lists and structs are left out: DuckDB's `=` on one that holds a NULL depends on where it is written. */
export function comparableType(scope: Scope): Type {
  const type = someType(scope);
  return isNested(type) ? 'int' : type;
}

export function constant({ choices }: Scope, type: Type) {
  return choices.oneOf([
    [8, () => literal(type, choices.pick(VALUES[type].slice(0, 5)))],
    [6, () => literal(type, choices.pick(VALUES[type]))],
    [1, () => literal(type, null)],
  ]);
}

export function expression(scope: Scope, type: Type, size: number): string {
  const { choices } = scope;
  const [own, outer] = [scope.columns, scope.outer].map((columns) => columns.filter((column) => column.type === type));
  const part = () => expression(scope, type, size - 1);
  const test = () => condition(scope, size - 1);
  const grows = size > 0;
  return choices.oneOf([
    [own.length > 0 && 14, () => choices.pick(own).sql],
    [outer.length > 0 && 2, () => choices.pick(outer).sql],
    [2, () => constant(scope, type)],
    [grows && 5, () => fill(scope, choices.pick(FORMS[type]), size - 1)],
    [grows && type === 'boolean' && 8, test],
    [grows, () => `CASE WHEN ${test()} THEN ${part()}${choices.maybe(0.7, () => ` ELSE ${part()}`) ?? ''} END`],
    [grows && 0.3, () => `CASE ${fill(scope, '$int WHEN 1', size - 1)} THEN ${part()} WHEN 2 THEN ${part()} END`],
    [grows, () => `coalesce(${part()}, ${part()})`],
    [
      grows && !isNested(type) && type !== 'enum',
      () => `${choices.pick(['nullif', 'least', 'greatest'])}(${part()}, ${part()})`,
    ],
    [
      grows && scope.depth > 0 && 1.2,
      () => `(${scope.statement.scalarSubquery(inner(scope, choices.chance(0.75)), type)})`,
    ],
  ]);
}

/** Something to group or sort by. It is never a bare literal, which would be read as a position. */
export function keyExpression(scope: Scope): Column {
  const { choices, columns } = scope;
  return choices.oneOf([
    [columns.length > 0 && 4, () => choices.pick(columns)],
    [
      1,
      () => {
        const type = someType(scope);
        const sql = expression({ ...scope, outer: [], depth: 0 }, type, 1);
        const isLiteral = /^[-( ]*('|\d|true|false)/.test(sql);
        return { type, sql: isLiteral ? `CAST(${sql} AS ${SQL_TYPES[type][0]})` : sql, computed: true };
      },
    ],
  ]);
}

export function condition(scope: Scope, size: number): string {
  const { choices } = scope;
  const type = comparableType(scope);
  const value = () => expression(scope, type, size - 1);
  const fixed = () => constant(scope, type);
  const test = () => condition(scope, size - 1);
  const not = () => choices.pick(['', 'NOT ']);
  const grows = size > 0;
  return choices.oneOf([
    [3, () => `(${value()} IS ${choices.pick(['NOT ', 'NOT ', ''])}NULL)`],
    [6, () => `(${value()} ${choices.pick(COMPARISONS)} ${fixed()})`],
    [3, () => `(${value()} ${choices.pick(COMPARISONS)} ${value()})`],
    [1, () => `(${value()} IS ${not()}DISTINCT FROM ${value()})`],
    [1, () => `(${value()} ${not()}BETWEEN ${fixed()} AND ${value()})`],
    [
      2,
      () =>
        `(${value()} ${not()}IN (${choices.some(1, 6, () => (choices.chance(0.1) ? value() : fixed())).join(', ')}))`,
    ],
    [2, () => fill(scope, choices.pick(FORMS.boolean), size - 1)],
    [grows && 2, () => `(${test()} AND ${test()})`],
    [grows && 4, () => `(${test()} OR ${test()})`],
    [grows && 0.7, () => withSharedPart(test(), test(), test())],
    [grows && 1.5, () => `(NOT ${test()})`],
    [grows && scope.depth > 0 && 7, () => subqueryCondition(scope, type, value())],
  ]);
}

function withSharedPart(shared: string, first: string, second: string) {
  return `(${shared} AND ${first} OR ${second} AND ${shared})`;
}

function subqueryCondition(scope: Scope, type: Type, value: string) {
  const { choices } = scope;
  const subquery = (correlated: number) => scope.statement.query(inner(scope, choices.chance(correlated)), [type]).sql;
  return choices.oneOf([
    [3, () => `(${choices.pick(['', 'NOT '])}EXISTS (${subquery(0.9)}))`],
    [3, () => `(${value} ${choices.pick(['IN', 'NOT IN'])} (${subquery(0.4)}))`],
    [1, () => `(${value} ${choices.pick(COMPARISONS)} ${choices.pick(['ANY', 'ALL'])} (${subquery(0.4)}))`],
  ]);
}

/** A comparison of a column from each list, as joins and correlated subqueries have. */
export function link(scope: Scope, left: readonly Column[], right: readonly Column[], operators?: readonly string[]) {
  const { choices } = scope;
  const pairs = left.flatMap((a) => right.filter((b) => a.type === b.type && !isNested(a.type)).map((b) => [a, b]));
  if (pairs.length === 0) return undefined;
  const sides = choices.pick(pairs).map((column) => {
    const derived = () => expression({ ...scope, columns: [column], outer: [], depth: 0 }, column.type, 1);
    return (operators ? undefined : choices.maybe(0.2, derived)) ?? column.sql;
  });
  const operator = choices.pick(operators ?? ['=', '=', '=', '=', '=', 'IS NOT DISTINCT FROM', ...COMPARISONS]);
  return `(${(choices.chance(0.5) ? sides.toReversed() : sides).join(` ${operator} `)})`;
}
