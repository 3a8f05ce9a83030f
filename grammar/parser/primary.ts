// The expressions that operators join: literals, names, calls and everything in brackets.
import { call, cast, column, literal, namedType } from '../build.js';
import { OgiveError, type Span } from '../errors.js';
import { CLOCK_WORDS } from '../keywords.js';
import type { CaseBranch, Expression, NamedExpression, Query } from '../tree.js';
import { anyCall } from './call.js';
import {
  accept,
  action,
  after,
  alternative,
  at,
  choose,
  consume,
  consumeAll,
  list,
  listUntil,
  nextPlaceholder,
  optional,
  parenthesised,
  peek,
  refuseIf,
  repeat,
  rule,
  spanFrom,
  textOf,
  when,
} from './engine.js';
import { expression, label, name, opensQuery, query } from './names.js';
import { star } from './star.js';
import { startsZoneSuffix, typeName } from './types.js';

export function number(): Expression {
  const token = consume('number');
  return { kind: 'number', text: token.value ?? '', at: spanFrom(token) };
}

export function string(): Expression {
  const token = consume('string');
  return literal(token.value ?? '', spanFrom(token));
}

function blob(): Expression {
  const token = consume('blob');
  return cast(literal(token.value ?? ''), namedType('BLOB'), spanFrom(token));
}

export function parameter(): Expression {
  const token = consume('parameter');
  return action(() => {
    const text = token.value ?? '';
    const written = /^\d/.test(text) ? Number(text) : text;
    const key = written === '' ? nextPlaceholder() : written;
    if (key === 0) throw new OgiveError('parse', 'Parameters are numbered from 1.', { at: spanFrom(token) });
    return { kind: 'parameter', key, at: spanFrom(token) };
  });
}

function clockReading(word: string, span: Span): Expression {
  if (word === 'CURRENT_DATE') return call('current_date', [], span);
  const now = call('now', [], span);
  if (word === 'CURRENT_TIMESTAMP') return now;
  return cast(now, namedType(word === 'LOCALTIMESTAMP' ? 'TIMESTAMP' : 'TIME'), span);
}

/** `a`, `a.b.c` or `a.b.*`. A part before a parenthesis is left to be read as a method. */
const reference = rule('reference', (): Expression => {
  const start = peek();
  const parts = [name()];
  repeat(
    () => at('.') && at('word', 2) && !at('(', 3),
    () => consumeAll('.') && parts.push(textOf('word')),
  );
  const all = optional(
    () => at('.') && at('*', 2),
    () => consumeAll('.') && star(parts, start),
  );
  if (all) return all;
  if (parts.length === 1 && start.word && CLOCK_WORDS.has(start.word)) return clockReading(start.word, spanFrom(start));
  return { kind: 'column', path: parts, at: spanFrom(start) };
});

/** `DATE '2020-01-31'`. */
function typedLiteral(): Expression {
  const start = peek();
  const type = typeName();
  return cast(string(), type, spanFrom(start));
}

const INTERVAL_UNIT = /^(year|quarter|month|week|day|hour|minute|(?:milli|micro)?second|decade|century|millennium)s?$/;

function intervalUnit(distance = 1): string | undefined {
  const word = peek(distance).word?.toLowerCase() ?? '';
  if (word === 'centuries') return 'century';
  return word === 'millennia' ? 'millennium' : INTERVAL_UNIT.exec(word)?.[1];
}

function signedNumber(): Expression {
  const sign = consume('-');
  return { kind: 'unary', operator: '-', operand: number(), at: spanFrom(sign) };
}

/** A column may be called `interval`, so only what follows makes it a literal. */
function startsInterval(): boolean {
  if (at('string', 2) || at('number', 2) || at('parameter', 2) || at('(', 2)) return true;
  return at('-', 2) ? at('number', 3) && intervalUnit(4) !== undefined : at('name', 2) && intervalUnit(3) !== undefined;
}

const interval = rule('interval', (): Expression => {
  const start = consume('INTERVAL');
  const amount = choose('an amount', [
    ...[string, number, signedNumber, parameter, reference].map(alternative),
    alternative(() => parenthesised(expression)),
  ]);
  const unit = intervalUnit();
  refuseIf(() => unit === undefined && amount.kind === 'number', 'This INTERVAL needs a unit, such as DAYS or HOURS.');
  optional(
    () => unit !== undefined,
    () => {
      name();
      // The standard's precision, as in INTERVAL '90' DAY (3), limits nothing here.
      accept('(', 'number', ')');
    },
  );
  return unit
    ? { kind: 'interval', amount, unit, at: spanFrom(start) }
    : cast(amount, namedType('INTERVAL'), spanFrom(start));
});

function castCall(word: 'CAST' | 'TRY_CAST'): Expression {
  const start = consume(word);
  consume('(');
  const operand = expression();
  consume('AS');
  const type = typeName();
  consume(')');
  return { kind: 'cast', operand, type, orNull: word === 'TRY_CAST', at: spanFrom(start) };
}

function caseBranch(): CaseBranch {
  consume('WHEN');
  const condition = expression();
  consume('THEN');
  return { when: condition, result: expression() };
}

