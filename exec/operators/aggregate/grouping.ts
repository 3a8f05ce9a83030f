import { columnsRead, type Scalar } from '../../../planner/expression.js';
import type { AggregateCall } from '../../../planner/plan.js';
import type { Batch, Column } from '../../columns/column.js';
import { rowRange, takeInt32 } from '../../columns/take.js';
import { KeyTable } from '../../hash/key-table.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import { someColumns } from '../operator.js';
import { CallState, filteredOperands, operandsOfCall } from './call-state.js';

/** About what an accumulator holds for each group. */
const STATE_BYTES = 24;

/** What a call needs of each input row. A call with a FILTER takes bare columns, and computes on the rows that pass. */
function inputsOfCall(call: AggregateCall): Scalar[] {
  return call.filter ? columnsRead([call.filter, ...operandsOfCall(call)]) : operandsOfCall(call);
}

/** The expressions whose values `Grouping.add` takes. */
export function groupingInputs(keys: readonly Scalar[], calls: readonly AggregateCall[]): Scalar[] {
  return [...keys, ...calls.flatMap(inputsOfCall)];
}

/** A thread's share of the groups, on its way to being merged. */
export interface PartialGroups {
  readonly keys: Batch;
  readonly states: readonly unknown[];
}

/** The groups of one grouping set, and their aggregates. */
export class Grouping {
  readonly #table: KeyTable;
  readonly #states: readonly CallState[];
  readonly #feeds: readonly ((groups: Int32Array, batch: Batch) => void)[];
  #groupCount = 0;

  /** `set` lists the positions of the keys that this grouping uses. */
  constructor(
    keys: readonly Scalar[],
    readonly set: readonly number[],
    calls: readonly AggregateCall[],
    readonly context: ExecutionContext,
  ) {
    const types = set.map((position) => keys[position].type);
    this.#table = new KeyTable(types, context);
    this.#states = calls.map((call) => new CallState(call, context));
    let next = keys.length;
    this.#feeds = this.#states.map((state) => {
      const start = next;
      next += inputsOfCall(state.call).length;
      return feedFor(state, start, next);
    });
    if (set.length === 0) this.#grow(1);
  }

  get size(): number {
    return this.#groupCount;
  }

  add(batch: Batch): void {
    const keys = this.set.map((position) => batch.columns[position]);
    const groups = this.#table.insert(keys, batch.length);
    this.#grow(this.#table.size);
    for (const feed of this.#feeds) feed(groups, batch);
  }

  /** Only for calls without DISTINCT or ORDER BY. */
  partial(): PartialGroups {
    const keys = { length: this.size, columns: this.#table.keys() };
    return { keys, states: this.#states.map((state) => state.accumulator.state()) };
  }

  merge({ keys, states }: PartialGroups): void {
    const into = this.#table.insert(keys.columns, keys.length);
    this.#grow(this.#table.size);
    const from = rowRange(0, keys.length);
    this.#states.forEach((state, index) => state.accumulator.merge(states[index], from, into));
  }

  /** The keys of this set, and the result of each call. */
  *finish(): Work<{ keys: Column[]; results: Column[] }> {
    const results: Column[] = [];
    for (const state of this.#states) {
      results.push(yield* state.finish(this.size));
      yield;
    }
    return { keys: this.#table.keys(), results };
  }

  #grow(groupCount: number): void {
    if (groupCount <= this.#groupCount) return;
    this.context.memory.reserve((groupCount - this.#groupCount) * this.#states.length * STATE_BYTES);
    this.#groupCount = groupCount;
    for (const state of this.#states) state.accumulator.grow(groupCount);
  }
}

function feedFor(state: CallState, start: number, end: number): (groups: Int32Array, batch: Batch) => void {
  const { call, context } = state;
  if (!call.filter) return (groups, batch) => state.update(groups, batch.columns.slice(start, end));
  const compute = filteredOperands(call, call.filter, columnsRead(inputsOfCall(call)), context);
  return (groups, batch) => {
    const { rows, operands } = compute(someColumns(batch, start, end));
    if (rows.length > 0) state.update(takeInt32(groups, rows), operands);
  };
}
