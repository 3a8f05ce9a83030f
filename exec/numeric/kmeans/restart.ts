// One attempt at k-means: seeding, Lloyd's algorithm and polishing.
import type { Work } from '../../runtime/work.js';
import { type Matrix, squaredDistance, takeRows } from '../matrix.js';
import { Random } from '../random.js';
import { lloyd } from './lloyd.js';
import { type Centroids, type Clustering, centroidsOf, type Points, sumInSteps } from './points.js';
import { seedCentres } from './seeding.js';

/** How many points a restart may visit in search of single-point moves. They matter only in small clusters. */
const POLISH_VISITS = 20_000;

export type RestartOptions = Readonly<{ clusters: number; seed: number; maxIterations: number }>;

/** Numbered attempts on the same points, of which the best are kept. It is plain data. */
export interface Round extends RestartOptions {
  readonly points: Points;
  readonly attempts: number;
  /** With these, each attempt goes on from its centres until it settles. Otherwise it is seeded afresh. */
  readonly starts?: readonly Matrix[];
}

/** A pure function of its arguments, so attempts may run in any order or thread. */
export function attempt(round: Round, number: number): Work<Clustering> {
  const { points, starts, maxIterations } = round;
  return starts ? lloyd(points, starts[number], { maxIterations, patience: 0 }) : restart(points, round, number);
}

function* restart(points: Points, { clusters, seed, maxIterations }: RestartOptions, number: number): Work<Clustering> {
  const { seeds } = yield* seedCentres(points, clusters, 2 + Math.floor(Math.log(clusters)), new Random(seed, number));
  const clustering = yield* lloyd(points, takeRows(points, seeds), { maxIterations });
  const polished = clustering.converged ? yield* polish(points, clustering) : undefined;
  return polished ? yield* lloyd(points, polished, { maxIterations }) : clustering;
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
