// Results that are handed out piece by piece, at the pace of whoever reads them.
import type { ExecutionContext } from '../../exec/runtime/context.js';
import type { ResultStream } from '../io/format.js';
import { asOgiveError } from './failures.js';
import type { Planner } from './planning.js';
import type { Task } from './task.js';

export type Converter<Item> = (result: ResultStream, context: ExecutionContext) => AsyncIterable<Item>;

export interface StartedQuery {
  readonly task: Task;
  readonly planner: Planner;
  readonly result: ResultStream;
  /** Gives back the query's memory and its snapshot, and ends the task. */
  readonly finish: () => void;
}

/** Holds the way to end a stream, and nothing that would keep the stream itself alive. */
interface Closer {
  close?: () => Promise<void>;
}

/** A stream that is dropped half read would otherwise hold its memory and its files for ever. */
const abandoned = new FinalizationRegistry<Closer>((closer) => void closer.close?.());

export function streamOf<Item>(start: () => Promise<StartedQuery>, convert: Converter<Item>): AsyncGenerator<Item> {
  const closer: Closer = {};
  const stream = itemsOf(start, convert, closer);
  abandoned.register(stream, closer);
  return stream;
}

async function* itemsOf<Item>(
  start: () => Promise<StartedQuery>,
  convert: Converter<Item>,
  closer: Closer,
): AsyncGenerator<Item> {
  try {
    const query = await start();
    const { task } = query;
    const items = convert(query.result, query.planner.context)[Symbol.asyncIterator]();
    closer.close = closing(items, query);
    task.onCancel = closer.close;
    for (;;) {
      task.throwIfCancelled();
      const step = await items.next();
      task.throwIfCancelled();
      if (step.done) break;
      yield step.value;
    }
    task.report(1);
  } catch (error) {
    throw asOgiveError(error);
  } finally {
    await closer.close?.();
    closer.close = undefined;
  }
}

function closing(items: AsyncIterator<unknown>, { finish }: StartedQuery): () => Promise<void> {
  let closed: Promise<void> | undefined;
  return () => (closed ??= Promise.resolve(items.return?.()).then(finish, finish));
}
