import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attachSqlite } from '../../../src/io/sqlite/attach.js';
import { database, failure } from '../../helpers.js';
import { checkDamage, newContext, scanRows } from '../binary/tables.js';
import { attached, counting, sqliteBytes } from './databases.js';

test.each([
  ['INTEGER', '(1), (9007199254740993), (-9223372036854775808)', 'BIGINT', [1, 9007199254740993n, -(2n ** 63n)]],
  ['INTEGER', '(1), (2.5)', 'DOUBLE', [1, 2.5]],
  ['REAL', '(1), (NULL)', 'DOUBLE', [1, null]],
  ['TEXT', "('a' || char(0) || 'b'), ('')", 'VARCHAR', ['a\0b', '']],
  ['', "(x'00ff')", 'BLOB', [Uint8Array.of(0, 255)]],
  ['BOOLEAN', "(1), (0), ('true')", 'BOOLEAN', [true, false, true]],
  ['BOOLEAN', '(1), (2)', 'BIGINT', [1, 2]],
  ['DATE', "('2021-03-04')", 'DATE', [new Date('2021-03-04')]],
  ['DATETIME', "('2021-03-04T05:06:07.5+01:00')", 'TIMESTAMP', [new Date('2021-03-04T04:06:07.500Z')]],
  ['DATE', '(NULL)', 'DATE', [null]],
])('a column declared "%s" with %s is %s', async (declared, rows, type, expected) => {
  const db = await attached(
    `CREATE TABLE t (x ${declared}); INSERT INTO t VALUES ${rows}; CREATE VIEW v AS SELECT x FROM t`,
  );
  for (const name of ['s.t', 's.v']) {
    expect(await db.table(name).schema()).toEqual([{ name: 'x', type }]);
    expect((await db.table(name).toRows()).flat()).toEqual(expected);
  }
  expect(db.warnings).toEqual([]);
});

test.each([
  ['INTEGER', "(1), (2.5), ('two')", ['1', '2.5', 'two']],
  ['DATE', "('2021-03-04'), ('2021-02-30')", ['2021-03-04', '2021-02-30']],
])('a column declared %s with %s is text, with a warning', async (declared, rows, expected) => {
  const db = await attached(`CREATE TABLE t (odd ${declared}); INSERT INTO t VALUES ${rows}`);
  expect((await db.sql('FROM s.t').toRows()).flat()).toEqual(expected);
  expect(db.warnings).toEqual([expect.stringContaining('"odd"')]);
});

const LATE_MISFIT = `CREATE TABLE t (id INTEGER PRIMARY KEY, x INTEGER); ${counting(3000)} INSERT INTO t SELECT i, i FROM n;
  INSERT INTO t VALUES (3001, 'late'); CREATE VIEW v AS SELECT * FROM t`;

test.each([
  ['SELECT max(x) FROM s.t', 'late'],
  ['SELECT max(x) FROM s.v', 'late'],
  ['SELECT x FROM s.t LIMIT 1', '1'],
  ['SELECT x FROM s.v LIMIT 1', '1'],
  ['SELECT x FROM s.t WHERE id = 7', '7'],
  ["SELECT id FROM s.t WHERE x = 'late'", 3001],
  ['SELECT x FROM s.t WHERE id % 2 = 0 LIMIT 1', '2'],
  ['SELECT typeof(x) FROM s.t LIMIT 1', 'VARCHAR'],
])('a last row that changes a type is seen by %s', async (query, expected) => {
  expect(await (await attached(LATE_MISFIT)).sql(query).toRows()).toEqual([[expected]]);
});

const DISTANT_MISFITS = sqliteBytes(`CREATE TABLE t (id INTEGER PRIMARY KEY, x INTEGER, y INTEGER, day DATE);
  ${counting(70_000)} INSERT INTO t SELECT i, i, i, '2021-03-04' FROM n;
  UPDATE t SET x = 2.5, y = 'late', day = '2021-03-04 05:06' WHERE id = 69000; CREATE VIEW v AS SELECT * FROM t`);

