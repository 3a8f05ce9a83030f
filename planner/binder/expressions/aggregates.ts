// An aggregate stands in its expression as a column, which the query's grouping will give.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Call, Expression } from '../../../grammar/tree.js';
import {
  and,
  type ColumnRef,
  callKey,
  columnsRead,
  isNull,
  isVolatile,
  newColumn,
  not,
  type Scalar,
  scalarKey,
  TRUE,
} from '../../expression.js';
import type { AggregateCall } from '../../plan.js';
import type { FunctionInfo } from '../../signature.js';
import { BIGINT } from '../../types.js';
import { type Binder, bind, bindAll, type Context, type Feature } from '../context.js';
import { orderKey } from '../stage.js';
import { collatedLike, collationKey, collationOf } from './collation.js';
import { bindCondition } from './conditionals.js';
import { findFunction, resolve } from './functions.js';
import { bindSortKeys, sortKeyOf } from './sort-keys.js';

const FEATURE_NAMES: Readonly<Record<Feature, string>> = {
  aggregate: 'An aggregate',
  window: 'A window function',
  unnest: 'UNNEST',
};

const INSTEAD_OF_WHERE: Readonly<Record<Feature, string>> = {
  aggregate: ' Use HAVING.',
  window: ' Use QUALIFY.',
  unnest: '',
};

export function requireFeature(feature: Feature, { allows, place }: Context, at?: Span): void {
  if (allows.includes(feature)) return;
  const remedy = place === 'WHERE' ? INSTEAD_OF_WHERE[feature] : '';
  throw new OgiveError('bind', `${FEATURE_NAMES[feature]} cannot be used in ${place}.${remedy}`, { at });
}

export function bindAggregate(info: FunctionInfo, node: Call, context: Context): Scalar {
  if (node.ignoreNulls) {
    throw new OgiveError('bind', 'IGNORE NULLS applies only to window functions. Use FILTER.', { at: node.at });
  }
  const aliases = context.aliases && { ...context.aliases, hides: undefined };
  const inner: Context = { ...context, aliases, parameters: undefined, allows: [], place: 'another aggregate' };
  const call = bindAggregateCall(info, node, inner);
  const owner = ownerOf(operandsOfCall(call), context);
  requireFeature('aggregate', owner, node.at);
  return collatedLike(addAggregate(call, owner), call.args.slice(0, 1));
}

/** Two calls that are written alike are computed once. */
function addAggregate(call: AggregateCall, { stage: { aggregates } }: Context): ColumnRef {
  const key = aggregateKey(call);
  if (!aggregates.has(key)) aggregates.set(key, call);
  return aggregates.get(key)!.column;
}

export function aggregateKey(call: AggregateCall): string {
  if (operandsOfCall(call).some(isVolatile)) return String(call.column.id);
  const filter = call.filter ? scalarKey(call.filter) : '';
  return `${callKey(call)}(${call.args.map(scalarKey).join()}) ${call.distinct} ${filter} ${orderKey(call.orderBy)}`;
}

function operandsOfCall({ args, filter, orderBy }: AggregateCall): Scalar[] {
  return [...args, ...(filter ? [filter] : []), ...orderBy.map((key) => key.value)];
}

/** An aggregate belongs to the innermost query whose columns it reads. */
function ownerOf(operands: readonly Scalar[], context: Context): Context {
  if (!context.outer) return context;
  const read = columnsRead(operands);
  for (let level: Context | undefined = context; level; level = level.outer) {
    const { scope, stage } = level;
    const owns = (column: ColumnRef): boolean =>
      stage.pendingFor(column) !== undefined || scope.entries.some((entry) => entry.column.id === column.id);
    if (read.some(owns)) return level;
  }
  return context;
}

