// Lloyd's algorithm. Hamerly's (2010) bounds let most points skip the search for their centre, with the same result.
import type { Work } from '../../runtime/work.js';
import { largestMagnitude, type Matrix, squaredDistance } from '../matrix.js';
import { type Centroids, type Clustering, centroidsOf, type Points, sumInSteps, withinSquares } from './points.js';

interface Assignment {
  readonly points: Points;
  readonly labels: Int32Array;
  /** For each point, at least the distance to its own centre. */
  readonly upper: Float64Array;
  /** For each point, at most the distance to any other centre. */
  readonly lower: Float64Array;
}

/** It has converged once no more than `tolerance` points change their cluster in an iteration. */
export function* lloyd(points: Points, initial: Matrix, maxIterations: number, tolerance = 0): Work<Clustering> {
  const { rows, columns } = points;
  const labels = new Int32Array(rows);
  const assignment = { points, labels, upper: new Float64Array(rows), lower: new Float64Array(rows) };
  const clusters = initial.rows;
  yield* sumInSteps(points, clusters, (start, end) => {
    for (let row = start; row < end; row++) search(assignment, initial, row);
    return 0;
  });
  const centroids = yield* centroidsOf(points, labels, clusters);
  const drifts = new Float64Array(clusters);
  let centres = initial;
  let moved = Infinity;
  for (let iteration = 0; iteration < maxIterations && moved > tolerance; iteration++) {
    const placed = centroids.placeAll(centres);
    for (let cluster = 0; cluster < clusters; cluster++) {
      const at = cluster * columns;
      drifts[cluster] = Math.sqrt(squaredDistance(placed.data, at, centres.data, at, columns));
    }
    centres = placed;
    moved = yield* sumInSteps(points, clusters, (start, end) =>
      reassign(assignment, centroids, placed, drifts, start, end),
    );
  }
  // Fresh sums make the result a function of the partition alone, whatever path led to it.
  if (moved === 0) centres = (yield* centroidsOf(points, labels, clusters)).placeAll(centres);
  return { centres, labels, wcss: yield* withinSquares(points, labels, centres), converged: moved <= tolerance };
}

/** Returns how many of the points changed their cluster. */
function reassign(
  assignment: Assignment,
  centroids: Centroids,
  centres: Matrix,
  drifts: Float64Array,
  start: number,
  end: number,
): number {
  const { points, labels, upper, lower } = assignment;
  const { columns, data } = points;
  const greatestDrift = largestMagnitude(drifts);
  let moved = 0;
  for (let row = start; row < end; row++) {
    const label = labels[row];
    upper[row] += drifts[label];
    lower[row] -= greatestDrift;
    if (upper[row] < lower[row]) continue;
    upper[row] = Math.sqrt(squaredDistance(data, row * columns, centres.data, label * columns, columns));
    if (upper[row] < lower[row]) continue;
    search(assignment, centres, row);
    if (labels[row] === label) continue;
    centroids.change(label, row, -1);
    centroids.change(labels[row], row, 1);
    moved++;
  }
  return moved;
}

/** Finds a point's nearest centre, the first on a tie, and resets its bounds. */
function search({ points, labels, upper, lower }: Assignment, centres: Matrix, row: number): void {
  const { columns, data } = points;
  let nearest = Infinity;
  let runnerUp = Infinity;
  let label = 0;
  for (let cluster = 0; cluster < centres.rows; cluster++) {
    const square = squaredDistance(data, row * columns, centres.data, cluster * columns, columns);
    if (square < nearest) {
      runnerUp = nearest;
      nearest = square;
      label = cluster;
    } else if (square < runnerUp) {
      runnerUp = square;
    }
  }
  labels[row] = label;
  // The margin sends points that tie but for rounding to a full search.
  upper[row] = Math.sqrt(nearest);
  lower[row] = Math.sqrt(runnerUp) * (1 - 1e-12);
}
