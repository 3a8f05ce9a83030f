// A chain and the SQL that one would write for it have one plan, and so the same rows.
import { expect, test } from 'vitest';
import { col, cols, expr, fn, lit, when } from '../../src/index.js';
import { shop } from './shop.js';

const { db, sales, cities, rates, boxes } = await shop();

const ranked = (order) => `
  FROM (SELECT *, row_number() OVER (ORDER BY ${order}) AS rank
        FROM (SELECT *, random_at(row_number() OVER (), 7) AS draw FROM sales))`;

// biome-ignore format: a table
const PAIRS = {
  select: [sales.select('id', { total: col('qty').mul(col('price')) }), 'SELECT id, qty * price AS total FROM sales'],
  'select by callback': [sales.select((c) => [c.city.upper().as('shout'), c.qty.add(1)]), 'SELECT upper(city) AS shout, qty + 1 FROM sales'],
  'select by type': [sales.select(cols.numeric()), 'SELECT id, qty, price FROM sales'],
  'select by pattern': [sales.select(cols.matching(/^i/)), "SELECT COLUMNS('^i') FROM sales"],
  'select all except': [sales.select(cols.except('day', 'id')), 'SELECT * EXCLUDE (day, id) FROM sales'],
  drop: [sales.drop('qty', 'day'), 'SELECT id, city, item, price FROM sales'],
  rename: [sales.rename({ qty: 'n' }), 'SELECT id, city, item, qty AS n, price, day FROM sales'],
  withColumns: [sales.withColumns({ total: expr`qty * price` }), 'SELECT *, qty * price AS total FROM sales'],
  'withColumns in place': [sales.withColumns({ qty: col('qty').neg() }), 'SELECT * REPLACE (-qty AS qty) FROM sales'],
  'withColumns twice': [sales.withColumns({ a: expr`qty + 1` }).withColumns({ b: expr`id * 2` }), 'SELECT *, qty + 1 AS a, id * 2 AS b FROM sales'],
  'withColumns by selector': [sales.withColumns(cols.ofType('VARCHAR').upper()), 'SELECT * REPLACE (upper(city) AS city, upper(item) AS item) FROM sales'],
  'an aggregate beside its rows': [sales.withColumns({ share: col('qty').div(col('qty').sum()) }), 'SELECT *, qty / sum(qty) OVER () AS share FROM sales'],
  withRowIndex: [sales.withRowIndex(), 'SELECT row_number() OVER () - 1 AS index, * FROM sales'],
  unnest: [boxes.unnest('size'), 'SELECT id, tags, unnest(size) FROM boxes'],
  explode: [boxes.explode('tags'), 'SELECT id, unnest(tags) AS tags, size FROM boxes'],
  oneHot: [cities.oneHot('country'), "SELECT city, id, (country IS NOT DISTINCT FROM 'NO')::INT AS country_NO, (country IS NOT DISTINCT FROM 'PE')::INT AS country_PE FROM cities"],
  filter: [sales.filter(col('qty').gte(2).and(col('city').eq('Oslo'))), "FROM sales WHERE qty >= 2 AND city = 'Oslo'"],
  'filter twice': [sales.filter(col('price').between(3, 4)).filter(col('item').isIn(['tea', 'jam'])), "FROM sales WHERE price BETWEEN 3 AND 4 AND item IN ('tea', 'jam')"],
  'filter after a projection': [sales.select('id', 'qty').filter(col('qty').isNull().or(col('id').lt(2)).not()), 'SELECT id, qty FROM sales WHERE NOT (qty IS NULL OR id < 2)'],
  'filter by a window': [sales.filter(col('price').gt(col('price').avg().over({ partitionBy: 'city' }))), 'FROM sales QUALIFY price > avg(price) OVER (PARTITION BY city)'],
  'filter by a frame': [sales.filter(col('city').isIn(cities.select('city'))), 'FROM sales WHERE city IN (SELECT city FROM cities)'],
  sort: [sales.sort('city', col('price').desc({ nulls: 'first' })), 'FROM sales ORDER BY city, price DESC NULLS FIRST'],
  head: [sales.sort('price').head(2), 'FROM sales ORDER BY price LIMIT 2'],
  tail: [sales.tail(2), 'FROM sales QUALIFY row_number() OVER () > count(*) OVER () - 2'],
  slice: [sales.slice(1, 4), 'FROM sales LIMIT 3 OFFSET 1'],
  distinct: [sales.select('city', 'item').distinct(), 'SELECT DISTINCT city, item FROM sales'],
  'distinct by keys': [sales.distinct('city'), 'SELECT DISTINCT ON (city) * FROM sales'],
  sample: [sales.sample(3, { seed: 7 }), 'FROM sales USING SAMPLE 3 ROWS REPEATABLE (7)'],
  split: [sales.split({ test: 0.5, seed: 7 }).test, `SELECT * EXCLUDE (draw, rank) ${ranked('draw')} WHERE round(rank * 0.5) > round((rank - 1) * 0.5)`],
  folds: [sales.folds(3, { seed: 7, stratify: 'item' })[0].test, `SELECT * EXCLUDE (draw, rank) ${ranked('item, draw')} WHERE rank % 3 = 1`],
  dropNulls: [sales.dropNulls('qty', 'city'), 'FROM sales WHERE qty IS NOT NULL AND city IS NOT NULL'],
  fillNulls: [sales.fillNulls({ city: '?', qty: 0 }), "SELECT * REPLACE (coalesce(city, '?') AS city, coalesce(qty, 0) AS qty) FROM sales"],
  groupBy: [sales.groupBy('city').agg({ n: fn.count(), p: col('price').quantile(0.9) }), 'SELECT city, count(*) AS n, quantile(price, 0.9) AS p FROM sales GROUP BY city'],
  'groupBy an expression': [sales.groupBy({ odd: col('id').mod(2) }).count(), 'SELECT id % 2 AS odd, count(*) AS count FROM sales GROUP BY ALL'],
  'groupBy with HAVING': [sales.groupBy('item').count('n').filter(col('n').gt(1)).sort(col('n').desc()), 'SELECT item, count(*) AS n FROM sales GROUP BY item HAVING n > 1 ORDER BY n DESC'],
  'groupBy with a selector': [sales.groupBy('id').agg(cols.numeric().max().as('top_{}')), 'SELECT id, max(qty) AS top_qty, max(price) AS top_price FROM sales GROUP BY id'],
  'groupBy and head': [sales.groupBy('city').head(1), 'FROM sales QUALIFY row_number() OVER (PARTITION BY city) <= 1'],
  agg: [sales.agg({ a: col('city').count().distinct(), b: col('qty').sum().where(col('item').like('t%')), c: col('item').stringAgg('+').orderBy(col('id').desc()) }),
    "SELECT count(DISTINCT city) AS a, sum(qty) FILTER (WHERE item LIKE 't%') AS b, string_agg(item, '+' ORDER BY id DESC) AS c FROM sales"],
  'a model': [sales.agg({ r2: fn.lstsq('price', ['qty'], { weights: 'id', intercept: false }).field('r2') }), 'SELECT (lstsq(price, [qty], weights => id, intercept => false)).r2 AS r2 FROM sales'],
  describe: [cities.describe(), `SELECT unnest(['count', 'mean', 'std', 'min', '25%', '50%', '75%', 'max']) AS statistic, unnest(id) AS id
    FROM (SELECT [count(id::DOUBLE)::DOUBLE, avg(id::DOUBLE), stddev(id::DOUBLE), min(id::DOUBLE), quantile(id::DOUBLE, 0.25),
      quantile(id::DOUBLE, 0.5), quantile(id::DOUBLE, 0.75), max(id::DOUBLE)] AS id FROM cities)`],
  valueCounts: [sales.valueCounts('item'), 'SELECT item, count(*) AS count FROM sales GROUP BY item ORDER BY count DESC, item'],
  crosstab: [sales.crosstab('city', 'item'), 'FROM (PIVOT sales ON item USING count(*) GROUP BY city) ORDER BY city'],
  pivot: [sales.pivot({ on: 'item', using: col('qty').sum(), groupBy: 'city' }), 'PIVOT sales ON item USING sum(qty) GROUP BY city'],
  unpivot: [sales.unpivot({ on: ['qty', 'price'], name: 'what' }), 'UNPIVOT sales ON qty, price INTO NAME what VALUE value'],
  resample: [sales.resample('day', '2 days').count('n'), `
    WITH b AS (SELECT time_bucket(INTERVAL '2 days', day) AS day, count(*) AS n FROM sales WHERE day IS NOT NULL GROUP BY 1)
    SELECT grid.day, CASE WHEN b.day IS NULL THEN empty.n ELSE b.n END AS n
    FROM (SELECT time_bucket(INTERVAL '2 days', day::DATE) AS day
          FROM (SELECT unnest(day) AS day FROM (SELECT generate_series(min(day), max(day), INTERVAL '2 days') AS day FROM b))
          UNION SELECT day FROM b) grid
    LEFT JOIN b ON grid.day IS NOT DISTINCT FROM b.day, (SELECT count(*) AS n FROM (FROM sales LIMIT 0)) empty ORDER BY grid.day`],
  join: [sales.join(cities, { on: 'city' }), 'FROM sales JOIN cities USING (city)'],
  'left join': [sales.join(cities, { on: 'city', how: 'left' }).select('id', 'country'), 'SELECT s.id, country FROM sales s LEFT JOIN cities c ON s.city = c.city'],
  'full join': [sales.join(cities, { on: 'city', how: 'full' }), 'FROM sales FULL JOIN cities USING (city)'],
  'anti join': [sales.join(cities, { on: 'city', how: 'anti' }), 'FROM sales ANTI JOIN cities USING (city)'],
  'join on a condition': [sales.join(rates, { on: (s, r) => s.day.gt(r.day) }), 'FROM sales s JOIN rates r ON s.day > r.day'],
  joinAsof: [sales.joinAsof(rates, { on: 'day', by: 'city' }), 'FROM sales ASOF LEFT JOIN rates USING (city, day)'],
  joinNearest: [sales.joinNearest(rates, { on: 'price', rightOn: 'rate', k: 2 }), 'FROM sales JOIN rates NEAREST 2 BY distance([price], [rate])'],
  concat: [cities.concat(rates), 'FROM cities UNION ALL BY NAME FROM rates'],
  union: [sales.select('city').union(cities.select('city')), 'SELECT city FROM sales UNION SELECT city FROM cities'],
  intersect: [sales.select('city').intersect(cities.select('city')), 'SELECT city FROM sales INTERSECT SELECT city FROM cities'],
  except: [sales.select('city').except(cities.select('city'), { all: true }), 'SELECT city FROM sales EXCEPT ALL SELECT city FROM cities'],
  when: [sales.select({ size: when(col('qty').gt(3)).then('big').when(col('qty').ne(1)).then(col('item')).otherwise(lit(null)) }),
    "SELECT CASE WHEN qty > 3 THEN 'big' WHEN qty <> 1 THEN item ELSE NULL END AS size FROM sales"],
  rolling: [sales.select({ m: col('qty').rolling(3, { center: true }).avg().over({ orderBy: 'id' }) }), 'SELECT avg(qty) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS m FROM sales'],
  'a range of days': [sales.select({ s: col('qty').sum().over({ orderBy: 'day', range: ['-3 days', 0] }) }), "SELECT sum(qty) OVER (ORDER BY day RANGE INTERVAL '3 days' PRECEDING) AS s FROM sales"],
  'a frame in SQL': [db.sql`SELECT id FROM ${sales.filter(col('qty').gt(1))} WHERE ${col('price').lte(4)}`, 'SELECT id FROM sales WHERE qty > 1 AND price <= 4'],
  'verbs on SQL': [db.sql`SELECT id, price FROM sales WHERE qty > ${1}`.sort('price').head(1), 'SELECT id, price FROM sales WHERE qty > 1 ORDER BY price LIMIT 1'],
};

test.each(Object.entries(PAIRS))('%s', async (_, [chain, text]) => {
  const query = db.sql(text);
  const rows = await query.toArray();
  expect(rows).not.toEqual([]);
  expect(await chain.toArray()).toEqual(rows);
  expect(await chain.explain()).toBe(await query.explain());
  expect(await db.sql(await chain.toSQL()).toArray()).toEqual(rows);
});
