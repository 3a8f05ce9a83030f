// The roads that only large inputs take.
import { expect, onTestFinished, test, vi } from 'vitest';
import { RecordLayout } from '../../../exec/columns/records.js';
import { KeyTable } from '../../../exec/hash/key-table.js';
import { database, rows } from '../../helpers.js';

function spyOn(prototype, method: string) {
  const spy = vi.spyOn(prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('a full join with a wide and long right side gives each row its own values', async () => {
  const pays = spyOn(RecordLayout.prototype, 'pays');
  const db = database({ threads: 1 });
  await db.exec(`
    CREATE TABLE a AS SELECT (i * 7919) % 300007 AS k FROM range(300007) r(i);
    CREATE TABLE b AS SELECT i AS k, i / 4 AS quarter, nullif(i % 5, 0) AS fifth, 'row ' || i AS name, [i] AS list
      FROM range(10, 300010) r(i)`);
  const [totals] = await db
    .sql(`
      SELECT count(*), count(a.k), count(b.k), count(name), count(*) FILTER (
        quarter = b.k / 4 AND fifth IS NOT DISTINCT FROM nullif(b.k % 5, 0) AND name = 'row ' || b.k AND list = [b.k]
      ) FROM a FULL JOIN b ON a.k = b.k`)
    .toRows();
  expect(pays).toHaveReturnedWith(true);
  expect(totals).toEqual([300_010, 300_007, 300_000, 300_000, 300_000]);
});

test.each([
  ['NULL', '(1), (2), (3)', [[null, null]]],
  ['9007199254740993', '(9007199254740990), (9007199254740991)', [[9007199254740993n, null]]],
  ['-3', '(-1), (-3), (-2)', [[-3, -3]]],
  ['4294967297', '(0), (1), (2)', [[4294967297, null]]],
  [
    '2',
    '(1), (2), (2), (4)',
    [
      [2, 2],
      [2, 2],
    ],
  ],
])('the key %s is looked up among %s', async (key, keys, expected) => {
  const text = `FROM (VALUES (${key}::BIGINT)) a(k) LEFT JOIN (SELECT k::BIGINT AS k FROM (VALUES ${keys}) v(k)) b ON a.k = b.k`;
  expect(await rows(text)).toEqual(expected);
});

const CALLS = `count(*), sum(v), avg(v / 2), min(v), max(v::VARCHAR), first(v), arg_max(v, v), list(v), median(v), stddev(v),
  bit_or(v), max(v, 2), string_agg(v), regr_slope(v, v), count(DISTINCT v)`;

test.each([
  ['k', CALLS],
  ['k * 1000003', 'sum(v)'],
  ["'key ' || k", 'sum(v)'],
  ['k * 1000003, k % 3', 'sum(v)'],
])('groups by %s are the same when far fewer come than the first rows foretold', async (keys, calls) => {
  const expectation = spyOn(KeyTable.prototype, 'expect');
  const db = database({ threads: 1 });
  // The two tables have the same groups, with their rows in the same order. In the second, the repeats come first.
  await db.exec(`
      CREATE TABLE a AS SELECT CASE WHEN i < 90000 THEN i ELSE i % 100 END AS k, i AS v FROM range(130000) r(i);
      CREATE TABLE b AS FROM a ORDER BY k, v`);
  const digestOf = (table: string) =>
    db
      .sql(`SELECT count(*), sum(hash(COLUMNS(*)))::VARCHAR FROM (SELECT ${keys}, ${calls} FROM ${table} GROUP BY ALL)`)
      .toRows();
  const expected = await digestOf('b');
  expect(expectation).not.toHaveBeenCalled();
  expect(await digestOf('a')).toEqual(expected);
  expect(expectation).toHaveBeenCalled();
  expect(expected[0][0]).toBe(90_000);
});
