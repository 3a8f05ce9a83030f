// Names, and the rules that every part of the grammar refers to.
import { Precedence } from '../precedence.js';
import type { Expression, Query } from '../tree.js';
import {
  alternative,
  at,
  atAny,
  choose,
  consume,
  on,
  optional,
  parenthesisedList,
  peek,
  repeat,
  rule,
  ruleNamed,
  textOf,
  tokenSet,
} from './engine.js';

/** An expression whose operators bind at least this tightly. */
export const expressionAbove = ruleNamed<[precedence: number], Expression>('expression');
export const query = ruleNamed<[], Query>('query');

export function expression(): Expression {
  return expressionAbove(Precedence.lambda);
}

export function name(): string {
  return textOf('name');
}

/** `a.b.c`. Any word may follow a dot. */
export const path = rule('path', (): string[] => {
  const parts = [name()];
  repeat(
    () => at('.') && at('word', 2),
    () => {
      consume('.');
      parts.push(textOf('word'));
    },
  );
  return parts;
});

/** A name where nothing else can stand, so that a reserved word or text in single quotes will do. */
export const label = rule('label', (): string =>
  choose('a name', [alternative(() => textOf('word')), alternative(() => textOf('string'))]),
);

export const alias = rule('aliasName', (): string =>
  choose('a name', [on('AS', label), alternative(() => textOf('alias'))]),
);

export function optionalAlias(): string | undefined {
  return optional(() => at('AS') || at('alias'), alias);
}

/** `(a, b)`, if it is there. */
export function optionalColumnNames(): string[] | undefined {
  return optional(
    () => at('(') && !opensQuery(),
    () => parenthesisedList(label),
  );
}

const QUERY_WORDS = tokenSet('SELECT', 'FROM', 'WITH', 'TABLE', 'PIVOT', 'UNPIVOT', 'DESCRIBE', 'DESC', 'SUMMARIZE');
const AFTER_QUERY = tokenSet(')', 'UNION', 'INTERSECT', 'EXCEPT', 'ORDER', 'LIMIT', 'OFFSET', 'FETCH');

export function startsQuery(distance = 1): boolean {
  if (at('VALUES', distance)) return at('(', distance + 1);
  if (at('SHOW', distance)) return at('TABLES', distance + 1) || at('ALL', distance + 1);
  return atAny(QUERY_WORDS, distance);
}

/** Whether the parenthesis ahead holds a query, as `((SELECT 1) UNION …)` does and `((SELECT 1) + 2)` does not. */
export function opensQuery(distance = 1): boolean {
  if (!at('(', distance)) return false;
  let inner = distance + 1;
  for (; at('(', inner); inner++) {
    const { reach } = peek(inner);
    if (reach !== undefined && !atAny(AFTER_QUERY, inner + reach + 1)) return false;
  }
  return startsQuery(inner);
}
