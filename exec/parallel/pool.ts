import type { Order, Report, StartThread, Thread } from './protocol.js';

/** Idle workers end after this long, because a worker lets go of shared memory only when it collects garbage. */
const IDLE_MS = 10_000;

export interface JobListener {
  onReport(report: Report): void;
  onDeath(cause: unknown): void;
}

/** One worker. It serves any number of jobs at once. */
export class Member {
  readonly jobs = new Map<number, JobListener>();
  thread: Thread | undefined;
  isReady = false;
  #waiters = 0;

  post(order: Order): void {
    this.thread?.post(order);
  }

  /** The process stays alive only while a query waits for this worker. */
  countWaiter(change: 1 | -1): void {
    this.#waiters += change;
    this.thread?.hold(this.#waiters > 0);
  }
}

/** Workers start when they are first asked for. All databases share them. */
export class ThreadPool {
  #members: Member[] = [];
  #canStart = typeof SharedArrayBuffer === 'function';
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly startThread: StartThread) {}

  get isUsable(): boolean {
    return this.#canStart || this.#members.length > 0;
  }

  /** Up to this many workers. Some may still be starting. */
  members(count: number): Member[] {
    while (this.#canStart && this.#members.length < count) this.#start();
    return this.#members.slice(0, count);
  }

  /** Call this when a job ends. */
  rest(): void {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.#endIdle(), IDLE_MS);
    (this.#idleTimer as { unref?: () => void }).unref?.();
  }

  #endIdle(): void {
    for (const member of this.#members.filter(({ jobs }) => jobs.size === 0)) {
      this.#remove(member);
      member.thread?.terminate();
    }
  }

  #start(): void {
    const member = new Member();
    member.thread = this.startThread({
      onMessage(message) {
        if (message === 'ready') member.isReady = true;
        else member.jobs.get(message.job)?.onReport(message);
      },
      onExit: (cause) => this.#bury(member, cause),
    });
    if (member.thread) this.#members.push(member);
    else this.#canStart = false;
  }

  /** A worker that never became ready took no work with it, and the next would fare no better. */
  #bury(member: Member, cause: unknown): void {
    if (!this.#members.includes(member)) return;
    this.#remove(member);
    if (member.isReady) for (const job of member.jobs.values()) job.onDeath(cause);
    else this.#canStart = false;
  }

  #remove(member: Member): void {
    this.#members = this.#members.filter((other) => other !== member);
  }
}
