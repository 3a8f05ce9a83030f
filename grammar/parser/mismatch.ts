// Turns the place where parsing stopped into a message that says how to go on.
import { OgiveError } from '../errors.js';
import { KEYWORDS, RESERVED_WORDS } from '../keywords.js';
import { createToken } from '../lexer.js';
import { didYouMean } from '../suggest.js';
import type { Token } from '../tokens.js';
import { type Mismatch, spanOf } from './engine.js';

/** Parses some tokens, and gives the index of the first that makes no sense: Infinity if all do. */
type Attempt = (tokens: Token[]) => number;

const LONGEST_SHOWN = 40;

/** Hints cost a parse each, which a huge script is spared. */
const MOST_TOKENS_TO_RETRY = 20_000;

export function indexOfMismatch(tokens: readonly Token[], { token }: Mismatch): number {
  const index = tokens.indexOf(token);
  return index < 0 ? tokens.length : index;
}

export function syntaxError(text: string, tokens: Token[], mismatch: Mismatch, attempt: Attempt): OgiveError {
  const index = indexOfMismatch(tokens, mismatch);
  const retry = tokens.length <= MOST_TOKENS_TO_RETRY;
  const misspelt = retry ? findMisspelling(tokens, index, attempt) : undefined;
  if (misspelt) {
    const message = `Syntax error at ${shown(misspelt.token)}.${misspelt.suggestion}`;
    return new OgiveError('parse', message, { at: spanOf(misspelt.token, text) });
  }
  const place = index === tokens.length ? 'the end of the text' : shown(mismatch.token);
  const expected = mismatch.expected ? `: expected ${mismatch.expected}` : '';
  const hint = retry ? reservedWordHint(tokens, index, attempt) : '';
  return new OgiveError('parse', `Syntax error at ${place}${expected}.${hint}`, { at: spanOf(mismatch.token, text) });
}

function shown({ image }: Token): string {
  const short = image.length > LONGEST_SHOWN ? `${image.slice(0, LONGEST_SHOWN)}…` : image;
  const safe = short.replace(/\p{Cc}/gu, ' ');
  return /^["']/.test(safe) ? safe : `"${safe}"`;
}

/**
 * A misspelt keyword is read as a name, so the fault may show a token or two later: in `SELECT a FORM t`, FORM is an
 * alias. A keyword is suggested only if the parse gets further with it.
 */
function findMisspelling(
  tokens: Token[],
  fault: number,
  attempt: Attempt,
): { token: Token; suggestion: string } | undefined {
  for (const index of [fault, fault - 1, fault - 2]) {
    const token: Token | undefined = tokens[index];
    const word = token?.word;
    if (word === undefined || word.length < 3 || isReserved(word)) continue;
    const helpful = KEYWORDS.filter(
      (keyword) =>
        keyword !== word &&
        didYouMean(word, [keyword]) !== '' &&
        attempt(tokens.with(index, createToken(keyword, token.image, token.startOffset, keyword, keyword))) > fault + 1,
    );
    if (helpful.length > 0) return { token, suggestion: didYouMean(word, helpful) };
  }
  return undefined;
}

function isReserved(word: string | undefined): boolean {
  return RESERVED_WORDS.some((reserved) => reserved === word);
}

function reservedWordHint(tokens: Token[], fault: number, attempt: Attempt): string {
  for (const index of [fault, fault - 1]) {
    const token: Token | undefined = tokens[index];
    if (!token || !isReserved(token.word)) continue;
    if (attempt(tokens.with(index, createToken('identifier', token.image, token.startOffset))) === Infinity) {
      return ` ${token.word} is a reserved word: as a name, write "${token.image}" in double quotes.`;
    }
  }
  return '';
}
