// What every operator is given. An operator is a function from a plan node to a stream of batches.
import { type ColumnRef, idsOf, type Scalar } from '../../planner/expression.js';
import type { Plan } from '../../planner/plan.js';
import type { Batch, Column } from '../columns/column.js';
import { batchBytes } from '../columns/size.js';
import type { ExecutionContext } from '../runtime/context.js';

export interface Execution {
  readonly context: ExecutionContext;
  /** The part of a table that one run sees: less than 1 within a thread's fragment. */
  readonly share: number;
  /** The rows that each `reference` id in scope stands for. */
  readonly relations: ReadonlyMap<number, () => Promise<Iterable<Batch>>>;
  /** Runs a plan and computes these expressions over its rows. No batch is empty or longer than the batch size. */
  stream(plan: Plan, values: readonly Scalar[]): AsyncIterable<Batch>;
  /** As `stream`, but all rows in one batch, charged to the query's memory. */
  collect(plan: Plan, values: readonly Scalar[]): Promise<Batch>;
  withRelation(id: number, rows: () => Promise<Iterable<Batch>>): Execution;
  /** Builds what a node needs. A thread that runs one plan over many pieces of a table builds it only once. */
  once<Built>(plan: Plan, build: () => Promise<Built>): Promise<Built>;
}

/**
 * Gives the `wanted` columns of a node, in that order, so that it never builds one that nobody reads.
 * They are distinct. Its batches may have any length: the caller splits them, and checks for cancellation between them.
 */
export type Operator<Node extends Plan> = (
  plan: Node,
  wanted: readonly ColumnRef[],
  execution: Execution,
) => AsyncIterable<Batch>;

/** The id under which an operator gives rows that it holds to a plan of its own making. The binder's ids are not negative. */
export const HELD_ID = -1;

/** Those of `wanted` that are among `offered`. */
export function among(wanted: readonly ColumnRef[], offered: readonly ColumnRef[]): ColumnRef[] {
  const ids = idsOf(offered);
  return wanted.filter((column) => ids.has(column.id));
}

/** Makes batches of the `wanted` columns from columns that come in the order of `layout`. */
export function arrange(
  layout: readonly ColumnRef[],
  wanted: readonly ColumnRef[],
): (columns: readonly Column[], length: number) => Batch {
  const positions = positionsOf(wanted, layout);
  return (columns, length) => ({ length, columns: positions.map((position) => columns[position]) });
}

/** Even a batch of no columns costs this much to keep. */
const BATCH_OVERHEAD_BYTES = 256;

/** All the batches of a stream, charged to the query's memory. */
export async function hold(batches: AsyncIterable<Batch>, context: ExecutionContext): Promise<Batch[]> {
  const held: Batch[] = [];
  for await (const batch of batches) {
    context.memory.reserve(batchBytes(batch) + BATCH_OVERHEAD_BYTES * (batch.columns.length + 1));
    held.push(batch);
  }
  return held;
}

/** The positions in `columns` of the `wanted` ones. */
export function positionsOf(wanted: readonly ColumnRef[], columns: readonly ColumnRef[]): number[] {
  const positionById = new Map(columns.map((column, position) => [column.id, position]));
  return wanted.map((column) => positionById.get(column.id)!);
}

/** The batch's columns from `start` up to `end`. */
export function someColumns(batch: Batch, start: number, end?: number): Batch {
  return { length: batch.length, columns: batch.columns.slice(start, end) };
}
