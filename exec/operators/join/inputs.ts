// Reads the two sides of a join: the right side whole, and the left as a stream.
import { type ColumnRef, columnsRead, conjunctsOf, isVolatile, type Scalar } from '../../../planner/expression.js';
import type { Join } from '../../../planner/plan.js';
import { outputsOf, scalarsOf } from '../../../planner/plan-walk.js';
import type { Batch } from '../../columns/column.js';
import { concatBatches } from '../../columns/concat.js';
import { rowsWhere } from '../../columns/take.js';
import { compileScalars } from '../../expression/compile.js';
import { among, type Execution, hold } from '../operator.js';
import { keepRows } from '../streaming.js';
import { buildHashMatcher, type JoinKey, joinKeyOf } from './hash.js';
import type { SideOf } from './matcher.js';
import type { Sides } from './probe.js';

export interface JoinInputs {
  readonly left: Iterable<Batch> | AsyncIterable<Batch>;
  readonly right: Batch;
}

/** Each side has its wanted columns first, and then the others that the condition reads. */
export function sidesOf(plan: Join, wanted: readonly ColumnRef[]): Sides {
  const needed = columnsRead([...wanted, ...scalarsOf(plan)]);
  const left = among(needed, outputsOf(plan.left));
  const leftIds = new Set(left.map((column) => column.id));
  const sideOf: SideOf = (scalar: Scalar) => {
    if (isVolatile(scalar)) return 'both';
    const onLeft = columnsRead([scalar]).map((column) => leftIds.has(column.id));
    if (onLeft.length === 0) return 'neither';
    if (!onLeft.includes(false)) return 'left';
    return onLeft.includes(true) ? 'both' : 'right';
  };
  return { left, right: among(needed, outputsOf(plan.right)), sideOf };
}

export async function readInputs(plan: Join, sides: Sides, execution: Execution): Promise<JoinInputs> {
  const keys = plan.smallLeft ? conjunctsOf(plan.condition).flatMap((part) => joinKeyOf(part, sides.sideOf) ?? []) : [];
  if (keys.length > 0 && plan.type !== 'right' && plan.type !== 'full')
    return readLeftFirst(plan, keys, sides, execution);
  const right = await execution.collect(plan.right, sides.right);
  return { left: execution.stream(plan.left, sides.left), right };
}

/**
 * A join that keeps the left side's order cannot exchange its sides. When the left is small, it is read first,
 * and only the right rows that have one of its keys are kept.
 */
async function readLeftFirst(plan: Join, keys: JoinKey[], sides: Sides, execution: Execution): Promise<JoinInputs> {
  const { context } = execution;
  const left = await hold(execution.stream(plan.left, sides.left), context);
  const leftValues = keys.map((key) => key.left);
  const rightValues = keys.map((key) => key.right);
  const keyTypes = leftValues.map((value) => value.type);
  const leftKeys = concatBatches(keyTypes, left.map(compileScalars(leftValues, sides.left, context)));
  const matcher = await context.run(buildHashMatcher(keys, leftKeys, context));
  const keysOf = compileScalars(rightValues, sides.right, context);

  async function* usefulRights(): AsyncGenerator<Batch> {
    if (left.length === 0) return;
    for await (const batch of execution.stream(plan.right, sides.right)) {
      const rows = rowsWhere(matcher.exists(keysOf(batch)));
      if (rows.length > 0) yield keepRows(batch, sides.right.length, rows);
    }
  }

  const types = sides.right.map((column) => column.type);
  return { left, right: concatBatches(types, await hold(usefulRights(), context)) };
}
