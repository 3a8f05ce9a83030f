import { OgiveError } from '../../grammar/errors.js';
import type { Settings } from '../../planner/catalog.js';
import type { Plan } from '../../planner/plan.js';
import type { FunctionContext, FunctionRegistry } from '../functions/definition.js';
import type { Random } from '../numeric/random.js';
import type { ThreadPool } from '../parallel/pool.js';
import { addBallast } from './ballast.js';
import { MemoryAccount, type MemoryPool } from './memory.js';
import { isWork, type MaybeWork } from './work.js';

export const DEFAULT_BATCH_SIZE = 16_384;

/** How long a query runs before it lets the event loop turn. */
export const TIME_SLICE_MS = 20;

/** Switches that let tests reach rare paths with small inputs. */
export interface Tuning {
  readonly batchSize?: number;
  readonly optimize?: boolean;
  readonly collideHashes?: boolean;
  /** The fewest rows for which threads are used. */
  readonly parallelRows?: number;
}

/** What EXPLAIN ANALYZE shows for a node. The time includes that of its inputs. */
export interface NodeProfile {
  rows: number;
  milliseconds: number;
}

export interface ContextOptions {
  readonly settings: Settings;
  readonly functions: FunctionRegistry;
  readonly memory: MemoryPool;
  readonly random: Random;
  readonly warn: (message: string) => void;
  readonly signal?: AbortSignal;
  /** Told of the share of the scans that is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  readonly profile?: Map<Plan, NodeProfile>;
  readonly tuning?: Tuning;
  readonly pool?: ThreadPool;
  /** When the statement began, if that was in another thread. */
  readonly now?: number;
}

/** One run of one statement. Whoever makes it calls `close` at the end. */
export class ExecutionContext implements FunctionContext {
  readonly settings: Settings;
  readonly functions: FunctionRegistry;
  readonly memory: MemoryAccount;
  readonly random: Random;
  readonly batchSize: number;
  readonly now: number;
  #warnings: Set<string> | undefined;
  #sliceEnd = performance.now() + TIME_SLICE_MS;
  #rowsExpected = 0;
  #rowsScanned = 0;
  #failure: OgiveError | undefined;

  constructor(readonly options: ContextOptions) {
    this.settings = options.settings;
    this.functions = options.functions;
    this.memory = new MemoryAccount(options.memory);
    this.random = options.random;
    this.now = options.now ?? Date.now() * 1000;
    this.batchSize = options.tuning?.batchSize ?? DEFAULT_BATCH_SIZE;
  }

  /** Each message is passed on once. */
  warn(message: string): void {
    this.#warnings ??= new Set();
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.options.warn(message);
  }

  /** Await this between batches. It throws if the query is cancelled, and now and then lets the event loop turn. */
  checkpoint(): Promise<void> | undefined {
    this.throwIfCancelled();
    return performance.now() < this.#sliceEnd ? undefined : this.#pause();
  }

  /** Runs work to its end, with a checkpoint wherever it yields. */
  async run<Result>(work: MaybeWork<Result>): Promise<Result> {
    if (!isWork(work)) return work;
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      const pause = step.value ?? this.checkpoint();
      if (pause) await pause;
    }
  }

  expectRows(count: number): void {
    this.#rowsExpected += count;
  }

  countScanned(count: number): void {
    this.#rowsScanned += count;
  }

  close(): void {
    this.memory.release();
  }

  async #pause(): Promise<void> {
    this.options.onProgress?.(Math.min(1, this.#rowsScanned / Math.max(1, this.#rowsExpected)));
    addBallast();
    await nextTurn();
    this.#sliceEnd = performance.now() + TIME_SLICE_MS;
    this.throwIfCancelled();
  }

  /** Ends the statement from outside: its next checkpoint throws this. */
  fail(error: OgiveError): void {
    this.#failure ??= error;
  }

  throwIfCancelled(): void {
    if (this.#failure) throw this.#failure;
    const { signal } = this.options;
    if (signal?.aborted) throw new OgiveError('cancelled', 'The query was cancelled.', { cause: signal.reason });
  }
}

/** Browsers lack setImmediate and delay a timer by 4 ms, but deliver a message at once. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
