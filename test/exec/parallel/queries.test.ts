// Each way of dividing a query gives what one thread gives.
import { execFileSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { fragmentTask } from '../../../exec/execute.js';
import { Member, ThreadPool } from '../../../exec/parallel/pool.js';
import { database, failure } from '../../helpers.js';

const SETUP = `
  CREATE TABLE t AS SELECT i, nullif(i * 7919 % 1009, 5) AS k, i % 7 AS g, (i * 31 % 1000) / 8 AS v,
    nullif('word ' || i % 53, 'word 3') AS word, 'row ' || i * 17 % 40000 AS text, [i, i % 3] AS pair,
    9223372036854775807 - i % 5 AS huge FROM range(40000) r(i);
  CREATE TABLE u AS SELECT i * 2 AS k, 'label ' || i % 11 AS label FROM range(400) r(i)`;

const serial = database({ threads: 1 });
const parallel = database({ threads: 3, tuning: { parallelRows: 1, batchSize: 512 } });
await serial.exec(SETUP);
await parallel.exec(SETUP);

/** Runs the query until a worker has had a part in it. Until one has started, the caller does all the units. */
async function withWorkers(query) {
  return vi.waitFor(
    async () => {
      const post = vi.spyOn(Member.prototype, 'post');
      try {
        const rows = await parallel.sql(query).toRows();
        expect(post.mock.calls.some(([order]) => order.kind === 'read')).toBe(true);
        return rows;
      } finally {
        post.mockRestore();
      }
    },
    { timeout: 30_000, interval: 10 },
  );
}

describe('in the order of one thread', () => {
  test.each([
    'SELECT i, upper(word), text, pair, huge FROM t WHERE v > 20',
    'SELECT i, label FROM t LEFT JOIN u USING (k)',
    'SELECT i, k IN (SELECT k FROM u), unnest(pair) FROM t',
    'SELECT i, word FROM t ORDER BY k DESC NULLS FIRST',
    'SELECT i FROM t ORDER BY word, v',
    'SELECT i FROM t ORDER BY huge',
    'SELECT i, text FROM t ORDER BY g LIMIT 50 OFFSET 9990',
    'SELECT DISTINCT ON (word) word, i FROM t',
    'SELECT i, text, sum(v) OVER (PARTITION BY k ORDER BY g), lag(word) OVER (PARTITION BY k ORDER BY g) FROM t WHERE g > 0',
    'SELECT i, word FROM t QUALIFY row_number() OVER (PARTITION BY word ORDER BY v) % 50 = 0',
    'SELECT count(*), sum(v), min(text), first(i), last(word), max(huge) FROM t',
    'SELECT g, word, sum(v), count(k), arg_max(i, v), string_agg(text) FROM t GROUP BY ROLLUP (g, word) ORDER BY ALL',
    'SELECT word, median(v), list(i), count(DISTINCT k), mode(g) FROM t GROUP BY word ORDER BY word',
    'SELECT text, g, sum(v) FROM t GROUP BY ALL ORDER BY ALL',
    'SELECT label, sum(v) FROM t JOIN u USING (k) GROUP BY label ORDER BY label',
  ])('%s', async (query) => {
    expect(await withWorkers(query)).toEqual(await serial.sql(query).toRows());
  });
});

test('a failure is the one that one thread would meet, and a limit may stop before it', async () => {
  const query = "SELECT (CASE WHEN i >= 20000 THEN 'bad ' || i ELSE '1' END)::INTEGER FROM t";
  const error = await failure(parallel.sql(query).toRows());
  expect([error.code, error.message]).toEqual(['conversion', expect.stringContaining('bad 20000')]);
  expect(await parallel.sql(`SELECT * FROM (${query} WHERE g >= 0) LIMIT 19000`).count()).toBe(19000);
});

test('a JavaScript function, or a volatile one, keeps its part on one thread', async () => {
  parallel.createFunction('twice', { args: ['DOUBLE'], returns: 'DOUBLE' }, (x) => 2 * Number(x));
  const prepare = vi.spyOn(fragmentTask, 'prepare');
  const [[total]] = await parallel.sql('SELECT sum(twice(v)) + 0 * sum(random()) FROM t').toRows();
  await parallel.sql('SELECT max(twice(v)) FROM t').toRows();
  expect(prepare).not.toHaveBeenCalled();
  prepare.mockRestore();
  expect([[total]]).toEqual(await serial.sql('SELECT sum(2 * v) FROM t').toRows());
});

test('rows that are added or changed after a table was shared are seen', async () => {
  await parallel.exec('CREATE TABLE growing AS SELECT i, word FROM t');
  const summary = "SELECT count(*), sum(i), count(*) FILTER (word = 'new') FROM growing";
  expect(await withWorkers(summary)).toEqual([[40000, 799_980_000, 0]]);
  await parallel.exec("INSERT INTO growing VALUES (5, 'new'); UPDATE growing SET word = 'new' WHERE i = 39000");
  expect(await withWorkers(summary)).toEqual([[40001, 799_980_005, 2]]);
});

test('a worker that dies fails the query, and the next query has a new one', async () => {
  await withWorkers('SELECT sum(v) FROM t');
  const post = vi.spyOn(Member.prototype, 'post').mockImplementationOnce(function (this: Member) {
    this.thread?.terminate();
  });
  const error = await failure(parallel.sql('SELECT count(*) FROM t a, t b WHERE a.v + b.v = a.i * b.i').toRows());
  post.mockRestore();
  expect(error.message).toContain('worker thread ended');
  expect(await withWorkers('SELECT count(*) FROM t WHERE g = 1')).toEqual([[5715]]);
});

test('workers do not keep the process alive, even for a stream that was abandoned', () => {
  const program = `
    import { Database } from 'ogive';
    const workers = [];
    process.on('worker', (worker) => workers.push(worker));
    const db = new Database({ threads: 2 });
    await db.exec('CREATE TABLE t AS FROM range(4000000) r(i)');
    await db.sql('SELECT i + 1 FROM t').batches()[Symbol.asyncIterator]().next();
    console.log(String(await db.sql('SELECT sum(i) FROM t').toRows()));
    process.prependListener('exit', () => console.log(workers.filter(({ threadId }) => threadId > 0).length));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', program], { encoding: 'utf8' });
  // An idle worker ends by itself in time, so one that is still there shows that the process did not wait for it.
  expect(output.split('\n').slice(0, 2)).toEqual(['7999998000000', '1']);
});

describe('by default', async () => {
  const large = database({ threads: 2 });
  await large.exec(`
    CREATE TABLE t AS SELECT i, i % 1000 AS k, 'row ' || i AS text FROM range(600000) r(i);
    CREATE TABLE u AS SELECT i AS k, -i AS label FROM range(1000) r(i)`);

  test.each([
    ['SELECT k, sum(i) FROM t GROUP BY k', true],
    ['SELECT label, sum(i) FROM t JOIN u USING (k) GROUP BY label', true],
    ['SELECT upper(text) FROM t', true],
    ['SELECT i FROM t WHERE k = 5', true],
    ['SELECT i + 1 FROM t WHERE k > 5', false],
    ['SELECT i, label FROM t JOIN u USING (k)', false],
    ['SELECT sum(a.k + b.k) FROM t a JOIN t b USING (i)', false],
  ])('threads are used only where they pay: %s', async (query, usesThreads) => {
    const members = vi.spyOn(ThreadPool.prototype, 'members');
    await large.exec(`CREATE OR REPLACE TABLE answer AS ${query}`);
    const calls = members.mock.calls.length;
    members.mockRestore();
    expect(calls > 0).toBe(usesThreads);
  });
});
