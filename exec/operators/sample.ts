// Every row draws one random number, in input order, so a sample does not depend on how the rows come in batches.
import type { Sample } from '../../planner/plan.js';
import type { Batch } from '../columns/column.js';
import { concatArrays, concatBatches } from '../columns/concat.js';
import { batchBytes } from '../columns/size.js';
import { takeBatch, takeFloat64 } from '../columns/take.js';
import { orderStatistics } from '../numeric/order.js';
import { Random } from '../numeric/random.js';
import type { Operator } from './operator.js';

type Drawn = Readonly<{ batch: Batch; draws: Float64Array }>;

/** A percentage keeps each row with that chance. A number of rows keeps those with the lowest draws. */
export const sample: Operator<Sample> = async function* (plan, wanted, execution) {
  const { context } = execution;
  if (plan.size <= 0) return;
  const random = new Random(plan.seed ?? context.random.next());
  const input = execution.stream(plan.input, wanted);
  if (plan.unit === 'percent') {
    for await (const batch of input) yield below(draw(batch, random), plan.size / 100).batch;
    return;
  }
  const types = wanted.map((column) => column.type);
  let candidates: Drawn[] = [];
  let count = 0;
  let bytes = 0;
  let bar = 1;

  function lowest(): Drawn {
    const batch = concatBatches(
      types,
      candidates.map((part) => part.batch),
    );
    const draws = concatArrays(
      Float64Array,
      candidates.map((part) => part.draws),
    );
    if (count > plan.size) bar = orderStatistics(draws.slice())(plan.size);
    return below({ batch, draws }, bar);
  }

  for await (const batch of input) {
    const part = below(draw(batch, random), bar);
    if (part.batch.length === 0) continue;
    candidates.push(part);
    count += part.batch.length;
    bytes += batchBytes(part.batch) + part.draws.byteLength;
    context.memory.check(bytes);
    if (count < 2 * plan.size) continue;
    const kept = lowest();
    [candidates, count, bytes] = [[kept], kept.batch.length, batchBytes(kept.batch)];
  }
  yield lowest().batch;
};

function draw(batch: Batch, random: Random): Drawn {
  const draws = new Float64Array(batch.length);
  for (let row = 0; row < draws.length; row++) draws[row] = random.next();
  return { batch, draws };
}

function below({ batch, draws }: Drawn, bar: number): Drawn {
  const rows = new Int32Array(draws.length);
  let count = 0;
  for (let row = 0; row < draws.length; row++) if (draws[row] < bar) rows[count++] = row;
  const kept = rows.subarray(0, count);
  return { batch: takeBatch(batch, kept), draws: takeFloat64(draws, kept) };
}
