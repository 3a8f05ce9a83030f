// The operators that have a way to use threads. Each gives undefined where it would not pay.
import { type ColumnRef, columnsRead, newColumn, type Scalar } from '../../planner/expression.js';
import { distinctCount, domainOf } from '../../planner/optimizer/estimate.js';
import type { Aggregate, AggregateCall, Distinct, Plan, Sort, TopN, Window } from '../../planner/plan.js';
import { referenceTo } from '../../planner/plan-rewrite.js';
import { inputsOf, outputsOf, scalarsOf } from '../../planner/plan-walk.js';
import { BIGINT, isNested } from '../../planner/types.js';
import type { Batch, NumberColumn } from '../columns/column.js';
import { concatBatches } from '../columns/concat.js';
import { splitBatch, takeBatch } from '../columns/take.js';
import type { AggregateFunction } from '../functions/definition.js';
import { bucketRows } from '../hash/buckets.js';
import { finishGroupings, groupingsOf } from '../operators/aggregate/aggregate.js';
import { among, arrange, type Execution, HELD_ID, hold, someColumns } from '../operators/operator.js';
import type { Fragment, FragmentOutput, FragmentTask, Unit } from './fragment.js';
import { runUnits } from './job.js';
import { type Cut, canRunAnywhere, cutOut, type Pipeline, pipelineOf } from './pipeline.js';
import { type KeyOrder, unitsByKey, unitsByPosition } from './units.js';
import { paysToDivideByKey, paysToStream } from './worth.js';

interface Run {
  readonly wanted: readonly ColumnRef[];
  readonly pipeline: Pipeline;
  readonly execution: Execution;
  readonly task: FragmentTask;
}

type Batches = AsyncIterable<Batch>;

export function inParallel(
  plan: Plan,
  wanted: readonly ColumnRef[],
  execution: Execution,
  task: FragmentTask,
): Batches | undefined {
  const { context } = execution;
  const isSink = SINKS.has(plan.kind);
  const pipeline = pipelineOf(isSink ? inputsOf(plan)[0] : plan, context);
  if (!pipeline || !canRunAnywhere(plan, context)) return undefined;
  const run = { wanted, pipeline, execution, task };
  switch (plan.kind) {
    case 'aggregate':
      return aggregate(plan, run);
    case 'sort':
      return sort(plan, run);
    case 'window':
      return window(plan, run);
    case 'topN':
      return inTwoRounds(plan, { ...plan, count: plan.offset + plan.count, offset: 0 }, run);
    case 'distinct':
      return isFew(distinctCount(plan.keys, plan.input), run) ? inTwoRounds(plan, plan, run) : undefined;
    default:
      return streaming(plan, run);
  }
}

const SINKS: ReadonlySet<Plan['kind']> = new Set(['aggregate', 'sort', 'window', 'topN', 'distinct']);

/** Several units a thread even out their speeds. */
const UNITS_PER_THREAD = 8;
const MAX_STREAMED_UNIT_ROWS = 1 << 18;
const STREAMING_LOOKAHEAD = 8;
/** Every unit of a division by key reads the whole key column, so more of them than this gain little. */
const MAX_UNITS_BY_KEY = 8;

async function* outputsOfCut(
  cut: Cut,
  divide: (fragment: Omit<Fragment, 'units'>) => Unit[],
  { pipeline, execution, task }: Run,
  lookahead = Infinity,
): AsyncGenerator<FragmentOutput> {
  const { context } = execution;
  const fragment = await cutOut(cut, pipeline, execution);
  const units = divide(fragment);
  context.expectRows(pipeline.rows);
  const onUnit = (): void => context.countScanned(pipeline.rows / units.length);
  yield* runUnits(
    task,
    { ...fragment, units },
    { unitCount: units.length, threads: pipeline.threads, lookahead, onUnit },
    context,
  );
}

async function* batchesOf(outputs: AsyncIterable<FragmentOutput>): Batches {
  for await (const { batches } of outputs) yield* batches;
}

function byPosition(cut: Cut, count: number, run: Run, lookahead?: number): AsyncIterable<FragmentOutput> {
  return outputsOfCut(cut, (fragment) => unitsByPosition(fragment, count), run, lookahead);
}

function byKey(cut: Cut, key: ColumnRef, run: Run, order?: KeyOrder): Batches {
  const count = Math.min(run.pipeline.threads, MAX_UNITS_BY_KEY);
  return batchesOf(outputsOfCut(cut, (fragment) => unitsByKey(fragment, key, count, order), run));
}

function streaming(plan: Plan, run: Run): Batches | undefined {
  const { steps, threads, rows, isForced } = run.pipeline;
  if (steps.length === 0 || !(isForced || paysToStream(steps, rows))) return undefined;
  const count = Math.max(threads * UNITS_PER_THREAD, Math.ceil(rows / MAX_STREAMED_UNIT_ROWS));
  return batchesOf(byPosition({ plan, wanted: run.wanted }, count, run, STREAMING_LOOKAHEAD));
}

/** Whether this many rows from each thread are little work beside the table. */
function isFew(count: number, { pipeline }: Run): boolean {
  return count * 8 * pipeline.threads <= pipeline.rows;
}

