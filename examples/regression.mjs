// How does life expectancy depend on income?
// Data: Gapminder Foundation, https://www.gapminder.org (CC BY 4.0).
import { Database } from 'ogive';
import { datasetPath } from './datasets.mjs';

const db = new Database();
db.register('countries', db.read(datasetPath('gapminder-health-income.csv')));

console.log('Three models, best first by BIC.');
await db.sql`
  WITH models AS (
    SELECT 'linear' AS model, lstsq(health, income) AS fit FROM countries
    UNION ALL SELECT 'cubic', lstsq(health, [income, income ^ 2, income ^ 3]) FROM countries
    UNION ALL SELECT 'logarithmic', lstsq(health, log2(income)) FROM countries
  )
  SELECT model, round(fit.r2, 3) AS r2, round(fit.rmse, 2) AS rmse, round(fit.bic, 1) AS bic
  FROM models ORDER BY bic`.show();

console.log('Years of life for each doubling of income: one fit for each region.');
await db.sql`
  SELECT region, fit.n, round(fit.coef[1], 2) AS years, round(fit.stderr[1], 2) AS stderr, fit.pvalue[1] AS pvalue
  FROM (SELECT region, lstsq(health, log2(income)) AS fit FROM countries GROUP BY region)
  ORDER BY years DESC`.show();

console.log('The countries furthest from what their income predicts.');
await db.sql`
  SELECT country, income, health, round(health - predict(lstsq(health, log2(income)) OVER ()), 1) AS residual
  FROM countries ORDER BY abs(residual) DESC LIMIT 5`.show();
