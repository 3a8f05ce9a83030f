// Turns the platform's errors into `io` errors that name the file.
import { SchemaChanged } from '../../exec/source.js';
import { OgiveError } from '../../grammar/errors.js';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the file system is read-only'],
]);

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  // `fetch` says only "fetch failed", and keeps the reason in `cause`.
  if (error.cause instanceof Error && error.cause.message) return reasonOf(error.cause);
  return REASONS.get((error as { code?: string }).code ?? '') ?? error.message.replace(/\.$/, '');
}

/** `attempt` begins the message: "Cannot read 'x.csv'". The engine's own errors pass unchanged. */
export function ioFailure(attempt: string, error: unknown): Error {
  if (error instanceof OgiveError || error instanceof SchemaChanged) return error;
  return new OgiveError('io', `${attempt}: ${reasonOf(error)}.`, { cause: error });
}

export async function explainFailure<Result>(attempt: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw ioFailure(attempt, error);
  }
}

export async function* explainFailures<Item>(attempt: string, items: AsyncIterable<Item>): AsyncIterable<Item> {
  try {
    yield* items;
  } catch (error) {
    throw ioFailure(attempt, error);
  }
}
