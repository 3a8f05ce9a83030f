// Splits the carbon dioxide at Mauna Loa into a trend and a yearly cycle, and tests a forecast.
// Data: Scripps CO2 Program, https://scrippsco2.ucsd.edu (CC BY 4.0).
import { Database } from 'ogive';
import { datasetPath } from './datasets.mjs';

const db = new Database();
db.register('readings', db.read(datasetPath('co2-concentration.csv')));

// A few months have no reading. Each gets a row and an interpolated value, so that 12 rows are always a year.
await db.exec(`
  CREATE TABLE monthly AS
  SELECT day, year(day) + (month(day) - 1) / 12 - 2000 AS t, interpolate(CO2) OVER (ORDER BY day) AS ppm
  FROM generate_series(DATE '1959-01-01', DATE '2019-12-01', INTERVAL 1 MONTH) months(day)
  LEFT JOIN readings ON readings.Date = day`);

console.log('The yearly rise grows from decade to decade.');
await db.sql`
  SELECT year(day) // 10 * 10 AS decade, round(avg(rise), 2) AS ppm_a_year
  FROM (SELECT day, diff(ppm, lag => 12) OVER (ORDER BY day) AS rise FROM monthly)
  WHERE year(day) >= 1960 GROUP BY decade ORDER BY decade`.show();

console.log("The yearly cycle: each month's usual distance from a centred moving average.");
await db.sql`
  WITH smoothed AS (
    SELECT day, ppm, (avg(ppm) OVER early + avg(ppm) OVER late) / 2 AS trend FROM monthly
    WINDOW early AS (ORDER BY day ROWS BETWEEN 6 PRECEDING AND 5 FOLLOWING),
           late AS (ORDER BY day ROWS BETWEEN 5 PRECEDING AND 6 FOLLOWING)
  )
  SELECT month(day) AS month, round(median(ppm - trend), 1) AS ppm FROM smoothed GROUP BY 1 ORDER BY 1`.show();

console.log('A parabola and a sine wave, fitted up to 2009: the error then, and in the ten years after.');
await db.sql`
  WITH forecast AS (
    SELECT t >= 10 AS held_out, ppm,
           predict(lstsq(ppm, [t, t ^ 2, sin(2 * pi() * t), cos(2 * pi() * t)]) FILTER (WHERE t < 10) OVER ()) AS fitted
    FROM monthly
  )
  SELECT held_out, round(rmse(ppm, fitted), 2) AS rmse FROM forecast GROUP BY held_out ORDER BY held_out`.show();
