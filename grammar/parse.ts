// The way in to the parser. Each function gives a tree, or throws an OgiveError.
import { OgiveError } from './errors.js';
import { tokenize } from './lexer.js';
import { withinStack } from './limits.js';
import { ensureParser, runRule } from './parser/engine.js';
import { indexOfMismatch, syntaxError } from './parser/mismatch.js';
import type { Statement } from './statements.js';
import type { Token } from './tokens.js';
import type { Expression, TypeName } from './tree.js';
// These define the rules, which the parser finds by name.
import './parser/expression.js';
import './parser/query.js';
import './parser/statement.js';

/** Any number of statements, with semicolons between them. */
export function parseStatements(text: string): Statement[] {
  return parse('script', text);
}

export function parseExpression(text: string): Expression {
  return parse('expression', text);
}

export function parseType(text: string): TypeName {
  return parse('typeName', text);
}

function parse<Tree>(ruleName: string, text: string): Tree {
  // Building the parser numbers the token types, so it comes before the first token is made.
  ensureParser();
  return withinStack(() => {
    const tokens = tokenize(text);
    const outcome = runRule<Tree>(ruleName, text, tokens);
    if ('result' in outcome) return outcome.result;
    throw syntaxError(text, tokens, outcome, (altered) => progress(ruleName, text, altered));
  });
}

function progress(ruleName: string, text: string, tokens: Token[]): number {
  try {
    const outcome = runRule(ruleName, text, tokens);
    return 'result' in outcome ? Infinity : indexOfMismatch(tokens, outcome);
  } catch (error) {
    if (error instanceof OgiveError) return 0;
    throw error;
  }
}
