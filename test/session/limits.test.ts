import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { database, failure, temporaryFolder } from '../helpers.js';

const HUGE = 'range(1000000000000)';
const ENDLESS = `SELECT max(range) FROM ${HUGE}`;

describe('the memory limit', () => {
  test.each([
    `FROM ${HUGE}`,
    `SELECT max(n) FROM (SELECT lag(range) OVER (ORDER BY -range) AS n FROM ${HUGE})`,
    `FROM ${HUGE} ORDER BY -range`,
    `SELECT count(*) FROM ${HUGE} a JOIN ${HUGE} b USING (range)`,
    `SELECT max(n) FROM (SELECT count(*) AS n FROM ${HUGE} GROUP BY range)`,
    `SELECT median(range) FROM ${HUGE}`,
    `SELECT length(string_agg('abcdefgh', '')) FROM ${HUGE}`,
    "WITH RECURSIVE t(s) AS (SELECT 'x' UNION ALL SELECT s || s FROM t) SELECT max(length(s)) FROM t",
    'WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n FROM t, range(2)) SELECT count(*) FROM t',
    "SELECT repeat('x', 400000000)",
    'SELECT range(400000000)',
    'SELECT max(length((l, range)::TEXT)) FROM range(8000), (SELECT list(range) AS l FROM range(100000))',
    "SELECT max(length(repeat('x', 1000000 + range))) FROM range(8000)",
    'SELECT max(len(range(100000 + range))) FROM range(8000)',
  ])('stops %s', async (query) => {
    const db = database({ memoryLimit: '8MB' });
    expect((await failure(db.sql(query).toRows())).code).toBe('limit');
    expect(db.session.memory.used).toBe(0);
    expect(await db.sql`SELECT 1`.toRows()).toEqual([[1]]);
  });

  test('counts tables until they are dropped', async () => {
    const db = database({ memoryLimit: '8MB' });
    const create = (name: string) => db.exec(`CREATE TABLE ${name} AS SELECT range / 2 AS x FROM range(600000)`);
    await create('a');
    expect((await failure(create('b'))).code).toBe('limit');
    await db.exec('DROP TABLE a');
    expect(await create('b')).toEqual({ rowsChanged: 600000 });
  });

  test('does not hinder long values that fit', async () => {
    const query = "SELECT sum(length(lpad('x', nullif(range, 4)::INT * 500000, 'y'))) FROM range(8)";
    expect(await database({ memoryLimit: '50MB' }).sql(query).toRows()).toEqual([[24 * 500000]]);
    const shared =
      "SELECT translate(s, 'x', range::TEXT)[1] FROM range(6), (SELECT repeat('x', 1000000) || random() AS s)";
    expect((await database().sql(shared).toRows()).flat()).toEqual(['0', '1', '2', '3', '4', '5']);
  });

  test('does not hinder a stream', async () => {
    let count = 0;
    for await (const batch of database({ memoryLimit: '1MB' }).sql`FROM range(1000000)`.batches()) {
      count += batch.numRows;
    }
    expect(count).toBe(1000000);
  });

  test('can be lowered by SQL but not raised', async () => {
    const db = database({ memoryLimit: '8MB' });
    await db.exec("SET memory_limit = '1MB'; RESET memory_limit");
    expect((await failure(db.exec("SET memory_limit = '9MB'"))).code).toBe('denied');
    expect(db.session.memory.limit).toBe(8e6);
  });
});

describe('cancelling', () => {
  test.each([
    ENDLESS,
    `FROM ${HUGE} WHERE range % 7 = 9`,
    'SELECT count(*) FROM range(1000000) a, range(1000000) b WHERE a.range + b.range < 0',
    'WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n FROM t) SELECT count(*) FROM t',
    'SELECT kmeans([random(), random()], 50, restarts => 100000) FROM range(5000)',
  ])('stops %s from a timer', async (query) => {
    const db = database();
    const error = await failure(db.sql(query).toRows({ signal: AbortSignal.timeout(30) }));
    expect(error.code).toBe('cancelled');
    expect(error.cause).toMatchObject({ name: 'TimeoutError' });
    expect(db.session.memory.used).toBe(0);
  });

  test('a statement that waits its turn does not run', async () => {
    const db = database();
    const slow = new AbortController();
    const first = failure(db.exec(ENDLESS, [], { signal: slow.signal }));
    const second = await failure(db.exec('CREATE TABLE t (a INT)', [], { signal: AbortSignal.timeout(10) }));
    slow.abort();
    expect([(await first).code, second.code]).toEqual(['cancelled', 'cancelled']);
    expect(await db.exec('CREATE TABLE t (a INT)')).toEqual({ rowsChanged: 0 });
  });

  test('close stops queries and idle streams, and frees everything', async () => {
    const db = database();
    await db.exec('CREATE TABLE t (n INT PRIMARY KEY); INSERT INTO t FROM range(30000)');
    const stream = db.sql`FROM t ORDER BY n DESC`.batches();
    await stream.next();
    const running = failure(db.sql(ENDLESS).toRows());
    await db.close();
    expect([(await running).code, (await failure(stream.next())).code]).toEqual(['cancelled', 'cancelled']);
    expect(db.session.memory.used).toBe(0);
    expect((await failure(db.sql`SELECT 1`.toRows())).message).toContain('closed');
  });
});

