// The largest eigenvalue of a symmetric matrix: Householder's reduction to three diagonals, then bisection on the
// Sturm sequence (Golub and Van Loan, Matrix Computations, 8.3.1 and 8.4.1).
import type { Work } from '../../runtime/work.js';

/** The matrix, given as rows, is positive definite. It is overwritten. */
export function* largestEigenvalue(rows: number[][]): Work<number> {
  const size = rows.length;
  let high = rows.reduce((trace, row, index) => trace + row[index], 0);
  let low = high / size;
  const squaredCouplings = [0];
  for (let column = 0; column + 1 < size; column++) {
    squaredCouplings.push(reflectBelow(rows, column));
    if (size > 100) yield;
  }
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    // Above every eigenvalue, all the pivots of middle·I − T are positive.
    let pivot = 1;
    for (let index = 0; index < size && pivot > 0; index++) {
      pivot = middle - rows[index][index] - squaredCouplings[index] / pivot;
    }
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return high;
}

/** Gathers a column's entries below the diagonal into one, and returns that one's square. */
function reflectBelow(rows: number[][], column: number): number {
  const size = rows.length;
  const start = column + 1;
  const normal = rows[column];
  let square = 0;
  for (let index = start; index < size; index++) square += normal[index] ** 2;
  if (square < 1e-200) return 0;
  const length = normal[start] < 0 ? -Math.sqrt(square) : Math.sqrt(square);
  normal[start] += length;
  const weight = 1 / (length * normal[start]);
  const image = normal.slice();
  let overlap = 0;
  for (let row = start; row < size; row++) {
    let sum = 0;
    for (let index = start; index < size; index++) sum += rows[row][index] * normal[index];
    image[row] = weight * sum;
    overlap += image[row] * normal[row];
  }
  for (let row = start; row < size; row++) image[row] -= ((weight * overlap) / 2) * normal[row];
  for (let row = start; row < size; row++) {
    for (let index = start; index < size; index++) {
      rows[row][index] -= normal[row] * image[index] + image[row] * normal[index];
    }
  }
  return square;
}
