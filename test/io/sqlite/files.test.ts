import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { sqlite, sqliteBytes } from './databases.js';

const [MAIN, LOG] = ['', '-wal'].map((suffix) => readFileSync(new URL(`wal/live.sqlite${suffix}`, import.meta.url)));
const HOT_JOURNAL = Buffer.from('d9d505f920a163d700000001', 'hex');

async function numbersIn(folder: string) {
  const db = database();
  await db.attach(`${folder}/s.sqlite`);
  return (await db.sql('SELECT n FROM s.t').toRows()).flat();
}

test('rows committed to the log are seen, others are not, and no file changes', async () => {
  const folder = temporaryFolder({ 's.sqlite': MAIN, 's.sqlite-wal': LOG });
  expect(await numbersIn(folder)).toEqual([1, 2, 3]);
  expect(readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`))).toEqual([MAIN, LOG]);
});

test('a log that is torn anywhere gives the commits before the tear', async () => {
  const folder = temporaryFolder({ 's.sqlite': MAIN });
  const seen = new Set<string>();
  for (let at = 0; at < LOG.length; at += 290) {
    writeFileSync(`${folder}/s.sqlite-wal`, LOG.subarray(0, at));
    const cut = await numbersIn(folder);
    writeFileSync(`${folder}/s.sqlite-wal`, Buffer.from(LOG).fill(LOG[at] ^ 1, at, at + 1));
    expect(await numbersIn(folder)).toEqual(cut);
    seen.add(cut.join());
  }
  expect([...seen]).toEqual(['1', '1,2', '1,2,3']);
});

test('a commit after ATTACH is seen by the next query', async () => {
  const folder = temporaryFolder({ 's.sqlite': MAIN });
  const db = database();
  await db.attach(`${folder}/s.sqlite`);
  expect(await db.table('s.t').count()).toBe(1);
  writeFileSync(`${folder}/s.sqlite-wal`, LOG);
  expect(await db.table('s.t').count()).toBe(3);
});

test.each([
  [{ 's.sqlite': MAIN, 's.sqlite-journal': HOT_JOURNAL }, 'hot journal'],
  [{ 's.sqlite': 'name,age\n'.repeat(100) }, 'not a SQLite database, or it is encrypted'],
  [{}, 'no such file'],
])('ATTACH says what is wrong (%#)', async (files, mention) => {
  const error = await failure(numbersIn(temporaryFolder(files)));
  expect(error).toMatchObject({ code: 'io', message: expect.stringContaining(mention) });
});

test('COPY makes a file and adds to it, and the values come back', async () => {
  const path = `${temporaryFolder()}/s.sqlite`;
  const query = `SELECT 9007199254740993 AS "a ""big"" one", 2::DOUBLE AS x, 'é''' || chr(0) || 'z' AS text, '007' AS code,
    ''::BLOB AS bytes, true AS flag, DATE '2021-03-04' AS day, TIMESTAMP '2021-03-04 05:06:07.891234' AS moment,
    TIMESTAMPTZ '2021-03-04 05:06:07+02' AS instant, 1.25 AS price, NULL AS nothing`;
  const db = database();
  await db.exec(`COPY (${query}) TO '${path}' (TABLE 'it''s "one"'); COPY (FROM range(3)) TO '${path}'`);
  await db.attach(path);
  const exactly = { temporal: 'string' } as const;
  expect(await db.sql('FROM s."it\'s ""one"""').toArray(exactly)).toEqual(await db.sql(query).toArray(exactly));
  const theirs = new sqlite.Database(readFileSync(path));
  expect(theirs.exec('PRAGMA integrity_check; SELECT sum(range) FROM s').flatMap((each) => each.values)).toEqual([
    ['ok'],
    [3],
  ]);
  theirs.close();
});

test('COPY from a source whose types widen late starts over', async () => {
  const folder = temporaryFolder({ 'late.csv': `n\n${'1\n'.repeat(700_000)}late\n` });
  await database().exec(`COPY (FROM '${folder}/late.csv' OFFSET 699999) TO '${folder}/s.sqlite' (TABLE 't')`);
  expect(await numbersIn(folder)).toEqual(['1', 'late']);
});

const ONE_TABLE = sqliteBytes('CREATE TABLE t (n)');

test.each([
  [{ 's.sqlite': ONE_TABLE }, 'T', '1', 'already exists'],
  [{ 's.sqlite': MAIN, 's.sqlite-wal': LOG }, 'u', '1', 'live journal'],
  [{ 's.sqlite': ONE_TABLE, 's.sqlite-journal': HOT_JOURNAL }, 'u', '1', 'live journal'],
  [{ 's.sqlite': Buffer.from('notes') }, 'u', '1', 'not a SQLite database'],
  [{ 's.sqlite': ONE_TABLE }, 'u', "(range || 'x')::INTEGER", '0x'],
])('a COPY that is refused or fails changes nothing (%#)', async (files, table, value, mention) => {
  const folder = temporaryFolder(files);
  const error = await failure(`COPY (SELECT ${value} FROM range(2)) TO '${folder}/s.sqlite' (TABLE '${table}')`);
  expect(error.message).toContain(mention);
  expect(readdirSync(folder)).toEqual(Object.keys(files));
  expect(readFileSync(`${folder}/s.sqlite`).equals(files['s.sqlite'])).toBe(true);
});
