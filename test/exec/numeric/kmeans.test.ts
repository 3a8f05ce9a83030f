import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kMeans } from '../../../exec/numeric/kmeans/kmeans.js';
import { type Matrix, matrix, rowsOf, takeRows } from '../../../exec/numeric/matrix.js';
import { complete } from '../../../exec/runtime/work.js';
import { expectNear, normalMatrix, sum } from './samples.js';

const DEFAULTS = { restarts: 10, seed: 0, maxIterations: 300 };

const cloud = fc
  .tuple(fc.integer({ min: 10, max: 150 }), fc.integer({ min: 1, max: 4 }), fc.nat())
  .map(([rows, columns, seed]) => normalMatrix(rows, columns, seed));

function squaredGap(a: number[], b: number[]): number {
  return sum(a.map((value, index) => (value - b[index]) ** 2));
}

function centroid(points: number[][]): number[] {
  return points[0].map((_, column) => sum(points.map((point) => point[column])) / points.length);
}

function scatter(points: number[][]): number {
  return sum(points.map((point) => squaredGap(point, centroid(points))));
}

function clustersAbout(points: Matrix, centres: number[][]): number[][][] {
  const clusters = centres.map((): number[][] => []);
  for (const point of rowsOf(points)) {
    const squares = centres.map((centre) => squaredGap(point, centre));
    clusters[squares.indexOf(Math.min(...squares))].push(point);
  }
  return clusters;
}

describe('k-means', () => {
  it('ends with each centre at the mean of the points nearest to it', () => {
    fc.assert(
      fc.property(cloud, fc.integer({ min: 1, max: 9 }), (points, k) => {
        const { centres, sizes, wcss, converged } = complete(kMeans(points, { ...DEFAULTS, clusters: k }));
        const clusters = clustersAbout(points, centres);
        expect(converged).toBe(true);
        expect(sizes).toEqual(clusters.map((cluster) => cluster.length));
        expect(centres).toEqual(centres.toSorted((a, b) => a[0] - b[0]));
        expect(sum(clusters.map((cluster, index) => squaredGap(centroid(cluster), centres[index])))).toBeLessThan(
          1e-25,
        );
        expectNear(wcss, sum(clusters.map(scatter)));
      }),
      { numRuns: 40 },
    );
  });

  it("takes the steps of plain Lloyd's algorithm from given centres", () => {
    const points = normalMatrix(400, 3, 5);
    const initial = takeRows(points, [0, 1, 2, 3, 4]);
    let expected = rowsOf(initial);
    for (let maxIterations = 1; maxIterations <= 5; maxIterations++) {
      expected = clustersAbout(points, expected).map(centroid);
      const { centres, converged } = complete(kMeans(points, { ...DEFAULTS, clusters: 5, initial, maxIterations }));
      const sorted = expected.toSorted((a, b) => a[0] - b[0]);
      expect(squaredGap(centres.flat(), sorted.flat())).toBeLessThan(1e-25);
      expect(converged).toBe(false);
    }
  });

  it('finds the best of all splits in two', () => {
    for (let seed = 0; seed < 10; seed++) {
      const points = normalMatrix(9, 2, seed);
      const rows = rowsOf(points);
      const costs = Array.from({ length: 255 }, (_, split) =>
        sum([0, 1].map((side) => scatter(rows.filter((_row, index) => (((split + 1) >> index) & 1) === side)))),
      );
      expectNear(complete(kMeans(points, { ...DEFAULTS, clusters: 2, restarts: 100 })).wcss, Math.min(...costs));
    }
  });

  it('keeps a tiny, distant cluster when its restarts run on a sample', () => {
    const { data } = normalMatrix(120_000, 1, 2);
    const points = matrix(
      data.length,
      1,
      data.map((value, row) => value + (row < 3 ? 5000 : 20 * (row % 2))),
    );
    expect(complete(kMeans(points, { ...DEFAULTS, clusters: 3 })).sizes).toEqual([59_998, 59_999, 3]);
  });

  it('gives the same result for the same seed, and another for another', () => {
    const points = normalMatrix(500, 2, 3);
    const run = (seed: number) => complete(kMeans(points, { ...DEFAULTS, clusters: 12, restarts: 1, seed }));
    expect(run(1)).toEqual(run(1));
    expect(run(1).wcss).not.toBe(run(2).wcss);
  });
});
