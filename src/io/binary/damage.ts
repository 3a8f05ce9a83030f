// How the readers of binary formats report a file that they cannot make sense of.
import { messageOf, OgiveError } from '../../../grammar/errors.js';

/** What is wrong with some bytes, said by code that does not know whose they are. `explainDamage` adds that. */
export class Damage extends Error {}

export function expect(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new Damage(fault);
}

/**
 * The error to show for a failure while decoding `subject`. The decoders, and the libraries under them, also
 * meet damage as a read beyond the end of a buffer, so every exception that is not yet ours counts.
 */
export function explainDamage(error: unknown, subject: string): OgiveError {
  if (error instanceof OgiveError) return error;
  const detail = messageOf(error);
  const fault = error instanceof Damage ? detail : `it is damaged or cut short (${detail})`;
  return new OgiveError('data', `Cannot read ${subject}: ${fault}.`, { cause: error });
}
