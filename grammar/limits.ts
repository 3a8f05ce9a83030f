// The parser and everything after it walk the tree recursively, so its height is bounded well inside the stack.
import { OgiveError, type Span } from './errors.js';

/** How deeply expressions, queries and types may lie within each other. */
export const MAX_NESTING = 250;

/** How many operators may follow one another, as in `a + b + c`. AND, OR and set operations have no such bound. */
export const MAX_CHAIN = 1000;

/** Dataframes and views nest queries beyond what the parser lets through. */
export const MAX_QUERY_DEPTH = 500;

export function tooDeep(at?: Span): OgiveError {
  return new OgiveError('limit', `The query is nested too deeply: the limit is ${MAX_NESTING} levels.`, { at });
}

/** Reports an exhausted stack as the limit it is. Firefox has a class of its own for it. */
export function withinStack<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const exhausted = error instanceof RangeError || (error instanceof Error && error.name === 'InternalError');
    if (exhausted) throw new OgiveError('limit', 'The query is too large or too deeply nested.', { cause: error });
    throw error;
  }
}
