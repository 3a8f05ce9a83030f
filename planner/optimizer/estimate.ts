// Guesses at sizes, from the tables' statistics. They assume that values are uniform and columns independent
// (Selinger et al., 1979). A wrong guess costs time, and never changes an answer.
import type { ColumnStatistics } from '../catalog.js';
import { type ColumnId, type Comparison, conjunctsOf, type Scalar } from '../expression.js';
import type { Join, Plan } from '../plan.js';
import { inputsOf, outputsOf } from '../plan-walk.js';
import { computableFrom, testedColumn } from './rule.js';

/** The share of rows taken to pass a test of which nothing is known. */
export const UNKNOWN_SHARE = 0.3;
const UNKNOWN_EQUAL_SHARE = 0.1;
const SHARED_RELATION_ROWS = 10_000;
const ELEMENTS_PER_LIST = 4;

const rowCounts = new WeakMap<Plan, number>();

export function estimateRows(plan: Plan): number {
  let rows = rowCounts.get(plan);
  if (rows === undefined) {
    rows = Math.max(1, Math.min(guessRows(plan), Number.MAX_SAFE_INTEGER));
    rowCounts.set(plan, rows);
  }
  return rows;
}

function guessRows(plan: Plan): number {
  switch (plan.kind) {
    case 'scan':
      return plan.table.estimatedRows;
    case 'values':
      return plan.rows.length;
    case 'reference':
      return plan.estimatedRows ?? SHARED_RELATION_ROWS;
    case 'recursive':
      return SHARED_RELATION_ROWS;
    case 'filter':
      return estimateRows(plan.input) * selectivity(conjunctsOf(plan.condition), plan.input);
    case 'aggregate':
      return distinctCount(
        plan.groups.map((group) => group.value),
        plan.input,
      );
    case 'join':
      return joinRows(plan);
    case 'nearestJoin':
      return estimateRows(plan.left) * plan.count;
    case 'limit':
    case 'topN':
      return Math.min(plan.count, estimateRows(plan.input));
    case 'union':
      return plan.inputs.reduce((total, input) => total + estimateRows(input.plan), 0);
    case 'unnest':
      return estimateRows(plan.input) * ELEMENTS_PER_LIST;
    case 'sample':
      return plan.unit === 'rows' ? plan.size : (estimateRows(plan.input) * plan.size) / 100;
    case 'materialize':
      return estimateRows(plan.input);
    default:
      return estimateRows(inputsOf(plan)[0]);
  }
}

/** How many different values the keys take together. */
export function distinctCount(keys: readonly Scalar[], input: Plan): number {
  const rows = estimateRows(input);
  const counts = keys.map((key) => statisticsOf(key, input)?.distinct ?? rows * UNKNOWN_EQUAL_SHARE);
  const combinations = counts.reduce((product, count) => product * Math.max(1, count), 1);
  return Math.min(rows, combinations);
}

function joinRows(join: Join): number {
  const [left, right] = [estimateRows(join.left), estimateRows(join.right)];
  if (join.type === 'mark' || join.type === 'single') return left;
  if (join.type === 'anti') return left * UNKNOWN_SHARE;
  const onLeft = computableFrom(join.left);
  const shares = conjunctsOf(join.condition).map((part) => {
    if (part.kind !== 'compare' || part.operator !== '=') return UNKNOWN_SHARE;
    const [leftKey, rightKey] = onLeft(part.left) ? [part.left, part.right] : [part.right, part.left];
    return 1 / sharedDomain(domainOf(leftKey, join.left), domainOf(rightKey, join.right));
  });
  const pairs = left * right * Math.min(1, ...shares);
  if (join.type === 'semi') return Math.min(left, pairs);
  return Math.max(pairs, join.type === 'inner' || join.type === 'right' ? 0 : left, join.type === 'right' ? right : 0);
}

/** The values that a join key is drawn from. Filters on other columns do not shrink it. */
export interface Domain {
  readonly distinct: number | undefined;
  /** The rows of the table that the key comes from. */
  readonly rows: number;
}

export function domainOf(key: Scalar, plan: Plan): Domain {
  const source = sourceOf(key, plan);
  return { distinct: source?.statistics?.distinct, rows: source?.rows ?? estimateRows(plan) };
}

