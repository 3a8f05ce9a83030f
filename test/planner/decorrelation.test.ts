// SQLite runs a correlated subquery again for each row, which is its definition. Ours must give the same as a join.
import fc from 'fast-check';
import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { database } from '../helpers.js';

const SETUP = `
  CREATE TABLE t (a INTEGER, b INTEGER);
  INSERT INTO t VALUES (1, 1), (1, 2), (2, NULL), (NULL, 3), (3, 0), (1, 2), (NULL, NULL);
  CREATE TABLE u (a INTEGER, b INTEGER);
  INSERT INTO u VALUES (1, 2), (2, 2), (2, 3), (NULL, 1), (4, NULL)`;

/** Writes a query as a list of numbers directs. When they run out it takes each first choice, which is the simplest. */
function randomQuery(numbers: readonly number[]) {
  let used = 0;
  let aliases = 0;
  const pick = <Item>(...items: Item[]) => items[(numbers[used++] ?? 0) % items.length];
  const choose = (...writers: (() => string)[]) => pick(...writers)();
  const column = (tables: string[]) => `${pick(...tables)}.${pick('a', 'b')}`;
  const compared = (own: string[], all: string[]) =>
    `${column(own)} ${pick('=', '=', '<', '<>', 'IS NOT DISTINCT FROM')} ${column(all)}`;

  function condition(own: string[], outer: string[], depth: number): string {
    const all = [...outer, ...own];
    if (depth === 0) return compared(own, all);
    return choose(
      () => compared(own, all),
      () => `(${compared(own, all)} ${pick('AND', 'OR')} ${condition(all, [], depth)})`,
      () => `${pick('', 'NOT')} EXISTS (${rows(all, depth - 1)})`,
      () => `${column(all)} ${pick('', 'NOT')} IN (SELECT a FROM (${rows(all, depth - 1)}))`,
      () => `${column(all)} <= ${scalar(all, depth - 1)}`,
    );
  }

  function scalar(outer: string[], depth: number): string {
    const name = `s${aliases++}`;
    const from = `FROM ${pick('t', 'u')} ${name} WHERE ${condition([name], outer, depth)}`;
    return choose(
      () => `(SELECT count(*) ${from})`,
      () => `(SELECT coalesce(max(${name}.b), ${column(outer)}) ${from})`,
      () => `(SELECT sum(${name}.a + ${column(outer)}) ${from})`,
      () => `(SELECT coalesce(${name}.b, ${column(outer)}) ${from} ORDER BY ${name}.b NULLS FIRST LIMIT 1)`,
      () => `(SELECT count(*) * 100 + count(a) + coalesce(sum(b), 0) * 10 FROM (${rows(outer, depth)}))`,
    );
  }

  /** A query with the columns a and b. */
  function rows(outer: string[], depth: number): string {
    const [x, y] = [`s${aliases++}`, `s${aliases++}`];
    const source = () => (depth > 0 && pick(false, true) ? `(${rows(outer, depth - 1)})` : pick('t', 'u'));
    const from = `FROM ${source()} ${x} WHERE ${condition([x], outer, depth)}`;
    const plain = `SELECT ${x}.a AS a, ${x}.b AS b ${from}`;
    const join = () => `${pick('', 'LEFT', 'RIGHT', 'FULL')} JOIN ${source()} ${y} ON ${compared([y], [x, ...outer])}`;
    return choose(
      () => plain,
      () => `SELECT DISTINCT ${x}.a AS a, ${column([x, ...outer])} AS b ${from}`,
      () => `SELECT ${x}.a AS a, count(*) AS b ${from} GROUP BY ${x}.a`,
      () => `SELECT count(*) AS a, min(${x}.b) AS b ${from} ${pick('', 'HAVING count(*) < 2')}`,
      () => `SELECT ${x}.a AS a, count(*) OVER (PARTITION BY ${x}.b) AS b ${from}`,
      () => `SELECT * FROM (${plain} ORDER BY 1 NULLS LAST, 2 NULLS LAST LIMIT 2 OFFSET ${pick(0, 1)})`,
      () => `SELECT * FROM (${plain} ${pick('UNION', 'UNION ALL', 'EXCEPT', 'INTERSECT')} SELECT ${column(outer)}, 2)`,
      () => `SELECT ${x}.a AS a, ${y}.b AS b FROM ${source()} ${x} ${join()}`,
      () => `SELECT * FROM (WITH ${y} AS (${plain}) SELECT p.a AS a, q.b AS b FROM ${y} p, ${y} q WHERE p.b = q.a)`,
    );
  }

  return `SELECT a, b, ${scalar(['t'], 2)} FROM t WHERE ${pick(true, false) || condition(['t'], [], 2)}`;
}

test('correlated subqueries give what running them for each row gives', async () => {
  const oracle = new (await initSqlJs()).Database();
  oracle.run(SETUP);
  const databases = [database({ threads: 1 }), database({ threads: 1, tuning: { optimize: false } })];
  for (const db of databases) await db.exec(SETUP);
  const sorted = (rows: readonly unknown[]) => rows.map((row) => JSON.stringify(row)).sort();
  const queries = fc.array(fc.noBias(fc.nat(2519)), { maxLength: 80, size: 'max' }).map(randomQuery);
  await fc.assert(
    fc.asyncProperty(queries, async (sql) => {
      const expected = sorted(oracle.exec(sql)[0]?.values ?? []);
      for (const db of databases) expect(sorted(await db.sql(sql).toRows())).toEqual(expected);
    }),
    { numRuns: 100, seed: 1 },
  );
  oracle.close();
});
