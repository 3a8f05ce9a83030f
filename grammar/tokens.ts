import { createToken, EOF, type IToken, type TokenType } from 'chevrotain';
import { CLAUSE_WORDS, FREE_WORDS, type KEYWORDS, RESERVED_WORDS } from './keywords.js';

/** Longest first, which is the order the lexer tries them in. */
// biome-ignore format: one symbol to a line would run to pages
export const SYMBOLS = [
  '!~~*', '!~~', '~~*', '->>', '<->', '<=>', '::', ':=', '=>', '->', '<=', '>=', '<>', '!=', '==', '||', '<<', '>>',
  '//', '**', '~~', '!~', '^@', '&&', '@>', '<@', '(', ')', '[', ']', '{', '}', ',', ';', '.', ':', '+', '-', '*', '/',
  '%', '^', '=', '<', '>', '&', '|', '~',
] as const;

/** Each category holds the next: a `word` is any keyword or name, a `name` is unreserved, an `alias` needs no AS. */
type Category = 'word' | 'name' | 'alias';
type Literal = 'identifier' | 'string' | 'blob' | 'number' | 'parameter';
export type TokenName = (typeof KEYWORDS)[number] | (typeof SYMBOLS)[number] | Category | Literal | 'end';

export interface Token extends IToken {
  /** What the token says, without its quotes and escapes. */
  readonly value?: string;
  /** An unquoted word, in upper case. */
  readonly word?: string;
  /** For `(`, how many tokens further on its `)` is. */
  reach?: number;
}

const word = createToken({ name: 'word' });
const name = createToken({ name: 'name', categories: word });
const alias = createToken({ name: 'alias', categories: name });

/** Plain objects, which the parser completes all at once: `createToken` does it for each, and is slow over hundreds. */
function plainTypes(names: readonly TokenName[], ...categories: TokenType[]): TokenType[] {
  return names.map((each) => ({ name: each, CATEGORIES: categories }));
}

export const TOKEN_TYPES: ReadonlyMap<string, TokenType> = new Map(
  [
    word,
    name,
    alias,
    ...plainTypes(['string', 'blob', 'number', 'parameter', ...SYMBOLS]),
    ...plainTypes(RESERVED_WORDS, word),
    ...plainTypes(CLAUSE_WORDS, name),
    ...plainTypes(['identifier', ...FREE_WORDS], alias),
  ].map((type) => [type.name, type]),
).set('end', EOF);

export function tokenType(tokenName: TokenName): TokenType {
  return TOKEN_TYPES.get(tokenName) as TokenType;
}
