import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { col, cols, expr, fn, lit, when } from '../../src/index.js';
import { database, failure, temporaryFolder } from '../helpers.js';
import { shop, unordered } from './shop.js';

const { db, sales, cities, rates, boxes } = await shop();
const values = async (frame) => (await frame.toRows({ temporal: 'string' })).flat();
const names = async (frame) => (await frame.schema()).map(({ name }) => name);

describe('random parts', () => {
  const data = db.sql`SELECT i, i % 10 = 0 AS rare FROM range(1000) t(i)`;

  test('a split has exact sizes, keeps the order, and repeats without a seed', async () => {
    const [train, test] = data.select('i').split({ test: 0.25 });
    const [first, second] = [await values(train), await values(test)];
    expect(second).toHaveLength(250);
    expect([...first, ...second].sort((a, b) => a - b)).toEqual(await values(data.select('i')));
    expect(second).toEqual(second.toSorted((a, b) => a - b));
    expect(await values(test)).toEqual(second);
    expect(await values(data.select('i').split(0.75).test)).not.toEqual(second);
  });

  test('every row is as likely as any other to be tested', async () => {
    const counts = Array(10).fill(0);
    for (let seed = 0; seed < 20; seed++) {
      for (const i of await values(data.split({ seed }).test.select('i'))) counts[Math.floor(i / 100)]++;
    }
    // Each count is 400 on average, with a standard deviation of 17.
    for (const count of counts) expect(Math.abs(count - 400)).toBeLessThan(70);
  });

  test('strata keep their shares', async () => {
    const { test } = data.split({ test: 0.3, stratify: 'rare' });
    expect(await values(test.valueCounts('rare'))).toEqual([false, 270, true, 30]);
  });

  test('the parts of a grouped frame do not depend on the order of its groups', async () => {
    const testKeys = async (order) =>
      unordered(await values(data.sort(order).groupBy('i').count().split({ seed: 1 }).test.select('i')));
    expect(await testKeys(col('i').desc())).toEqual(await testKeys('i'));
    db.register('grouped', data.sort(col('i').desc()).groupBy('i').count());
    expect(unordered(await values(db.table('grouped').split({ seed: 1 }).test.select('i')))).toEqual(
      await testKeys('i'),
    );
  });

  test('each row is tested in one fold, and trained on in the others', async () => {
    const folds = data.select('i').folds(3);
    const tests = await Promise.all(folds.map(({ test }) => values(test)));
    expect(tests.map(({ length }) => length)).toEqual([334, 333, 333]);
    expect(new Set(tests.flat()).size).toBe(1000);
    expect(unordered(await values(folds[0].train))).toEqual(unordered([...tests[1], ...tests[2]]));
  });

  test('a sample is of the filtered rows, and repeats', async () => {
    const sample = data.filter('rare').sample(5);
    expect(await values(sample.select('rare'))).toEqual(Array(5).fill(true));
    expect(await values(sample)).toEqual(await values(sample));
  });

  test("the database's seed fixes them", async () => {
    const draw = () => values(database({ seed: 3 }).sql`FROM range(100)`.split().test.sample(5));
    expect(await draw()).toEqual(await draw());
  });
});

describe('resample', () => {
  test('a nested call keeps within its bucket', async () => {
    const readings = db.sql`
      FROM (VALUES (DATE '2024-01-01', 1), (DATE '2024-01-01', 4), (DATE '2024-01-03', 10), (DATE '2024-01-03', 15)) t(day, x)`;
    const steps = readings.resample('day', '1 day').agg({ step: col('x').diff().avg() });
    expect((await steps.toColumns()).step).toEqual([3, null, 5]);
  });

  test('gives an empty bucket what its aggregates give for no rows', async () => {
    const daily = sales.resample('day', '1 day').agg({ n: fn.count().add(100), qty: fn.sum('qty') });
    expect(await daily.toRows({ temporal: 'string' })).toEqual([
      ['2024-01-01', 102, 3],
      ['2024-01-02', 101, null],
      ['2024-01-03', 100, null],
      ['2024-01-04', 100, null],
      ['2024-01-05', 102, 11],
    ]);
  });

  test('gives each group its own buckets', async () => {
    const counts = sales.resample('day', '1 day', { by: 'city' }).count();
    expect(await values(counts.select('city', 'count'))).toEqual([
      'Oslo',
      2,
      'Rome',
      1,
      'Rome',
      0,
      'Rome',
      0,
      'Rome',
      1,
      null,
      1,
    ]);
  });

  test('follows the calendar', async () => {
    const times = db.from({ t: [new Date('2024-01-31T10:00Z'), new Date('2024-04-01T00:00Z')] });
    const months = times.resample('t', '1 month').count();
    expect(await values(months.select(col('t').month(), 'count'))).toEqual([1, 1, 2, 0, 3, 0, 4, 1]);
  });
});

