// What can follow an expression: each rule takes the left operand and gives the larger expression.
import { call, cast, not } from '../build.js';
import { OgiveError } from '../errors.js';
import { BINARY_PRECEDENCE, Precedence } from '../precedence.js';
import { JSON_ARROW_ADVICE } from '../suggest.js';
import type { TokenName } from '../tokens.js';
import type { BinaryOperator, ComparisonOperator, Expression, Match, Query } from '../tree.js';
import { functionCall } from './call.js';
import {
  accept,
  action,
  after,
  alternative,
  at,
  atAny,
  choose,
  consume,
  consumeAll,
  consumeAny,
  listUntil,
  on,
  optional,
  parenthesised,
  peek,
  repeat,
  rule,
  spanFrom,
  textOf,
  tokenSet,
  when,
} from './engine.js';
import { expression, expressionAbove, opensQuery, path, query } from './names.js';
import { typeName } from './types.js';

type Combine = (left: Expression, right: Expression) => Expression;
interface Infix {
  readonly precedence: number;
  readonly combine: Combine;
  readonly operator?: BinaryOperator;
}

function binary(operator: BinaryOperator): Infix {
  return {
    operator,
    precedence: BINARY_PRECEDENCE[operator],
    combine: (left, right) => ({ kind: 'binary', operator, left, right, at: spanFrom(left) }),
  };
}

function symbolFor(combine: Combine): Infix {
  return { precedence: Precedence.other, combine };
}

function calling(name: string): Infix {
  return symbolFor((left, right) => call(name, [left, right], spanFrom(left)));
}

function matching(operator: Match['operator'], negated: boolean): Infix {
  return symbolFor((operand, pattern) => ({
    kind: 'match',
    operator,
    operand,
    pattern,
    negated,
    at: spanFrom(operand),
  }));
}

const PLAIN_SYMBOLS = [
  '=',
  '<>',
  '<',
  '<=',
  '>',
  '>=',
  '+',
  '-',
  '*',
  '/',
  '//',
  '%',
  '^',
  '||',
  '&',
  '|',
  '<<',
  '>>',
] as const;

export const INFIX_SYMBOLS = new Map<TokenName, Infix>([
  ...PLAIN_SYMBOLS.map((symbol) => [symbol, binary(symbol)] as const),
  ['==', binary('=')],
  ['!=', binary('<>')],
  ['**', binary('^')],
  ['~~', matching('like', false)],
  ['!~~', matching('like', true)],
  ['~~*', matching('ilike', false)],
  ['!~~*', matching('ilike', true)],
  ['~', calling('regexp_full_match')],
  ['!~', symbolFor((left, right) => not(call('regexp_full_match', [left, right], spanFrom(left)), spanFrom(left)))],
  ['->>', calling('json_extract_string')],
  ['^@', calling('starts_with')],
  ['&&', calling('list_has_any')],
  ['@>', calling('list_has_all')],
  ['<@', symbolFor((left, right) => call('list_has_all', [right, left], spanFrom(left)))],
  ['<->', calling('list_distance')],
  ['<=>', calling('list_cosine_distance')],
]);

const SYMBOL_NAMES = [...INFIX_SYMBOLS.keys()];
const QUANTIFIERS = tokenSet('ANY', 'SOME', 'ALL');

const infixSymbol = rule('infixSymbol', () => INFIX_SYMBOLS.get(consumeAny(SYMBOL_NAMES).image as TokenName) as Infix);

/** What ANY and ALL range over: a query, or the elements of a list. */
const candidates = rule('candidates', () =>
  choose<Query>('"("', [
    when(opensQuery, () => parenthesised(query)),
    alternative(() => ({ kind: 'select', items: [{ expression: call('unnest', [parenthesised(expression)]) }] })),
  ]),
);

const quantifier = rule('quantifier', () =>
  choose<'any' | 'all'>('ANY or ALL', [on('ANY', () => 'any'), on('SOME', () => 'any'), on('ALL', () => 'all')]),
);

const infix = rule('infix', (left: Expression): Expression => {
  const symbol = infixSymbol();
  const quantified = optional(
    () => symbol.precedence === Precedence.comparison && atAny(QUANTIFIERS),
    (): Expression => ({
      kind: 'quantified',
      operator: symbol.operator as ComparisonOperator,
      quantifier: quantifier(),
      operand: left,
      query: candidates(),
      at: action(() => spanFrom(left)),
    }),
  );
  const right = optional(
    () => quantified === undefined,
    () => expressionAbove(symbol.precedence + 1),
  );
  return action(() => quantified ?? symbol.combine(left, right as Expression));
});

/** A run of one operator becomes one node, however long it is. */
function logical(word: 'AND' | 'OR', first: Expression): Expression {
  const operator = word === 'AND' ? 'and' : 'or';
  const operands = [first];
  const next = (): unknown => consumeAll(word) && operands.push(expressionAbove(Precedence[operator] + 1));
  next();
  repeat(() => at(word), next);
  return action(() => ({ kind: 'logical', operator, operands, at: spanFrom(first) }));
}

function isTest(operand: Expression, value: null | boolean, negated: boolean): Expression {
  return action(() => ({ kind: 'is', operand, value, negated, at: spanFrom(operand) }));
}

const is = rule('is', (left: Expression): Expression => {
  const negated = accept('NOT');
  return choose<Expression>('NULL, TRUE, FALSE or DISTINCT FROM', [
    on('NULL', () => isTest(left, null, negated)),
    on('TRUE', () => isTest(left, true, negated)),
    on('FALSE', () => isTest(left, false, negated)),
    when(
      () => peek().word === 'UNKNOWN',
      () => consumeAll('identifier') && isTest(left, null, negated),
    ),
    on('DISTINCT', () => {
      consume('FROM');
      const right = expressionAbove(Precedence.is + 1);
      return action(() => binary(negated ? 'is not distinct from' : 'is distinct from').combine(left, right));
    }),
  ]);
});

