import type { ColumnRef } from '../../../planner/expression.js';
import type { Aggregate } from '../../../planner/plan.js';
import { outputsOf } from '../../../planner/plan-walk.js';
import { INTEGER } from '../../../planner/types.js';
import type { Batch } from '../../columns/column.js';
import { repeatValue } from '../../columns/values.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { arrange, type Execution, type Operator } from '../operator.js';
import { Grouping, groupingInputs } from './grouping.js';

/** Hash aggregation. The input is read once, however many grouping sets there are. */
export const aggregate: Operator<Aggregate> = async function* (plan, wanted, execution) {
  yield* finishGroupings(plan, wanted, await groupInput(plan, execution));
};

export async function groupInput(plan: Aggregate, execution: Execution): Promise<Grouping[]> {
  const groupings = groupingsOf(plan, execution.context);
  const keys = plan.groups.map((group) => group.value);
  for await (const batch of execution.stream(plan.input, groupingInputs(keys, plan.calls))) {
    for (const grouping of groupings) grouping.add(batch);
  }
  return groupings;
}

export function groupingsOf({ groups, calls, grouping }: Aggregate, context: ExecutionContext): Grouping[] {
  const keys = groups.map((group) => group.value);
  const sets = grouping?.sets ?? [keys.map((_, position) => position)];
  return sets.map((set) => new Grouping(keys, set, calls, context));
}

export async function* finishGroupings(
  plan: Aggregate,
  wanted: readonly ColumnRef[],
  groupings: readonly Grouping[],
): AsyncGenerator<Batch> {
  const output = arrange(outputsOf(plan), wanted);
  for (const [number, grouping] of groupings.entries()) {
    const { size, set, context } = grouping;
    if (size === 0) continue;
    const { keys, results } = await context.run(grouping.finish());
    const groups = plan.groups.map(({ column }, at) => keys[set.indexOf(at)] ?? repeatValue(column.type, null, size));
    const setNumber = plan.grouping ? [repeatValue(INTEGER, number, size)] : [];
    yield output([...groups, ...results, ...setNumber], size);
  }
}
