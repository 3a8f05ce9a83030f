// What the ways of aggregating over frames share.
import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import type { Column } from '../columns/column.js';
import { concat } from '../columns/concat.js';
import { columnBytes } from '../columns/size.js';
import { takeEach } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { createAccumulator } from '../functions/accumulator.js';
import type {
  Accumulator,
  AggregateFunction,
  AggregateOverload,
  FunctionContext,
  TypedCall,
} from '../functions/definition.js';
import { MemoryAccount } from '../runtime/memory.js';
import { asWork, type Work } from '../runtime/work.js';

/** An aggregate call with the rows that count: none of them is to be skipped. */
export interface Aggregation {
  readonly overload: AggregateOverload;
  readonly orderSensitive: boolean;
  readonly simple: AggregateFunction['simple'];
  readonly call: TypedCall;
  readonly context: FunctionContext;
  readonly args: readonly Column[];
  readonly length: number;
}

/** How many rows are worked on together, so that their states stay in the processor's cache. */
export const ROWS_AT_A_TIME = 8192;

/** Memory that is charged to the query, but can be given back by itself. */
export class ScratchAccount extends MemoryAccount {
  #borrowed = 0;

  constructor(readonly lender: MemoryAccount) {
    super(lender.pool);
  }

  override reserve(bytes: number): void {
    this.lender.reserve(bytes);
    this.#borrowed += bytes;
  }

  override release(bytes = this.#borrowed): void {
    const freed = Math.min(bytes, this.#borrowed);
    this.lender.release(freed);
    this.#borrowed -= freed;
  }
}

/** About what a group's state and the lists of merges take. */
const BYTES_PER_GROUP = 48;

/** An accumulator that is fed by row number, with pauses. */
export class Totals {
  readonly #accumulator: Accumulator;
  readonly #args: readonly Column[];
  readonly #memory: MemoryAccount;

  constructor({ overload, call, context, args }: Aggregation, groupCount: number) {
    const { settings, functions, random, now } = context;
    const memory = new ScratchAccount(context.memory);
    const warn = (message: string): void => context.warn(message);
    memory.reserve(groupCount * BYTES_PER_GROUP);
    this.#accumulator = createAccumulator(overload, call, { settings, functions, random, now, memory, warn });
    this.#accumulator.grow(groupCount);
    this.#args = args;
    this.#memory = memory;
  }

  /** Adds row `rows[i]` to group `groups[i]`. */
  *add(groups: Int32Array, rows: Int32Array): Work<void> {
    for (let start = 0; start < rows.length; start += ROWS_AT_A_TIME) {
      const part = rows.subarray(start, start + ROWS_AT_A_TIME);
      const args = takeEach(this.#args, part);
      this.#accumulator.update(groups.subarray(start, start + ROWS_AT_A_TIME), args);
      yield;
    }
  }

  *merge(source: Totals, { from, into, count }: Links): Work<void> {
    for (let start = 0; start < count; start += ROWS_AT_A_TIME) {
      const end = Math.min(count, start + ROWS_AT_A_TIME);
      this.#accumulator.merge(source.#accumulator.state(), from.subarray(start, end), into.subarray(start, end));
      yield;
    }
  }

  *finish(groupCount: number): Work<Column> {
    const results = yield* asWork(this.#accumulator.finish(groupCount));
    this.release();
    return results;
  }

  release(): void {
    this.#memory.release();
  }
}

/** A list of pairs of numbers, such as the groups to merge. */
export class Links {
  readonly from: Int32Array;
  readonly into: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.from = new Int32Array(capacity);
    this.into = new Int32Array(capacity);
  }

  add(from: number, into: number): void {
    this.from[this.count] = from;
    this.into[this.count++] = into;
  }
}

/** The frames' results as they come, either all one by one or all in columns. Few are boxed at a time. */
export class Results {
  readonly #type: SqlType;
  readonly #memory: MemoryAccount;
  readonly #parts: Column[] = [];
  #values: Value[] = [];

  constructor({ call, context }: Aggregation) {
    this.#type = call.returns;
    this.#memory = new ScratchAccount(context.memory);
  }

  add(value: Value): void {
    if (this.#values.push(value) === ROWS_AT_A_TIME) this.#pack();
  }

  addAll(part: Column): void {
    this.#memory.reserve(columnBytes(part));
    this.#parts.push(part);
  }

  finish(): Column {
    if (this.#values.length > 0) this.#pack();
    this.#memory.release();
    return concat(this.#type, this.#parts);
  }

  #pack(): void {
    this.addAll(columnOf(this.#type, this.#values));
    this.#values = [];
  }
}
