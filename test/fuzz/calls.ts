// Calls of aggregates and window functions. Each has one right answer, whatever order the rows come in.
import { comparableType, condition, expression, fill, keyExpression } from './expressions.js';
import {
  type Column,
  canUseInputOrder,
  direction,
  distinctColumns,
  listed,
  plain,
  type Scope,
  usingInputOrder,
} from './scope.js';
import { isNested, type Type } from './values.js';

/**
 * `@` marks the place for FILTER and OVER. Sums are cast, because DuckDB's are HUGEINT, or a DECIMAL of 38 digits
 * that makes it round whatever has to share its type.
 */
const AGGREGATES: Partial<Record<Type, readonly string[]>> = {
  int: ['count(*)@', 'count(*)@', 'sum({||DISTINCT }$int)@::BIGINT', 'sum($int)@::BIGINT', 'bit_{or|and|xor}($int)@'],
  wide: ['sum($wide // 4194304)@::BIGINT'],
  double: ['sum({||DISTINCT }$double)@', 'median($int)@'],
  decimal: ['sum({||DISTINCT }$decimal)@::DECIMAL(30, 4)'],
  vast: ['sum({||DISTINCT }$vast)@::DECIMAL(34, 4)'],
  boolean: ['bool_{and|or}($boolean)@'],
};

/** The last digits of these depend on the method, so nothing is computed from them. */
const ROUNDED = ['avg({$int|$double|$decimal|DISTINCT $int})@', '{stddev_samp|var_pop}($int % 1000)@'];

function unorderedAggregate(scope: Scope, type: Type) {
  const { choices } = scope;
  const forms = AGGREGATES[type];
  return choices.oneOf([
    [forms ? 4 : 0, () => fill(scope, choices.pick(forms!), 1)],
    [2, () => fill(scope, `{min|max}($${type})@`, 1)],
    [type === 'int' && 1.5, () => fill(scope, `count({|DISTINCT }$${keyExpression(scope).type})@`, 1)],
    [!isNested(type) && type !== 'enum' && 0.2, () => fill(scope, `quantile_disc($${type}, {0.5|0.25})@`, 0)],
  ]);
}

/** `order` is an ORDER BY clause, or empty when the input's or the window's order counts. */
function orderedAggregate(scope: Scope, type: Type, order: string) {
  const { choices } = scope;
  const isShort = scope.rows <= 100;
  const form = choices.oneOf([
    [1, () => `{first|last|any_value}($${type}#)@`],
    [type === 'text' && isShort && 3, () => "string_agg($text, '/'#)@"],
    [type === 'list' && isShort && 3, () => 'list($int#)@'],
  ]);
  return fill(scope, form, 1).replace('#', () => order);
}

function finished(scope: Scope, call: string, over = '') {
  const filter = scope.choices.maybe(0.15, () => ` FILTER (WHERE ${condition(scope, 0)})`) ?? '';
  return call.replace('@', () => filter + over);
}

function sortKeys({ choices }: Scope, keys: readonly Column[]) {
  return choices.each(keys, ({ sql }) => sql + direction(choices)).join(', ');
}

export function totalOrder(scope: Scope) {
  return sortKeys(scope, [...scope.choices.some(0, 2, () => keyExpression(scope)), ...scope.key!]);
}

/** The arguments never read outer columns alone, which would make it an aggregate of the outer query. */
export function aggregate(outerScope: Scope, type: Type): Column {
  const scope = plain(outerScope);
  const { choices, key } = scope;
  const [own, outer] = [scope.columns, outerScope.outer].map((columns) =>
    columns.findLast(({ type }) => type === 'int'),
  );
  const tiedOrder = () => choices.maybe(0.3, () => ` ORDER BY ${sortKeys(scope, [keyExpression(scope)])}`) ?? '';
  const call = choices.oneOf([
    [6, () => unorderedAggregate(scope, type)],
    [
      type === 'int' && own && outer ? 2 : 0,
      () => fill(scope, `{sum|max|count}(${own!.sql} + ${outer!.sql})@::BIGINT`, 0),
    ],
    [!!key?.length, () => orderedAggregate(scope, type, ` ORDER BY ${totalOrder(scope)}`)],
    [
      key?.length === 1 && key[0].unique === true && 0.4,
      () => fill(scope, `arg_{min|max}($${type}, ${key![0].sql})@`, 1),
    ],
    [canUseInputOrder(scope) && 8, () => usingInputOrder(scope, orderedAggregate(scope, type, tiedOrder()))],
  ]);
  return { sql: finished(scope, call), type, computed: true };
}

export function roundedAggregate(scope: Scope, over = '') {
  return finished(plain(scope), fill(plain(scope), scope.choices.pick(ROUNDED), 1), over);
}

/** No key comes twice, as DuckDB then takes `PARTITION BY a, a` for the same window as `PARTITION BY a, b`. */
function partitionClause(scope: Scope) {
  const keys = distinctColumns(scope.choices.some(0, 2, () => keyExpression(scope)));
  return keys.length > 0 ? `PARTITION BY ${listed(keys)} ` : '';
}