describe('joins', () => {
  test('a repeated name gets _1, or the suffix', async () => {
    expect((await names(sales.join(cities, { on: 'city' }))).slice(-2)).toEqual(['id_1', 'country']);
    expect(await values(sales.join(cities, { on: 'city' }).distinct('id_1').select('id_1'))).toEqual([10]);
    const joined = sales.join(cities, { on: 'city', suffix: '_city' }).sort('id').head(1);
    expect(await joined.select('id', 'city', 'id_city').toRows()).toEqual([[1, 'Oslo', 10]]);
  });

  test('keys may have different names, or be left out', async () => {
    const towns = cities.select({ town: 'city' }, 'country');
    expect(await sales.join(towns, { leftOn: 'city', rightOn: 'town' }).count()).toBe(3);
    expect(await sales.join(cities.drop('id')).count()).toBe(3);
    expect(await sales.join(cities, { how: 'cross' }).count()).toBe(12);
    expect(await sales.join(sales, { on: expr`l.id = r.id + 1` }).count()).toBe(5);
  });

  test('joinAsof looks either way', async () => {
    const rate = (options) => values(sales.joinAsof(rates, { on: 'day', by: 'city', ...options }).select('rate'));
    expect(await rate({})).toEqual([1.1, 1.1, 1.2, 1.3, null, null]);
    expect(await rate({ strict: true, how: 'inner' })).toEqual([1.1, 1.1, 1.3]);
    expect(await rate({ direction: 'forward', strict: true })).toEqual([null, null, 1.3, null, null, null]);
  });

  test('joinNearest gives the distance', async () => {
    const points = db.from({ x: [0, 3], y: [0, 4] });
    const nearest = points.head(1).joinNearest(points, { on: ['x', 'y'], k: 2, distance: 'd', suffix: '2' });
    expect(await nearest.sort('d').tail(1).toArray()).toEqual([{ x: 0, y: 0, x2: 3, y2: 4, d: 5 }]);
  });

  test("another database's frame reads its own tables", async () => {
    const other = database();
    await other.exec("CREATE TABLE cities AS SELECT 'Rome' AS city");
    expect(await values(sales.join(other.table('cities'), { how: 'semi' }).select('id'))).toEqual([3, 4]);
  });
});

