import { expect, test } from 'vitest';
import { database, failure } from '../../helpers.js';

test.each([
  'SELECT gini(range) OVER (ORDER BY range) FROM range(300000)',
  'SELECT count(*) FROM range(300000) a(x) JOIN range(300000) b(x) ON a.x < b.x',
  'SELECT count(*) FROM range(200000) a(x) JOIN range(200000) b(x) NEAREST 100000 BY distance([a.x], [b.x])',
])('can be cancelled: %s', async (query) => {
  const signal = AbortSignal.timeout(100);
  expect((await failure(database().sql(query).toRows({ signal }))).code).toBe('cancelled');
});

test.each([
  'SELECT list(range) OVER (ORDER BY range) FROM range(20000)',
  "SELECT string_agg('text', ',') OVER (ORDER BY range) FROM range(20000)",
  'SELECT max(place) FROM (SELECT rank() OVER (ORDER BY -range) AS place FROM range(1000000))',
])('stops at the memory limit: %s', async (query) => {
  expect((await failure(database({ memoryLimit: '20MB' }).sql(query).toRows())).code).toBe('limit');
});

test('a model over a partition is held once, not for each row', async () => {
  const query = `SELECT sum(len(box.outliers)) FROM
    (SELECT boxplot(if(range % 10 = 0, range + 1, 0)) OVER () AS box FROM range(100000))`;
  expect(await database({ memoryLimit: '20MB' }).sql(query).toRows()).toEqual([[100_000 * 10_000]]);
});