/** One pair in this many has equal keys. Without statistics, the key is taken to be the smaller table's own. */
export function sharedDomain(a: Domain, b: Domain): number {
  if (a.distinct !== undefined && b.distinct !== undefined) return Math.max(1, a.distinct, b.distinct);
  return Math.max(1, a.distinct ?? b.distinct ?? Math.min(a.rows, b.rows));
}

function statisticsOf(scalar: Scalar, plan: Plan): ColumnStatistics | undefined {
  return sourceOf(scalar, plan)?.statistics;
}

/** Follows a column down to the table that it was read from. */
function sourceOf(scalar: Scalar, plan: Plan): { statistics?: ColumnStatistics; rows: number } | undefined {
  if (scalar.kind === 'cast') {
    const source = sourceOf(scalar.operand, plan);
    return source?.statistics ? { ...source, statistics: { distinct: source.statistics.distinct } } : source;
  }
  if (scalar.kind !== 'column') return undefined;
  if (plan.kind === 'scan') {
    const at = plan.columns.findIndex(({ id }) => id === scalar.id);
    return at < 0
      ? undefined
      : { statistics: plan.table.statistics?.(plan.positions[at]), rows: plan.table.estimatedRows };
  }
  if (plan.kind === 'project' || plan.kind === 'aggregate') {
    const item = (plan.kind === 'project' ? plan.items : plan.groups).find(({ column }) => column.id === scalar.id);
    return item && sourceOf(item.value, plan.input);
  }
  const input = inputsOf(plan).find((candidate) => outputsOf(candidate).some(({ id }) => id === scalar.id));
  return input && sourceOf(scalar, input);
}

/** The share of the plan's rows that pass all the conjuncts. */
export function selectivity(conjuncts: readonly Scalar[], plan: Plan): number {
  let share = 1;
  const ranges = new Map<ColumnId, { from: number; to: number }>();
  for (const part of conjuncts) {
    const place = part.kind === 'compare' ? placeInRange(part, plan) : undefined;
    if (!place) {
      share *= shareOf(part, plan);
      continue;
    }
    const { from, to } = ranges.get(place.id) ?? { from: 0, to: 1 };
    ranges.set(place.id, place.isUpper ? { from, to: Math.min(to, place.at) } : { from: Math.max(from, place.at), to });
  }
  for (const { from, to } of ranges.values()) share *= Math.max(0.001, to - from);
  return share;
}

/** Where the constant of an inequality lies between the column's least and greatest values, from 0 to 1. */
function placeInRange(test: Comparison, plan: Plan): { id: ColumnId; at: number; isUpper: boolean } | undefined {
  const column = testedColumn(test);
  if (!column || !/^[<>]=?$/.test(test.operator)) return undefined;
  const { minimum, maximum } = statisticsOf(column, plan) ?? {};
  const value = test.right.kind === 'constant' ? test.right.value : null;
  if (minimum === undefined || maximum === undefined || typeof value !== 'number') return undefined;
  const at = (value - minimum) / (maximum - minimum);
  return Number.isFinite(at) ? { id: column.id, at, isUpper: test.operator.startsWith('<') } : undefined;
}

function shareOf(test: Scalar, plan: Plan): number {
  const equalShare = (operand: Scalar): number => {
    const distinct = statisticsOf(operand, plan)?.distinct;
    return distinct ? 1 / distinct : UNKNOWN_EQUAL_SHARE;
  };
  switch (test.kind) {
    case 'and':
      return selectivity(test.operands, plan);
    case 'or':
      return 1 - test.operands.reduce((none, operand) => none * (1 - selectivity([operand], plan)), 1);
    case 'not':
      return 1 - shareOf(test.operand, plan);
    case 'isNull':
      return UNKNOWN_EQUAL_SHARE;
    case 'in':
      return Math.min(1, test.values.length * equalShare(test.operand));
    case 'compare':
      if (test.operator === '=') return equalShare(test.left);
      return test.operator === '<>' ? 1 - equalShare(test.left) : UNKNOWN_SHARE;
    case 'call':
      // A function used as a filter is most often a search of text.
      return UNKNOWN_EQUAL_SHARE;
    default:
      return UNKNOWN_SHARE;
  }
}
