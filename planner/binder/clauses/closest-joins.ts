// The joins that take a row's closest matches: ASOF and NEAREST.
import { OgiveError } from '../../../grammar/errors.js';
import type { Join } from '../../../grammar/tree.js';
import {
  and,
  type CompareOperator,
  columnsRead,
  conjunctsOf,
  isNull,
  MIRRORED,
  newColumn,
  not,
  type Scalar,
  TRUE,
} from '../../expression.js';
import type { AsofJoin, KeyPair, Plan } from '../../plan.js';
import { extended } from '../../plan-rewrite.js';
import { outputsOf } from '../../plan-walk.js';
import { BOOLEAN } from '../../types.js';
import { bind, type Context } from '../context.js';
import { countOf } from './order-by.js';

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

export function planAsofJoin({ type, at }: Join, left: Plan, right: Plan, condition: Scalar, { stage }: Context): Plan {
  const failure = (message: string): OgiveError => new OgiveError('bind', `An ASOF join ${message}.`, { at });
  if (type === 'right' || type === 'full') throw failure('can be INNER, LEFT, SEMI or ANTI');
  if (stage.hasPending) throw failure('cannot have a subquery in its condition');
  const keys: KeyPair[] = [];
  const orders: Pick<AsofJoin, 'order' | 'operator'>[] = [];
  const rightConditions: Scalar[] = [];
  for (const part of conjunctsOf(condition)) {
    const pair = part.kind === 'compare' ? oriented(part.left, part.right, left, right) : undefined;
    const operator = part.kind === 'compare' && (pair?.left === part.left ? part.operator : MIRRORED[part.operator]);
    if (pair && operator === '=') keys.push(pair);
    else if (pair && operator && isOrdering(operator)) orders.push({ order: pair, operator });
    else if (readsOnly(part, right, left)) rightConditions.push(part);
    else if (readsOnly(part, left, right)) keys.push({ left: part, right: TRUE });
    else throw failure('compares its two sides only by equalities and one inequality');
  }
  if (orders.length !== 1) throw failure('needs exactly one inequality between its sides, such as a.time >= b.time');
  const candidates: Plan = { kind: 'filter', input: right, condition: and(rightConditions) };
  const join = {
    kind: 'asofJoin',
    left,
    right: rightConditions.length > 0 ? candidates : right,
    keys,
    ...orders[0],
  } as const;
  if (type !== 'anti') return { ...join, type: type === 'left' ? 'left' : 'inner' };
  const matched = newColumn('matched', BOOLEAN);
  const marked = extended(join.right, [{ column: matched, value: not(isNull(join.order.right)) }]);
  return { kind: 'filter', input: { ...join, type: 'left', right: marked }, condition: isNull(matched) };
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
