// The calls of one window node, over all of its rows.
import type { Frame, FrameBound } from '../../grammar/tree.js';
import { type Scalar, scalarKey } from '../../planner/expression.js';
import type { SortKey, Window, WindowCall } from '../../planner/plan.js';
import { type Batch, bothValid, type Column, type NumberColumn, numberColumn } from '../columns/column.js';
import { totalLength } from '../columns/concat.js';
import { rowsWhere, takeEach, takeInt32 } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { type AggregateFunction, typedCall, type WindowFunction } from '../functions/definition.js';
import { CallState, operandsOfCall } from '../operators/aggregate/call-state.js';
import type { ExecutionContext } from '../runtime/context.js';
import { asWork, type Work } from '../runtime/work.js';
import { type SortColumn, sortColumns } from '../sort/sort-rows.js';
import { aggregateFrames } from './aggregate.js';
import { Arrangement, type Grouping, groupBatches } from './arrangement.js';
import { computeFrames, type Frames } from './frames.js';
import type { WindowInput } from './input.js';
import { type Operands, offsetsOf } from './operands.js';
import { unsort } from './steps.js';

/** Input row i has the value in row `rows[i]` of the column, or in row i if there are no `rows`. */
export type CallValues = Readonly<{ column: Column; rows?: Int32Array }>;

export function* evaluateCalls(
  plan: Window,
  batches: readonly Batch[],
  operands: Operands,
  context: ExecutionContext,
): Work<CallValues[]> {
  const keys = batches.map((batch) => ({ ...batch, columns: plan.partitionBy.map((key) => operands.in(batch, key)) }));
  const grouping = yield* groupBatches(keys, totalLength(batches), context);
  const evaluator = new Evaluator(plan, batches, operands, grouping, context);
  const results: CallValues[] = [];
  for (const call of plan.calls) results.push(yield* evaluator.evaluate(call));
  return results;
}

class Evaluator {
  readonly #columnOf: (value: Scalar) => Column;
  #arrangement: Arrangement | undefined;
  /** Calls that share a frame mostly stand together. */
  #latestFrames: Readonly<{ key: string; frames: Frames }> | undefined;

  constructor(
    readonly plan: Window,
    readonly batches: readonly Batch[],
    readonly operands: Operands,
    readonly grouping: Grouping,
    readonly context: ExecutionContext,
  ) {
    this.#columnOf = operands.over(batches, grouping.ids.length);
  }

  *evaluate(call: WindowCall): Work<CallValues> {
    const definition = this.context.functions.find(call.name) as AggregateFunction | WindowFunction;
    if (definition.kind === 'aggregate') {
      if (coversPartition(call.frame, this.plan.orderBy)) return yield* this.#aggregatePartitions(call, definition);
      return yield* this.#aggregateFrames(call, definition);
    }
    const compute = definition.overloads[call.overload].prepareWindow(typedCall(call, call.column.type), this.context);
    return yield* this.#inInputOrder(yield* asWork(compute(yield* this.#inputFor(call))));
  }

  get #rows(): Arrangement {
    const { orderBy } = this.plan;
    const columns = orderBy.map((key) => this.#columnOf(key.value));
    return (this.#arrangement ??= new Arrangement(this.grouping, sortColumns(orderBy, columns)));
  }

  /** As GROUP BY does it: one result for each partition, and no sort unless the aggregate minds the order. */
  *#aggregatePartitions(written: WindowCall, { orderSensitive }: AggregateFunction): Work<CallValues> {
    const call = { ...written, orderBy: orderSensitive ? [...written.orderBy, ...this.plan.orderBy] : [] };
    const { ids, count } = this.grouping;
    const state = new CallState(call, this.context);
    state.accumulator.grow(count);
    let start = 0;
    for (const batch of this.batches) {
      const groups = ids.subarray(start, start + batch.length);
      const columns = operandsOfCall(call).map((value) => this.operands.in(batch, value));
      const mask = maskOf(call, call.filter && this.operands.in(batch, call.filter), columns);
      const rows = mask && rowsWhere(mask);
      const kept = rows ? takeEach(columns, rows) : columns;
      if (rows?.length !== 0) state.update(rows ? takeInt32(groups, rows) : groups, kept);
      start += batch.length;
      yield;
    }
    return { column: yield* state.finish(count), rows: ids };
  }

