import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseArguments, UsageError, valueOfText } from '../../src/cli/arguments.js';
import { openFiles, sortOperands } from '../../src/cli/operands.js';
import { stateOf, wordsOf } from '../../src/cli/script.js';
import { complete } from '../../src/cli/shell/completion.js';
import { oneLine } from '../../src/cli/shell/history.js';
import { database, rows, temporaryFolder } from '../helpers.js';

test.each([
  [['--format'], 'needs a value'],
  [['-o', '--format', 'csv'], 'needs a value'],
  [['--format', 'xml'], 'no format "xml"'],
  [['--threads', '0'], 'whole number'],
  [['--param', 'x'], 'NAME=VALUE'],
  [['-o', 'a', '-o', 'b'], 'more than once'],
])('%j is wrong usage', (words, message) => {
  expect(() => parseArguments(words)).toThrow(UsageError);
  expect(() => parseArguments(words)).toThrow(message);
});

test('a parameter is a number only where nothing is lost', () => {
  const texts = [
    '-12',
    '1.5e3',
    '.5',
    '9007199254740993',
    '99999999999999999999',
    '007',
    '1e999',
    '',
    '.',
    'NULL',
    'true',
  ];
  const values = [-12, 1500, 0.5, 9007199254740993n, '99999999999999999999', '007', '1e999', '', '.', null, true];
  expect(texts.map(valueOfText)).toEqual(values);
});

test('SQL is told from the names of files', () => {
  for (const sql of ['FROM data.csv', 'select(1.5)', "FROM'a.csv'", '.tables', 'SELECT t.json']) {
    expect(sortOperands(['my data.csv', 'a/b', sql])).toEqual({ files: ['my data.csv', 'a/b'], sql });
  }
});

test('two files cannot share a name', async () => {
  const folder = temporaryFolder({ 'a.csv': 'x\n1', 'A.json': '[]' });
  await expect(openFiles(database(), [join(folder, 'a.csv'), join(folder, 'A.json')], {})).rejects.toThrow(
    'both be named',
  );
});

test('a statement ends at a semicolon that is outside text and comments', () => {
  for (const sql of ["SELECT ';", 'SELECT 1 -- ;', 'SELECT /* ;', 'SELECT $$;', 'SELECT "a;', 'SELECT 1; SELECT']) {
    expect(stateOf(sql), sql).toBe('open');
  }
  expect(['SELECT 1; -- done', 'SELECT “a”', ' -- nothing'].map(stateOf)).toEqual(['ended', 'ended', 'empty']);
});

test('the words of a dot command', () => {
  expect(wordsOf(`bar "a=b c" title='It''s';`)).toEqual([
    { text: 'bar' },
    { text: 'a=b c' },
    { name: 'title', text: "It's" },
  ]);
});

test('a statement means the same on one line', async () => {
  const sql = "SELECT 1, -- first\n  'it''s\n\\ --here'\n;";
  expect(oneLine(sql)).not.toContain('\n');
  expect(await rows(oneLine(sql))).toEqual(await rows(sql));
});

describe('completion', () => {
  const db = database()
    .register('body', { height: [1], 'hip size': [2], 'h\x1b[31m': [3] })
    .register('other', { heat: [1] });
  const offered = async (line: string, after = '') => (await complete(line, line + after, db))[0];

  test.each([
    ['SEL', ['SELECT']],
    ['sel', ['select']],
    ['SELECT lsts', ['lstsq']],
    ['SELECT * FROM b', ['body']],
    ['FROM body b WHERE b.h', ['"hip size"', 'height']],
    ['FROM body WHERE "hi', ['"hip size"']],
    ['.ta', ['.tables']],
    ['.mode j', ['json']],
    ['.plot hi', ['histogram']],
    ['.plot histogram he', ['heat', 'height']],
  ])('%s', async (line, names) => {
    expect(await offered(line)).toEqual(names);
  });

  test('paths, and the columns of a file that is named later in the line', async () => {
    const folder = temporaryFolder({ 'sales.csv': 'zone,total\nA,1' });
    expect(await offered(`FROM '${folder}/sa`)).toEqual([`${folder}/sales.csv'`]);
    expect(await offered('SELECT tot', ` FROM '${folder}/sales.csv'`)).toEqual(['total']);
  });
});
