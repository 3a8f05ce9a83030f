import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { database, failure, rows, temporaryFolder, value } from '../../../helpers.js';
import { expectClose } from './close.js';

const LINE = '(SELECT i AS x, 1 + 2 * i AS y FROM range(6) t(i))';
const BLOBS = '(VALUES (10, 0), (0, 0), (12, 0), (0, 2), (NULL, 1)) t(x, y)';

async function withWarnings(expression: string) {
  const db = database();
  const [[result]] = await db.sql(`SELECT ${expression}`).toRows();
  return { result, warnings: db.warnings };
}

describe('lstsq', () => {
  it('gives NULL for a dependent feature, warns, and predicts without it', async () => {
    const { result, warnings } = await withWarnings(`lstsq(y, [x, 3 * x]) FROM ${LINE}`);
    expect(result).toMatchObject({ intercept: 1, coef: [2, null], stderr: [0, null], rank: 2, cond: Infinity });
    expect(warnings).toEqual([expect.stringMatching(/rank-deficient. Feature 2/)]);
    expect(await value(`predict(lstsq(y, [x, 3 * x]), [10, 999]) FROM ${LINE}`)).toBe(21);
  });

  it('warns of bad conditioning, and only then', async () => {
    const powers = 'lstsq(i % 7, [i, i ^ 2, i ^ 3])';
    expect((await withWarnings(`${powers} FROM range(1990, 2020) t(i)`)).warnings).toEqual([
      expect.stringContaining('badly conditioned'),
    ]);
    expect((await withWarnings(`${powers} FROM range(-15, 15) t(i)`)).warnings).toEqual([]);
  });

  it('has no standard errors without a spare row, and no r2 for a constant', async () => {
    expect(await value(`lstsq(y, x) FROM ${LINE} WHERE x < 2`)).toMatchObject({
      coef: [2],
      stderr: [null],
      adj_r2: null,
    });
    expect(await value(`lstsq(0.1, x) FROM ${LINE}`)).toMatchObject({ intercept: 0.1, coef: [0], r2: null });
  });

  it('fits each group with its own number of features', async () => {
    const features = 'CASE WHEN i % 2 = 0 THEN [i] ELSE [i, i * i] END';
    const fits = await rows(
      `SELECT (lstsq(3 * i, ${features})).coef FROM range(20) t(i) GROUP BY i % 2 ORDER BY i % 2`,
    );
    expect(fits).toEqual([[[3]], [[3, 0]]]);
  });

  it('counts the rows that wait for their groups against the memory limit', async () => {
    const query = 'SELECT count(fit) FROM (SELECT lstsq(2 * i, i) AS fit FROM range(4000) t(i) GROUP BY i % 2000)';
    expect((await failure(database({ memoryLimit: '4MB', threads: 1 }).exec(query))).code).toBe('limit');
    expect(await database({ memoryLimit: '16MB', threads: 1 }).sql(query).toRows()).toEqual([[2000]]);
  });

  it('needs no memory for its rows', async () => {
    const fit = database({ memoryLimit: '2MB', threads: 1 }).sql(
      'SELECT (lstsq(2 * i, i)).coef FROM range(500000) t(i)',
    );
    expect(await fit.toRows()).toEqual([[[2]]]);
  });
});

describe('kmeans', () => {
  it('numbers clusters by their sorted centres', async () => {
    expect((await rows(`SELECT predict(kmeans([x, y], 2) OVER ()) FROM ${BLOBS}`)).flat()).toEqual([2, 1, 2, 1, null]);
  });

  it('takes k from a column', async () => {
    const elbow = await rows(`SELECT (kmeans([x, y], k)).wcss FROM ${BLOBS}, range(1, 5) r(k) GROUP BY k ORDER BY k`);
    expect(elbow.flat()).toEqual([126, 4, 2, 0]);
  });

  it('says when it did not converge', async () => {
    const { result, warnings } = await withWarnings(
      'kmeans(i, 2, init => [[0], [1]], max_iter => 2) FROM range(99) t(i)',
    );
    expect(result).toMatchObject({ converged: false, n: 99 });
    expect(warnings).toEqual([expect.stringContaining('did not converge')]);
  });

  it('says when a given centre attracts no point', async () => {
    const { result, warnings } = await withWarnings('kmeans(i, 2, init => [[0], [500]]) FROM range(9) t(i)');
    expect(result).toMatchObject({ centers: [[4], [500]], sizes: [9, 0] });
    expect(warnings).toEqual([expect.stringContaining('empty')]);
  });

  it('gives the same model on two threads as on one', async () => {
    const query = 'SELECT kmeans([sin(i), cos(i * i)], 4, restarts => 8) FROM range(10500) t(i)';
    const threaded = database({ threads: 2, tuning: { parallelRows: 1 } });
    expect(await threaded.sql(query).toRows()).toEqual(await database({ threads: 1 }).sql(query).toRows());
    await threaded.close();
  });

  it.each([1, 2])('can be cancelled on %d threads', async (threads) => {
    const endless = database({ threads }).sql(
      'SELECT kmeans([random(), random()], 20, restarts => 1000000) FROM range(5000)',
    );
    expect((await failure(endless.toRows({ signal: AbortSignal.timeout(50) }))).code).toBe('cancelled');
  });
});

describe('pca', () => {
  it('scores rows on its components', async () => {
    const scores = await rows('SELECT predict(pca([3 * i, -4 * i], components => 1) OVER ()) FROM range(3) t(i)');
    expectClose(scores.flat(), [[5], [0], [-5]]);
  });

  it('leaves a constant feature unscaled, and warns', async () => {
    const { result, warnings } = await withWarnings('pca([4 * i, 7], standardize => true) FROM range(2) t(i)');
    expect(result).toMatchObject({ scale: [2, 1], explained: [1, 0] });
    expect(warnings).toEqual([expect.stringContaining('feature 2 is constant')]);
  });
});

describe('predict', () => {
  it('is NULL for a NULL model or feature', async () => {
    const query = `SELECT predict(lstsq(y, x) FILTER (WHERE x < 0), 1), predict(lstsq(y, x), NULL),
                          predict(pca([x, y]), [1, NULL]), predict(NULL, [1]) FROM ${LINE}`;
    expect(await rows(query)).toEqual([[null, null, null, null]]);
  });

  it.each(['json', 'parquet', 'arrow'])('applies models that were saved as %s', async (extension) => {
    const path = join(temporaryFolder(), `models.${extension}`);
    const db = database();
    await db
      .sql(`SELECT lstsq(y, [x, 2 * x]) AS line, kmeans([x, y], 2) AS clusters, pca(x) AS axes FROM ${LINE}`)
      .write(path);
    const query = `SELECT predict(line, [10, 20]), predict(clusters, [5, 9]), predict(axes, 3) FROM '${path}'`;
    expect(await db.sql(query).toRows()).toEqual([[21, 2, [0.5]]]);
  });
});
