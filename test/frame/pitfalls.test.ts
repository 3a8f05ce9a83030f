// What users of other dataframe libraries and database clients have been caught by.
import { createRequire } from 'node:module';
import { Table } from 'apache-arrow';
import { expect, test } from 'vitest';
import { col, cols, fn } from '../../src/index.js';
import { database, failure } from '../helpers.js';
import { shop } from './shop.js';

const { db, sales, cities, rates, boxes } = await shop();

test('a count can be written as JSON', async () => {
  expect(JSON.stringify(await db.sql`SELECT count(*) AS n, sum(qty) AS qty FROM sales`.toArray())).toBe(
    '[{"n":6,"qty":16}]',
  );
});

// biome-ignore format: a table
test.each([
  'NULL', 'true', '1', '9007199254740993', '0.1', "'nan'::DOUBLE", '1.25::DECIMAL(9, 2)', "'ż'", "'\\x00'::BLOB", "DATE '1969-12-31'",
  "TIME '01:02:03.000004'", "TIMESTAMP '2020-01-01 01:02:03.004'", "TIMESTAMPTZ '2020-01-01 01:00+02'", "INTERVAL '1 month 2 days'",
  "'b'::ENUM('a', 'b')", '[1, NULL]', '[]::INT[]', "{a: [DATE '2020-01-01'], b: NULL}",
])('the result %s can be a parameter', async (text) => {
  const [[value]] = await db.sql(`SELECT ${text}`).toRows();
  expect(await db.sql(`SELECT $1, ${text} IS NOT DISTINCT FROM $1`, [value]).toRows()).toEqual([[value, true]]);
  expect(await db.sql(`SELECT ${text} AS x`).fillNulls({ x: value }).toRows()).toEqual([[value]]);
});

test('two columns with one name are both kept', async () => {
  const both = db.sql`SELECT a.id, b.id FROM sales a JOIN cities b USING (city) WHERE a.id = 1`;
  expect(await both.toArray()).toEqual([{ id: 1, id_1: 10 }]);
  expect(await both.select('id_1').toArray()).toEqual([{ id_1: 10 }]);
});

test('a column of NULLs and a leading empty list survive', async () => {
  const rows = [
    { none: null, list: [] },
    { none: null, list: [1.5] },
  ];
  expect(await db.from(rows).toArray()).toEqual(rows);
  expect(await db.sql(await db.from(rows).toSQL()).toArray()).toEqual(rows);
});

const none = sales.filter(col('id').lt(0));

// biome-ignore format: a table
test.each(Object.entries({
  select: none.select(cols.numeric().abs()), drop: none.drop('id'), rename: none.rename({ id: 'n' }),
  withColumns: none.withColumns({ z: col('qty').zscore() }), withRowIndex: none.withRowIndex(), unnest: boxes.head(0).unnest('size'),
  explode: boxes.head(0).explode('tags'), oneHot: none.oneHot('city'), filter: none.filter(col('qty').gt(col('qty').avg())),
  sort: none.sort('city'), head: none.head(), tail: none.tail(), slice: none.slice(1, -1), distinct: none.distinct(), sample: none.sample(3),
  split: none.split({ stratify: 'city' }).train, folds: none.folds(2)[1].test, dropNulls: none.dropNulls(), fillNulls: none.fillNulls(0),
  groupBy: none.groupBy('city').agg({ fit: fn.lstsq('qty', 'price') }), groupCount: none.groupBy('city').count(), groupHead: none.groupBy('city').head(),
  valueCounts: none.valueCounts('city'), crosstab: none.crosstab('city', 'item'), pivot: none.pivot({ on: 'item', using: fn.sum('qty') }),
  unpivot: none.unpivot({ on: ['id', 'qty'] }), resample: none.resample('day', '1 day').count(), join: none.join(cities, { on: 'city', how: 'left' }),
  joinAsof: none.joinAsof(rates, { on: 'day' }), joinNearest: sales.joinNearest(none, { on: 'price' }), concat: none.concat(none),
  union: none.union(none), intersect: sales.intersect(none), except: none.except(sales),
}))('%s takes zero rows', async (_, frame) => {
  expect(await frame.toArray()).toEqual([]);
  expect(await (await frame.collect()).schema()).toEqual(await frame.schema());
});

