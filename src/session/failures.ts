import { SchemaChanged } from '../../exec/source.js';
import { messageOf, OgiveError } from '../../grammar/errors.js';

const OUT_OF_STACK = /call stack|too much recursion/i;
const OUT_OF_MEMORY =
  /allocation|invalid (string|array|typed array|array buffer) length|maximum \w* ?size|too (big|long)/i;

/** Whatever was thrown, as the error that a user gets. The runtime's own limits are `limit` errors. */
export function asOgiveError(error: unknown): OgiveError {
  if (error instanceof OgiveError) return error;
  const details = { cause: error };
  if (error instanceof SchemaChanged) return new OgiveError('io', 'A file changed while it was being read.', details);
  const message = messageOf(error);
  if (OUT_OF_STACK.test(message)) return new OgiveError('limit', 'The query is nested too deeply.', details);
  if (OUT_OF_MEMORY.test(message)) {
    return new OgiveError('limit', `The statement needs more memory than JavaScript allows: ${message}.`, details);
  }
  return new OgiveError('data', `Unexpected failure: ${message}`, details);
}

export function cancellation(reason: unknown): OgiveError {
  return new OgiveError('cancelled', 'The query was cancelled.', { cause: reason });
}
