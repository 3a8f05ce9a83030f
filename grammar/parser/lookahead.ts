// Decides each choice from the saved table of the tokens that can begin its alternatives.
import { type ILookaheadStrategy, type IOrAlt, type IToken, type TokenType, tokenMatcher } from 'chevrotain';
import { type TokenName, tokenType } from '../tokens.js';
import { FIRST_TOKENS } from './first-tokens.generated.js';

function candidatesFor(ruleName: string, token: IToken): number[] {
  return FIRST_TOKENS[ruleName].flatMap((names, index) =>
    names.split(' ').some((name) => tokenMatcher(token, tokenType(name as TokenName))) ? [index] : [],
  );
}

export const tableLookahead: ILookaheadStrategy = {
  validate: () => [],

  buildLookaheadForAlternation({ rule }) {
    const known = new Map<TokenType, number[]>();
    return function (this: { peek(distance: number): IToken }, alternatives: IOrAlt<unknown>[] = []) {
      const token = this.peek(1);
      let candidates = known.get(token.tokenType);
      if (candidates === undefined) {
        candidates = candidatesFor(rule.name, token);
        known.set(token.tokenType, candidates);
      }
      for (const index of candidates) {
        if (alternatives[index].GATE?.() ?? true) return index;
      }
      return undefined;
    };
  },

  buildLookaheadForOptional() {
    throw new Error('Options and repetitions are decided by their gates, and are not recorded at run time.');
  },
};
