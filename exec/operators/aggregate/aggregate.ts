import type { ColumnRef } from '../../../planner/expression.js';
import { estimateRows } from '../../../planner/optimizer/estimate.js';
import type { Aggregate } from '../../../planner/plan.js';
import { outputsOf } from '../../../planner/plan-walk.js';
import { INTEGER } from '../../../planner/types.js';
import type { Batch } from '../../columns/column.js';
import { slice } from '../../columns/take.js';
import { repeatValue } from '../../columns/values.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { arrange, type Execution, type Operator } from '../operator.js';
import { Grouping, groupingInputs } from './grouping.js';

/** Hash aggregation. The input is read once, however many grouping sets there are. */
export const aggregate: Operator<Aggregate> = async function* (plan, wanted, execution) {
  yield* finishGroupings(plan, wanted, await groupInput(plan, execution));
};

export async function groupInput(plan: Aggregate, execution: Execution): Promise<Grouping[]> {
  const { context } = execution;
  const groupings = groupingsOf(plan, context, execution.share);
  const keys = plan.groups.map((group) => group.value);
  for await (const batch of execution.stream(plan.input, groupingInputs(keys, plan.calls))) {
    for (const grouping of groupings) await context.run(grouping.add(batch));
  }
  for (const grouping of groupings) await context.run(grouping.flush());
  return groupings;
}

export function groupingsOf(
  { input, groups, calls, grouping }: Aggregate,
  context: ExecutionContext,
  share = 1,
): Grouping[] {
  const keys = groups.map((group) => group.value);
  const sets = grouping?.sets ?? [keys.map((_, position) => position)];
  return sets.map((set) => new Grouping({ keys, set, calls, expectedRows: estimateRows(input), share }, context));
}

export async function* finishGroupings(
  plan: Aggregate,
  wanted: readonly ColumnRef[],
  groupings: readonly Grouping[],
): AsyncGenerator<Batch> {
  const output = arrange(outputsOf(plan), wanted);
  for (const [number, grouping] of groupings.entries()) {
    if (grouping.isEmpty) continue;
    const { context, shape } = grouping;
    const { readKeys, results, length } = await context.run(grouping.finish());
    for (let start = 0; start < length; start += context.batchSize) {
      const end = Math.min(length, start + context.batchSize);
      const keys = readKeys(start, end);
      const groups = plan.groups.map(
        ({ column }, at) => keys[shape.set.indexOf(at)] ?? repeatValue(column.type, null, end - start),
      );
      const values = results.map((column) => slice(column, start, end));
      const setNumber = plan.grouping ? [repeatValue(INTEGER, number, end - start)] : [];
      yield output([...groups, ...values, ...setNumber], end - start);
    }
  }
}