describe('expressions', () => {
  test('a string is a column or a value, by its place', () => {
    expect(String(fn.corr('a', 'b'))).toBe('corr(a, b)');
    expect(String(fn.replace('a', 'b', 'c'))).toBe("replace(a, 'b', 'c')");
    expect(String(fn.upper(lit('a')))).toBe("upper('a')");
    expect(String(col('a').kstest('norm', 0, 1, { alpha: 0.1 }))).toBe("kstest(a, 'norm', 0, 1, alpha := 0.1)");
    expect(String(fn.ttest('a', { by: 'g' }))).toBe('ttest(a, "by" := g)');
    expect(String(fn.kmeans(['a', 'b'], 3, { maxIter: 5 }))).toBe('kmeans([a, b], 3, max_iter := 5)');
    expect(String(fn.predict('m', 'a'))).toBe('predict(m, a)');
    expect(inspect(col('a.b').eq("it's"))).toBe(`Expr("a.b" = 'it''s')`);
  });

  test('over reaches every aggregate that has no window of its own', () => {
    const centred = col('x').sub(col('x').avg()).div(col('x').stddev().over()).over({ partitionBy: 'g' });
    expect(String(centred)).toBe('(x - avg(x) OVER (PARTITION BY g)) / stddev(x) OVER ()');
  });

  test('rolling goes before or after its aggregate, and can wait for a full window', async () => {
    expect(String(col('x').rolling(4, { center: true }).avg())).toBe(
      String(col('x').avg().rolling(4, { center: true })),
    );
    expect(await values(sales.select(col('qty').rolling(2, { minRows: 2 }).sum()))).toEqual([
      null,
      3,
      null,
      null,
      11,
      9,
    ]);
  });

  test('a callback is a lambda, and may hold another', async () => {
    const pairs = col('tags').listTransform((a) => col('tags').listTransform((b) => a.concat(b)));
    expect(await values(boxes.head(1).select(pairs.flatten()))).toEqual([['aa', 'ab', 'ba', 'bb']]);
  });

  test('a fragment holds values, sets, expressions and frames', async () => {
    const condition = expr`city IN ${cities.select('city')} AND item IN ${['tea', "'); --"]} AND ${col('qty').add(1)} * 2 = ${6}`;
    expect(await values(sales.filter(condition).select('id'))).toEqual([1, 6]);
  });

  test("a program's own aggregate takes a window", async () => {
    db.createAggregate('spread', { args: ['DOUBLE'], returns: 'DOUBLE' }, (all) => Math.max(...all) - Math.min(...all));
    expect(await values(sales.select(expr`spread(id)`.over({ partitionBy: 'item' })))).toEqual([5, 0, 5, 0, 5, 5]);
    expect(await values(sales.withColumns({ all: expr`spread(id)` }).distinct('all').select('all'))).toEqual([5]);
  });
});

describe('calls within calls', () => {
  test('keep within a group', async () => {
    const spread = col('id').sub(col('id').avg()).abs().max();
    const groups = sales
      .groupBy('item')
      .agg({ step: col('id').diff().avg(), spread })
      .sort('item');
    expect(await groups.toRows()).toEqual([
      ['jam', null, 0],
      ['rye', null, 0],
      ['tea', 5 / 3, 2.75],
    ]);
  });

  test("take the outer call's partition and order, and leave no column behind", async () => {
    const window = { partitionBy: 'item', orderBy: col('id').desc() };
    const teas = sales
      .select('id', 'item')
      .withColumns({ inner1: col('id').diff().diff().lag().over(window) })
      .filter(col('item').eq('tea'));
    expect(await teas.drop('item').toColumns()).toEqual({ id: [1, 3, 5, 6], inner1: [-1, null, null, null] });
    const jumps = sales.select('price').filter(col('price').diff().eq(col('price').diff().min()));
    expect(await jumps.toArray()).toEqual([{ price: 3 }]);
  });

  test('leave a window over aggregates alone', async () => {
    const shares = sales.groupBy('item').agg({ share: fn.count().div(fn.count().sum().over()) });
    expect(await values(shares.sort('item').select('share'))).toEqual([1 / 6, 1 / 6, 4 / 6]);
  });
});

test('a WITH does not reach into a frame', async () => {
  const query = db.sql`WITH sales AS (SELECT 1) FROM ${sales}`;
  expect(await query.count()).toBe(6);
  expect((await failure(query.toSQL())).message).toContain('WITH sales would hide');
});

test('a frame follows changes to its table', async () => {
  const own = database();
  const frame = own.table('t').withColumns({ b: 1 });
  await own.exec('CREATE TABLE t AS SELECT 5 AS a');
  expect(await frame.toArray()).toEqual([{ a: 5, b: 1 }]);
  const held = await frame.collect();
  await own.exec('CREATE OR REPLACE TABLE t AS SELECT 6 AS b, 7 AS c');
  expect(await frame.toArray()).toEqual([{ b: 1, c: 7 }]);
  expect(await held.drop('b').toArray()).toEqual([{ a: 5 }]);
});

test('a selector goes by the types of all the rows of a file', async () => {
  const folder = temporaryFolder({ 'late.csv': `a,b\n${'1,2\n'.repeat(300_000)}3,x\n` });
  expect(await names(db.read(join(folder, 'late.csv')).select(cols.numeric()))).toEqual(['a']);
});

