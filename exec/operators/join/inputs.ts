// What a join reads from each side.
import {
  and,
  type ColumnRef,
  columnsRead,
  conjunctsOf,
  idsOf,
  isVolatile,
  type Scalar,
} from '../../../planner/expression.js';
import type { Join } from '../../../planner/plan.js';
import { referenceTo } from '../../../planner/plan-rewrite.js';
import { outputsOf, scalarsOf } from '../../../planner/plan-walk.js';
import type { Batch } from '../../columns/column.js';
import { among, type Execution, HELD_ID, hold } from '../operator.js';
import { joinKeyOf } from './hash.js';
import type { SideOf } from './matcher.js';
import type { Sides } from './probe.js';

export interface JoinInputs {
  readonly left: readonly Batch[];
  readonly right: Batch[];
}

/** Each side has its wanted columns first, and then the others that the condition reads. */
export function sidesOf(plan: Join, wanted: readonly ColumnRef[]): Sides {
  const needed = columnsRead([...wanted, ...scalarsOf(plan)]);
  const left = among(needed, outputsOf(plan.left));
  const leftIds = idsOf(left);
  const sideOf: SideOf = (scalar: Scalar) => {
    if (isVolatile(scalar)) return 'both';
    const onLeft = columnsRead([scalar]).map((column) => leftIds.has(column.id));
    if (onLeft.length === 0) return 'neither';
    if (!onLeft.includes(false)) return 'left';
    return onLeft.includes(true) ? 'both' : 'right';
  };
  return { left, right: among(needed, outputsOf(plan.right)), sideOf };
}

/**
 * A join that keeps the left side's order cannot exchange its sides. When the left is small, it is read first,
 * and a semi join keeps only the right rows that have one of its keys. Undefined for any other join.
 */
export async function readLeftFirst(plan: Join, sides: Sides, execution: Execution): Promise<JoinInputs | undefined> {
  const keys = plan.smallLeft ? conjunctsOf(plan.condition).filter((part) => joinKeyOf(part, sides.sideOf)) : [];
  if (keys.length === 0 || plan.type === 'right' || plan.type === 'full') return undefined;
  const left = await hold(execution.stream(plan.left, sides.left), execution.context);
  const useful: Join = {
    kind: 'join',
    type: 'semi',
    left: plan.right,
    right: referenceTo(HELD_ID, sides.left),
    condition: and(keys),
  };
  const right = execution.withRelation(HELD_ID, async () => left).stream(useful, sides.right);
  return { left, right: await hold(right, execution.context) };
}
