// A regular expression runs as a JavaScript RegExp where its backtracking is sure to be brief, and otherwise in
// linear time. Only one with look-around or a back-reference has no such bound.
import { OgiveError } from '../../grammar/errors.js';
import { LinearMatcher, widthAt } from './linear.js';
import { safeLength, toRegExp } from './native.js';
import { parsePattern, TEXT_END, TEXT_START } from './parse.js';
import { canBeEmpty, type Flags, hasPart, type Match, type Pattern, type Search } from './pattern.js';

export interface RegexOptions extends Flags {
  /** The match must cover the whole text. */
  readonly isWhole: boolean;
}

export class Regex {
  readonly groupCount: number;
  readonly #pattern: Pattern;
  readonly #safeLength: number;
  readonly #canBeEmpty: boolean;
  #native: RegExp | undefined;
  #linear: LinearMatcher | undefined;

  constructor(
    readonly source: string,
    options: RegexOptions,
  ) {
    const { pattern, groupCount } = parsePattern(source, options);
    this.groupCount = groupCount;
    this.#pattern = options.isWhole ? { kind: 'sequence', parts: [TEXT_START, pattern, TEXT_END] } : pattern;
    this.#canBeEmpty = canBeEmpty(pattern);
    const needsNative = hasPart(pattern, ({ kind }) => kind === 'look' || kind === 'reference');
    this.#safeLength = needsNative ? Infinity : safeLength(pattern);
  }

  test(text: string): boolean {
    if (text.length > this.#safeLength || this.#canBeEmpty) return this.first(text) !== undefined;
    try {
      return this.#nativeAt(0).test(text);
    } catch (error) {
      throw this.#failure(error);
    }
  }

  first(text: string): Match | undefined {
    return text.length > this.#safeLength ? this.#searchIn(text)(0) : this.#findNatively(text, 0);
  }

  /** The matches that do not overlap, from the left. An empty one may directly follow another. */
  all(text: string): Match[] {
    const search = this.#searchIn(text);
    const matches: Match[] = [];
    for (let match = search(0); match; ) {
      matches.push(match);
      const from = match.end > match.start ? match.end : match.end + widthAt(text, match.end);
      match = from <= text.length ? search(from) : undefined;
    }
    return matches;
  }

  #searchIn(text: string): Search {
    if (text.length <= this.#safeLength) return (from) => this.#findNatively(text, from);
    this.#linear ??= new LinearMatcher(this.#pattern, this.groupCount);
    return this.#linear.searchIn(text);
  }

  #nativeAt(from: number): RegExp {
    this.#native ??= toRegExp(this.#pattern);
    this.#native.lastIndex = from;
    return this.#native;
  }

  #findNatively(text: string, from: number): Match | undefined {
    try {
      const groups = this.#nativeAt(from).exec(text);
      // V8 can find an empty match between the two halves of a surrogate pair.
      if (groups && widthAt(text, groups.index - 1) === 2) return this.#findNatively(text, groups.index + 1);
      return groups ? { start: groups.index, end: groups.index + groups[0].length, groups } : undefined;
    } catch (error) {
      throw this.#failure(error);
    }
  }

  /** A RegExp throws when it is too large to compile, or runs out of room to backtrack. */
  #failure(cause: unknown): OgiveError {
    const message = `The regular expression '${this.source.slice(0, 200)}' is too large, or too large for so long a text.`;
    return new OgiveError('limit', message, { cause });
  }
}
