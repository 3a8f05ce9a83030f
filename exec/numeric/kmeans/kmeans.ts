// k-means clustering: many seeded restarts, of which the best is kept.
import type { Work } from '../../runtime/work.js';
import { type Matrix, rowsOf, squaredDistance, takeRows } from '../matrix.js';
import { Random } from '../random.js';
import { lloyd } from './lloyd.js';
import { type Centroids, type Clustering, centroidsOf, type Points, sumInSteps, weighted } from './points.js';
import { coreset, seedCentres } from './seeding.js';

/** With more rows than this, the restarts run on a sample of about this size. */
const SAMPLE_ROWS = 10_000;
/** With more rows than this, the last run ends once fewer than `SETTLED_SHARE` of them still change their cluster. */
const EXACT_ROWS = 100_000;
const SETTLED_SHARE = 1 / 2000;
/** How many points a restart may visit in search of single-point moves. They matter only in small clusters. */
const POLISH_VISITS = 20_000;

export interface KMeansOptions {
  readonly clusters: number;
  readonly restarts: number;
  readonly seed: number;
  readonly maxIterations: number;
  /** Centres for a single plain run of Lloyd's algorithm. */
  readonly initial?: Matrix;
}

/** The centres are in lexicographic order. */
export type KMeansFit = Readonly<{ centres: number[][]; sizes: number[]; wcss: number; converged: boolean }>;

/** There must be at least as many distinct points as clusters. */
export function* kMeans(source: Matrix, options: KMeansOptions): Work<KMeansFit> {
  const { clusters, seed, maxIterations, initial } = options;
  const points = weighted(source, new Float64Array(source.rows).fill(1));
  if (initial) return describe(yield* lloyd(points, initial, maxIterations));
  const sampleRows = Math.max(SAMPLE_ROWS, 100 * clusters);
  if (points.rows <= sampleRows) return describe(yield* bestRestart(points, options));
  const sample = yield* coreset(points, clusters, sampleRows, new Random(seed, -1));
  const { centres } = yield* bestRestart(sample, options);
  const tolerance = points.rows > EXACT_ROWS ? points.rows * SETTLED_SHARE : 0;
  return describe(yield* lloyd(points, centres, maxIterations, tolerance));
}

/** How many distinct points there are, counting no further than `enough`. */
export function* countDistinct(points: Matrix, enough: number): Work<number> {
  const { columns, data } = points;
  const found: number[] = [];
  yield* sumInSteps(points, enough, (start, end) => {
    for (let row = start; row < end && found.length < enough; row++) {
      if (found.every((other) => squaredDistance(data, row * columns, data, other * columns, columns) > 0))
        found.push(row);
    }
    return 0;
  });
  return found.length;
}

function* bestRestart(points: Points, options: KMeansOptions): Work<Clustering> {
  let best = yield* restart(points, options, 0);
  for (let number = 1; number < options.restarts && options.clusters > 1; number++) {
    const clustering = yield* restart(points, options, number);
    if (clustering.wcss < best.wcss) best = clustering;
    yield;
  }
  return best;
}

/** A pure function of its arguments, so restarts may run in any order or place. */
export function* restart(
  points: Points,
  { clusters, seed, maxIterations }: KMeansOptions,
  number: number,
): Work<Clustering> {
  const { seeds } = yield* seedCentres(points, clusters, 2 + Math.floor(Math.log(clusters)), new Random(seed, number));
  const clustering = yield* lloyd(points, takeRows(points, seeds), maxIterations);
  const polished = clustering.converged ? yield* polish(points, clustering) : undefined;
  return polished ? yield* lloyd(points, polished, maxIterations) : clustering;
}

/** Hartigan's (1975) method, which escapes some of Lloyd's local minima. Gives new centres if any point moved. */
function* polish(points: Points, clustering: Clustering): Work<Matrix | undefined> {
  const labels = clustering.labels.slice();
  const centroids = yield* centroidsOf(points, labels, clustering.centres.rows);
  const centres = centroids.placeAll(clustering.centres);
  let improved = false;
  for (let visits = 0; visits < POLISH_VISITS; visits += points.rows) {
    const moved = yield* sumInSteps(points, centres.rows, (start, end) => {
      let count = 0;
      for (let row = start; row < end; row++) count += Number(moveIfBetter(centroids, centres, labels, row));
      return count;
    });
    if (moved === 0) break;
    improved = true;
  }
  return improved ? centres : undefined;
}

/** Moves a point to the cluster where it adds least to the sum of squares, allowing for both centres' moving. */
function moveIfBetter(centroids: Centroids, centres: Matrix, labels: Int32Array, row: number): boolean {
  const { masses, points } = centroids;
  const { columns, data, weights } = points;
  const own = labels[row];
  if (centroids.count(own) === 1) return false;
  const ownSquare = squaredDistance(data, row * columns, centres.data, own * columns, columns);
  let least = ((ownSquare * masses[own]) / (masses[own] - weights[row])) * (1 - 1e-12);
  for (let cluster = 0; cluster < centres.rows; cluster++) {
    if (cluster === own) continue;
    const square = squaredDistance(data, row * columns, centres.data, cluster * columns, columns);
    const cost = (square * masses[cluster]) / (masses[cluster] + weights[row]);
    if (cost >= least) continue;
    least = cost;
    labels[row] = cluster;
  }
  if (labels[row] === own) return false;
  centroids.change(own, row, -1);
  centroids.change(labels[row], row, 1);
  centroids.place(centres, own);
  centroids.place(centres, labels[row]);
  return true;
}

function describe({ centres, labels, wcss, converged }: Clustering): KMeansFit {
  const sizes = new Int32Array(centres.rows);
  for (let row = 0; row < labels.length; row++) sizes[labels[row]]++;
  const clusters = rowsOf(centres).map((centre, cluster) => ({ centre, size: sizes[cluster] }));
  clusters.sort((a, b) => {
    const column = a.centre.findIndex((value, index) => value !== b.centre[index]);
    return column < 0 ? 0 : a.centre[column] - b.centre[column];
  });
  return { centres: clusters.map(({ centre }) => centre), sizes: clusters.map(({ size }) => size), wcss, converged };
}
