import { columnsRead, type Scalar } from '../../../planner/expression.js';
import type { AggregateCall } from '../../../planner/plan.js';
import type { Batch, Column } from '../../columns/column.js';
import { rowRange, takeEach, takeInt32 } from '../../columns/take.js';
import { DenseKeys } from '../../hash/dense-keys.js';
import { type KeyReader, KeyTable } from '../../hash/key-table.js';
import type { ExecutionContext } from '../../runtime/context.js';
import type { Work } from '../../runtime/work.js';
import { someColumns } from '../operator.js';
import { CallState, filteredOperands, operandsOfCall } from './call-state.js';
import { forecastGroups } from './forecast.js';

/** About what an accumulator holds for each group. */
const STATE_BYTES = 24;
/** Several times what a key or a state takes. */
const AMPLE_BYTES = 128;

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
  /** Where each key's group is in the states. */
  readonly groups: Int32Array;
  readonly keys: readonly Column[];
  readonly states: readonly unknown[];
}

/** Cells are tried for inputs of at least this many rows, and there is at most one for every few rows. */
const DENSE_FROM_ROWS = 1 << 14;
const ROWS_PER_CELL = 4;
const MAX_CELLS = 1 << 21;

/**
 * From this many groups, the states of all the calls do not fit in the cache together.
 * Rows then wait, and each call takes many batches in a row.
 */
const CROWDED_GROUPS = 1 << 14;
const MAX_WAITING_ROWS = 1 << 20;

type Feed = (groups: Int32Array, batch: Batch) => void;

export interface GroupingShape {
  readonly keys: readonly Scalar[];
  /** The positions of the keys that this grouping uses. */
  readonly set: readonly number[];
  readonly calls: readonly AggregateCall[];
  readonly expectedRows: number;
  /** The part of those rows that this thread sees. */
  readonly share: number;
}

/** The groups of one grouping set, and their aggregates. Groups are numbered by dense cells while they fit, then by a table. */
export class Grouping {
  readonly #table: KeyTable;
  #dense: DenseKeys | undefined;
  #states: readonly CallState[] = [];
  #feeds: readonly Feed[] = [];
  #groupCount = 0;
  /** The states have room for this many groups. */
  #room = 0;
  #rowsSeen = 0;
  #waiting: { groups: Int32Array; batch: Batch }[] = [];
  #waitingRows = 0;

  constructor(
    readonly shape: GroupingShape,
    readonly context: ExecutionContext,
  ) {
    const types = shape.set.map((position) => shape.keys[position].type);
    this.#table = new KeyTable(types, context);
    this.#startStates();
    if (types.length === 0) this.#grow(1);
  }

  get isEmpty(): boolean {
    return this.#groupCount === 0;
  }

