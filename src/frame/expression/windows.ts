// Windows apply to the outermost aggregates and window functions of an expression, wherever in it they stand.
import { builtInFunctions } from '../../../exec/functions/registry.js';
import { call, cast, literal, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import { withinStack } from '../../../grammar/limits.js';
import type { Call, Expression, Frame, FrameBound, WindowSpecification } from '../../../grammar/tree.js';
import { valueExpression } from '../../../grammar/value.js';
import type { FunctionCatalog } from '../../../planner/signature.js';
import { checkOptions } from '../../session/options.js';
import { rewriteTree, type TreeNode } from '../../session/rewrite.js';
import { badArgument, itemsOf, type OneOrMore, wholeNumber } from '../checks.js';
import { binary } from '../nodes.js';
import { keyNode, type Operand, orderItems, type PendingWindow, type SortInput } from './operand.js';

export interface WindowOptions {
  readonly partitionBy?: OneOrMore<string | Operand>;
  /** Without it, rows are taken in input order. */
  readonly orderBy?: OneOrMore<SortInput>;
  /** The first and last row, counted from the current one: `[-2, 0]`. `[-Infinity, 0]` is a running total. */
  readonly rows?: readonly [number, number];
  /** The same as distances along the one `orderBy` key: `[-0.5, 0.5]`, `['-7 days', 0]`. */
  readonly range?: readonly [number | string, number | string];
}

export interface RollingOptions extends Pick<WindowOptions, 'partitionBy' | 'orderBy'> {
  /** Puts the current row in the middle of the window. By default it is the last. */
  readonly center?: boolean;
  /** Gives NULL where the window has fewer values than this. */
  readonly minRows?: number;
}

function keysOf(user: string, { partitionBy, orderBy }: WindowOptions): WindowSpecification {
  return {
    ...(partitionBy !== undefined && { partitionBy: itemsOf(partitionBy).map((key) => keyNode(user, key)) }),
    ...(orderBy !== undefined && { orderBy: orderItems(user, orderBy) }),
  };
}

export function windowOf(options: WindowOptions): WindowSpecification {
  checkOptions(options, ['partitionBy', 'orderBy', 'rows', 'range'], 'over');
  const { rows, range } = options;
  if (rows && range) throw new OgiveError('bind', 'over takes rows or range, not both.');
  const frame = rows ? frameOf('rows', rows) : range && frameOf('range', range);
  const window = { ...keysOf('over', options), ...(frame && { frame }) };
  // A bare over() is all the rows, even inside an expression that is later given a partition.
  return Object.keys(window).length > 0 ? window : { partitionBy: [], orderBy: [] };
}

export function rollingWindow(size: number, options: RollingOptions): PendingWindow {
  checkOptions(options, ['partitionBy', 'orderBy', 'center', 'minRows'], 'rolling');
  wholeNumber('rolling', size, 1);
  const before = options.center ? Math.floor(size / 2) : size - 1;
  const over = { ...keysOf('rolling', options), frame: frameOf('rows', [-before, size - 1 - before]) };
  return { over, minRows: options.minRows === undefined ? undefined : wholeNumber('minRows', options.minRows, 0) };
}

function frameOf(unit: 'rows' | 'range', ends: readonly (number | string)[]): Frame<Expression> {
  if (!Array.isArray(ends) || ends.length !== 2) throw badArgument(unit, 'two offsets, as in [-2, 0]', ends);
  return { unit, start: boundOf(unit, ends[0]), end: boundOf(unit, ends[1]) };
}

function boundOf(unit: string, offset: unknown): FrameBound<Expression> {
  if (offset === 0) return { kind: 'current row' };
  if (offset === -Infinity) return { kind: 'unbounded preceding' };
  if (offset === Infinity) return { kind: 'unbounded following' };
  if (typeof offset === 'string' && unit === 'range') {
    const distance = cast(literal(offset.replace(/^-/, '')), namedType('INTERVAL'));
    return { kind: offset.startsWith('-') ? 'preceding' : 'following', offset: distance };
  }
  if (typeof offset !== 'number' || Number.isNaN(offset)) throw badArgument(unit, 'numbers as offsets', offset);
  return { kind: offset < 0 ? 'preceding' : 'following', offset: valueExpression(Math.abs(offset)) };
}

const SUBQUERIES: ReadonlySet<string> = new Set(['select', 'setOperation', 'pivot']);

function readsManyRows(node: TreeNode, functions: FunctionCatalog): node is Call {
  if (node.kind !== 'call') return false;
  return Boolean(node.over ?? node.withinGroup) || (functions.find(node.name)?.kind ?? 'scalar') !== 'scalar';
}

export function changeOutermost(
  root: Expression,
  functions: FunctionCatalog,
  change: (call: Call) => Expression,
): Expression {
  const isLeaf = (node: TreeNode): boolean => readsManyRows(node, functions) || SUBQUERIES.has(node.kind);
  return withinStack(() => rewriteTree(root, (node) => (readsManyRows(node, functions) ? change(node) : node), isLeaf));
}

/** Changes an expression's outermost aggregates and window functions. `user` is the method that asks for it. */
export function changeAggregates(user: string, root: Expression, change: (call: Call) => Expression): Expression {
  const changed = changeOutermost(root, builtInFunctions, change);
  if (changed !== root) return changed;
  // It may be an aggregate from createAggregate, which only its database knows.
  if (root.kind === 'call' && !builtInFunctions.find(root.name)) return change(root);
  throw new OgiveError('bind', `${user} needs an aggregate or a window function before it.`);
}

/** What a call's own window already says stands, and the rest is filled in. */
export function inWindow(user: string, root: Expression, { over, minRows }: PendingWindow): Expression {
  return changeAggregates(user, root, (plain) => {
    const windowed = { ...plain, over: { ...over, ...plain.over } };
    if (minRows === undefined) return windowed;
    const count = { ...call('count', plain.args.slice(0, 1)), filter: plain.filter, over: windowed.over };
    return { kind: 'case', branches: [{ when: binary(count, '>=', valueExpression(minRows)), result: windowed }] };
  });
}

/** For verbs that keep the rows: an aggregate or window function without a window is taken over all of them. */
export function broadcast(root: Expression, functions: FunctionCatalog): Expression {
  return changeOutermost(root, functions, (found) => (found.over ? found : { ...found, over: {} }));
}

/** For verbs in which aggregates aggregate: only a window function gets the window that it must have. */
export function withDefaultWindows(root: Expression, functions: FunctionCatalog): Expression {
  return changeOutermost(root, functions, (found) =>
    !found.over && functions.find(found.name)?.kind === 'window' ? { ...found, over: {} } : found,
  );
}

export function hasWindow(root: Expression, functions: FunctionCatalog): boolean {
  return changeOutermost(root, functions, (found) => (found.over ? { ...found } : found)) !== root;
}

export function hasAggregate(root: Expression): boolean {
  return changeOutermost(root, builtInFunctions, (found) => ({ ...found })) !== root;
}
