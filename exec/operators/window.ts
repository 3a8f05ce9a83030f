import type { ColumnRef } from '../../planner/expression.js';
import type { Window } from '../../planner/plan.js';
import { isNumberLike } from '../../planner/types.js';
import type { Batch, Column } from '../columns/column.js';
import { totalLength } from '../columns/concat.js';
import { batchBytes } from '../columns/size.js';
import { slice, take } from '../columns/take.js';
import type { ExecutionContext } from '../runtime/context.js';
import { SORT_BYTES_PER_ROW } from '../sort/sort-rows.js';
import { type CallValues, evaluateCalls } from '../window/evaluate.js';
import { guardedByFilter, Operands } from '../window/operands.js';
import { Pruner } from '../window/prune.js';
import { arrange, type Execution, hold, type Operator } from './operator.js';

/** About what each row takes for its partition and its place, and for each call's frame, argument and result. */
const BYTES_PER_ROW = 12;
const BYTES_PER_CALL = 24;

export const window: Operator<Window> = async function* (node, wanted, execution) {
  const { context } = execution;
  const isWanted = (column: ColumnRef): boolean => wanted.some(({ id }) => id === column.id);
  const plan = { ...node, calls: node.calls.filter((call) => isWanted(call.column)).map(guardedByFilter) };
  const passed = wanted.filter(({ id }) => !plan.calls.some((call) => call.column.id === id));
  const output = arrange([...plan.calls.map((call) => call.column), ...passed], wanted);
  let start = 0;
  const extend = (batch: Batch, sources: readonly ValuesOfRows[]): Batch => {
    const added = sources.map((valuesOf) => valuesOf(start, start + batch.length));
    start += batch.length;
    return output([...added, ...batch.columns], batch.length);
  };

  const streaming = streamingSources(plan, context);
  if (streaming) {
    for await (const batch of execution.stream(plan.input, passed)) yield extend(batch, streaming);
    return;
  }
  const operands = new Operands(plan, passed);
  const batches = await readInput(plan, operands, execution);
  const length = totalLength(batches);
  if (length === 0) return;
  const bytes = length * (BYTES_PER_ROW + BYTES_PER_CALL * plan.calls.length);
  context.memory.reserve(bytes);
  if (plan.orderBy.length > 0) context.memory.check(length * SORT_BYTES_PER_ROW);
  const sources = (await context.run(evaluateCalls(plan, batches, operands, context))).map(sourceOf);
  for (const batch of batches) yield extend(batch, sources);
  context.memory.release(bytes);
};

/** A call's values for the input rows from `start` up to `end`. */
type ValuesOfRows = (start: number, end: number) => Column;

function sourceOf({ column, rows }: CallValues): ValuesOfRows {
  return (start, end) => (rows ? take(column, rows.subarray(start, end)) : slice(column, start, end));
}

/** Undefined unless every call can answer without waiting for the rest of the input. */
function streamingSources(
  { partitionBy, orderBy, calls }: Window,
  context: ExecutionContext,
): ValuesOfRows[] | undefined {
  if (calls.length > 0 && partitionBy.length + orderBy.length > 0) return undefined;
  const sources = calls.flatMap((call) => {
    const definition = context.functions.find(call.name);
    if (definition?.kind !== 'window' || call.orderBy.length > 0) return [];
    return definition.overloads[call.overload].ofPositions ?? [];
  });
  return sources.length === calls.length ? sources : undefined;
}

async function readInput(plan: Window, operands: Operands, execution: Execution): Promise<readonly Batch[]> {
  const { context } = execution;
  const { partitionBy, orderBy, calls, keep = 0 } = plan;
  const input = execution.stream(plan.input, operands.values);
  const onlyRanks = calls.every((call) => context.functions.find(call.name)?.ranks && call.orderBy.length === 0);
  if (keep < 1 || !onlyRanks || orderBy.length === 0 || !isNumberLike(orderBy[0].value.type)) {
    return hold(input, context);
  }
  const types = partitionBy.map((key) => key.type);
  const pruner = new Pruner(types, orderBy[0], Math.ceil(keep), context);
  for await (const batch of input) {
    const keys = partitionBy.map((key) => operands.in(batch, key));
    context.memory.reserve(batchBytes(pruner.add(batch, keys, operands.in(batch, orderBy[0].value))));
  }
  return pruner.finish().filter((batch) => batch.length > 0);
}
