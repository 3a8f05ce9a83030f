// What the ways of aggregating over frames share.
import type { Column } from '../columns/column.js';
import { take } from '../columns/take.js';
import { createAccumulator } from '../functions/accumulator.js';
import type { Accumulator, AggregateOverload, FunctionContext, TypedCall } from '../functions/definition.js';
import { MemoryAccount } from '../runtime/memory.js';
import { asWork, type Work } from '../runtime/work.js';

/** An aggregate call with the rows that count: none of them is to be skipped. */
export interface Aggregation {
  readonly overload: AggregateOverload;
  readonly call: TypedCall;
  readonly context: FunctionContext;
  readonly args: readonly Column[];
  readonly length: number;
}

/** How many frames are worked on together, so that their states stay in the processor's cache. */
export const FRAMES_AT_A_TIME = 4096;

/** The same context, but with memory that is charged to the query and can be given back by itself. */
export function scratchContext(context: FunctionContext): FunctionContext {
  const { settings, functions, random, now, memory } = context;
  const scratch = new MemoryAccount(memory.pool);
  return { settings, functions, random, now, memory: scratch, warn: (message) => context.warn(message) };
}

/** An accumulator that is fed by row number. */
export class Totals {
  readonly accumulator: Accumulator;
  readonly #args: readonly Column[];
  readonly #memory: MemoryAccount;

  constructor({ overload, call, context, args }: Aggregation, groupCount: number) {
    this.#memory = context.memory.child();
    this.accumulator = createAccumulator(overload, call, withMemory(context, this.#memory));
    this.accumulator.grow(groupCount);
    this.#args = args;
  }
}
