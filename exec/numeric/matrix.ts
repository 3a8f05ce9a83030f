// Dense matrices, and the distances between their rows.

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row after row. */
  readonly data: Float64Array;
}

export function matrix(rows: number, columns: number, data: Float64Array = new Float64Array(rows * columns)): Matrix {
  return { rows, columns, data };
}

export function identity(size: number): Matrix {
  const result = matrix(size, size);
  for (let index = 0; index < size; index++) result.data[index * size + index] = 1;
  return result;
}

/** A view, not a copy. */
export function rowOf({ columns, data }: Matrix, row: number): Float64Array {
  return data.subarray(row * columns, (row + 1) * columns);
}

export function rowsOf(source: Matrix): number[][] {
  return Array.from({ length: source.rows }, (_, row) => Array.from(rowOf(source, row)));
}

export function takeRows(source: Matrix, rows: ArrayLike<number>): Matrix {
  const { columns, data } = source;
  const taken = matrix(rows.length, columns);
  for (let index = 0; index < rows.length; index++) {
    const start = rows[index] * columns;
    for (let column = 0; column < columns; column++) taken.data[index * columns + column] = data[start + column];
  }
  return taken;
}

export function copyColumn({ rows, columns, data }: Matrix, column: number): Float64Array {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = data[row * columns + column];
  return values;
}

export function transpose(source: Matrix): Matrix {
  const result = matrix(source.columns, source.rows);
  for (let column = 0; column < source.columns; column++) {
    result.data.set(copyColumn(source, column), column * source.rows);
  }
  return result;
}

/** Of `length` numbers from `a[atA]` and as many from `b[atB]`. */
export function dot(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  let sum = 0;
  for (let index = 0; index < length; index++) sum += a[atA + index] * b[atB + index];
  return sum;
}

export function squaredDistance(a: Float64Array, atA: number, b: Float64Array, atB: number, length: number): number {
  let sum = 0;
  for (let index = 0; index < length; index++) {
    const gap = a[atA + index] - b[atB + index];
    sum += gap * gap;
  }
  return sum;
}

/** Adds `factor` times a stretch of `source` to one of `target`. */
export function addMultiple(
  target: Float64Array,
  at: number,
  source: Float64Array,
  from: number,
  length: number,
  factor: number,
): void {
  for (let index = 0; index < length; index++) target[at + index] += factor * source[from + index];
}

/** A power of two that brings `magnitude` near 1. Scaling by it is exact, and keeps squares within range. */
export function scaleFor(magnitude: number): number {
  return magnitude === 0 ? 1 : 2 ** -Math.max(-1000, Math.ceil(Math.log2(magnitude)));
}

export function largestMagnitude(values: Float64Array, start = 0, stride = 1): number {
  let largest = 0;
  for (let index = start; index < values.length; index += stride) {
    const magnitude = Math.abs(values[index]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const product = matrix(a.rows, b.columns);
  for (let row = 0; row < a.rows; row++) {
    for (let inner = 0; inner < a.columns; inner++) {
      addMultiple(product.data, row * b.columns, b.data, inner * b.columns, b.columns, a.data[row * a.columns + inner]);
    }
  }
  return product;
}

/**
 * Gauss-Jordan elimination with partial pivoting. `sensitivity` is Σ|aᵢⱼ·inverseⱼᵢ|, the factor by which the
 * determinant magnifies rounding in the entries, whatever the units of rows and columns. It is not finite if singular.
 */
export function invertMatrix(source: Matrix): { inverse: Matrix; sensitivity: number } {
  const size = source.rows;
  const width = 2 * size;
  const work = matrix(size, width);
  for (let row = 0; row < size; row++) {
    work.data.set(rowOf(source, row), row * width);
    work.data[row * width + size + row] = 1;
  }
  for (let column = 0; column < size; column++) eliminate(work, column);
  const inverse = matrix(size, size);
  let sensitivity = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const entry = work.data[row * width + size + column] / work.data[row * width + row] + 0;
      inverse.data[row * size + column] = entry;
      sensitivity += Math.abs(entry * source.data[column * size + row]);
    }
  }
  return { inverse, sensitivity };
}

function eliminate(work: Matrix, column: number): void {
  const { rows, columns: width, data } = work;
  let best = column;
  for (let row = column + 1; row < rows; row++) {
    if (Math.abs(data[row * width + column]) > Math.abs(data[best * width + column])) best = row;
  }
  const pivotRow = rowOf(work, best).slice();
  data.copyWithin(best * width, column * width, (column + 1) * width);
  data.set(pivotRow, column * width);
  for (let row = 0; row < rows; row++) {
    if (row === column) continue;
    const at = row * width + column;
    addMultiple(data, at, pivotRow, column, width - column, -data[at] / pivotRow[column]);
  }
}
