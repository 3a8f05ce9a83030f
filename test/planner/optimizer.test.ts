import { describe, expect, test } from 'vitest';
import { database } from '../helpers.js';

const db = database({ threads: 1 });
await db.exec(`
  CREATE TABLE sales AS SELECT i AS id, i % 2000 AS shop, i % 100 AS item, i * 0.5 AS amount,
    DATE '2020-01-01' + (i % 365)::INTEGER AS day FROM range(100000) r(i);
  CREATE TABLE shops AS SELECT i AS shop, i % 20 AS city, 'shop ' || i AS name FROM range(2000) r(i);
  CREATE TABLE cities AS SELECT i AS city, 'city ' || i AS label FROM range(20) r(i);
  CREATE TABLE few AS SELECT i AS shop FROM range(5) r(i)`);

/** The plan without its first line and the lines of its tree. */
async function plan(query) {
  const lines = (await db.sql(query).explain()).split('\n').slice(1);
  return lines.map((line) => line.replace(/^[ │├└─]+/, ''));
}

describe('expressions', () => {
  test('constants are folded, and a cast moves from the column to the constant', async () => {
    expect(await plan("SELECT id FROM sales WHERE DATE '2020-01-01' + INTERVAL 1 MONTH > day AND 1 < 2")).toEqual([
      "Filter day < DATE '2020-02-01'",
      'Scan sales (id, day) with filters on day',
    ]);
  });

  test('a constant that fails is left for the rows that reach it', async () => {
    const query = "SELECT max(CASE WHEN id < 0 THEN 'x'::INTEGER ELSE 1 END) FROM sales";
    expect(await db.sql(query).toRows()).toEqual([[1]]);
  });

  test('a condition that is never true reads nothing', async () => {
    expect((await plan('SELECT id FROM sales WHERE id = NULL')).join()).not.toContain('Scan');
  });

  test('what the branches of an OR share can be a join key', async () => {
    const lines = await plan(`SELECT id FROM sales, shops
      WHERE (sales.shop = shops.shop AND item = 1 AND city = 2) OR (sales.shop = shops.shop AND item = 3 AND city = 4)`);
    expect(lines[0]).toMatch(/^Join inner on sales.shop = shops.shop AND/);
    expect(lines).toContain('Filter sales.item = 1 OR sales.item = 3');
    expect(lines).toContain('Filter shops.city = 2 OR shops.city = 4');
  });
});

describe('filters', () => {
  test('pass projections and the keys of groups', async () => {
    const query =
      'SELECT * FROM (SELECT shop AS s, sum(amount) AS total FROM sales GROUP BY s) WHERE s = 3 AND total > 9';
    expect(await plan(query)).toEqual([
      'Filter #1 > 9',
      'Aggregate sum(amount) AS #1 by shop',
      'Filter shop = 3',
      'Scan sales (shop, amount) with filters on shop',
    ]);
  });

  test('cross a join by its keys', async () => {
    const lines = await plan('SELECT name FROM sales LEFT JOIN shops USING (shop) WHERE sales.shop < 7');
    expect(lines).toContain('Filter shops.shop < 7');
  });

  test('stop at a limit, a volatile function, and a window over other rows', async () => {
    for (const inner of [
      'id FROM sales LIMIT 5',
      'id, random() AS r FROM sales',
      'id, rank() OVER (ORDER BY amount) FROM sales',
    ]) {
      expect((await plan(`SELECT * FROM (SELECT ${inner}) WHERE id > 2`))[0]).toBe('Filter id > 2');
    }
  });

  test('keep a guard before the cast that it guards', async () => {
    const query = `SELECT n FROM (SELECT word::INTEGER AS n FROM (VALUES ('1'), ('x'), ('3')) t(word) WHERE word <> 'x') WHERE n > 1`;
    expect(await db.sql(query).toRows()).toEqual([[3]]);
  });

  test('do not double in size at each step of a long chain', async () => {
    let query = 'SELECT shop AS x FROM few';
    for (let step = 0; step < 50; step++) query = `SELECT x + x AS x FROM (${query})`;
    expect(await db.sql(`SELECT count(*) FROM (${query}) WHERE x > 0`).toRows()).toEqual([[4]]);
  });
});

