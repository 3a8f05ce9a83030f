// The singular value decomposition, by the one-sided Jacobi method of Hestenes (1958). It finds even the small
// singular values to high relative accuracy (Demmel and Veselić, 1992).
import type { Work } from '../runtime/work.js';
import {
  addMultiple,
  dot,
  identity,
  largestMagnitude,
  type Matrix,
  matrix,
  rowOf,
  scaleFor,
  takeRows,
  transpose,
} from './matrix.js';

const MAX_SWEEPS = 60;
/** In a matrix scaled to about 1, a row whose squared length is below this is on its way to underflow. */
const VANISHED = 1e-290;

/** The compact form, with `s` descending. In each row of `vt`, the entry of the largest magnitude is positive. */
export type Decomposition = Readonly<{ u: Matrix; s: number[]; vt: Matrix }>;

export function* singularValueDecomposition(source: Matrix): Work<Decomposition> {
  const isWide = source.rows <= source.columns;
  const { rotations, lengths, directions } = yield* orthogonaliseRows(isWide ? source : transpose(source));
  const [ut, vt] = isWide ? [rotations, directions] : [directions, rotations];
  for (let row = 0; row < vt.rows; row++) {
    const loadings = rowOf(vt, row);
    // Entries that tie but for rounding must not decide the sign by chance, so the first of them does.
    const bar = largestMagnitude(loadings) * (1 - 1e-12);
    if (loadings.find((loading) => Math.abs(loading) >= bar)! > 0) continue;
    for (const vector of [loadings, rowOf(ut, row)]) vector.set(vector.map((entry) => 0 - entry));
  }
  return { u: transpose(ut), s: lengths, vt };
}

/** rotations · source = diag(lengths) · directions, where both matrices have orthonormal rows. */
function* orthogonaliseRows(source: Matrix): Work<{ rotations: Matrix; lengths: number[]; directions: Matrix }> {
  const { rows, columns } = source;
  const scale = scaleFor(largestMagnitude(source.data));
  const data = source.data.map((entry) => entry * scale);
  const work = matrix(rows, columns, data);
  const rotations = identity(rows);
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let first = 0; first < rows; first++) {
      for (let second = first + 1; second < rows; second++) {
        rotated = rotatePair(work, rotations, first, second) || rotated;
      }
      if (rows * columns > 1000) yield;
    }
  }
  const squares = Array.from({ length: rows }, (_, row) => dot(data, row * columns, data, row * columns, columns));
  const order = [...squares.keys()].sort((a, b) => squares[b] - squares[a]);
  const lengths = order.map((row) => (squares[row] < VANISHED ? 0 : Math.sqrt(squares[row]) / scale));
  const directions = takeRows(work, order);
  for (let row = 0; row < rows; row++) {
    if (lengths[row] === 0) completeBasis(directions, row);
    normalise(rowOf(directions, row));
    if (rows * columns > 1000) yield;
  }
  return { rotations: takeRows(rotations, order), lengths, directions };
}

/** Makes two rows orthogonal, and says whether they needed it. */
function rotatePair(work: Matrix, rotations: Matrix, first: number, second: number): boolean {
  const { columns, data } = work;
  let firstSquare = 0;
  let secondSquare = 0;
  let product = 0;
  for (let column = 0; column < columns; column++) {
    const a = data[first * columns + column];
    const b = data[second * columns + column];
    firstSquare += a * a;
    secondSquare += b * b;
    product += a * b;
  }
  if (Math.min(firstSquare, secondSquare) < VANISHED) return false;
  if (Math.abs(product) <= Number.EPSILON * Math.sqrt(columns * firstSquare) * Math.sqrt(secondSquare)) return false;
  const cotangent = (secondSquare - firstSquare) / (2 * product);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
  rotate(work, first, second, tangent);
  rotate(rotations, first, second, tangent);
  return true;
}

function rotate({ columns, data }: Matrix, first: number, second: number, tangent: number): void {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  const sine = cosine * tangent;
  for (let column = 0; column < columns; column++) {
    const a = data[first * columns + column];
    const b = data[second * columns + column];
    data[first * columns + column] = cosine * a - sine * b;
    data[second * columns + column] = sine * a + cosine * b;
  }
}

function normalise(vector: Float64Array): void {
  const length = Math.sqrt(dot(vector, 0, vector, 0, vector.length));
  for (let index = 0; index < vector.length; index++) vector[index] /= length;
}

/** Makes a row orthogonal to those above, starting from the axis that they cover least. */
function completeBasis(basis: Matrix, row: number): void {
  const { columns, data } = basis;
  const covered = new Float64Array(columns);
  for (let index = 0; index < row * columns; index++) covered[index % columns] += data[index] ** 2;
  const vector = rowOf(basis, row).fill(0);
  vector[covered.indexOf(covered.reduce((a, b) => Math.min(a, b)))] = 1;
  for (let above = 0; above < row; above++) {
    addMultiple(vector, 0, data, above * columns, columns, -dot(vector, 0, data, above * columns, columns));
  }
}
