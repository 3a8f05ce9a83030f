import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectToDuckDB } from '../duckdb.js';
import { database, failure, rows, temporaryFolder } from '../helpers.js';
import { manyLines, readContent } from './reading.js';

const TABLE = `FROM (VALUES
  (9007199254740993, 'a,"b"' || chr(10) || 'é', 0.1::DOUBLE, DATE '2021-01-02', TIMESTAMP '2021-01-02 03:04:05.678901', true),
  (2, 'NA', 1e300, NULL, NULL, false),
  (3, '', -1.5, NULL, NULL, NULL),
  (NULL, NULL, NULL, NULL, NULL, NULL)) AS t(id, text, x, day, moment, flag)`;

test.each(['csv', 'tsv', 'csv.gz', 'json', 'ndjson'])(
  'Ogive and DuckDB read a .%s file back the same',
  async (extension) => {
    const file = `${temporaryFolder()}/out.${extension}`;
    await database().exec(`COPY (${TABLE}) TO '${file}'`);
    expect(await rows(`FROM '${file}'`)).toEqual(await rows(TABLE));
    // By default DuckDB takes "" for NULL, even in files of its own.
    const source = extension.includes('json')
      ? `'${file}'`
      : `read_csv('${file}', allow_quoted_nulls = false, types = {'id': 'VARCHAR'})`;
    const duck = await connectToDuckDB();
    onTestFinished(() => duck.closeSync());
    const spelt = (from: string) => `SELECT nullif(id::VARCHAR, ''), COLUMNS(* EXCLUDE (id))::VARCHAR FROM ${from}`;
    const answer = async (from: string) => (await duck.runAndReadAll(spelt(from))).getRows();
    expect(await answer(source)).toEqual(await answer(`(${TABLE})`));
  },
);

test('any text and any names survive CSV, without options', async () => {
  const pieces = fc.constantFrom(...'ab1 ,;|\t"\'\\\n\r#='.split(''), 'NA', 'sep=', '\ufeff', '{"a":');
  const text = fc.string({ unit: pieces, maxLength: 6 }).filter((each) => !/\d/.test(each) || /[ab]/.test(each));
  const name = fc.string({ unit: pieces, maxLength: 4 }).map((each) => `${each}n`.trim());
  const table = fc.array(fc.tuple(fc.option(text), fc.integer()), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(name, table, async (key, values) => {
      const written = await database()
        .from(values.map(([words, id]) => ({ [key]: words, id })))
        .toCSV();
      expect(await readContent(written, { format: 'csv' })).toMatchObject({ names: [key, 'id'], rows: values });
    }),
  );
});

test('CSV takes a dialect, and can disarm formulas', async () => {
  const file = `${temporaryFolder()}/out.csv`;
  const options = `DELIMITER ';', HEADER false, NULLSTR '-', DATEFORMAT '%d.%m.%Y', NEW_LINE '\\r\\n', ESCAPE_FORMULAS true`;
  await database().exec(`COPY (SELECT '=1+1', -1, NULL, DATE '2021-12-31') TO '${file}' (${options})`);
  expect(readFileSync(file, 'utf8')).toBe(`"'=1+1";-1;-;31.12.2021\r\n`);
});

test('JSON keeps nested values, and an empty result is an empty array', async () => {
  const file = `${temporaryFolder()}/out.json`;
  await database().exec(`COPY (SELECT {'l': [0.5, NULL]} AS s, 1 AS s) TO '${file}'`);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual([{ s: { l: [0.5, null] }, s_1: 1 }]);
  await database().exec(`COPY (SELECT 1 WHERE false) TO '${file}'`);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual([]);
});

test('text stays text in Markdown and HTML', async () => {
  const frame = database().sql(`SELECT '<b>|*x*' || chr(10) AS "a_b<", 1 AS n`);
  expect(await frame.toMarkdown()).toBe('| a_b&lt; | n |\n| --- | ---: |\n| &lt;b&gt;\\|\\*x\\*<br> | 1 |\n');
  expect(await frame.toHTML()).toContain(
    '<th>a_b&lt;</th><th>n</th></tr>\n</thead>\n<tbody>\n<tr><td>&lt;b&gt;|*x*\n</td>',
  );
});

test('a file can be rewritten from itself, even if its types widen midway', async () => {
  const file = `${temporaryFolder({ 'a.csv': `v\n${manyLines(() => '100000')}0.5\n` })}/a.csv`;
  await database().exec(`COPY (SELECT v * 2 AS v FROM '${file}') TO '${file}'`);
  expect(await rows(`SELECT count(*), min(v) FROM '${file}'`)).toEqual([[80_001, 1]]);
});

test.each(['csv', 'csv.gz', 'json'])(
  'a failed COPY leaves the old .%s file whole, and nothing else',
  async (extension) => {
    const folder = temporaryFolder({ [`a.${extension}`]: 'old' });
    const query = `SELECT CAST(CASE WHEN i < 30000 THEN '1' ELSE 'x' END AS INTEGER) FROM range(30001) AS t(i)`;
    expect((await failure(`COPY (${query}) TO '${folder}/a.${extension}'`)).code).toBe('conversion');
    expect(readdirSync(folder)).toEqual([`a.${extension}`]);
    expect(readFileSync(`${folder}/a.${extension}`, 'utf8')).toBe('old');
  },
);

test('a killed COPY leaves the old file whole', async () => {
  const folder = temporaryFolder({ 'a.csv': 'old' });
  const copy = JSON.stringify(`COPY (FROM range(10000000000)) TO '${folder}/a.csv'`);
  const program = `import('ogive').then(({ Database }) => new Database().exec(${copy}))`;
  const child = spawn(process.execPath, ['--eval', program]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const isWriting = () => readdirSync(folder).some((name) => statSync(`${folder}/${name}`).size > 1000);
  await vi.waitUntil(isWriting, { timeout: 20_000 });
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(readFileSync(`${folder}/a.csv`, 'utf8')).toBe('old');
});

test.each(['sqlite', 'parquet'])('a frame without columns is refused as %s, and leaves no file', async (format) => {
  const folder = temporaryFolder();
  expect((await failure(database().from([]).write(`${folder}/t.${format}`))).message).toContain('has no columns');
  expect(readdirSync(folder)).toEqual([]);
});

test('rows without columns are empty objects in JSON', async () => {
  const file = `${temporaryFolder()}/t.json`;
  await database().from([{}, {}]).write(file);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual([{}, {}]);
});