/** What an aggregate and a window function have in common. `context` is that of the arguments. */
export function bindAggregateCall(info: FunctionInfo, node: Call, context: Context): AggregateCall {
  const { binder } = context;
  const countsRows = info.name === 'count' && node.args.length === 1 && node.args[0].kind === 'star' && !node.distinct;
  const args = countsRows ? [] : bindAll(node.args, context);
  const named = (node.named ?? []).map(({ name, value }) => ({ name, value: bind(value, context) }));
  const filter = node.filter && bindCondition(node.filter, context);
  const extreme = collatedExtreme(info, args, filter, binder);
  if (extreme) return extreme;
  if (info.name === 'count' && args.length === 1) args[0] = collationKey(args[0], binder);
  const { call, returns } = resolve({ info, args, named, at: node.at }, binder);
  const orderBy = bindSortKeys(node.orderBy, context);
  return { ...call, column: newColumn(info.name, returns), distinct: node.distinct ?? false, filter, orderBy };
}

/** A call of a one-argument aggregate that the binder itself has need of. */
export function plainAggregate(name: string, argument: Scalar, binder: Binder): AggregateCall {
  const { call, returns } = resolve({ info: findFunction(name, binder), args: [argument], named: [] }, binder);
  return { ...call, column: newColumn(name, returns), distinct: false, orderBy: [] };
}

/** The aggregates that pick a row by the order of their last argument, with the number of arguments that they take. */
const EXTREMES = new Map([
  ['min', { arity: 1, descending: false, pick: 'any_value' }],
  ['max', { arity: 1, descending: true, pick: 'any_value' }],
  ['arg_min', { arity: 2, descending: false, pick: 'any_value' }],
  ['arg_max', { arity: 2, descending: true, pick: 'any_value' }],
  ['arg_min_null', { arity: 2, descending: false, pick: 'first' }],
  ['arg_max_null', { arity: 2, descending: true, pick: 'first' }],
]);

/** Under a collation, an extreme is the first value in that order. Undefined for any other call. */
function collatedExtreme(
  { name }: FunctionInfo,
  args: readonly Scalar[],
  filter: Scalar | undefined,
  binder: Binder,
): AggregateCall | undefined {
  const extreme = EXTREMES.get(name);
  const key = args[args.length - 1];
  if (extreme?.arity !== args.length || !collationOf(key)) return undefined;
  return {
    ...plainAggregate(extreme.pick, args[0], binder),
    filter: and([filter ?? TRUE, not(isNull(key))]),
    orderBy: [sortKeyOf(key, { descending: extreme.descending }, binder)],
  };
}

export function bindGrouping({ args, at }: Call, context: Context): Scalar {
  requireFeature('aggregate', context, at);
  const column = newColumn('grouping', BIGINT);
  context.stage.groupings.push({ column, args: bindAll(args, context), at });
  return column;
}

const ORDERED_SET_NAMES = new Map([
  ['percentile_cont', 'quantile_cont'],
  ['percentile_disc', 'quantile_disc'],
  ['quantile_cont', 'quantile_cont'],
  ['quantile_disc', 'quantile_disc'],
  ['mode', 'mode'],
]);

/** Restates WITHIN GROUP as an ordinary call. */
export function withoutWithinGroup(node: Call): Call {
  const { withinGroup, ...call } = node;
  const name = ORDERED_SET_NAMES.get(node.name);
  if (!withinGroup) {
    if (!node.name.startsWith('percentile_') || !name) return node;
    throw new OgiveError('bind', `${node.name} needs WITHIN GROUP (ORDER BY …).`, { at: node.at });
  }
  if (!name) return { ...call, orderBy: withinGroup };
  if (withinGroup.length !== 1) {
    throw new OgiveError('bind', `${node.name} takes one expression in WITHIN GROUP.`, { at: node.at });
  }
  const [{ expression, descending }] = withinGroup;
  // Of tied values, mode takes the first in this order.
  if (name === 'mode') return { ...call, args: [expression, ...node.args], orderBy: withinGroup };
  return { ...call, name, args: [expression, ...(descending ? node.args.map(fromTheTop) : node.args)] };
}

/** A negative probability counts from the top. */
function fromTheTop(share: Expression): Expression {
  if (share.kind === 'list') return { ...share, items: share.items.map(fromTheTop) };
  const minusOne: Expression = { kind: 'number', text: '-1e0' };
  return { kind: 'binary', operator: '*', left: share, right: minusOne, at: share.at };
}
