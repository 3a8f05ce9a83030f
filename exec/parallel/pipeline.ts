// Finds the run of streaming operators over a table in memory, and cuts it out of a plan as a fragment.
import { type ColumnRef, columnsRead, operandsOf, type Scalar } from '../../planner/expression.js';
import type { Join, Plan, Scan } from '../../planner/plan.js';
import { referenceTo } from '../../planner/plan-rewrite.js';
import { inputsOf, mapInputs, outputsOf, scalarsOf } from '../../planner/plan-walk.js';
import type { Batch } from '../columns/column.js';
import { among, type Execution, hold, positionsOf } from '../operators/operator.js';
import type { ExecutionContext } from '../runtime/context.js';
import type { Source } from '../source.js';
import { type Fragment, TABLE_ID } from './fragment.js';
import { threadsFor } from './job.js';
import { shareBatches, shareTable } from './share.js';
import { joinsAreSmall } from './worth.js';

export interface Pipeline {
  /** From the top down. Each takes its rows from its first input. */
  readonly steps: readonly Plan[];
  readonly scan: Scan;
  readonly rows: number;
  readonly threads: number;
  /** Tests ask for threads whether or not they pay. */
  readonly isForced: boolean;
}

/** Undefined unless the plan is such a run, and its table is large enough for threads. */
export function pipelineOf(plan: Plan, context: ExecutionContext): Pipeline | undefined {
  const steps: Plan[] = [];
  let node = plan;
  for (; isStreaming(node); node = inputsOf(node)[0]) steps.push(node);
  if (node.kind !== 'scan') return undefined;
  const rows = node.table.estimatedRows;
  const threads = threadsFor(rows, context);
  if (threads < 2 || !isInMemory(node) || !steps.every((step) => canRunAnywhere(step, context))) return undefined;
  const isForced = context.options.tuning?.parallelRows !== undefined;
  return isForced || joinsAreSmall(steps, rows) ? { steps, scan: node, rows, threads, isForced } : undefined;
}

function isStreaming(plan: Plan): boolean {
  if (plan.kind === 'join') return plan.type !== 'right' && plan.type !== 'full' && !plan.smallLeft;
  return plan.kind === 'filter' || plan.kind === 'project' || plan.kind === 'unnest';
}

function isInMemory({ table, positions }: Scan): boolean {
  return (
    (table as Source).resident !== undefined &&
    table.estimatedRows > 0 &&
    positions.every((position) => !table.columns[position].hidden)
  );
}

/** A volatile function must see its rows in order, and a JavaScript one exists only in the thread that defined it. */
export function canRunAnywhere(plan: Plan, { functions }: ExecutionContext): boolean {
  const isPortable = ({ name }: { name: string }): boolean =>
    !functions.find(name)?.local && !functions.find(name)?.volatile;
  const check = (scalar: Scalar): boolean =>
    (scalar.kind !== 'call' || isPortable(scalar)) && operandsOf(scalar).every(check);
  return scalarsOf(plan).every(check) && (!('calls' in plan) || plan.calls.every(isPortable));
}

export interface Cut {
  /** The pipeline's top step, or the node above it. */
  readonly plan: Plan;
  readonly wanted: readonly ColumnRef[] | undefined;
  /** Brings the number of the table's row up through the pipeline, as this column. */
  readonly rowNumber?: ColumnRef;
}

/** Shares the table, and computes and shares the right side of each join. */
export async function cutOut(cut: Cut, pipeline: Pipeline, execution: Execution): Promise<Omit<Fragment, 'units'>> {
  const { scan, steps } = pipeline;
  const { wanted, rowNumber } = cut;
  const read = columnsRead([...(wanted ?? []), ...[cut.plan, ...steps].flatMap(scalarsOf)]);
  const tableColumns = among(read, scan.columns);
  const joins = steps.filter((step) => step.kind === 'join');
  const rightColumns = joins.map((join) => among(read, outputsOf(join.right)));
  const rightSides: Fragment['rightSides'][number][] = [];
  for (const [index, join] of joins.entries()) {
    rightSides.push({ id: TABLE_ID - 1 - index, rows: await sharedRows(join, rightColumns[index], execution) });
  }

  function rewrite(node: Plan): Plan {
    if (node === scan) {
      const columns = rowNumber ? [...tableColumns, rowNumber] : tableColumns;
      return { ...referenceTo(TABLE_ID, columns), estimatedRows: pipeline.rows };
    }
    if (node.kind === 'join') {
      const index = joins.indexOf(node);
      return { ...node, left: rewrite(node.left), right: referenceTo(rightSides[index].id, rightColumns[index]) };
    }
    if (node.kind !== 'project' || !rowNumber) return mapInputs(node, rewrite);
    return { ...node, input: rewrite(node.input), items: [...node.items, { column: rowNumber, value: rowNumber }] };
  }

  const table = await sharedScan(scan, tableColumns, execution.context);
  return { plan: rewrite(cut.plan), wanted, table, tableColumns, numbered: rowNumber !== undefined, rightSides };
}

function sharedScan(scan: Scan, columns: readonly ColumnRef[], context: ExecutionContext): Promise<Batch[]> {
  const positions = positionsOf(columns, scan.columns).map((at) => scan.positions[at]);
  return context.run(shareTable((scan.table as Source).resident!(positions), positions));
}

async function sharedRows({ right }: Join, columns: readonly ColumnRef[], execution: Execution): Promise<Batch> {
  const { context } = execution;
  const isTable = right.kind === 'scan' && isInMemory(right);
  const batches = await (isTable
    ? sharedScan(right, columns, context)
    : hold(execution.stream(right, columns), context));
  const types = columns.map((column) => column.type);
  return shareBatches(types, batches);
}