/** The table's own columns among the keys, which can divide it before any other work is done. */
function tableKeys(keys: readonly Scalar[], { pipeline }: Run): ColumnRef[] {
  const columns = keys.filter((key) => key.kind === 'column').filter((key) => !isNested(key.type));
  return among(columns, pipeline.scan.columns);
}

/** The key with the most values, which divides the table most evenly. */
function dividingKey(keys: readonly Scalar[], run: Run): ColumnRef | undefined {
  const { steps, scan, rows, isForced } = run.pipeline;
  if (!isForced && !paysToDivideByKey(steps, rows)) return undefined;
  const valuesIn = (key: ColumnRef): number => domainOf(key, scan).distinct ?? Infinity;
  const [best] = tableKeys(keys, run).sort((a, b) => valuesIn(b) - valuesIn(a));
  return best && valuesIn(best) > 1 ? best : undefined;
}

/** Few groups with small states are merged. Otherwise each thread takes whole groups. */
function aggregate(plan: Aggregate, run: Run): Batches | undefined {
  const { functions } = run.execution.context;
  const mergesCheaply = ({ name, overload, distinct, orderBy }: AggregateCall): boolean =>
    !distinct &&
    orderBy.length === 0 &&
    'prepareAccumulator' in (functions.find(name) as AggregateFunction).overloads[overload];
  const keys = plan.groups.map((group) => group.value);
  const groupCount = distinctCount(keys, plan.input);
  const canMerge = plan.calls.every(mergesCheaply);
  const key = plan.grouping || (canMerge && isFew(groupCount, run)) ? undefined : dividingKey(keys, run);
  if (key) return byKey({ plan, wanted: run.wanted }, key, run);
  const unitsPerThread = [UNITS_PER_THREAD, 2].find((count) => isFew(groupCount * 8 * count, run)) ?? 1;
  const paysToMerge = run.pipeline.isForced || groupCount * 2 <= run.pipeline.rows / run.pipeline.threads;
  return canMerge && paysToMerge ? merged(plan, run.pipeline.threads * unitsPerThread, run) : undefined;
}

async function* merged(plan: Aggregate, unitCount: number, run: Run): Batches {
  const { context } = run.execution;
  const groupings = groupingsOf(plan, context);
  for await (const { groups } of byPosition({ plan, wanted: undefined }, unitCount, run)) {
    groupings.forEach((grouping, index) => grouping.merge(groups![index]));
    await context.checkpoint();
  }
  yield* finishGroupings(plan, run.wanted, groupings);
}

function sort(plan: Sort, run: Run): Batches | undefined {
  const [first] = plan.keys;
  const key = first && !first.collation ? dividingKey([first.value], run) : undefined;
  return key && byKey({ plan, wanted: run.wanted }, key, run, first);
}

/** Each thread thins out its own rows with `first`. They stay in order, so `plan` over the rest settles ties as usual. */
async function* inTwoRounds(plan: TopN | Distinct, first: Plan, run: Run): Batches {
  const { wanted, execution, pipeline } = run;
  const columns = columnsRead([...wanted, ...scalarsOf(plan)]);
  const outputs = byPosition({ plan: first, wanted: columns }, pipeline.threads, run);
  const survivors = await hold(batchesOf(outputs), execution.context);
  const second = { ...plan, input: referenceTo(HELD_ID, columns) };
  yield* execution.withRelation(HELD_ID, async () => survivors).stream(second, wanted);
}

/** One that keeps only the first rows drops most of its input in a single pass, which dividing only slows. */
function window(plan: Window, run: Run): Batches | undefined {
  const isSimple = run.pipeline.steps.every((step) => step.kind === 'filter' || step.kind === 'project');
  const key = isSimple && plan.keep === undefined ? dividingKey(plan.partitionBy, run) : undefined;
  return key && windowByKey(plan, key, run);
}

/** Each thread takes whole partitions. Only the new columns travel, and the others are read here. */
async function* windowByKey(plan: Window, key: ColumnRef, run: Run): Batches {
  const { wanted, execution, pipeline } = run;
  const { context } = execution;
  const passed = among(wanted, outputsOf(plan.input));
  const computed = wanted.filter((column) => !passed.includes(column));
  const rowNumber = newColumn('row', BIGINT);
  const layout = [...computed, rowNumber];
  const parts = await hold(byKey({ plan, wanted: layout, rowNumber }, key, run), context);
  if (parts.length === 0) return;
  const types = layout.map((column) => column.type);
  const all = concatBatches(types, parts.splice(0));
  const order = bucketRows((all.columns.at(-1) as NumberColumn).values as Int32Array, pipeline.rows).rows;
  const results = someColumns(all, 0, -1);
  const output = arrange([...computed, ...passed], wanted);
  const others =
    passed.length > 0
      ? execution.stream(plan.input, passed)
      : splitBatch({ length: all.length, columns: [] }, context.batchSize);
  let start = 0;
  for await (const { columns, length } of others) {
    yield output([...takeBatch(results, order.subarray(start, start + length)).columns, ...columns], length);
    start += length;
  }
}
