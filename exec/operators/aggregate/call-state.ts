// One aggregate call of a GROUP BY, with its FILTER, ORDER BY and DISTINCT.
import { type ColumnRef, columnsRead, type Scalar } from '../../../planner/expression.js';
import type { AggregateCall } from '../../../planner/plan.js';
import { INTEGER } from '../../../planner/types.js';
import { type Batch, type Column, type NumberColumn, numberColumn } from '../../columns/column.js';
import { concatBatches } from '../../columns/concat.js';
import { batchBytes } from '../../columns/size.js';
import { take, takeBatch, takeEach, takeInt32 } from '../../columns/take.js';
import { compileFilter, compileScalars } from '../../expression/compile.js';
import { createAccumulator } from '../../functions/accumulator.js';
import { type Accumulator, type AggregateFunction, typedCall } from '../../functions/definition.js';
import { KeyTable } from '../../hash/key-table.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { asWork, type Work } from '../../runtime/work.js';
import { sortColumns, sortRows } from '../../sort/sort-rows.js';
import { positionsOf, someColumns } from '../operator.js';

/** The call's arguments, and then its ORDER BY keys. */
export function operandsOfCall(call: AggregateCall): Scalar[] {
  return [...call.args, ...call.orderBy.map((key) => key.value)];
}

/** Computes a call's operands for the rows that pass its FILTER, and for no others. */
export function filteredOperands(
  call: AggregateCall,
  filter: Scalar,
  layout: readonly ColumnRef[],
  context: ExecutionContext,
): (batch: Batch) => { rows: Int32Array; operands: readonly Column[] } {
  const select = compileFilter(filter, layout, context);
  const inputs = columnsRead(operandsOfCall(call));
  const positions = positionsOf(inputs, layout);
  const compute = compileScalars(operandsOfCall(call), inputs, context);
  return (batch) => {
    const rows = select(batch);
    const columns = positions.map((position) => take(batch.columns[position], rows));
    return { rows, operands: rows.length > 0 ? compute({ length: rows.length, columns }).columns : [] };
  };
}

export class CallState {
  readonly accumulator: Accumulator;
  /** For DISTINCT: the pairs of group and arguments that have been counted. */
  readonly #seen: KeyTable | undefined;
  /** For ORDER BY: the rows wait here, with their groups first, until all have come. */
  readonly #waiting: Batch[] | undefined;

  constructor(
    readonly call: AggregateCall,
    readonly context: ExecutionContext,
  ) {
    const overload = (context.functions.find(call.name) as AggregateFunction).overloads[call.overload];
    this.accumulator = createAccumulator(overload, typedCall(call, call.column.type), context);
    if (call.distinct) this.#seen = new KeyTable([INTEGER, ...call.args.map((argument) => argument.type)], context);
    if (call.orderBy.length > 0) this.#waiting = [];
  }

  update(groups: Int32Array, operands: readonly Column[]): void {
    if (!this.#waiting) return this.#accumulate(groups, operands);
    const batch = { length: groups.length, columns: [numberColumn(INTEGER, groups), ...operands] };
    this.context.memory.reserve(batchBytes(batch));
    this.#waiting.push(batch);
  }

  *finish(groupCount: number): Work<Column> {
    if (this.#waiting) yield* this.#accumulateInOrder(this.#waiting);
    return yield* asWork(this.accumulator.finish(groupCount));
  }

  #accumulate(groups: Int32Array, args: readonly Column[]): void {
    if (!this.#seen) return this.accumulator.update(groups, args);
    const rows = this.#seen.insertNew([numberColumn(INTEGER, groups), ...args], groups.length);
    const fresh = takeEach(args, rows);
    if (rows.length > 0) this.accumulator.update(takeInt32(groups, rows), fresh);
  }

  *#accumulateInOrder(waiting: readonly Batch[]): Work<void> {
    const { call, context } = this;
    const all = concatBatches([INTEGER, ...operandsOfCall(call).map((operand) => operand.type)], waiting);
    const keysStart = 1 + call.args.length;
    const order = yield* sortRows(sortColumns(call.orderBy, all.columns.slice(keysStart)), all.length);
    for (let start = 0; start < order.length; start += context.batchSize) {
      const rows = order.subarray(start, start + context.batchSize);
      const [groups, ...args] = takeBatch(someColumns(all, 0, keysStart), rows).columns;
      this.#accumulate((groups as NumberColumn).values as Int32Array, args);
      yield;
    }
  }
}
