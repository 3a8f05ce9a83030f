// Runs a task's units on the workers and on the calling thread, and gives their outputs in order.
// The caller always takes part, so a job never waits for a worker that is busy, slow to start or missing.
import { OgiveError } from '../../grammar/errors.js';
import { type ExecutionContext, nextTurn } from '../runtime/context.js';
import { Courier } from './courier.js';
import type { Member } from './pool.js';
import { claimUnit, type Report, type Task } from './protocol.js';

/** With fewer rows than this, handing work out costs about as much as it saves. */
const DEFAULT_PARALLEL_ROWS = 1 << 19;

/** How many threads, the caller's among them, are worth using for work over this many rows. */
export function threadsFor(rows: number, { options, settings }: ExecutionContext): number {
  const least = options.tuning?.parallelRows ?? DEFAULT_PARALLEL_ROWS;
  if (settings.threads < 2 || rows < least || !options.pool?.isUsable) return 1;
  return Math.min(settings.threads, Math.max(2, Math.floor((4 * rows) / Math.max(1, least))));
}

export interface JobShape {
  readonly unitCount: number;
  readonly threads: number;
  /** How many outputs each thread may have waiting to be read. */
  readonly lookahead: number;
  /** Called when all of a unit's outputs have been read. */
  readonly onUnit?: () => void;
}

/** A failure comes in its place among the outputs, as it would on one thread. */
export async function* runUnits<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  shape: JobShape,
  context: ExecutionContext,
): AsyncGenerator<Output> {
  const threads = Math.min(shape.threads, shape.unitCount);
  const members = threads > 1 ? (context.options.pool?.members(threads - 1) ?? []) : [];
  if (members.length === 0) {
    const run = task.prepare(input, context);
    try {
      for (let unit = 0; unit < shape.unitCount; unit++) {
        yield* run(unit);
        shape.onUnit?.();
      }
    } finally {
      run.close?.();
    }
    return;
  }
  const job = new Job<Input, Output>(task, input, shape, context, members);
  try {
    job.start();
    yield* job.outputs();
  } finally {
    await job.stop();
  }
}

interface UnitState<Output> {
  /** `from` is undefined for the caller's own. */
  readonly waiting: { output: Output; from: Member | undefined }[];
  readonly warnings: string[];
  end?: 'done' | { error: unknown };
}

type OwnUnit<Output> = Readonly<{ unit: number; outputs: AsyncGenerator<Output> }>;

let lastJob = 0;

class Job<Input, Output> {
  readonly #id = ++lastJob;
  readonly #nextUnit = new Int32Array(new SharedArrayBuffer(4));
  readonly #units: UnitState<Output>[];
  #runUnit: ReturnType<Task<Input, Output>['prepare']> | undefined;
  #own: OwnUnit<Output> | undefined;
  #ownWaiting = 0;
  #hasFailed = false;
  #wake: (() => void) | undefined;

  constructor(
    readonly task: Task<Input, Output>,
    readonly input: Input,
    readonly shape: JobShape,
    readonly context: ExecutionContext,
    readonly members: readonly Member[],
  ) {
    this.#units = Array.from({ length: shape.unitCount }, () => ({ waiting: [], warnings: [] }));
  }

  start(): void {
    const { settings, now, options } = this.context;
    const { unitCount, lookahead } = this.shape;
    const freeMemory = (options.memory.limit - options.memory.used) / (this.members.length + 1);
    const common = { job: this.#id, task: this.task.name, unitCount, lookahead, nextUnit: this.#nextUnit };
    for (const member of this.members) {
      const courier = new Courier('caller');
      member.jobs.set(this.#id, {
        onReport: (report) => this.#receive(report, member, courier),
        onDeath: (cause) => this.#die(cause),
      });
      const input = courier.pack(this.input);
      member.post({ kind: 'start', ...common, input, settings, tuning: options.tuning, now, freeMemory });
    }
  }

  async *outputs(): AsyncGenerator<Output> {
    for (const [number, unit] of this.#units.entries()) {
      while (unit.waiting.length > 0 || !unit.end) {
        const next = unit.waiting.shift();
        if (!next) {
          await (this.#hasOwnWork(number) ? this.#work(this.#own!) : this.#waitForReport());
          continue;
        }
        if (next.from) next.from.post({ kind: 'read', job: this.#id });
        else this.#ownWaiting--;
        yield next.output;
      }
      for (const message of unit.warnings) this.context.warn(message);
      if (unit.end !== 'done') throw unit.end.error;
      this.shape.onUnit?.();
    }
  }

  async stop(): Promise<void> {
    Atomics.store(this.#nextUnit, 0, this.shape.unitCount);
    for (const member of this.members) {
      member.jobs.delete(this.#id);
      member.post({ kind: 'stop', job: this.#id });
    }
    this.context.options.pool?.rest();
    await this.#own?.outputs.return(undefined);
    this.#runUnit?.close?.();
  }

  /** Whether the caller has a unit, or can take one, and is not too far ahead of its reader. */
  #hasOwnWork(awaitedUnit: number): boolean {
    if (this.#own?.unit !== awaitedUnit && this.#ownWaiting >= this.shape.lookahead) return false;
    this.#own ??= this.#claim(awaitedUnit);
    return this.#own !== undefined;
  }

  async #work(own: OwnUnit<Output>): Promise<void> {
    const unit = this.#units[own.unit];
    try {
      const step = await own.outputs.next();
      if (step.done) unit.end = 'done';
      else unit.waiting.push({ output: step.value, from: undefined });
      if (!step.done) this.#ownWaiting++;
    } catch (error) {
      this.context.throwIfCancelled();
      unit.end = { error };
      this.#hasFailed = true;
    }
    if (unit.end) this.#own = undefined;
    // The workers' reports arrive only when the event loop turns.
    await nextTurn();
  }

  #claim(awaitedUnit: number): OwnUnit<Output> | undefined {
    if (this.#hasFailed && Atomics.load(this.#nextUnit, 0) > awaitedUnit) return undefined;
    const unit = claimUnit({ nextUnit: this.#nextUnit, unitCount: this.shape.unitCount });
    return unit === undefined ? undefined : { unit, outputs: this.#outputsOf(unit) };
  }

  async *#outputsOf(unit: number): AsyncGenerator<Output> {
    this.#runUnit ??= this.task.prepare(this.input, this.context);
    yield* this.#runUnit(unit);
  }

  async #waitForReport(): Promise<void> {
    const { signal } = this.context.options;
    this.context.throwIfCancelled();
    const woken = new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
    const wake = this.#wake!;
    signal?.addEventListener('abort', wake);
    for (const member of this.members) member.countWaiter(1);
    await woken;
    for (const member of this.members) member.countWaiter(-1);
    signal?.removeEventListener('abort', wake);
    await this.context.checkpoint();
  }

  #receive(report: Report, from: Member, courier: Courier): void {
    const unit = this.#units[report.unit];
    if (report.kind === 'warning') unit.warnings.push(report.message);
    else if (report.kind === 'output') unit.waiting.push({ output: courier.unpack(report.output) as Output, from });
    else if (report.kind === 'done') unit.end = 'done';
    else unit.end = { error: report.code ? new OgiveError(report.code, report.message) : new Error(report.message) };
    this.#hasFailed ||= report.kind === 'failed';
    this.#wake?.();
  }

  #die(cause: unknown): void {
    this.context.fail(new OgiveError('limit', 'A worker thread ended in the middle of the query.', { cause }));
    this.#wake?.();
  }
}