test.each([
  's.t LIMIT 1 OFFSET 68999',
  's.v LIMIT 1 OFFSET 68999',
  's.v WHERE id = 69000 LIMIT 1',
  's.t WHERE id % 69000 = 0 LIMIT 1',
  's.t WHERE x > 2 AND x < 3 LIMIT 1',
])('a query that stops early shows a distant misfit as it is: %s', async (source) => {
  const db = database();
  await db.attach(DISTANT_MISFITS, 's');
  expect(await db.sql(`SELECT x, y, day FROM ${source}`).toRows()).toEqual([[2.5, 'late', '2021-03-04 05:06']]);
});

test('a last row that changes a type is seen by schema() and by streamed batches', async () => {
  expect(await (await attached(LATE_MISFIT)).sql('SELECT x FROM s.v').schema()).toEqual([
    { name: 'x', type: 'VARCHAR' },
  ]);
  const types = new Set<string>();
  for await (const { schema } of (await attached(LATE_MISFIT)).sql('SELECT x FROM s.v').batches()) {
    types.add(String(schema.fields[0].type));
  }
  expect([...types]).toEqual(['Utf8']);
});

test.each([
  ['WITHOUT ROWID', "CREATE TABLE t (a, b PRIMARY KEY) WITHOUT ROWID; INSERT INTO t VALUES (2, 'é')"],
  ['STRICT', "CREATE TABLE t (a ANY, b TEXT) STRICT; INSERT INTO t VALUES (2, 'é')"],
  ['a generated column', "CREATE TABLE t (a AS (length(b) + 1), b); INSERT INTO t VALUES ('é')"],
  ['an added column', "CREATE TABLE t (a); INSERT INTO t VALUES (2); ALTER TABLE t ADD b DEFAULT 'é'"],
  ['UTF-16', "PRAGMA encoding = 'UTF-16be'; CREATE TABLE t (a, b); INSERT INTO t VALUES (2, 'é')"],
  ['a column named rowid', "CREATE TABLE t (a, rowid); INSERT INTO t VALUES (2, 'é')"],
  ['FTS4', "CREATE VIRTUAL TABLE t USING fts4(a, b); INSERT INTO t VALUES (2, 'é')"],
])('a table with %s', async (_, statements) => {
  expect(await (await attached(statements)).sql('FROM s.t WHERE a = 2').toRows()).toEqual([[2, 'é']]);
});

test('rows that overflow their pages are whole', async () => {
  const db = await attached(`PRAGMA page_size = 512; CREATE TABLE t (text, size);
    ${counting(1200)} INSERT INTO t SELECT printf('%.*c', i, 'x'), i FROM n`);
  expect(await db.sql("SELECT count(*) FROM s.t WHERE text = repeat('x', size)").toRows()).toEqual([[1200]]);
});

test('names and values with quotes in them are only ever data', async () => {
  const name = '"a""; DROP TABLE t; --\' ?"';
  const db = await attached(`CREATE TABLE ${name} (${name} PRIMARY KEY) WITHOUT ROWID;
    INSERT INTO ${name} VALUES ('x'' OR ''1''=''1'), ('y')`);
  const value = "x' OR '1'='1";
  expect(await db.sql(`FROM s.${name} WHERE ${name} = ?`, [value]).toRows()).toEqual([[value]]);
});

const INDEXED = `CREATE TABLE t (id INTEGER PRIMARY KEY, word TEXT COLLATE NOCASE, mixed, x REAL, flag BOOLEAN, day DATE);
  ${counting(400)} INSERT INTO t SELECT i, char(65 + i % 58), iif(i % 2, i, i || ''), nullif(i / 4.0, 1), i = 9,
    date('2021-01-01', i || ' days') FROM n;
  INSERT INTO t (id) VALUES (9007199254740993);
  CREATE INDEX words ON t (word); CREATE INDEX mixtures ON t (mixed); CREATE INDEX xs ON t (x);
  CREATE VIEW v AS SELECT * FROM t`;

