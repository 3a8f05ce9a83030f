// Which distribution describes the daily wind speed in Seattle?
// Data: NOAA National Climatic Data Center (a U.S. government work).
import { Database } from 'ogive';
import { datasetPath } from './datasets.mjs';

const db = new Database();
db.register('weather', db.read(datasetPath('seattle-weather.csv')));

console.log('The mean is above the median, and the skewness positive: a long right tail.');
await db.sql`
  SELECT avg(wind) AS mean, median(wind) AS median, iqr(wind) AS iqr, skewness_pop(wind) AS skewness
  FROM weather`.show();

// The parameters are estimated from the same data, which makes these p-values too high:
// a rejection can be trusted, but a pass is weak evidence.
console.log('The Kolmogorov-Smirnov distance to each fitted family, nearest first.');
await db.sql`
  WITH tests AS (
    SELECT 'normal' AS family, kstest(wind, 'norm') AS test FROM weather
    UNION ALL SELECT 'log-normal', kstest(wind, 'lognorm') FROM weather
    UNION ALL SELECT 'exponential', kstest(wind, 'expon') FROM weather
  )
  SELECT family, round(test.statistic, 4) AS distance, round(test.critical, 4) AS critical, test.pvalue
  FROM tests ORDER BY distance`.show();

console.log('Days observed in each bin, and days expected by the log-normal fit.');
await db.sql`
  WITH fit AS (SELECT avg(ln(wind)) AS mu, stddev(ln(wind)) AS sigma, count(wind) AS days FROM weather),
       bins AS (SELECT unnest(hist(wind, [0, 2, 4, 6, 8, 10])) AS bin FROM weather)
  SELECT bin.lo, bin.hi, bin.count AS observed,
         round(days * (lognorm_cdf(bin.hi, mu, sigma) - lognorm_cdf(bin.lo, mu, sigma))) AS expected
  FROM bins, fit ORDER BY lo`.show();
