import { expect, test } from 'vitest';
import { col, from, sql } from '../../src/index.js';
import { database, failure, rows, temporaryFolder, value } from '../helpers.js';

const repeated = (count: number, write: (index: number) => string) => Array.from({ length: count }, (_, i) => write(i));

test('an error points at the name that is wrong', async () => {
  const error = await failure('SELECT k,\n  v FROM (SELECT 1 AS k, 2 AS v) GROUP BY k');
  expect(error.position).toEqual({ line: 2, column: 3 });
});

test('expressions that copy their operands do not grow exponentially', async () => {
  const doublings = repeated(50, (index) => `x${index} + x${index} AS x${index + 1}`).join();
  expect(await value(`x50 FROM (SELECT range AS x0, ${doublings} FROM range(2) WHERE x50 > 0)`)).toBe(2 ** 50);
  expect(await value(`${'nullif('.repeat(50)}range${', 3)'.repeat(50)} FROM range(7, 8)`)).toBe(7);
});

test('a long chain of queries runs, and one too long is a limit error', async () => {
  const chain = (length: number) => {
    const steps = repeated(length, (index) => `c${index + 1} AS (SELECT n + 1 AS n FROM c${index})`);
    return `WITH c0 AS (SELECT 0 AS n), ${steps.join()} FROM c${length}`;
  };
  expect(await rows(chain(300))).toEqual([[300]]);
  expect((await failure(chain(5000))).code).toBe('limit');

  let frame = from([{ n: 0 }]);
  for (let step = 0; step < 600; step++) frame = frame.withColumns({ n: col('n').add(1) });
  expect((await failure(frame.toRows())).code).toBe('limit');
});

test('subqueries over different frames are not taken for one', async () => {
  const [first, second] = [from([{ x: 1 }]), from([{ x: 2 }])];
  const query = sql`SELECT (SELECT x FROM ${first}), (SELECT x FROM ${second}) FROM range(1) GROUP BY range`;
  expect(await query.toRows()).toEqual([[1, 2]]);
});

test('each file and each pivot keeps its own answer while binding waits for others', async () => {
  const folder = temporaryFolder({ 'a.csv': 'k,v\nx,1\ny,2\n', 'b.csv': 'w\n10\n' });
  const query = `SELECT *, (SELECT w FROM '${folder}/b.csv') AS w FROM (PIVOT '${folder}/a.csv' ON k USING sum(v))`;
  expect(await database().sql(query).toArray()).toEqual([{ x: 1, y: 2, w: 10 }]);
});

test('an array parameter is a set for IN, with or without parentheses', async () => {
  const query = 'SELECT range IN ($1), range IN $1 FROM range(2)';
  expect(await rows(query, [[1, 5]])).toEqual([
    [false, false],
    [true, true],
  ]);
});