function caseExpression(): Expression {
  const start = consume('CASE');
  const operand = optional(() => !at('WHEN'), expression);
  const branches = [caseBranch()];
  repeat(
    () => at('WHEN'),
    () => branches.push(caseBranch()),
  );
  const otherwise = after('ELSE', expression);
  consume('END');
  return { kind: 'case', operand, branches, otherwise, at: spanFrom(start) };
}

function exists(): Expression {
  const start = consume('EXISTS');
  return { kind: 'exists', query: parenthesised(query), at: spanFrom(start) };
}

function subquery(): Expression {
  const start = peek();
  return { kind: 'subquery', query: parenthesised(query), at: spanFrom(start) };
}

/** `(a)` is a, and `(a, b)` is a row. */
function group(): Expression {
  const start = consume('(');
  const items = list(expression);
  const isRow = items.length > 1 || at(',', 0);
  consume(')');
  return isRow ? { kind: 'row', items, at: spanFrom(start) } : items[0];
}

function row(): Expression {
  const start = consume('ROW');
  consume('(');
  return { kind: 'row', items: listUntil(')', expression), at: spanFrom(start) };
}

function columns(): Expression {
  const start = consume('COLUMNS');
  return { kind: 'columns', selector: parenthesised(expression), at: spanFrom(start) };
}

function unpacked(): Expression {
  const start = consume('*');
  return call('unpack', [columns()], spanFrom(start));
}

/** The rest of `[body FOR x IN source IF condition]`. */
function comprehension(body: Expression): Expression {
  const parameters = list(name);
  consume('IN');
  const source = expression();
  const condition = after('IF', expression);
  refuseIf(
    () => condition !== undefined && parameters.length > 1,
    'A list comprehension cannot take both an index and IF. Use list_filter and list_transform.',
  );
  const kept = condition ? call('list_filter', [source, { kind: 'lambda', parameters, body: condition }]) : source;
  return call('list_transform', [kept, { kind: 'lambda', parameters, body }]);
}

const listLiteral = rule('listLiteral', (): Expression => {
  const start = consume('[');
  const items = optional(
    () => !at(']'),
    () => list(expression),
  );
  const mapped = optional(
    () => items?.length === 1 && at('FOR'),
    () => consumeAll('FOR') && comprehension(items?.[0] as Expression),
  );
  consume(']');
  return { ...(mapped ?? { kind: 'list', items: items ?? [] }), at: spanFrom(start) };
});

/** `ARRAY(SELECT …)`: the query's one column as a list, which is empty when there are no rows. */
function arrayQuery(): Expression {
  const start = consume('ARRAY');
  const rows = parenthesised(query);
  const collected = call('coalesce', [call('list', [column('element')]), { kind: 'list', items: [] }]);
  const whole: Query = {
    kind: 'select',
    items: [{ expression: collected }],
    from: { kind: 'derived', query: rows, alias: { name: 'elements', columns: ['element'] } },
  };
  return { kind: 'subquery', query: whole, at: spanFrom(start) };
}

function structField(): NamedExpression {
  const key = label();
  consume(':');
  return { name: key, value: expression() };
}

function struct(): Expression {
  const start = consume('{');
  return { kind: 'struct', fields: listUntil('}', structField), at: spanFrom(start) };
}

/** `lambda` is a common name for a column, so only the colon makes it a function. */
function startsLambda(): boolean {
  let distance = 2;
  while (at('name', distance) && at(',', distance + 1)) distance += 2;
  return at('name', distance) && at(':', distance + 1);
}

function lambda(): Expression {
  const start = consume('LAMBDA');
  const parameters = list(name);
  consume(':');
  return { kind: 'lambda', parameters, body: expression(), at: spanFrom(start) };
}

function mapLiteral(): Expression {
  refuseIf(() => true, 'The MAP type is not offered yet. Use a STRUCT or a list.');
  return reference();
}

const beforeParenthesis = (): boolean => at('(', 2);

/** Everything that begins with an unreserved word. */
const WORDED = [
  when(startsInterval, interval),
  when(beforeParenthesis, () => castCall('TRY_CAST')),
  when(beforeParenthesis, exists),
  when(beforeParenthesis, row),
  when(beforeParenthesis, columns),
  when(() => opensQuery(2), arrayQuery),
  when(
    () => at('[', 2),
    () => consumeAll('ARRAY') && listLiteral(),
  ),
  when(startsLambda, lambda),
  when<Expression>(() => at('name') && at('(', 2), anyCall),
  when(() => at('string', 2) || startsZoneSuffix(2), typedLiteral),
  when(() => peek().word === 'MAP' && at('{', 2), mapLiteral),
  alternative(reference),
];

const worded = rule('worded', () => choose('an expression', WORDED));

export const PRIMARIES = [
  when(() => at('name'), worded),
  ...[number, string, blob, parameter, caseExpression, listLiteral, struct].map(alternative),
  when(opensQuery, subquery),
  alternative(group),
  alternative(() => castCall('CAST')),
  alternative(() => literal(null, spanFrom(consume('NULL')))),
  alternative(() => literal(true, spanFrom(consume('TRUE')))),
  alternative(() => literal(false, spanFrom(consume('FALSE')))),
  alternative<Expression>(() => ({ kind: 'default', at: spanFrom(consume('DEFAULT')) })),
  when(() => at('COLUMNS', 2) && at('(', 3), unpacked),
  alternative<Expression>(() => star()),
];
