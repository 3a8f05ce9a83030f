// What the steps of k-means share.
import type { Work } from '../../runtime/work.js';
import { type Matrix, matrix, squaredDistance } from '../matrix.js';

/** A point's weight is the number of rows that it stands for. */
export interface Points extends Matrix {
  readonly weights: Float64Array;
}

export interface Clustering {
  readonly centres: Matrix;
  /** The centre nearest to each point. */
  readonly labels: Int32Array;
  /** The weighted sum of squared distances to those centres. */
  readonly wcss: number;
  readonly converged: boolean;
}

export function weighted({ rows, columns, data }: Matrix, weights: Float64Array): Points {
  return { rows, columns, data, weights };
}

/** Sums `visit` over stretches of the points, each about a millisecond's work when it meets `centres` centres. */
export function* sumInSteps(
  points: Matrix,
  centres: number,
  visit: (start: number, end: number) => number,
): Work<number> {
  const step = Math.ceil(1e6 / (centres * (points.columns + 2)));
  let sum = 0;
  for (let start = 0; start < points.rows; start += step) {
    sum += visit(start, Math.min(start + step, points.rows));
    if (points.rows * 100 > step) yield;
  }
  return sum;
}

/** The weight and mean of each cluster, as points join and leave. Sums are taken about an origin for each. */
export class Centroids {
  readonly masses: Float64Array;
  readonly #counts: Int32Array;
  readonly #origins: Float64Array;
  readonly #sums: Float64Array;

  constructor(
    readonly points: Points,
    clusters: number,
  ) {
    this.masses = new Float64Array(clusters);
    this.#counts = new Int32Array(clusters);
    this.#origins = new Float64Array(clusters * points.columns);
    this.#sums = new Float64Array(clusters * points.columns);
  }

  count(cluster: number): number {
    return this.#counts[cluster];
  }

  /** `sign` is 1 for a point that joins and -1 for one that leaves. */
  change(cluster: number, row: number, sign: number): void {
    const { columns, data, weights } = this.points;
    const at = cluster * columns;
    const origins = this.#origins;
    const sums = this.#sums;
    if (this.#counts[cluster] === 0) {
      for (let column = 0; column < columns; column++) origins[at + column] = data[row * columns + column];
      sums.fill(0, at, at + columns);
    }
    const weight = sign * weights[row];
    this.#counts[cluster] += sign;
    this.masses[cluster] += weight;
    for (let column = 0; column < columns; column++) {
      sums[at + column] += weight * (data[row * columns + column] - origins[at + column]);
    }
  }

  /** Moves a centre to its cluster's mean. That of an empty cluster stays where it is. */
  place(centres: Matrix, cluster: number): void {
    if (this.#counts[cluster] === 0) return;
    for (let at = cluster * centres.columns; at < (cluster + 1) * centres.columns; at++) {
      centres.data[at] = this.#origins[at] + this.#sums[at] / this.masses[cluster];
    }
  }

  /** A copy of the centres with each one placed. */
  placeAll(centres: Matrix): Matrix {
    const placed = matrix(centres.rows, centres.columns, centres.data.slice());
    for (let cluster = 0; cluster < centres.rows; cluster++) this.place(placed, cluster);
    return placed;
  }
}

export function* centroidsOf(points: Points, labels: Int32Array, clusters: number): Work<Centroids> {
  const centroids = new Centroids(points, clusters);
  yield* sumInSteps(points, 2, (start, end) => {
    for (let row = start; row < end; row++) centroids.change(labels[row], row, 1);
    return 0;
  });
  return centroids;
}

export function withinSquares(points: Points, labels: Int32Array, centres: Matrix): Work<number> {
  const { columns, data, weights } = points;
  return sumInSteps(points, 1, (start, end) => {
    let sum = 0;
    for (let row = start; row < end; row++) {
      sum += weights[row] * squaredDistance(data, row * columns, centres.data, labels[row] * columns, columns);
    }
    return sum;
  });
}
