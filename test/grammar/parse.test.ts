import { describe, expect, test } from 'vitest';
import { parseExpression, parseStatements } from '../../grammar/parse.js';
import { printStatement } from '../../grammar/print.js';
import { failure } from '../helpers.js';
import { bare } from './trees.js';

test.each([
  ['1 + 2 * 3', '1 + (2 * 3)'],
  ['1 - 2 - 3', '(1 - 2) - 3'],
  ['-x ^ 2', '-(x ^ 2)'],
  ['2 ^ 3 ^ 2', '(2 ^ 3) ^ 2'],
  ['a OR b AND NOT c = d', 'a OR (b AND (NOT (c = d)))'],
  ['a BETWEEN 1 AND 2 AND b', '(a BETWEEN 1 AND 2) AND b'],
  ['a = b IS NULL', '(a = b) IS NULL'],
  ["a || b LIKE 'x'", "(a || b) LIKE 'x'"],
  ['-1::INT', '-(CAST(1 AS INT))'],
  ['x.upper().trim()', 'trim(upper(x))'],
  ["t AT TIME ZONE 'UTC'", "timezone('UTC', t)"],
  ['1_000 /* a /* nested */ note */ + `b c` -- end', '1000 + "b c"'],
  ['x -> x + 1', 'lambda x: x + 1'],
])('%s means %s', (text, meaning) => {
  expect(bare(parseExpression(text))).toEqual(bare(parseExpression(meaning)));
});

test('common words are names', () => {
  const text = 'SELECT Count, Date, Year, Name, Class, value, temp, first AS last FROM data';
  const [{ query }] = parseStatements(text);
  expect(query.items.map(({ expression }) => expression.path[0]).join()).toBe(
    'Count,Date,Year,Name,Class,value,temp,first',
  );
});

describe('errors', () => {
  test('point at the fault', async () => {
    const error = await failure(() => parseStatements('SELECT a\nFROM t WHERE )'));
    expect(error).toMatchObject({ code: 'parse', position: { line: 2, column: 14 } });
    expect(error.message).toContain('LINE 2: FROM t WHERE )\n                     ^');
  });

  test.each([
    ['SELCT 1', /SELECT/],
    ["SELECT 'open", /quote|closed/i],
    ['SELECT a, order FROM t', /reserved|quotes/i],
    ['ALTER TABLE t ADD x INT', /not offered/],
    ['BEGIN', /not offered/],
  ])('%s says why', async (text, reason) => {
    expect((await failure(() => parseStatements(text))).message).toMatch(reason);
  });
});

describe('size', () => {
  const nest = (open, core, close, count) => open.repeat(count) + core + close.repeat(count);
  const chain = (count, separator, part) => Array.from({ length: count }, (_, index) => part(index)).join(separator);

  test.each([
    ['parentheses', `SELECT ${nest('(', '1', ')', 10_000)}`],
    ['calls', `SELECT ${nest('f(', '1', ')', 10_000)}`],
    ['NOT', `SELECT ${nest('NOT ', 'a', '', 10_000)}`],
    ['subqueries', nest('FROM (', 'FROM t', ')', 10_000)],
    ['types', `SELECT 1::${nest('STRUCT(a ', 'INT', ')', 10_000)}`],
    ['additions', `SELECT ${chain(10_000, ' + ', String)}`],
  ])('too many %s is a limit', async (_, text) => {
    expect((await failure(() => parseStatements(text))).code).toBe('limit');
  });

  test.each([
    ['parentheses', `SELECT ${nest('1 - (', '1 - 1', ')', 100)}`],
    ['ORs', `SELECT ${chain(10_000, ' OR ', (index) => `a = ${index}`)}`],
    ['UNION ALLs', chain(10_000, ' UNION ALL ', (index) => `SELECT ${index}`)],
    ['rows', `VALUES ${chain(10_000, ', ', (index) => `(${index}, 'x')`)}`],
  ])('a long run of %s parses and prints', (_, text) => {
    expect(printStatement(parseStatements(text)[0])).toBe(text);
  });
});
