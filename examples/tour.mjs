// A tour of Ogive on US air travel: a CSV file, a SQLite database and an Arrow table in one query, then statistics.
// The data is from the Federal Aviation Administration (airports) and the Bureau of Transportation Statistics
// (routes and flights), by way of the vega-datasets package.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { col, Database, fn } from 'ogive';
import { datasetPath } from './datasets.mjs';

const db = new Database();
const folder = mkdtempSync(join(tmpdir(), 'ogive-tour-'));

async function step(title, frame) {
  console.log(`\n${title}`);
  await frame.show();
}

try {
  // The package has neither the airports as SQLite nor the flights as an Arrow table, so they are converted first.
  await db.read(datasetPath('airports.csv')).write(join(folder, 'faa.sqlite'), { table: 'airports' });
  await db.attach(join(folder, 'faa.sqlite'), 'faa');
  db.register('flights', await db.read(datasetPath('flights-20k.json')).toArrow());
  db.register('routes', db.read(datasetPath('flights-airport.csv')));

  await step(
    'The busiest routes of 2008, from a CSV file',
    db.sql`SELECT origin, destination, count FROM routes ORDER BY count DESC LIMIT 5`,
  );

  await step(
    'Delay quantiles in minutes at the busiest airports: CSV, joined to SQLite and to Arrow',
    db.sql`
      WITH traffic AS (SELECT origin, sum(count) AS departures FROM routes GROUP BY origin)
      SELECT city, iata, departures, quantile(delay, [0.1, 0.5, 0.9]) AS delays
      FROM traffic JOIN faa.airports ON iata = origin JOIN flights USING (origin)
      GROUP BY ALL ORDER BY departures DESC LIMIT 5`,
  );

  await step(
    'Least squares: miles flown against degrees of latitude and longitude crossed',
    db.sql`
      SELECT round(fit.coef[1], 1) AS per_latitude, round(fit.coef[2], 1) AS per_longitude, round(fit.r2, 3) AS r2, fit.n
      FROM (
        SELECT lstsq(distance, [abs(a.latitude - b.latitude), abs(a.longitude - b.longitude)]) AS fit
        FROM flights JOIN faa.airports a ON a.iata = origin JOIN faa.airports b ON b.iata = destination)`,
  );

  await step(
    'K-means: the airports with scheduled flights, in five regions',
    db.sql`
      SELECT region, count(*) AS airports, mode(state) AS commonest_state,
        round(avg(latitude), 1) AS latitude, round(avg(longitude), 1) AS longitude
      FROM (
        SELECT *, predict(kmeans([latitude, longitude], 5) OVER ()) AS region
        FROM faa.airports WHERE iata IN (SELECT origin FROM routes))
      GROUP BY region ORDER BY region`,
  );

  await step(
    'Kolmogorov–Smirnov: neither fits the distances flown, but the log-normal comes much nearer',
    db.sql`
      SELECT model, round(test.statistic, 3) AS statistic, round(test.critical, 3) AS critical
      FROM (
        SELECT 'normal' AS model, kstest(distance, 'norm') AS test FROM flights
        UNION ALL SELECT 'log-normal', kstest(distance, 'lognorm') FROM flights)`,
  );

  await step(
    'A dataframe chain: where flights are most often over 15 minutes late',
    db
      .table('flights')
      .groupBy('origin')
      .agg({ flights: fn.count(), lateShare: col('delay').gt(15).avg().round(2) })
      .filter(col('flights').gte(200))
      .sort(col('lateShare').desc(), 'origin')
      .head(5),
  );
} finally {
  await db.close();
  rmSync(folder, { recursive: true });
}