function frame({ choices }: Scope, unit: string, offsets: readonly string[]) {
  const bounds = [
    () => 'UNBOUNDED PRECEDING',
    () => (offsets.length > 0 ? `${choices.pick(offsets)} PRECEDING` : 'CURRENT ROW'),
    () => 'CURRENT ROW',
    () => (offsets.length > 0 ? `${choices.pick(offsets)} FOLLOWING` : 'CURRENT ROW'),
    () => 'UNBOUNDED FOLLOWING',
  ];
  const start = choices.pick([0, 1, 1, 1, 2, 3]);
  const end = Math.max(start, choices.pick([2, 1, 2, 3, 3, 4]));
  // With EXCLUDE TIES, DuckDB's value functions see the current row even when it lies outside the frame.
  const exclusions = ['CURRENT ROW', 'GROUP', ...(start <= 2 && end >= 2 ? ['TIES'] : [])];
  const exclude = choices.maybe(0.2, () => ` EXCLUDE ${choices.pick(exclusions)}`) ?? '';
  return ` ${unit} BETWEEN ${bounds[start]()} AND ${bounds[end]()}${exclude}`;
}

const STEPS = ['1', '0', '2', '3', '20'];
const RANGE_OFFSETS: Partial<Record<Type, readonly string[]>> = {
  int: STEPS,
  double: ['1', '0.5', '2'],
  decimal: ['1', '2'],
  date: ['INTERVAL 1 DAY', 'INTERVAL 1 MONTH'],
  timestamp: ['INTERVAL 1 SECOND', 'INTERVAL 1 DAY', 'INTERVAL 1 MONTH'],
};

/** A window in which rows may tie. Its frames take or leave all the tied rows together. */
export function peerWindow(scope: Scope) {
  const { choices } = scope;
  const keys = choices.some(0, 2, () => keyExpression(scope));
  if (keys.length === 0) return ` OVER (${partitionClause(scope)})`;
  const extent = choices.oneOf([
    [2, () => ''],
    [2, () => frame(scope, 'RANGE', keys.length === 1 ? (RANGE_OFFSETS[keys[0].type] ?? []) : [])],
    [1, () => frame(scope, 'GROUPS', STEPS)],
  ]);
  return ` OVER (${partitionClause(scope)}ORDER BY ${sortKeys(scope, keys)}${extent})`;
}

/** A call that needs every row to have a place of its own, which `order` gives. */
function positional(scope: Scope, type: Type, order: string) {
  const { choices } = scope;
  const over = (extent = '') => ` OVER (${partitionClause(scope)}${order}${extent})`;
  const framed = () => over(choices.maybe(0.8, () => frame(scope, 'ROWS', STEPS)));
  const value = () => expression(scope, type, 1);
  const nulls = () => choices.pick(['', '', ' IGNORE NULLS']);
  // The default is cast to the type of the value, which a computed number might not fit.
  const fallback = () => (['int', 'wide', 'decimal', 'vast'].includes(type) ? '2' : value());
  const shift = () => choices.pick(['', ', 2', ', 0', `, 1, ${fallback()}`]);
  return choices.oneOf([
    [type === 'int' && 3, () => fill(scope, '{row_number()|row_number()|ntile(3)}', 0) + over()],
    [2, () => `${choices.pick(['lag', 'lead'])}(${value()}${shift()}${nulls()})${over()}`],
    [1, () => `${choices.pick(['first_value', 'last_value'])}(${value()}${nulls()})${framed()}`],
    [0.5, () => `nth_value(${value()}, 2${nulls()})${framed()}`],
    [3, () => finished(scope, unorderedAggregate(scope, type), framed())],
    [(type === 'text' || type === 'list') && 0.5, () => orderedAggregate(scope, type, '').replace('@', framed)],
  ]);
}

export function windowCall(outerScope: Scope, type = comparableType(outerScope)): Column {
  const scope = plain(outerScope);
  const { choices } = scope;
  const tiedOrder = () =>
    `ORDER BY ${sortKeys(
      scope,
      choices.some(1, 2, () => keyExpression(scope)),
    )}`;
  const ranking = (names: string) => `${fill(scope, names, 0)}() OVER (${partitionClause(scope)}${tiedOrder()})`;
  const sql = choices.oneOf([
    [3, () => finished(scope, unorderedAggregate(scope, type), peerWindow(scope))],
    [type === 'int' && 2, () => ranking('{rank|dense_rank}')],
    [type === 'double' && 0.5, () => `floor(1024 * ${ranking('{percent_rank|cume_dist}')})`],
    [!!scope.key?.length && 5, () => positional(scope, type, `ORDER BY ${totalOrder(scope)}`)],
    [
      canUseInputOrder(scope) && 10,
      () => usingInputOrder(scope, positional(scope, type, choices.maybe(0.5, tiedOrder) ?? '')),
    ],
  ]);
  return { sql, type, computed: true };
}
