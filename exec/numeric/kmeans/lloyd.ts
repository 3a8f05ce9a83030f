// Lloyd's algorithm. Hamerly's (2010) bounds let most points skip the search for their centre, with the same result.
import type { Work } from '../../runtime/work.js';
import { largestMagnitude, type Matrix, squaredDistance } from '../matrix.js';
import { type Centroids, type Clustering, centroidsOf, type Points, sumInSteps, withinSquares } from './points.js';

/** An iteration that lowers the sum of squares by less than this share has only moved points on the borders. */
const SETTLED_GAIN = 1e-6;

export interface Limits {
  readonly maxIterations: number;
  /**
   * If given, a run that has settled counts as converged, and ends from this iteration on.
   * Among very many points without clear clusters, a few go on changing sides for hundreds of iterations.
   */
  readonly patience?: number;
}

interface Assignment {
  readonly points: Points;
  readonly labels: Int32Array;
  /** For each point, at least the distance to its own centre. */
  readonly upper: Float64Array;
  /** For each point, at most the distance to any other centre. */
  readonly lower: Float64Array;
  /** Room for one point's squared distance to each centre. */
  readonly squares: Float64Array;
}

export function* lloyd(points: Points, initial: Matrix, { maxIterations, patience }: Limits): Work<Clustering> {
  const clusters = initial.rows;
  const assignment = yield* assign(points, initial);
  const { labels } = assignment;
  const centroids = yield* centroidsOf(points, labels, clusters);
  let centres = initial;
  let moved = Infinity;
  let settled = false;
  let wcss = patience === undefined ? 0 : yield* withinSquares(points, labels, centroids.placeAll(centres));
  for (let iteration = 0; iteration < maxIterations && moved > 0; iteration++) {
    if (settled && iteration >= patience!) break;
    const placed = centroids.placeAll(centres);
    const drifts = driftsBetween(centres, placed);
    const gain = drifts.reduce((sum, drift, cluster) => sum + centroids.masses[cluster] * drift * drift, 0);
    settled = gain < SETTLED_GAIN * wcss;
    centres = placed;
    moved = yield* sumInSteps(points, clusters, (start, end) =>
      reassign(assignment, centroids, placed, drifts, start, end),
    );
  }
  // Fresh sums make the result a function of the partition alone, whatever path led to it.
  if (moved === 0) centres = (yield* centroidsOf(points, labels, clusters)).placeAll(centres);
  wcss = yield* withinSquares(points, labels, centres);
  return { centres, labels, wcss, converged: moved === 0 || settled };
}

function* assign(points: Points, centres: Matrix): Work<Assignment> {
  const assignment = {
    points,
    labels: new Int32Array(points.rows),
    upper: new Float64Array(points.rows),
    lower: new Float64Array(points.rows),
    squares: new Float64Array(centres.rows),
  };
  yield* sumInSteps(points, centres.rows, (start, end) => {
    for (let row = start; row < end; row++) search(assignment, centres, row);
    return 0;
  });
  return assignment;
}

function driftsBetween(before: Matrix, after: Matrix): Float64Array {
  const { rows, columns, data } = before;
  const drifts = new Float64Array(rows);
  for (let cluster = 0; cluster < rows; cluster++) {
    drifts[cluster] = Math.sqrt(squaredDistance(data, cluster * columns, after.data, cluster * columns, columns));
  }
  return drifts;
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
function search({ points, labels, upper, lower, squares }: Assignment, centres: Matrix, row: number): void {
  squaredDistances(points.data, row * points.columns, centres, squares);
  // Which centre is nearest cannot be predicted, so these loops choose by arithmetic and not by a branch.
  let label = 0;
  for (let cluster = 1; cluster < squares.length; cluster++) {
    label += (cluster - label) & -+(squares[cluster] < squares[label]);
  }
  labels[row] = label;
  upper[row] = Math.sqrt(squares[label]);
  squares[label] = Infinity;
  let runnerUp = 0;
  for (let cluster = 1; cluster < squares.length; cluster++) {
    runnerUp += (cluster - runnerUp) & -+(squares[cluster] < squares[runnerUp]);
  }
  // The margin sends points that tie but for rounding to a full search.
  lower[row] = Math.sqrt(squares[runnerUp]) * (1 - 1e-12);
}

/** From one point to every centre. Four at a time share the loads of the point, and their sums overlap. */
function squaredDistances(point: Float64Array, at: number, centres: Matrix, squares: Float64Array): void {
  const { rows, columns, data } = centres;
  let cluster = 0;
  for (; cluster + 4 <= rows; cluster += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let column = 0, from = cluster * columns; column < columns; column++, from++) {
      const coordinate = point[at + column];
      first += square(coordinate - data[from]);
      second += square(coordinate - data[from + columns]);
      third += square(coordinate - data[from + 2 * columns]);
      fourth += square(coordinate - data[from + 3 * columns]);
    }
    squares[cluster] = first;
    squares[cluster + 1] = second;
    squares[cluster + 2] = third;
    squares[cluster + 3] = fourth;
  }
  for (; cluster < rows; cluster++) squares[cluster] = squaredDistance(point, at, data, cluster * columns, columns);
}

function square(value: number): number {
  return value * value;
}
