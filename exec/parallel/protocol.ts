// What the thread that runs a query and its workers say to each other.
import type { ErrorCode } from '../../grammar/errors.js';
import type { Settings } from '../../planner/catalog.js';
import type { ExecutionContext, Tuning } from '../runtime/context.js';

/** Work in numbered units that any thread can do, in any order. Input and output are plain data, and may hold columns. */
export interface Task<Input, Output> {
  /** Its name in the workers' table of tasks. */
  readonly name: string;
  /** Called once in each thread that takes part. A thread does one unit at a time. */
  prepare(input: Input, context: ExecutionContext): UnitRunner<Output>;
  /** A form of an output that is cheaper to post. */
  forPosting?(output: Output): Output;
}

export interface UnitRunner<Output> {
  /** Gives the outputs of one unit. */
  (unit: number): Iterable<Output> | AsyncIterable<Output>;
  /** Called when this thread will run no more units. */
  readonly close?: () => void;
}

export interface JobOrder {
  readonly kind: 'start';
  readonly job: number;
  readonly task: string;
  readonly input: unknown;
  readonly unitCount: number;
  /** In shared memory: the number of the first unit that no thread has taken. */
  readonly nextUnit: Int32Array;
  /** How many outputs the worker may have waiting to be read. */
  readonly lookahead: number;
  readonly settings: Settings;
  readonly tuning: Tuning | undefined;
  readonly now: number;
  /** The worker's share of what is left under the memory limit. */
  readonly freeMemory: number;
}

export type Order = JobOrder | Readonly<{ kind: 'read' | 'stop'; job: number }>;

export type Report = Readonly<
  { job: number; unit: number } & (
    | { kind: 'output'; output: unknown }
    | { kind: 'done' }
    | { kind: 'failed'; code: ErrorCode | undefined; message: string }
    | { kind: 'warning'; message: string }
  )
>;

/** A worker as the host gives it. It does not keep the process alive unless it is held. */
export interface Thread {
  post(order: Order): void;
  hold(held: boolean): void;
  terminate(): void;
}

export interface ThreadEvents {
  /** A worker says `ready` once, before it takes any unit. */
  readonly onMessage: (message: Report | 'ready') => void;
  readonly onExit: (cause: unknown) => void;
}

/** Gives undefined where there are no threads. */
export type StartThread = (events: ThreadEvents) => Thread | undefined;

/** Takes the next unit, if one is left. */
export function claimUnit({ nextUnit, unitCount }: Pick<JobOrder, 'nextUnit' | 'unitCount'>): number | undefined {
  const unit = Atomics.add(nextUnit, 0, 1);
  return unit < unitCount ? unit : undefined;
}