test('a frame without columns is valid SQL if it has no rows, and is refused if it has some', async () => {
  expect(await db.sql(await db.from([]).distinct().toSQL()).toRows()).toEqual([]);
  await expect(db.from([{}, {}]).toSQL()).rejects.toThrow('no columns');
});

test('an empty array is a frame without columns', async () => {
  const empty = db.from([]);
  for (const frame of [
    empty,
    empty.head(),
    empty.distinct(),
    empty.dropNulls(),
    empty.split().train,
    empty.withRowIndex(),
  ]) {
    expect(await frame.toArray()).toEqual([]);
  }
  expect(await empty.count()).toBe(0);
  expect(await empty.concat(cities).toArray()).toEqual(await cities.toArray());
  expect(await empty.describe().count()).toBe(0);
  expect(await db.sql(await empty.toSQL()).toArray()).toEqual([]);
});

test('agg and describe take zero rows', async () => {
  expect(await none.agg({ n: fn.count(), mean: fn.avg('qty') }).toArray()).toEqual([{ n: 0, mean: null }]);
  expect((await none.describe().toColumns()).qty).toEqual([0, null, null, null, null, null, null, null]);
});

test('group keys keep their types', async () => {
  const key = { n: 1, text: '1', flag: true, when: new Date(0), list: [1], missing: null };
  const other = { ...key, missing: 'null' };
  const groups = db.from([key, other, key]).groupBy(cols.all()).count().sort('count');
  expect(await groups.toArray()).toEqual([
    { ...other, count: 1 },
    { ...key, count: 2 },
  ]);
});

test('describe ignores NULLs', async () => {
  // From NumPy on the five values: std(ddof=1) and linear quantiles, which are the definitions that pandas uses.
  const expected = [5, 3.2, 2.3874672772626644, 1, 2, 2, 4, 7];
  const { statistic, qty, ...others } = await sales.describe().toColumns();
  expect(statistic).toEqual(['count', 'mean', 'std', 'min', '25%', '50%', '75%', 'max']);
  expect(qty).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  expect(Object.keys(others)).toEqual(['id', 'price']);
  expect(await sales.select('city').describe().toRows()).toEqual([
    ['count', '5'],
    ['unique', '2'],
    ['top', 'Oslo'],
  ]);
});

test('a table from another copy of apache-arrow is read', async () => {
  const other = createRequire(import.meta.url)('apache-arrow');
  const table = other
    .tableFromArrays({ n: [1, null, 3], s: ['a', 'b', null], big: BigInt64Array.of(1n, 2n, 3n) })
    .slice(1);
  expect(table.constructor).not.toBe(Table);
  expect(await db.from(table).toColumns()).toEqual({ n: [null, 3], s: ['b', null], big: [2, 3] });
});

test('a fraction is an exact share of the rows', async () => {
  const rows = database().sql`FROM range(1000)`;
  for (const seed of [1, 2, 3]) expect(await rows.sample({ fraction: 0.25, seed }).count()).toBe(250);
});

test('a RegExp, a star and the part of a date are taken as they look', async () => {
  const one = database().from([{ word: 'Banana', day: new Date('2024-02-29') }]);
  const picked = one.select(
    col('word').regexpMatches(/^b\w+$/i),
    col('word').regexpReplace(/a/g, 'o'),
    col('day').dateTrunc('month'),
    fn.count('*').over(),
  );
  expect(await picked.toRows()).toEqual([[true, 'Bonono', new Date('2024-02-01'), 1]]);
});

test('a parameter cannot choose the column to sort by', async () => {
  const error = await failure(database().sql`FROM range(3) ORDER BY ${'range'} DESC`.toRows());
  expect(error.message).toMatch(/cannot name a column/);
});
