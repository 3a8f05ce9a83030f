// Expressions, by precedence climbing: one rule for all the levels keeps the stack shallow.
import { OgiveError } from '../errors.js';
import { MAX_CHAIN } from '../limits.js';
import { Precedence, UNARY_PRECEDENCE } from '../precedence.js';
import type { TokenName } from '../tokens.js';
import type { Expression } from '../tree.js';
import { alternative, at, choose, consume, nested, peek, repeat, rule, spanFrom, spanOf } from './engine.js';
import { expressionAbove } from './names.js';
import { INFIX_SYMBOLS, operation } from './operators.js';
import { PRIMARIES } from './primary.js';

const PRECEDENCE_OF = new Map<string, number>([
  ...[...INFIX_SYMBOLS].map(([symbol, { precedence }]) => [symbol, precedence] as const),
  ...level(Precedence.lambda, '->'),
  ...level(Precedence.or, 'OR'),
  ...level(Precedence.and, 'AND'),
  ...level(Precedence.is, 'IS', 'ISNULL', 'NOTNULL'),
  ...level(Precedence.membership, 'BETWEEN', 'IN', 'LIKE', 'ILIKE', 'SIMILAR', 'GLOB'),
  ...level(Precedence.collate, 'COLLATE'),
  ...level(Precedence.postfix, '::', '[', '.'),
]);

function level(precedence: number, ...names: TokenName[]): [string, number][] {
  return names.map((name) => [name, precedence]);
}

/** How tightly the next token binds as an operator, or -1 if it is none. */
function nextPrecedence(): number {
  const { name } = peek().tokenType;
  if (name === 'NOT') return at('NULL', 2) ? Precedence.is : Precedence.membership;
  if (name === 'AT') return at('TIME', 2) ? Precedence.timeZone : -1;
  // In the slice `x[1::2]` the colons are no cast.
  if (name === '::' && (at('number', 2) || at('-', 2) || at(']', 2))) return -1;
  return PRECEDENCE_OF.get(name) ?? -1;
}

function prefixed(symbol: TokenName, operator: keyof typeof UNARY_PRECEDENCE): Expression {
  const start = consume(symbol);
  const operand = expressionAbove(UNARY_PRECEDENCE[operator] + 1);
  return { kind: 'unary', operator, operand, at: spanFrom(start) };
}

const OPERANDS = [
  ...PRIMARIES,
  alternative(() => prefixed('-', '-')),
  alternative(() => prefixed('+', '+')),
  alternative(() => prefixed('~', '~')),
  alternative(() => prefixed('NOT', 'not')),
];

function climb(least: number): Expression {
  let left = choose('an expression', OPERANDS);
  let length = 0;
  repeat(
    () => nextPrecedence() >= least,
    () => {
      if (++length > MAX_CHAIN) {
        const message = `The expression is too long: at most ${MAX_CHAIN} operators can follow one another.`;
        throw new OgiveError('limit', message, { at: spanOf(peek()) });
      }
      left = operation(left);
    },
  );
  return left;
}

// The rule that `expressionAbove` refers to.
rule('expression', (least: number = Precedence.lambda) => nested(() => climb(least)));
