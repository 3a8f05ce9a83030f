// Calls with OVER.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import type { Call, Expression, Frame, FrameBound, WindowSpecification } from '../../../grammar/tree.js';
import { type ColumnRef, isVolatile, type Scalar, scalarKey } from '../../expression.js';
import type { SortKey, Window } from '../../plan.js';
import { ONE_ROW } from '../../plan-rewrite.js';
import { scalarsOf } from '../../plan-walk.js';
import type { FunctionInfo } from '../../signature.js';
import { BIGINT, INTERVAL, isIntegral, isNumeric, typeName } from '../../types.js';
import { castTo, exactBesideDecimals, fold } from '../casts.js';
import { bind, bindAll, type Context } from '../context.js';
import { isTextLiteral } from '../literals.js';
import { placed } from '../overloads.js';
import { windowKey } from '../stage.js';
import { aggregateKey, bindAggregateCall, requireFeature } from './aggregates.js';
import { collatedLike, collationKey } from './collation.js';
import { hintAmong } from './names.js';
import { bindSortKeys } from './sort-keys.js';

const UP_TO_PEERS: Frame<Scalar> = {
  unit: 'range',
  start: { kind: 'unbounded preceding' },
  end: { kind: 'current row' },
};

export function bindWindow(info: FunctionInfo, node: Call, over: WindowSpecification, context: Context): Scalar {
  const { at } = node;
  requireFeature('window', context, at);
  if (info.kind === 'window' && (node.distinct || node.filter)) {
    throw new OgiveError('bind', `${info.name} is not an aggregate, and takes no DISTINCT or FILTER.`, { at });
  }
  const allows = context.allows.filter((feature) => feature === 'aggregate');
  const inner: Context = { ...context, parameters: undefined, allows, place: 'a window function' };
  const window = withBase(over, context, at, []);
  const partitionBy = bindAll(window.partitionBy ?? [], inner).map((key) => collationKey(key, context.binder));
  const orderBy = bindSortKeys(window.orderBy, inner);
  const frame = window.frame ? bindFrame(window.frame, orderBy, inner, at) : UP_TO_PEERS;
  const call = { ...bindAggregateCall(info, node, inner), frame, ignoreNulls: node.ignoreNulls ?? false };
  const column = addWindow({ kind: 'window', input: ONE_ROW, partitionBy, orderBy, calls: [call] }, context);
  return collatedLike(column, call.args.slice(0, 1));
}

/** Two calls that are written alike are computed once. */
function addWindow(window: Window, { stage }: Context): ColumnRef {
  const [call] = window.calls;
  const { unit, start, end, exclude } = call.frame;
  const bounds = [start, end].map((bound) => `${bound.kind} ${'offset' in bound ? scalarKey(bound.offset) : ''}`);
  const key = [windowKey(window), aggregateKey(call), unit, ...bounds, exclude, call.ignoreNulls].join();
  const known = scalarsOf(window).some(isVolatile) ? undefined : stage.windows.get(key);
  if (known) return known;
  stage.windows.set(key, call.column);
  return stage.defer(call.column, window);
}

/** The window, with what it takes from the named one that it extends. */
function withBase(
  window: WindowSpecification,
  context: Context,
  at: Span | undefined,
  visited: readonly string[],
): WindowSpecification {
  if (window.base === undefined) return window;
  const key = window.base.toLowerCase();
  const windows = context.windows ?? [];
  const found = windows.filter(({ name }) => name.toLowerCase() === key);
  const failure = (message: string): OgiveError => new OgiveError('bind', message, { at });
  if (found.length === 0) {
    const names = windows.map(({ name }) => name);
    throw failure(`There is no window named "${window.base}".${hintAmong(key, names)}`);
  }
  if (found.length > 1) throw failure(`The window "${window.base}" is defined twice.`);
  if (visited.includes(key)) throw failure(`The window "${window.base}" is defined by itself.`);
  const base = withBase(found[0].window, context, at, [...visited, key]);
  if ((window.partitionBy && base.partitionBy) || (window.orderBy && base.orderBy) || (window.frame && base.frame)) {
    throw failure(`A window that extends "${window.base}" can add clauses, but cannot replace those it has.`);
  }
  return {
    partitionBy: window.partitionBy ?? base.partitionBy,
    orderBy: window.orderBy ?? base.orderBy,
    frame: window.frame ?? base.frame,
  };
}

function bindFrame(frame: Frame<Expression>, orderBy: readonly SortKey[], context: Context, at?: Span): Frame<Scalar> {
  if (frame.start.kind === 'unbounded following' || frame.end.kind === 'unbounded preceding') {
    throw new OgiveError('bind', 'A frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING.', { at });
  }
  const { environment } = context.binder;
  const bindBound = (bound: FrameBound<Expression>): FrameBound<Scalar> => {
    if (!('offset' in bound)) return bound;
    const given = bind(bound.offset, context);
    const place = bound.offset.at ?? at;
    const offset =
      frame.unit === 'range' ? rangeOffset(given, orderBy, context, place) : rowOffset(given, context, place);
    return { kind: bound.kind, offset: placed(place, () => fold(offset, environment)) ?? offset };
  };
  return { ...frame, start: bindBound(frame.start), end: bindBound(frame.end) };
}

function rowOffset(offset: Scalar, { binder }: Context, at?: Span): Scalar {
  if (isNumeric(offset.type) || offset.type.kind === 'null' || isTextLiteral(offset)) {
    return castTo(offset, BIGINT, binder.environment);
  }
  throw new OgiveError('type', `A ROWS or GROUPS frame counts with a number, not ${typeName(offset.type)}.`, { at });
}

const TEMPORAL_KINDS = ['date', 'time', 'timestamp', 'timestamptz', 'interval'];

function rangeOffset(offset: Scalar, orderBy: readonly SortKey[], { binder }: Context, at?: Span): Scalar {
  if (orderBy.length !== 1) {
    throw new OgiveError('bind', 'A RANGE frame with an offset needs exactly one ORDER BY expression.', { at });
  }
  const key = orderBy[0].value;
  const adapts = isTextLiteral(offset) || offset.type.kind === 'null';
  if (isNumeric(key.type)) {
    if (adapts) return castTo(offset, key.type, binder.environment);
    if (isNumeric(offset.type)) return exactBesideDecimals([key, offset])[1];
  } else if (TEMPORAL_KINDS.includes(key.type.kind)) {
    if (adapts || offset.type.kind === 'interval') return castTo(offset, INTERVAL, binder.environment);
    if (key.type.kind === 'date' && isIntegral(offset.type)) return offset;
  }
  const message = `A RANGE frame over ${typeName(key.type)} cannot have an offset of type ${typeName(offset.type)}.`;
  throw new OgiveError('type', message, { at });
}
