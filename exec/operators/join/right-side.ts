// A join's right side, read whole: the columns that the condition needs, and a way to take rows of the wanted ones.
import { type ColumnRef, columnsRead } from '../../../planner/expression.js';
import { estimateRows } from '../../../planner/optimizer/estimate.js';
import type { Join } from '../../../planner/plan.js';
import { scalarsOf } from '../../../planner/plan-walk.js';
import type { Batch, Column } from '../../columns/column.js';
import { concatSlowly, totalLength } from '../../columns/concat.js';
import { packRecords, RecordLayout } from '../../columns/records.js';
import { takeEach } from '../../columns/take.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import { among, arrange } from '../operator.js';
import type { Sides } from './probe.js';

export interface RightSide {
  /** As given, but its right side has just the columns of `compared`. */
  readonly sides: Sides;
  readonly compared: Batch;
  readonly wanted: readonly ColumnRef[];
  readonly take: (rows: Int32Array) => Column[];
}

/** With less than this, the columns stay in the cache. */
const LEAST_RECORD_BYTES = 8 << 20;
const LEAST_RECORD_ROWS = 1 << 17;

/** The batches have the columns of `sides.right`. */
export function* rightSideOf(
  plan: Join,
  allWanted: readonly ColumnRef[],
  sides: Sides,
  batches: readonly Batch[],
  context: ExecutionContext,
): Work<RightSide> {
  const wanted = among(allWanted, sides.right);
  const payload = pick(batches, sides.right, wanted);
  const layout = layoutFor(plan, wanted, payload, context);
  const right = layout ? among(columnsRead(scalarsOf(plan)), sides.right) : sides.right;
  const compared = yield* concatSlowly(typesOf(right), pick(batches, sides.right, right));
  const wantedColumns = compared.columns.slice(0, wanted.length);
  const take = layout
    ? yield* packRecords(layout, payload)
    : (rows: Int32Array): Column[] => takeEach(wantedColumns, rows);
  return { sides: { ...sides, right }, compared, wanted, take };
}

/** Undefined unless records would pay for being written. Tests with tiny batches always take that road. */
function layoutFor(
  plan: Join,
  wanted: readonly ColumnRef[],
  batches: readonly Batch[],
  context: ExecutionContext,
): RecordLayout | undefined {
  const length = totalLength(batches);
  const isTest = context.options.tuning?.batchSize !== undefined;
  if (!isTest && (length < LEAST_RECORD_ROWS || estimateRows(plan) < length / 2)) return undefined;
  const layout = new RecordLayout(typesOf(wanted), batches);
  const pays = layout.pays(isTest ? 1 : LEAST_RECORD_BYTES);
  return pays && context.memory.hasRoomFor(layout.bytes) ? layout : undefined;
}

function pick(batches: readonly Batch[], layout: readonly ColumnRef[], wanted: readonly ColumnRef[]): Batch[] {
  const output = arrange(layout, wanted);
  return batches.map(({ columns, length }) => output(columns, length));
}

function typesOf(columns: readonly ColumnRef[]): ColumnRef['type'][] {
  return columns.map((column) => column.type);
}
