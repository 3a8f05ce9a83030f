import { OgiveError } from '../../grammar/errors.js';
import { parseStatements } from '../../grammar/parse.js';
import type { Statement } from '../../grammar/statements.js';

const MOST_TEXTS = 256;

/** A longer text is mostly data, and seldom comes twice. */
const LONGEST_TEXT = 8192;

/** Parses SQL, and remembers the trees of the texts used last. */
export class ParseCache {
  readonly #trees = new Map<string, readonly Statement[]>();

  parse(text: string): readonly Statement[] {
    if (typeof text !== 'string') throw new OgiveError('type', 'SQL must be a string or a tagged template.');
    if (text.length > LONGEST_TEXT) return parseStatements(text);
    const statements = this.#trees.get(text) ?? parseStatements(text);
    this.#trees.delete(text);
    this.#trees.set(text, statements);
    if (this.#trees.size > MOST_TEXTS) this.#trees.delete(this.#trees.keys().next().value!);
    return statements;
  }
}
