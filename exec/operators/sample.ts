// Every row draws one random number, in input order, so a sample does not depend on how the rows come in batches.
import type { Sample } from '../../planner/plan.js';
import type { SqlType } from '../../planner/types.js';
import type { Batch } from '../columns/column.js';
import { concatArrays, concatBatches } from '../columns/concat.js';
import { batchBytes } from '../columns/size.js';
import { takeBatch, takeFloat64 } from '../columns/take.js';
import { orderStatistics } from '../numeric/order.js';
import { Random } from '../numeric/random.js';
import type { MemoryAccount } from '../runtime/memory.js';
import { hold, type Operator } from './operator.js';

type Drawn = Readonly<{ batch: Batch; draws: Float64Array }>;

export const sample: Operator<Sample> = async function* (plan, wanted, execution) {
  const { context } = execution;
  if (plan.size <= 0) return;
  const random = new Random(plan.seed ?? context.random.next());
  const input = execution.stream(plan.input, wanted);
  const types = wanted.map((column) => column.type);
  if (plan.unit === 'rows') {
    yield await reservoir(input, plan.size, types, random, context.memory);
  } else if (plan.exact) {
    const all = concatBatches(types, await hold(input, context));
    yield lowest([draw(all, random)], Math.round((all.length * plan.size) / 100), types).batch;
  } else {
    for await (const batch of input) yield below(draw(batch, random), plan.size / 100).batch;
  }
};

/** The rows with the lowest draws. Candidates are cut back whenever there are twice as many as are wanted. */
async function reservoir(
  input: AsyncIterable<Batch>,
  size: number,
  types: readonly SqlType[],
  random: Random,
  memory: MemoryAccount,
): Promise<Batch> {
  let candidates: Drawn[] = [];
  let count = 0;
  let bytes = 0;
  let bar = 1;
  for await (const batch of input) {
    const part = below(draw(batch, random), bar);
    if (part.batch.length === 0) continue;
    candidates.push(part);
    count += part.batch.length;
    bytes += batchBytes(part.batch) + part.draws.byteLength;
    memory.check(bytes);
    if (count < 2 * size) continue;
    const kept = lowest(candidates, size, types);
    [candidates, count, bytes, bar] = [[kept], kept.batch.length, batchBytes(kept.batch), kept.bar];
  }
  return lowest(candidates, size, types).batch;
}

/** `bar` is the lowest draw that was left out. */
function lowest(parts: readonly Drawn[], size: number, types: readonly SqlType[]): Drawn & { bar: number } {
  const batches = parts.map((part) => part.batch);
  const drawsOfParts = parts.map((part) => part.draws);
  const draws = concatArrays(Float64Array, drawsOfParts);
  const bar = draws.length > size ? orderStatistics(draws.slice())(size) : 1;
  return { ...below({ batch: concatBatches(types, batches), draws }, bar), bar };
}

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
