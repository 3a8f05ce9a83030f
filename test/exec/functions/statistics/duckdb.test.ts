import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, it } from 'vitest';
import { database } from '../../../helpers.js';
import { expectClose } from './close.js';

const CALLS = [
  ...'var_samp var_pop stddev stddev_pop sem skewness kurtosis kurtosis_pop median mad entropy'
    .split(' ')
    .map((name) => `${name}(x)`),
  ...'corr covar_pop covar_samp regr_slope regr_intercept regr_r2 regr_avgx regr_avgy regr_sxx regr_syy regr_sxy'
    .split(' ')
    .map((name) => `${name}(y, x)`),
  'regr_count(y, x)::INTEGER',
  'stddev(DISTINCT x)',
  'median(x::INTEGER)',
  'median(x::VARCHAR)',
  "median(DATE '2020-01-01' + x::INTEGER)::VARCHAR",
  "mad(DATE '2020-01-01' + x::INTEGER)::VARCHAR",
  'quantile_cont(x, [0, 0.1, 0.5, 1])',
  'quantile_disc(x, [0, 0.1, 0.25, 0.5, 0.7, 1])',
  'percentile_cont(0.3) WITHIN GROUP (ORDER BY x DESC)',
  'percentile_disc(0.25) WITHIN GROUP (ORDER BY x DESC)',
  'mode() WITHIN GROUP (ORDER BY x)',
];

// Group g has g + 1 rows, of which the first is NULL. In group 5 x is constant, and in group 6 y is.
const SETUP = `
  CREATE TABLE t AS
  SELECT g, i, (CASE WHEN i = 0 THEN NULL WHEN g = 5 THEN 2 ELSE (i * i * 7 + g) % 23 END)::DOUBLE AS x,
         (CASE WHEN g = 6 THEN 3 ELSE i * 5 % 11 END)::DOUBLE AS y
  FROM range(13) groups(g), range(13) members(i) WHERE i <= g ORDER BY i, g`;

const instance = await DuckDBInstance.create();
const duckdb = await instance.connect();
const db = database({ tuning: { batchSize: 16 } });
await duckdb.run(SETUP);
await db.exec(SETUP);
afterAll(() => instance.closeSync());

it.each(CALLS)('%s agrees with DuckDB on empty, tiny and constant groups', async (call) => {
  const query = `SELECT ${call} FROM t GROUP BY g ORDER BY g`;
  expectClose(await db.sql(query).toRows(), (await duckdb.runAndReadAll(query)).getRowsJS());
});
