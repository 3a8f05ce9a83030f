// A piece of a plan that each thread runs over its own rows of one table, with the ordinary operators.
import type { ColumnRef, Scalar } from '../../planner/expression.js';
import type { Aggregate, Plan } from '../../planner/plan.js';
import { BIGINT } from '../../planner/types.js';
import { type Batch, numberColumn } from '../columns/column.js';
import { concatBatches } from '../columns/concat.js';
import { rowRange, sliceBatch } from '../columns/take.js';
import { compileFilter } from '../expression/compile.js';
import { groupInput } from '../operators/aggregate/aggregate.js';
import type { PartialGroups } from '../operators/aggregate/grouping.js';
import type { Execution } from '../operators/operator.js';
import { keepRows } from '../operators/streaming.js';
import type { ExecutionContext } from '../runtime/context.js';
import type { Task } from './protocol.js';

/** The id under which a fragment reads its table. The right sides of its joins have the ids below this. */
export const TABLE_ID = -1;

/** The table's rows from `start` up to `end` that pass `condition`. */
export interface Unit {
  readonly start: number;
  readonly end: number;
  readonly condition?: Scalar;
}

export interface Fragment {
  readonly plan: Plan;
  /** Without these, `plan` is an aggregate, and a unit gives its unfinished groups. */
  readonly wanted: readonly ColumnRef[] | undefined;
  readonly table: readonly Batch[];
  readonly tableColumns: readonly ColumnRef[];
  /** Each of the table's rows has its number in one more column. */
  readonly numbered: boolean;
  readonly rightSides: readonly Readonly<{ id: number; rows: Batch }>[];
  readonly units: readonly Unit[];
}

export type FragmentOutput = Readonly<{ batches: readonly Batch[]; groups?: readonly PartialGroups[] }>;

export type FragmentTask = Task<Fragment, FragmentOutput>;

/** A message costs about as much as a few thousand rows, so batches travel together. */
const BATCHES_PER_OUTPUT = 8;

export function fragmentTaskFor(newExecution: (context: ExecutionContext, share: number) => Execution): FragmentTask {
  return {
    name: 'fragment',
    prepare(fragment, context) {
      let execution = newExecution(context, 1 / fragment.units.length);
      for (const { id, rows } of fragment.rightSides) execution = execution.withRelation(id, async () => [rows]);
      return (unit) => {
        const rows = async (): Promise<Iterable<Batch>> => rowsOf(fragment, fragment.units[unit], context);
        return runUnit(fragment, execution.withRelation(TABLE_ID, rows));
      };
    },
    forPosting({ batches, groups }) {
      if (groups) return { batches, groups };
      const types = batches[0].columns.map((column) => column.type);
      return { batches: [concatBatches(types, batches)] };
    },
  };
}

async function* runUnit({ plan, wanted }: Fragment, execution: Execution): AsyncGenerator<FragmentOutput> {
  if (!wanted) {
    const groupings = await groupInput(plan as Aggregate, execution);
    yield { batches: [], groups: groupings.map((grouping) => grouping.partial()) };
    return;
  }
  const enough = execution.context.batchSize * BATCHES_PER_OUTPUT;
  let batches: Batch[] = [];
  let length = 0;
  try {
    for await (const batch of execution.stream(plan, wanted)) {
      batches.push(batch);
      length += batch.length;
      if (length < enough) continue;
      const output = { batches };
      [batches, length] = [[], 0];
      yield output;
    }
  } catch (error) {
    // A limit above may be content with the rows before the one that failed.
    if (length > 0) yield { batches };
    throw error;
  }
  if (length > 0) yield { batches };
}

function* rowsOf(fragment: Fragment, { start, end, condition }: Unit, context: ExecutionContext): Generator<Batch> {
  const select = condition && compileFilter(condition, fragment.tableColumns, context);
  let offset = 0;
  for (const segment of fragment.table) {
    const last = Math.min(end, offset + segment.length);
    for (let first = Math.max(start, offset); first < last; first += context.batchSize) {
      const length = Math.min(context.batchSize, last - first);
      const { columns } = sliceBatch(segment, first - offset, first - offset + length);
      const numbers = fragment.numbered ? [numberColumn(BIGINT, rowRange(first, first + length))] : [];
      const batch = { length, columns: [...columns, ...numbers] };
      yield select ? keepRows(batch, batch.columns.length, select(batch)) : batch;
    }
    offset += segment.length;
  }
}
