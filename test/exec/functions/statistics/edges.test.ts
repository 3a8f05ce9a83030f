import { expect, it } from 'vitest';
import { database, failure, value } from '../../../helpers.js';
import { expectClose } from './close.js';

const TABLE = `(VALUES (1, 2, 'a', 1), (2, 1, 'b', 'nan'::DOUBLE), (3, 5, 'c', 2), (6, 4, 'a', 3)) t(x, y, g, bad)`;

it.each([
  ['lstsq(bad, x)', 'data', 'lstsq: y holds NaN'],
  ['lstsq(y, [x, bad])', 'data', 'lstsq: features holds NaN'],
  ['lstsq(y, x, weights => 2 - x)', 'data', 'weights holds -1'],
  ['lstsq(y, x, weights => 0)', 'data', 'only zeros'],
  ['lstsq(y, range(x))', 'data', 'one has 1 and another has 2'],
  ['kmeans(bad, 2)', 'data', 'kmeans: features holds NaN'],
  ['kmeans(x % 2, 3)', 'data', 'fewer than k = 3 distinct points'],
  ['kmeans(x, 1.5)', 'bind', 'k must be a whole number'],
  ['kmeans(x, y)', 'data', 'k must be the same in every row'],
  ['kmeans(x, 2, init => [[1]])', 'data', 'init must hold k = 2 centres'],
  ['kmeans(x, 1, init => [[1, 2]])', 'data', 'have 2 coordinates, but features has 1'],
  ['kmeans(x, 2, restart => 5)', 'bind', 'restarts'],
  ['pca([x, bad])', 'data', 'pca: features holds NaN'],
  ['pca([x, y], components => 3)', 'data', 'have only 2'],
  ['predict(lstsq(y, x), [1, 2])', 'data', 'the model has 1 features, but was given 2'],
  ['predict(ttest(x), 1)', 'type', 'must come from lstsq, kmeans or pca'],
  ["kstest(bad, 'norm')", 'data', 'kstest: x holds NaN'],
  ["kstest(x, 'gauss')", 'bind', "'gauss' is not a known distribution"],
  ["kstest(x, 'chi2')", 'bind', "'chi2' takes df"],
  ["kstest(x - 2, 'lognorm')", 'data', 'cannot be estimated'],
  ['kstest(x, by => g)', 'data', 'exactly two values, but has 3'],
  ['ttest(x, bad)', 'data', 'ttest: y holds NaN'],
  ['ttest(x, by => x > 1)', 'data', 'at least two values'],
  ['ttest(x, alpha => 5)', 'bind', 'alpha must be between 0 and 1'],
  ['chisqtest(x, g, weights => -1)', 'data', 'must not be negative'],
  ['chisqgof(x, y - 1)', 'data', 'expected holds 0'],
  ['quantile(x, 50)', 'bind', 'between 0 and 1'],
  ['trimmed_mean(x, 0.5)', 'bind', 'below 0.5'],
  ['hist(bad, 2)', 'data', 'hist: x holds NaN'],
  ['hist(x - 1, 2, log => true)', 'data', 'needs positive values'],
  ['confusion(g, g)', 'bind', 'name the positive one'],
  ['cut(x, [2, 1])', 'bind', 'increasing order'],
  ["cut(x, [0, 1], labels => ['a', 'b'])", 'bind', '2 edges need 1 labels'],
  ['dot([x], [1, 2])', 'data', 'same length'],
  ['matmul([[x, y]], [[x, y]])', 'data', 'a 1 × 2 matrix cannot multiply a 1 × 2 one'],
  ['inverse([[x, y], [3 * x, 3 * y]])', 'data', 'singular'],
  ['svd([[x, y], [1]])', 'data', 'equally long'],
])('%s is refused', async (call, code, message) => {
  const error = await failure(`SELECT ${call} FROM ${TABLE}`);
  expect(error.message).toContain(message);
  expect(error.code).toBe(code);
});