  *#aggregateFrames(call: WindowCall, definition: AggregateFunction): Work<CallValues> {
    const args = yield* this.#allSorted(call.args);
    const aggregation = {
      overload: definition.overloads[call.overload],
      orderSensitive: definition.orderSensitive ?? false,
      simple: definition.simple,
      call: typedCall(call, call.column.type),
      context: this.context,
      args,
      length: this.grouping.ids.length,
    };
    const mask = maskOf(call, call.filter && (yield* this.#sorted(call.filter)), args);
    const modifiers = { mask, distinct: call.distinct, orderBy: yield* this.#sortedKeys(call.orderBy) };
    const { column, frameOfRow } = yield* aggregateFrames(aggregation, yield* this.#framesOf(call), modifiers);
    if (!frameOfRow) return yield* this.#inInputOrder(column);
    const order = yield* this.#rows.order();
    return { column, rows: order ? yield* unsort(frameOfRow, order) : frameOfRow };
  }

  *#inputFor(call: WindowCall): Work<WindowInput> {
    const rows = this.#rows;
    return {
      length: rows.length,
      args: yield* this.#allSorted(call.args),
      partitions: rows.partitions(),
      ignoreNulls: call.ignoreNulls,
      innerKeys: yield* this.#sortedKeys(call.orderBy),
      orderKeys: () => this.#allSorted(this.plan.orderBy.map((key) => key.value)),
      peers: () => rows.peers(),
      frames: () => this.#framesOf(call),
    };
  }

  *#inInputOrder(column: Column): Work<CallValues> {
    const order = yield* this.#rows.order();
    if (!order) return { column };
    if (column.form !== 'numbers' || column.residue) return { column, rows: (yield* this.#rows.places())! };
    const validity = column.validity && (yield* unsort(column.validity, order));
    return { column: numberColumn(column.type, yield* unsort(column.values, order), validity) };
  }

  *#sorted(value: Scalar): Work<Column> {
    const column = this.#columnOf(value);
    return value.kind === 'constant' ? column : yield* this.#rows.sorted(column);
  }

  *#allSorted(values: readonly Scalar[]): Work<Column[]> {
    const columns: Column[] = [];
    for (const value of values) columns.push(yield* this.#sorted(value));
    return columns;
  }

  *#sortedKeys(keys: readonly SortKey[]): Work<SortColumn[]> {
    return sortColumns(keys, yield* this.#allSorted(keys.map((key) => key.value)));
  }

  *#framesOf(call: WindowCall): Work<Frames> {
    const { unit, start, end, exclude } = call.frame;
    const key = [unit, start.kind, end.kind, exclude, ...offsetsOf(call).map(scalarKey)].join();
    if (this.#latestFrames?.key !== key) {
      const frame = { unit, exclude, start: yield* this.#bound(start), end: yield* this.#bound(end) };
      this.#latestFrames = { key, frames: yield* computeFrames(frame, this.#rows, this.context.settings.timezone) };
    }
    return this.#latestFrames.frames;
  }

  *#bound(bound: FrameBound<Scalar>): Work<FrameBound<Column>> {
    if (!('offset' in bound)) return bound;
    const { kind, offset } = bound;
    return {
      kind,
      offset: offset.kind === 'constant' ? columnOf(offset.type, [offset.value]) : yield* this.#sorted(offset),
    };
  }
}

function coversPartition({ unit, start, end, exclude }: Frame<Scalar>, orderBy: readonly SortKey[]): boolean {
  const allTie = orderBy.length === 0 && unit !== 'rows';
  const reaches = ({ kind }: FrameBound<Scalar>, edge: string): boolean =>
    kind === edge || (allTie && kind === 'current row');
  return !exclude && reaches(start, 'unbounded preceding') && reaches(end, 'unbounded following');
}

/** The rows that pass FILTER and IGNORE NULLS. */
function maskOf(call: WindowCall, filter: Column | undefined, args: readonly Column[]): Uint8Array | null {
  const passing = filter ? bothValid((filter as NumberColumn).values as Uint8Array, filter.validity) : null;
  return call.ignoreNulls && call.args.length > 0 ? bothValid(passing, args[0].validity) : passing;
}