  *add(batch: Batch): Work<void> {
    const keys = this.shape.set.map((position) => batch.columns[position]);
    if (this.isEmpty) this.#dense = this.#denseKeysFor(keys);
    let groups = this.#dense?.insert(keys, batch.length, this.#dense.cellCount >= CROWDED_GROUPS);
    if (!groups && this.#dense) yield* this.#leaveDense();
    if (!groups && this.#groupCount + batch.length > this.#room) this.#makeRoomAhead();
    groups ??= this.#table.insert(keys, batch.length);
    this.#rowsSeen += batch.length;
    this.#grow(this.#dense?.cellCount ?? this.#table.size);
    this.#waiting.push({ groups, batch });
    this.#waitingRows += batch.length;
    const isCrowded = this.#groupCount >= CROWDED_GROUPS && this.#groupCount < MAX_WAITING_ROWS;
    if (!isCrowded || this.#waitingRows >= Math.min(MAX_WAITING_ROWS, this.#groupCount * 8)) yield* this.flush();
  }

  /** Call this after the last `add`. */
  *flush(): Work<void> {
    const waiting = this.#waiting;
    [this.#waiting, this.#waitingRows] = [[], 0];
    for (const feed of this.#feeds) {
      for (const { groups, batch } of waiting) feed(groups, batch);
      if (waiting.length > 1) yield;
    }
  }

  /** Only for calls without DISTINCT or ORDER BY. */
  partial(): PartialGroups {
    const groups = this.#dense?.used() ?? rowRange(0, this.#groupCount);
    const keys = this.#dense?.keysOf(groups) ?? this.#table.keys();
    return { groups, keys, states: this.#states.map((state) => state.accumulator.state()) };
  }

  /** A grouping takes either rows or the groups of others. */
  merge({ groups, keys, states }: PartialGroups): void {
    const into = this.#table.insert(keys, groups.length);
    this.#grow(this.#table.size);
    this.#states.forEach((state, index) => state.accumulator.merge(states[index], groups, into));
  }

  /** The keys of this set, and the result of each call. */
  *finish(): Work<{ readKeys: KeyReader; results: Column[]; length: number }> {
    const results: Column[] = [];
    for (const state of this.#states) {
      results.push(yield* state.finish(this.#groupCount));
      yield;
    }
    const dense = this.#dense;
    if (!dense) return { readKeys: this.#table.keyReader(), results, length: this.#groupCount };
    const used = dense.used();
    return {
      readKeys: (start, end) => dense.keysOf(used.subarray(start, end)),
      results: takeEach(results, used),
      length: used.length,
    };
  }

  #denseKeysFor(keys: readonly Column[]): DenseKeys | undefined {
    const { calls, expectedRows } = this.shape;
    // Tests with tiny batches take this road too.
    const rows = this.context.options.tuning?.batchSize ? DENSE_FROM_ROWS : expectedRows;
    if (rows < DENSE_FROM_ROWS || calls.some((call) => call.distinct || call.orderBy.length > 0)) return undefined;
    return DenseKeys.fitting(keys, Math.min(MAX_CELLS, rows / ROWS_PER_CELL));
  }

  *#leaveDense(): Work<void> {
    yield* this.flush();
    const soFar = this.partial();
    this.#dense = undefined;
    this.#groupCount = 0;
    this.#room = 0;
    this.#startStates();
    this.merge(soFar);
  }

  #startStates(): void {
    this.#states = this.shape.calls.map((call) => new CallState(call, this.context));
    let next = this.shape.keys.length;
    this.#feeds = this.#states.map((state) => {
      const start = next;
      next += inputsOfCall(state.call).length;
      return feedFor(state, start, next);
    });
  }

  #makeRoomAhead(): void {
    const { expectedRows, share, calls, set } = this.shape;
    const forecast = forecastGroups(this.#groupCount, this.#rowsSeen, expectedRows * share);
    // A guess must not be what reaches the memory limit.
    if (!forecast || !this.context.memory.hasRoomFor(forecast * (calls.length + set.length) * AMPLE_BYTES)) return;
    const room = forecast + 2 * this.context.batchSize;
    this.#table.expect(room);
    this.#makeRoom(room);
  }

  #grow(groupCount: number): void {
    this.#makeRoom(groupCount);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  #makeRoom(groupCount: number): void {
    if (groupCount <= this.#room) return;
    this.context.memory.reserve((groupCount - this.#room) * this.#states.length * STATE_BYTES);
    this.#room = groupCount;
    for (const state of this.#states) state.accumulator.grow(groupCount);
  }
}

function feedFor(state: CallState, start: number, end: number): Feed {
  const { call, context } = state;
  if (!call.filter) return (groups, batch) => state.update(groups, batch.columns.slice(start, end));
  const compute = filteredOperands(call, call.filter, columnsRead(inputsOfCall(call)), context);
  return (groups, batch) => {
    const { rows, operands } = compute(someColumns(batch, start, end));
    if (rows.length > 0) state.update(takeInt32(groups, rows), operands);
  };
}
