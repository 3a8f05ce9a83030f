// Decides each choice from the saved table of the tokens that can begin its alternatives.
import { type IToken, type TokenType, tokenMatcher } from 'chevrotain';
import { type TokenName, tokenType } from '../tokens.js';
import { FIRST_TOKENS } from './first-tokens.generated.js';

/** Gives the positions of the alternatives that can begin with a token. */
export type Lookahead = (token: IToken) => readonly number[];

export function lookaheadFor(ruleName: string): Lookahead {
  const known = new Map<TokenType, number[]>();
  return (token) => {
    let candidates = known.get(token.tokenType);
    if (candidates === undefined) {
      candidates = FIRST_TOKENS[ruleName].flatMap((names, index) =>
        names.split(' ').some((name) => tokenMatcher(token, tokenType(name as TokenName))) ? [index] : [],
      );
      known.set(token.tokenType, candidates);
    }
    return candidates;
  };
}