test('oneHot orders its columns by value, and takes the labels of an ENUM', async () => {
  const data = db
    .from({ n: [10, 9, null], e: ['b', 'b', 'b'] })
    .withColumns({ e: col('e').cast("ENUM('c', 'b', 'a')") });
  expect(await data.oneHot(['n', 'e']).toColumns()).toEqual({
    n_9: [0, 1, 0],
    n_10: [1, 0, 0],
    e_c: [0, 0, 0],
    e_b: [1, 1, 1],
    e_a: [0, 0, 0],
  });
  expect(await names(data.oneHot('n', { values: [1, 9], dropFirst: true }))).toEqual(['n_9', 'e']);
});

test('toSQL writes out data of every type', async () => {
  const held = await db.sql`
    SELECT 9007199254740993 AS big, 0.1::DECIMAL(30, 20) AS exact, 'nan'::DOUBLE AS nan, '\\x00\\xff'::BLOB AS "select",
      TIMESTAMP '2020-01-01 00:00:00.000001' AS t, INTERVAL 14 MONTHS AS i, ['a, b', 'NULL', NULL, ''' ', ''] AS texts,
      {'order': [{b: '}'}]} AS nested, 'x'::ENUM('y', 'x') AS e, []::INT[] AS none`.collect();
  const exactly = { decimal: 'string', temporal: 'string' } as const;
  const again = database().sql(await held.toSQL());
  expect(await again.toArray(exactly)).toEqual(await held.toArray(exactly));
  expect(await again.schema()).toEqual(await held.schema());
});

// biome-ignore format: a table
test.each([
  ['a misspelt column', () => sales.filter(col('prise').gt(1)), 'bind', /Did you mean "price"/],
  ['a misspelt column to rename', () => sales.rename({ prise: 'p' }), 'bind', /Did you mean "price"/],
  ['a misspelt option', () => sales.join(cities, { on: 'city', hwo: 'left' }), 'bind', /Did you mean "how"/],
  ['a column that was dropped', () => sales.select('id').sort('price'), 'bind', /price/],
  ['a column that is made later', () => sales.filter(col('twice').gt(1)).select({ twice: expr`id * 2` }), 'bind', /twice/],
  ['a name that is taken', () => sales.rename({ qty: 'PRICE' }), 'bind', /two columns named/],
  ['a JavaScript comparison', () => sales.filter((c) => c.qty === 1), 'type', /c\.age\.eq\(18\)/],
  ['JavaScript arithmetic', () => sales.withColumns((c) => ({ more: c.qty + 1 })), 'type', /add/],
  ['an expression without a name', () => sales.withColumns(col('qty').add(1)), 'bind', /needs a name for qty \+ 1/],
  ['one name for several columns', () => sales.agg({ mean: cols.numeric().avg() }), 'bind', /\{\}_mean/],
  ['a column outside an aggregate', () => sales.agg({ qty: col('qty') }), 'bind', /qty/],
  ['rolling without an aggregate', () => sales.select(col('qty').rolling(3)), 'bind', /rolling needs an aggregate/],
  ['over without an aggregate', () => sales.select(col('qty').over()), 'bind', /over needs an aggregate/],
  ['when without then', () => sales.select({ a: when(col('qty').gt(1)) }), 'type', /When/],
  ['a negative count', () => sales.head(-1), 'type', /whole number from 0, not -1/],
  ['a percentage for a share', () => sales.split({ test: 20 }), 'type', /from 0 to 1/],
  ['rows for a frame', () => sales.join([{ id: 1 }]), 'type', /takes a frame/],
  ['unnest of a list', () => boxes.unnest('tags'), 'type', /Use explode/],
  ['a suffix that is not text', () => sales.joinAsof(sales, { on: 'day', suffix: 5 as never }), 'type', /suffix takes/],
  ['resample of numbers', () => sales.resample('qty', '1 day').count(), 'type', /"qty" is INTEGER/],
  ['a joined frame that lacks its column', () => sales.join(cities.filter(col('qty').gt(1)), { how: 'cross' }), 'bind', /qty/],
  ['an inner frame that lacks its column', () => sales.filter(col('qty').isIn(cities.select('qty'))), 'bind', /qty/],
])('%s is refused', async (_, build, code, message) => {
  const error = await failure(() => build().toRows());
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
});

test.each(['collect', 'toSQL'] as const)('%s refuses a misspelt option', async (method) => {
  const error = await failure(sales[method]({ singal: 1 } as never));
  expect(error.message).toContain(`${method} has no option "singal"`);
});
