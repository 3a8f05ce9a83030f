// Principal components, from the singular values of the centred data. The covariance matrix is never formed, because
// squaring would lose the small components.
import type { Work } from '../runtime/work.js';
import { addMultiple, copyColumn, dot, largestMagnitude, type Matrix, matrix, scaleFor, transpose } from './matrix.js';
import { mean } from './sums.js';
import { singularValueDecomposition } from './svd.js';

const BLOCK_ROWS = 256;

export interface PrincipalComponents {
  readonly means: number[];
  /** The standard deviation of each feature, dividing by n. */
  readonly deviations: number[];
  /** What each centred feature was divided by. */
  readonly scales: number[];
  /** One in each row, min(rows, columns) of them. */
  readonly components: Matrix;
  readonly singularValues: number[];
}

export function* principalComponents(points: Matrix, standardize: boolean): Work<PrincipalComponents> {
  const { rows, columns } = points;
  const means: number[] = [];
  const deviations: number[] = [];
  for (let column = 0; column < columns; column++) {
    const values = copyColumn(points, column);
    means.push(mean(values));
    deviations.push(rootMeanSquare(values, means[column]));
    yield;
  }
  const scales = deviations.map((deviation) => (standardize && deviation > 0 ? deviation : 1));
  const unit = scaleFor(largestMagnitude(Float64Array.from(deviations, (value, column) => value / scales[column])));
  const divisors = scales.map((scale) => scale / unit);
  const blockAt = (start: number, length: number): Matrix => centredBlock(points, start, length, means, divisors);
  const reduced = rows <= columns ? transpose(blockAt(0, rows)) : yield* triangularFactor(rows, columns, blockAt);
  const { s, vt } = yield* singularValueDecomposition(reduced);
  return { means, deviations, scales, components: vt, singularValues: s.map((value) => value / unit) };
}

function rootMeanSquare(values: Float64Array, centre: number): number {
  const scale = scaleFor(largestMagnitude(values));
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += ((values[index] - centre) * scale) ** 2;
  return Math.sqrt(squares / values.length) / scale;
}

/** Some rows of the points, centred, scaled and transposed. */
function centredBlock(points: Matrix, start: number, length: number, means: number[], divisors: number[]): Matrix {
  const { columns, data } = points;
  const block = matrix(columns, length);
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < length; row++) {
      block.data[column * length + row] = (data[(start + row) * columns + column] - means[column]) / divisors[column];
    }
  }
  return block;
}

/** The R of a QR decomposition, which has the same singular values and right vectors, a block of rows at a time. */
function* triangularFactor(
  rows: number,
  columns: number,
  blockAt: (start: number, length: number) => Matrix,
): Work<Matrix> {
  const factor = matrix(columns, columns);
  for (let start = 0; start < rows; start += BLOCK_ROWS) {
    const block = blockAt(start, Math.min(BLOCK_ROWS, rows - start));
    for (let column = 0; column < columns; column++) {
      absorbColumn(factor, block, column);
      if (column % 16 === 0) yield;
    }
  }
  return factor;
}

/** The Householder reflection that moves one column of the block into the factor's diagonal. */
function absorbColumn(factor: Matrix, block: Matrix, column: number): void {
  const { columns: length, data } = block;
  const size = factor.columns;
  const at = column * length;
  const square = dot(data, at, data, at, length);
  if (square < 1e-290) return;
  const diagonal = factor.data[column * size + column];
  const norm = Math.sqrt(diagonal * diagonal + square) * (diagonal < 0 ? -1 : 1);
  const head = diagonal + norm;
  factor.data[column * size + column] = -norm;
  for (let other = column + 1; other < size; other++) {
    const overlap = head * factor.data[column * size + other] + dot(data, at, data, other * length, length);
    const step = overlap / (norm * head);
    factor.data[column * size + other] -= step * head;
    addMultiple(data, other * length, data, at, length, -step);
  }
}
