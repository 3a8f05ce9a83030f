import { type ColumnRef, type Scalar, scalarKey } from '../../planner/expression.js';
import type { Sort, SortKey, TopN } from '../../planner/plan.js';
import type { Batch, Column } from '../columns/column.js';
import { concatBatches } from '../columns/concat.js';
import { batchBytes } from '../columns/size.js';
import { rowsWhere, slice, sliceBatch, take, takeBatch } from '../columns/take.js';
import { compareColumns } from '../expression/compare.js';
import type { ExecutionContext } from '../runtime/context.js';
import { SORT_BYTES_PER_ROW, sortColumns, sortRows } from '../sort/sort-rows.js';
import { type Operator, someColumns } from './operator.js';

/** The wanted columns, then the keys that are not among them. */
interface SortLayout {
  readonly values: readonly Scalar[];
  readonly keys: readonly SortKey[];
  readonly keyPositions: readonly number[];
}

function layoutOf(keys: readonly SortKey[], wanted: readonly ColumnRef[]): SortLayout {
  const values: Scalar[] = [...wanted];
  const keyPositions = keys.map(({ value }) => {
    const position = wanted.findIndex((column) => scalarKey(column) === scalarKey(value));
    return position >= 0 ? position : values.push(value) - 1;
  });
  return { values, keys, keyPositions };
}

function orderOf(batch: Batch, { keys, keyPositions }: SortLayout, context: ExecutionContext): Promise<Int32Array> {
  context.memory.check(batch.length * SORT_BYTES_PER_ROW);
  const columns = keyPositions.map((position) => batch.columns[position]);
  return context.run(sortRows(sortColumns(keys, columns), batch.length));
}

export const sort: Operator<Sort> = async function* (plan, wanted, execution) {
  const { context } = execution;
  const layout = layoutOf(plan.keys, wanted);
  const all = await execution.collect(plan.input, layout.values);
  const order = await orderOf(all, layout, context);
  const output = someColumns(all, 0, wanted.length);
  for (let start = 0; start < order.length; start += context.batchSize) {
    yield takeBatch(output, order.subarray(start, start + context.batchSize));
  }
};

/**
 * Keeps the best rows so far, and drops each later row whose first key is worse than the last of them.
 * That test is one vectorised comparison, and soon lets almost nothing through.
 */
export const topN: Operator<TopN> = async function* (plan, wanted, execution) {
  if (plan.count === 0) return;
  const { context } = execution;
  const layout = layoutOf(plan.keys, wanted);
  const types = layout.values.map((value) => value.type);
  const needed = plan.offset + plan.count;
  const [firstKey] = layout.keyPositions;
  let candidates: Batch[] = [];
  let candidateCount = 0;
  let candidateBytes = 0;
  let bar: Column | undefined;

  async function best(): Promise<Batch> {
    const all = concatBatches(types, candidates);
    return takeBatch(all, (await orderOf(all, layout, context)).subarray(0, needed));
  }

  for await (const whole of execution.stream(plan.input, layout.values)) {
    const batch = bar ? takeBatch(whole, contenders(whole.columns[firstKey], bar, plan.keys)) : whole;
    if (batch.length === 0) continue;
    candidates.push(batch);
    candidateCount += batch.length;
    candidateBytes += batchBytes(batch);
    context.memory.check(candidateBytes);
    if (candidateCount < 2 * needed) continue;
    const kept = await best();
    [candidates, candidateCount, candidateBytes] = [[kept], needed, batchBytes(kept)];
    if (!plan.keys[0].collation) bar = take(kept.columns[firstKey], new Int32Array(context.batchSize).fill(needed - 1));
  }
  const kept = someColumns(await best(), 0, wanted.length);
  yield sliceBatch(kept, Math.min(plan.offset, kept.length), kept.length);
};

/** The rows that may come before the one whose first key is repeated in `bar`. A later row loses a full tie. */
function contenders(column: Column, bar: Column, keys: readonly SortKey[]): Int32Array {
  const [{ descending, nullsFirst }] = keys;
  const tieWins = keys.length > 1;
  const operator = `${descending ? '>' : '<'}${tieWins ? '=' : ''}` as const;
  const barIsNull = bar.validity?.[0] === 0;
  const mask = barIsNull
    ? new Uint8Array(column.length).fill(nullsFirst ? 0 : 1)
    : (compareColumns(operator, column, slice(bar, 0, column.length)).values as Uint8Array);
  const { validity } = column;
  const nullWins = Number(barIsNull ? tieWins : nullsFirst);
  if (validity) for (let row = 0; row < mask.length; row++) if (validity[row] === 0) mask[row] = nullWins;
  return rowsWhere(mask);
}
