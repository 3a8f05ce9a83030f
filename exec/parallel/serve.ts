// The worker's side of a job.
import { messageOf, OgiveError } from '../../grammar/errors.js';
import { builtInFunctions } from '../functions/registry.js';
import { Random } from '../numeric/random.js';
import { addBallast } from '../runtime/ballast.js';
import { ExecutionContext } from '../runtime/context.js';
import { MemoryPool } from '../runtime/memory.js';
import { Courier } from './courier.js';
import { claimUnit, type JobOrder, type Order, type Report, type Task, type UnitRunner } from './protocol.js';

export type AnyTask = Task<never, unknown>;

/** By name. A task's code is loaded when it is first asked for. */
export type TaskTable = Readonly<Record<string, () => AnyTask | Promise<AnyTask>>>;

type Post = (report: Report) => void;

/** Gives the function that takes the worker's messages. */
export function serve(tasks: TaskTable, post: Post): (order: Order) => void {
  const shifts = new Map<number, Shift>();
  return (order) => {
    if (order.kind === 'read') return shifts.get(order.job)?.countRead();
    if (order.kind !== 'start') return shifts.get(order.job)?.stop();
    const shift = new Shift(order, post);
    shifts.set(order.job, shift);
    void shift.run(tasks[order.task]).finally(() => shifts.delete(order.job));
  };
}

/** This worker's part in one job. */
class Shift {
  readonly #controller = new AbortController();
  readonly #courier = new Courier('worker');
  #unit: number | undefined;
  #unread = 0;
  #wake: (() => void) | undefined;

  constructor(
    readonly order: JobOrder,
    readonly post: Post,
  ) {}

  countRead(): void {
    this.#unread--;
    this.#wake?.();
  }

  stop(): void {
    this.#controller.abort();
    this.#wake?.();
  }

  async run(load: TaskTable[string]): Promise<void> {
    const { job } = this.order;
    let runUnit: UnitRunner<unknown> | undefined;
    try {
      const task = await load();
      const context = this.#newContext();
      for (this.#unit = await this.#claim(context); this.#unit !== undefined; this.#unit = await this.#claim(context)) {
        runUnit ??= task.prepare(this.#courier.unpack(this.order.input) as never, context);
        for await (const output of runUnit(this.#unit)) await this.#send(output, task, context);
        this.post({ kind: 'done', job, unit: this.#unit });
        this.#unit = undefined;
      }
    } catch (error) {
      if (this.#unit === undefined) return;
      const code = error instanceof OgiveError ? error.code : undefined;
      const message = messageOf(error);
      this.post({ kind: 'failed', job, unit: this.#unit, code, message });
    } finally {
      runUnit?.close?.();
    }
  }

  async #claim(context: ExecutionContext): Promise<number | undefined> {
    await this.#waitForRoom(context);
    return claimUnit(this.order);
  }

  async #send(output: unknown, task: AnyTask, context: ExecutionContext): Promise<void> {
    await this.#waitForRoom(context);
    addBallast();
    const parcel = this.#courier.pack(task.forPosting?.(output) ?? output);
    this.#unread++;
    this.post({ kind: 'output', job: this.order.job, unit: this.#unit!, output: parcel });
  }

  async #waitForRoom(context: ExecutionContext): Promise<void> {
    while (this.#unread >= this.order.lookahead) {
      context.throwIfCancelled();
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  #newContext(): ExecutionContext {
    const { job, settings, tuning, now, freeMemory } = this.order;
    const memory = new MemoryPool(settings.memoryLimit);
    if (Number.isFinite(freeMemory)) memory.used = memory.limit - freeMemory;
    return new ExecutionContext({
      settings,
      tuning,
      now,
      memory,
      functions: builtInFunctions,
      // Nothing volatile is given to a worker, so this is never drawn from.
      random: new Random(0),
      signal: this.#controller.signal,
      warn: (message) => this.post({ kind: 'warning', job, unit: this.#unit!, message }),
    });
  }
}