describe('joins', () => {
  test('the selective joins come first, and the large table is streamed', async () => {
    const lines = await plan(`SELECT sum(amount) FROM cities, sales, shops
      WHERE sales.shop = shops.shop AND shops.city = cities.city AND label = 'city 3'`);
    expect(lines.slice(1, 4)).toEqual([
      'Join inner on sales.shop = shops.shop',
      'Scan sales (shop, amount)',
      'Join inner on shops.city = cities.city',
    ]);
  });

  test('a chain of 64 tables, written out of order, needs no cross product', async () => {
    const order = Array.from({ length: 64 }, (_, index) => (index * 27) % 64);
    const tables = order.map((number) => `few t${number}`).join(', ');
    const links = order.filter((number) => number > 0).map((number) => `t${number}.shop = t${number - 1}.shop + 0`);
    const query = `SELECT count(*) FROM ${tables} WHERE ${links.join(' AND ')}`;
    expect((await plan(query)).join()).not.toContain('cross');
    expect(await db.sql(query).toRows()).toEqual([[5]]);
  });

  test('EXISTS and NOT EXISTS become semi and anti joins', async () => {
    const subquery = 'EXISTS (SELECT 1 FROM shops WHERE shops.shop = sales.shop)';
    expect((await plan(`SELECT id FROM sales WHERE ${subquery}`))[0]).toMatch(/^Join semi/);
    expect((await plan(`SELECT id FROM sales WHERE NOT ${subquery}`))[0]).toMatch(/^Join anti/);
  });

  test('a left join that a filter makes inner still keeps its order', async () => {
    const query = 'SELECT few.shop FROM few LEFT JOIN sales USING (shop) WHERE id < 4000';
    expect((await plan(query))[0]).toMatch(/^Join inner/);
    expect((await db.sql(query).toRows()).flat()).toEqual([0, 0, 1, 1, 2, 2, 3, 3, 4, 4]);
  });
});

describe('limits and columns', () => {
  test('a sort under a limit is a top-N', async () => {
    expect(await plan('SELECT id FROM sales ORDER BY amount DESC LIMIT 3 OFFSET 1')).toEqual([
      'Top 3 offset 1 by amount DESC',
      'Scan sales (id, amount)',
    ]);
  });

  test('a scan is told of a limit only when no filter lies between', async () => {
    expect((await plan('SELECT id + 1 FROM sales LIMIT 3')).at(-1)).toBe('Scan sales (id) limit 3');
    expect((await plan('SELECT id FROM sales WHERE amount > 5 LIMIT 3')).at(-1)).not.toContain('limit');
  });

  test('a window under a filter on its rank keeps only the first rows', async () => {
    const lines = await plan('SELECT id FROM sales QUALIFY row_number() OVER (PARTITION BY shop ORDER BY amount) < 3');
    expect(lines[1]).toMatch(/keep 2$/);
  });

  test('what nothing reads is not computed', async () => {
    const query = 'SELECT id FROM (SELECT *, amount * 2 AS twice, rank() OVER (ORDER BY day) AS place FROM sales)';
    expect(await plan(query)).toEqual(['Scan sales (id)']);
  });
});

test('EXPLAIN ANALYZE gives the rows and time of each operator', async () => {
  const lines = (await db.sql('EXPLAIN ANALYZE SELECT count(*) FROM sales WHERE item = 1').toRows()).flat();
  const figures = lines.slice(1).map((line) => String(line).match(/\[([\d,]+) rows?, [\d.]+ ms]$/)?.[1]);
  expect(figures).toEqual(['1', '1,000', '100,000']);
});