test('a filter gives what it gives on a copy in memory', async () => {
  const db = await attached(INDEXED);
  await db.exec('CREATE TABLE copy AS FROM s.t');
  const operands = {
    id: ['7', '399', '9007199254740992', '9007199254740993', '2.5'],
    word: ["'a'", "'A'", "'_'"],
    mixed: ["'7'", "'8'", "'07'"],
    x: ['0.5', '99', "'NaN'::DOUBLE", "'Infinity'::DOUBLE"],
    flag: ['true'],
    day: ["DATE '2021-01-05'"],
  };
  const tests = Object.entries(operands).flatMap(([column, values]) => [
    ...['IS NULL', 'IS NOT NULL', `IN (${values.join()})`].map((rest) => `${column} ${rest}`),
    ...values.flatMap((value) => ['=', '<>', '<', '>='].map((operator) => `${column} ${operator} ${value}`)),
  ]);
  const conditions = fc.array(fc.constantFrom(...tests), { minLength: 1, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(conditions, fc.constantFrom('s.t', 's.v'), async (parts, table) => {
      const ids = (from: string) => db.sql(`SELECT id FROM ${from} WHERE ${parts.join(' AND ')} ORDER BY id`).toRows();
      expect(await ids(table)).toEqual(await ids('copy'));
    }),
  );
});

test('a selective filter is answered by SQLite', async () => {
  const context = newContext();
  const shop = await attachSqlite(sqliteBytes(INDEXED), { files: false, network: false }, context);
  const filters = [{ position: 3, operator: '<', value: 0.6 } as const];
  expect(await scanRows((await shop.table('t', context))!, { positions: [0], filters })).toEqual([[1], [2]]);
});

test('a table that sql.js cannot open fails by name, and the others work', async () => {
  const db = await attached(`CREATE TABLE t AS SELECT 1 AS x; PRAGMA writable_schema = ON; INSERT INTO sqlite_schema
    VALUES ('table', 'notes', 'notes', 0, 'CREATE VIRTUAL TABLE notes USING fts5(body)')`);
  expect((await failure(db.sql('FROM s.notes').toRows())).message).toMatch(/"notes".*fts5/);
  expect(await db.sql('FROM s.t').toRows()).toEqual([[1]]);
});

test("the caller's bytes are not changed, nor looked at again", async () => {
  const bytes = sqliteBytes('CREATE TABLE t AS SELECT 1 AS x').fill(2, 18, 20);
  const before = bytes.slice();
  const db = database();
  await db.attach(bytes, 's');
  expect(bytes).toEqual(before);
  bytes.fill(0);
  expect(await db.sql('FROM s.t').toRows()).toEqual([[1]]);
});

test('a damaged database gives rows or an OgiveError', async () => {
  const bytes = sqliteBytes(`PRAGMA page_size = 512; CREATE TABLE t (id INTEGER PRIMARY KEY, text, x REAL);
    ${counting(40)} INSERT INTO t SELECT i, printf('%.*c', iif(i = 5, 900, 9), 'x'), i / 3.0 FROM n;
    CREATE VIEW v AS SELECT * FROM t`);
  async function read(damaged: Uint8Array) {
    const db = database();
    await db.attach(damaged, 's');
    await db.sql('FROM s.t UNION ALL FROM s.t WHERE id = 3 UNION ALL FROM s.v').toRows();
  }
  await checkDamage([bytes], read, 100);
});

test('its tables and columns are listed', async () => {
  const db = await attached('CREATE TABLE t (x INTEGER); INSERT INTO t VALUES (1); CREATE VIEW v AS SELECT x FROM t');
  expect(await db.sql`SHOW TABLES FROM s`.toRows()).toEqual([['t'], ['v']]);
  const listed = db.sql`SELECT table_catalog, table_type, column_name
    FROM information_schema.tables NATURAL JOIN information_schema.columns ORDER BY table_name`;
  expect(await listed.toRows()).toEqual([
    ['s', 'BASE TABLE', 'x'],
    ['s', 'VIEW', 'x'],
  ]);
});