function between(operand: Expression, negated: boolean): Expression {
  const low = expressionAbove(Precedence.other);
  consume('AND');
  const high = expressionAbove(Precedence.other);
  return action(() => ({ kind: 'between', operand, low, high, negated, at: spanFrom(operand) }));
}

const membership = rule('membership', (operand: Expression, negated: boolean): Expression => {
  const test = choose<Expression>('a list or a query', [
    when(opensQuery, () => ({ kind: 'inQuery', operand, query: parenthesised(query), negated })),
    when(
      () => at('('),
      () => consumeAll('(') && { kind: 'in', operand, items: listUntil(')', expression), negated },
    ),
    alternative(() => ({ kind: 'inList', operand, list: expressionAbove(Precedence.other), negated })),
  ]);
  return action(() => ({ ...test, at: spanFrom(operand) }));
});

function match(operator: Match['operator'], operand: Expression, negated: boolean): Expression {
  const pattern = expressionAbove(Precedence.other);
  const escape = after('ESCAPE', () => expressionAbove(Precedence.other));
  return action(() => ({ kind: 'match', operator, operand, pattern, escape, negated, at: spanFrom(operand) }));
}

/** The tests that NOT can stand before. */
const predicate = rule('predicate', (left: Expression, negated: boolean): Expression => {
  return choose<Expression>('BETWEEN, IN or LIKE', [
    on('BETWEEN', () => between(left, negated)),
    on('IN', () => membership(left, negated)),
    on('LIKE', () => match('like', left, negated)),
    on('ILIKE', () => match('ilike', left, negated)),
    on('SIMILAR', () => consumeAll('TO') && match('similar to', left, negated)),
    on('GLOB', () => match('glob', left, negated)),
  ]);
});

/** `x[i]` or `x[from:to:step]`, from after the bracket. */
const subscript = rule('subscript', (operand: Expression): Expression => {
  const bound = (): Expression | undefined => optional(() => !at(':') && !at(']') && !at('::'), expression);
  const from = optional(() => !at(':') && !at('::'), expression);
  const range = after(':', () => ({ to: bound(), step: after(':', bound) }));
  const stepped = optional(
    () => range === undefined && at('::'),
    () => consumeAll('::') && { step: bound() },
  );
  consume(']');
  return action((): Expression => {
    const slice = range ?? stepped;
    if (slice) return { kind: 'slice', operand, from, ...slice, at: spanFrom(operand) };
    return { kind: 'index', operand, index: from as Expression, at: spanFrom(operand) };
  });
});

/** In `main.f(x)` the word before the dot is a schema, not the first argument. */
function isSchema(node: Expression): boolean {
  return node.kind === 'column' && node.path.length === 1 && /^(main|pg_catalog)$/i.test(node.path[0]);
}

/** What follows a dot: a method, a field or all the fields. */
const member = rule(
  'member',
  (operand: Expression): Expression =>
    choose<Expression>('a name', [
      when(
        () => at('(', 2),
        () => functionCall(action(() => (isSchema(operand) ? undefined : operand))),
      ),
      alternative(() => ({ kind: 'field', operand, name: textOf('word'), at: action(() => spanFrom(operand)) })),
      on('*', () => action(() => call('unnest', [operand], spanFrom(operand)))),
    ]),
);

function lambdaParameters(left: Expression): string[] {
  return (left.kind === 'row' ? left.items : [left]).map((item) => {
    if (item.kind === 'column' && item.path.length === 1) return item.path[0];
    throw new OgiveError('parse', `Only the names of a lambda's parameters can stand before ->. ${JSON_ARROW_ADVICE}`, {
      at: left.at,
    });
  });
}

function arrow(left: Expression): Expression {
  const parameters = action(() => lambdaParameters(left));
  const body = expression();
  return action(() => ({ kind: 'lambda', parameters, body, at: spanFrom(left) }));
}

function atTimeZone(left: Expression): Expression {
  consumeAll('TIME', 'ZONE');
  const zone = expressionAbove(Precedence.timeZone + 1);
  return action(() => call('timezone', [zone, left], spanFrom(left)));
}

function castSuffix(operand: Expression): Expression {
  const type = typeName();
  return action(() => cast(operand, type, spanFrom(operand)));
}

const collate = rule('collate', (operand: Expression): Expression => {
  const parts = choose('a collation', [alternative(path), alternative(() => [textOf('string')])]);
  return action(() => ({ kind: 'collate', operand, collation: parts.join('.'), at: spanFrom(operand) }));
});

export const operation = rule('operation', (left: Expression): Expression => {
  return choose<Expression>('an operator', [
    alternative(() => infix(left)),
    alternative(() => logical('AND', left)),
    alternative(() => logical('OR', left)),
    alternative(() => predicate(left, false)),
    when(
      () => at('NULL', 2),
      () => consumeAll('NOT', 'NULL') && isTest(left, null, true),
    ),
    on('NOT', () => predicate(left, true)),
    on('IS', () => is(left)),
    on('ISNULL', () => isTest(left, null, false)),
    on('NOTNULL', () => isTest(left, null, true)),
    on('::', () => castSuffix(left)),
    on('[', () => subscript(left)),
    on('.', () => member(left)),
    on('->', () => arrow(left)),
    on('AT', () => atTimeZone(left)),
    on('COLLATE', () => collate(left)),
  ]);
});
