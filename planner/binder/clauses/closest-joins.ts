// The joins that take a row's closest matches: ASOF and NEAREST.
import { OgiveError } from '../../../grammar/errors.js';
import type { Join } from '../../../grammar/tree.js';
import {
  type CompareOperator,
  columnsRead,
  conjunctsOf,
  isNull,
  MIRRORED,
  newColumn,
  compare,
  substitute,
  type Scalar,
  TRUE,
} from '../../expression.js';
import type { AsofJoin, KeyPair, Plan } from '../../plan.js';
import {
  columnLike,
  extended,
  joinOf,
  newRelationId,
  referenceTo,
  withNewOutputs,
  withRowNumbers,
} from '../../plan-rewrite.js';
import { mapScalars, outputsOf } from '../../plan-walk.js';
import { BOOLEAN } from '../../types.js';
import { bind, type Context } from '../context.js';
import { listOfScalars } from '../expressions/functions.js';
import { countOf } from './limit.js';

function readsOnly(scalar: Scalar, side: Plan, other: Plan): boolean {
  const reads = (plan: Plan): boolean =>
    columnsRead([scalar]).some(({ id }) => outputsOf(plan).some((column) => column.id === id));
  return reads(side) && !reads(other);
}

/** The two expressions in the order of the sides that they read, if they read one each. */
function oriented(a: Scalar, b: Scalar, left: Plan, right: Plan): KeyPair | undefined {
  if (readsOnly(a, left, right) && readsOnly(b, right, left)) return { left: a, right: b };
  return readsOnly(b, left, right) && readsOnly(a, right, left) ? { left: b, right: a } : undefined;
}

function isOrdering(operator: CompareOperator): operator is AsofJoin['operator'] {
  return /^[<>]=?$/.test(operator);
}

export function planAsofJoin({ type, at }: Join, left: Plan, right: Plan, condition: Scalar, context: Context): Plan {
  const failure = (message: string): OgiveError => new OgiveError('bind', `An ASOF join ${message}.`, { at });
  if (context.stage.hasPending) throw failure('cannot have a subquery in its condition');
  // A list that holds a NULL is equal to another.
  const wrapped = (value: Scalar): Scalar => listOfScalars([value], context.binder);
  const keys: KeyPair[] = [];
  const orders: Pick<AsofJoin, 'order' | 'operator'>[] = [];
  for (const part of conjunctsOf(condition)) {
    const pair = part.kind === 'compare' ? oriented(part.left, part.right, left, right) : undefined;
    const operator = part.kind === 'compare' && (pair?.left === part.left ? part.operator : MIRRORED[part.operator]);
    if (pair && operator === '=') keys.push(pair);
    else if (pair && operator === 'is not distinct from') {
      keys.push({ left: wrapped(pair.left), right: wrapped(pair.right) });
    } else if (pair && operator && isOrdering(operator)) orders.push({ order: pair, operator });
    else if (readsOnly(part, right, left)) keys.push({ left: TRUE, right: part });
    else if (readsOnly(part, left, right)) keys.push({ left: part, right: TRUE });
    else throw failure('compares its two sides only by equalities and one inequality');
  }
  if (orders.length !== 1) throw failure('needs exactly one inequality between its sides, such as a.time >= b.time');
  const kept = type === 'left' || type === 'full' || type === 'anti' ? 'left' : 'inner';
  const join: AsofJoin = { kind: 'asofJoin', type: kept, left, right, keys, ...orders[0] };
  if (type === 'right' || type === 'full') return withUnmatchedRight(join, type);
  if (type !== 'anti') return join;
  const matched = newColumn('matched', BOOLEAN);
  const marked = extended(right, [{ column: matched, value: TRUE }]);
  return { kind: 'filter', input: { ...join, right: marked }, condition: isNull(matched) };
}

/** The ASOF join finds only the number of each left row's match. An outer join on that number does the rest. */
function withUnmatchedRight(join: AsofJoin, type: 'right' | 'full'): Plan {
  const { plan: numbered, number } = withRowNumbers(join.right, [], []);
  const columns = outputsOf(numbered);
  const copies = new Map(columns.map((column) => [column.id, columnLike(column)]));
  const id = newRelationId();
  const search = mapScalars({ ...join, right: referenceTo(id, [...copies.values()]) }, (scalar) =>
    substitute(scalar, copies),
  );
  const input = joinOf(type, search, referenceTo(id, columns), compare('=', copies.get(number.id)!, number));
  return { kind: 'materialize', id, definition: withNewOutputs(numbered), input };
}

export function planNearestJoin({ type, nearest, at }: Join, left: Plan, right: Plan, context: Context): Plan {
  if (type !== 'inner' && type !== 'left') throw new OgiveError('bind', 'A NEAREST join is INNER or LEFT.', { at });
  const { count: written, by } = nearest!;
  const count = countOf(written, 'NEAREST', context);
  if (!count) throw new OgiveError('bind', 'NEAREST takes a count of at least 1.', { at: written.at });
  const distance = bind(by, context);
  const isDistance = distance.kind === 'call' && context.binder.environment.functions.find(distance.name)?.euclidean;
  const points = isDistance && !context.stage.hasPending && oriented(distance.args[0], distance.args[1], left, right);
  if (points) return { kind: 'nearestJoin', type, left, right, points, count };
  const message = 'NEAREST … BY takes distance(a, b), where a reads one side of the join and b the other.';
  throw new OgiveError('bind', message, { at: by.at });
}
