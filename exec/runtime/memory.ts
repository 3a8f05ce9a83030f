import { OgiveError } from '../../grammar/errors.js';

/** Counts the memory that one database's tables and running queries hold. */
export class MemoryPool {
  used = 0;

  constructor(public limit: number) {}
}

/** One holder's part of a pool. */
export class MemoryAccount {
  #held = 0;

  constructor(readonly pool: MemoryPool) {}

  get held(): number {
    return this.#held;
  }

  hasRoomFor(bytes: number): boolean {
    return this.pool.used + bytes <= this.pool.limit;
  }

  /** Refuses a piece of memory that would not fit now. Call it before a large allocation that is soon let go. */
  check(bytes: number): void {
    if (this.hasRoomFor(bytes)) return;
    const { limit } = this.pool;
    const megabytes = limit < 1e6 ? limit / 1e6 : Math.round(limit / 1e6);
    throw new OgiveError(
      'limit',
      `The statement needs more than the memory limit of ${megabytes} MB. The memoryLimit option raises it.`,
    );
  }

  reserve(bytes: number): void {
    this.check(bytes);
    this.#held += bytes;
    this.pool.used += bytes;
  }

  /** Gives back that many bytes, or all that is held. */
  release(bytes = this.#held): void {
    const freed = Math.min(bytes, this.#held);
    this.#held -= freed;
    this.pool.used -= freed;
  }
}