it.each([
  ['[stddev(bad), corr(x, bad), spearman(x, bad), geomean(-x), gini(bad)]', new Array(5).fill(Number.NaN)],
  ['[median(bad), quantile(bad, 1)]', [2.5, Number.NaN]],
  ['[skewness_pop(1), spearman(x, 1), r2_score(1, x), gini(0), (ttest(1)).statistic]', new Array(5).fill(null)],
  ["quantile(x, [0.375, 0.625], method => 'closest_observation')", [2, 2]],
  ['kurtosis_pop(x * 1e-100)', Number.NaN],
  ['var_pop(x % 2 * 4611686018427387904)', 2 ** 122],
  ['[geomean(x - 1), harmonic_mean(x - 1)]', [0, 0]],
  [
    'corr_matrix([x, 1])',
    [
      [1, null],
      [null, null],
    ],
  ],
  ['(confusion(x, y, positive => 6)).precision', null],
  ["(kstest(x, 'norm', 0, -1)).pvalue", Number.NaN],
  ["kstest(x, 'norm', 0, NULL)", null],
  ['(ttest(x, mu => (SELECT 3))).pvalue', 1],
  ['(chisqtest(g, 1)).pvalue', 1],
])('%s of a small table', async (call, expected) => {
  expectClose(await value(`${call} FROM ${TABLE}`), expected);
});

it.each([
  [
    '[norm_cdf(0, 0, 0), t_ppf(2, 3), chi2_sf(1, -1), uniform_rand(1, 1), kstwo_sf(0.5, 1.5)]',
    new Array(5).fill(Number.NaN),
  ],
  ['[norm_ppf(0), pareto_ppf(0, 2, 3), expon_ppf(1, 2), norm_cdf(NULL)]', [-Infinity, 3, Infinity, null]],
  ["[cut(0, [0, 1]), cut(1, [0, 1]), cut('nan'::DOUBLE, [0, 1])]", [null, '(0, 1]', null]],
  ["cut(1, [0, 1, 'inf'::DOUBLE], closed => 'left')", '[1, inf)'],
  ['clip(9007199254740995, 0, 9007199254740993)', 9007199254740993n],
  [
    '[norm([3e200, 4e200]) / 1e200, norm([3e-200, 4e-200]) * 1e200, cosine_similarity([1e200, 0], [3, 4])]',
    [5, 5, 0.6],
  ],
  ['[cosine_similarity([0], [1]), distance([1, NULL], [1, 2])]', [null, null]],
  ["transpose([['a', NULL]])", [['a'], [null]]],
  ['mode((i + 617) % 1000) FROM range(100000) t(i)', 617],
  ["modes('k' || least(i % 500, 498) % 498) FROM range(1000) t(i)", ['k0']],
])('%s', async (expression, expected) => {
  expectClose(await value(expression), expected);
});

it('warns that a number given as the second sample is not the mean to test', async () => {
  const db = database();
  await db.sql(`SELECT ttest(x, 5), ttest(x, y), ttest(x, mu => 5) FROM ${TABLE}`).toRows();
  expect(db.warnings).toEqual([expect.stringContaining('write ttest(x, mu => …)')]);
});

it.each([1e200, 1e-200, 3e307, 1e-310, 4e119, 4e-121])(
  'the spread of multiples of %d is in proportion',
  async (unit) => {
    const from = `FROM (SELECT i, i * ${unit}::DOUBLE AS x FROM range(6) t(i))`;
    const db = database({ tuning: { batchSize: 4 } });
    for (const name of ['stddev', 'stddev_pop', 'sem']) {
      const moving = (column: string) =>
        `${name}(${column}) OVER (ORDER BY i ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)`;
      const grouped = await db.sql(`SELECT ${name}(x), ${name}(i) ${from} GROUP BY ROLLUP (i % 2)`).toRows();
      const framed = await db.sql(`SELECT ${moving('x')}, ${moving('i')} ${from}`).toRows();
      for (const [scaled, plain] of [...grouped, ...framed]) {
        expect(Number(scaled) / unit).toBeCloseTo(Number(plain), 11);
      }
    }
  },
);

it("one group's scale does not disturb another's, and a variance beyond the doubles is infinite", async () => {
  const from = 'FROM (VALUES (1, -1e200), (1, 1e200), (2, -1e-200), (2, 1e-200), (3, 1), (3, 3)) t(g, x)';
  expect(await database().sql(`SELECT stddev_pop(x), var_pop(x) ${from} GROUP BY g ORDER BY g`).toRows()).toEqual([
    [1e200, Infinity],
    [1e-200, 0],
    [1, 1],
  ]);
});
