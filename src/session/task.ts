// One call into a database, from its start until it ends, fails or is cancelled.
import { nextTurn, TIME_SLICE_MS } from '../../exec/runtime/context.js';
import { OgiveError } from '../../grammar/errors.js';
import { cancellation } from './failures.js';

export interface RunOptions {
  /** Stops the work, which then fails with the code `cancelled`. */
  readonly signal?: AbortSignal;
  /** Told now and then of the share of the input that has been read, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** A signal gets one listener however many queries share it, or Node would warn of a leak. */
const followers = new WeakMap<AbortSignal, Set<Task>>();

function followersOf(signal: AbortSignal): Set<Task> {
  const known = followers.get(signal);
  if (known) return known;
  const tasks = new Set<Task>();
  followers.set(signal, tasks);
  signal.addEventListener('abort', () => tasks.forEach((task) => task.cancel(signal.reason)), { once: true });
  return tasks;
}

export class Task {
  readonly #controller = new AbortController();
  readonly #groups: Set<Task>[];
  readonly #warnings = new Set<string>();
  #progress = 0;
  #sliceEnd = performance.now() + TIME_SLICE_MS;
  #onEnd: (() => void) | undefined;
  /** Lets go of what the task holds while it waits for something other than its own work. */
  onCancel: (() => void) | undefined;

  /** The task is in `running` until it ends. */
  constructor(
    readonly options: RunOptions,
    running: Set<Task>,
  ) {
    const { signal, onProgress } = options;
    if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
      throw new OgiveError('type', 'The signal option takes an AbortSignal.');
    }
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw new OgiveError('type', 'The onProgress option takes a function.');
    }
    if (signal?.aborted) throw cancellation(signal.reason);
    this.#groups = signal ? [running, followersOf(signal)] : [running];
    for (const group of this.#groups) group.add(this);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  cancel(reason: unknown): void {
    this.#controller.abort(reason);
    this.onCancel?.();
  }

  throwIfCancelled(): void {
    if (this.signal.aborted) throw cancellation(this.signal.reason);
  }

  /** Await this between statements, so that a script of many quick ones lets the event loop turn. */
  async breathe(): Promise<void> {
    if (performance.now() < this.#sliceEnd) return;
    await nextTurn();
    this.#sliceEnd = performance.now() + TIME_SLICE_MS;
  }

  /** Waits for something that cannot itself be cancelled. */
  async waitFor(event: Promise<void>): Promise<void> {
    await new Promise<void>((resolve) => {
      this.onCancel = resolve;
      void event.then(resolve);
    });
    this.throwIfCancelled();
  }

  /** A statement that starts over would say the same things again. */
  isNewWarning(message: string): boolean {
    const isNew = !this.#warnings.has(message);
    this.#warnings.add(message);
    return isNew;
  }

  /** What the caller hears never goes backwards. */
  report(fraction: number): void {
    this.#progress = Math.max(this.#progress, fraction);
    this.options.onProgress?.(this.#progress);
  }

  /** Cancels the task, and waits until it has ended. */
  stop(reason: unknown): Promise<void> {
    return new Promise((resolve) => {
      this.#onEnd = resolve;
      this.cancel(reason);
    });
  }

  end(): void {
    for (const group of this.#groups) group.delete(this);
    this.#onEnd?.();
  }
}
