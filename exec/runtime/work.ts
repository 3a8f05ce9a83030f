/**
 * A long computation that yields every few milliseconds, so that its caller can cancel it or let the event loop run.
 * To wait for other threads it yields a promise, which `ExecutionContext.run` awaits.
 */
export type Work<Result> = Generator<void | Promise<void>, Result, void>;

export type MaybeWork<Result> = Result | Work<Result>;

export function isWork<Result>(result: MaybeWork<Result>): result is Work<Result> {
  return (result as Partial<Record<symbol, unknown>> | null)?.[Symbol.toStringTag] === 'Generator';
}

/** For `yield*` inside other work. */
export function* asWork<Result>(result: MaybeWork<Result>): Work<Result> {
  return isWork(result) ? yield* result : result;
}

/** Runs work to its end without a pause. */
export function complete<Result>(work: MaybeWork<Result>): Result {
  if (!isWork(work)) return work;
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (step.value) throw new Error('Work that waits cannot be completed without a pause.');
  }
}