describe('under load', () => {
  test('100 readers and 100 writers at once each see whole statements', async () => {
    const db = database({ tuning: { batchSize: 16 } });
    await db.exec('CREATE TABLE t (n INT); INSERT INTO t VALUES (0)');
    const work = Array.from({ length: 100 }, async (_, index) => {
      await db.exec`INSERT INTO t SELECT ${index} * (range % 2 * 2 - 1) FROM range(50)`;
      return (await db.sql`SELECT sum(n), count(*) % 50, ${index} FROM t`.toRows())[0];
    });
    expect(await Promise.all(work)).toEqual(work.map((_, index) => [0, 1, index]));
    expect(await db.table('t').count()).toBe(5001);
  });

  test('cycles of create, drop, attach, detach and abandoned streams hold nothing', async () => {
    const db = database({ tuning: { batchSize: 4 } });
    const folder = temporaryFolder({ 'a.csv': `n\n${'1\n'.repeat(50)}` });
    const path = join(folder, 'shop.sqlite');
    await db.exec`COPY (SELECT 1 AS n) TO ${path}`;
    const handles = () => (existsSync('/dev/fd') ? readdirSync('/dev/fd').length : 0);
    const before = handles();
    for (let cycle = 0; cycle < 25; cycle++) {
      await db.exec`ATTACH ${path}; CREATE TABLE t (n INT UNIQUE); INSERT INTO t FROM shop.shop; DETACH shop; DROP TABLE t`;
      for await (const _ of db.read(join(folder, 'a.csv')).batches()) break;
    }
    expect(db.session.memory.used).toBe(0);
    expect(db.session.schema.readers).toBe(0);
    expect(handles()).toBeLessThanOrEqual(before);
  });
});

describe('the access policy', () => {
  const routes = (path: string) => [
    `FROM '${path}'`,
    `FROM "${path}"`,
    `FROM '${path.replace(/\w\.csv$/, '*.csv')}'`,
    ...['csv', 'json', 'parquet', 'arrow', 'xlsx'].map((format) => `FROM read_${format}(['${path}'])`),
    `FROM sniff_csv('${path}')`,
    `CREATE VIEW v AS FROM '${path}'`,
    `EXPLAIN FROM '${path}'`,
    `SET threads = (SELECT count(*) FROM '${path}')`,
    `ATTACH '${path}' AS other`,
  ];
  const writes = (folder: string) =>
    ['csv', 'parquet', 'sqlite'].map((end) => `COPY (SELECT 1) TO '${folder}/new.${end}'`);

  async function expectDenied(db: ReturnType<typeof database>, statements: string[]) {
    for (const statement of statements) expect((await failure(db.exec(statement))).code, statement).toBe('denied');
  }

  test('without files, no SQL reads or writes one', async () => {
    const folder = temporaryFolder({ 'a.csv': 'n\n1\n' });
    const db = database({ access: { files: false } });
    expect((await failure(db.exec('SET access = true'))).code).toBe('bind');
    await expectDenied(db, [...routes(`${folder}/a.csv`), ...routes(`file://${folder}/a.csv`), ...writes(folder)]);
    expect(readdirSync(folder)).toEqual(['a.csv']);
  });

  test('without the network, no SQL opens a connection', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end('n\n1\n')).on('connection', () => connections++);
    onTestFinished(() => server.close().closeAllConnections());
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.csv`;
    await expectDenied(database({ access: { network: false } }), routes(url));
    expect(connections).toBe(0);
    expect(await database().read(url).toRows()).toEqual([[1]]);
  });

  test('a list of folders holds against .. and links', async () => {
    const outer = temporaryFolder({ 'a.csv': 'n\n1\n' });
    const inner = join(outer, 'inner');
    mkdirSync(inner);
    symlinkSync(outer, join(inner, 'link'));
    const db = database({ access: { files: [inner] } });
    for (const way of [outer, `${inner}/..`, `${inner}/link`]) {
      await expectDenied(db, [...routes(`${way}/a.csv`), ...writes(way)]);
    }
    await db.exec(`COPY (SELECT 2 AS n) TO '${inner}/b.csv'`);
    expect(await db.read(`${inner}/b.csv`).toRows()).toEqual([[2]]);
  });
});
