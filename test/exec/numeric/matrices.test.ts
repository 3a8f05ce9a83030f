import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  copyColumn,
  identity,
  invertMatrix,
  type Matrix,
  matrix,
  multiply,
  rowsOf,
  transpose,
} from '../../../exec/numeric/matrix.js';
import { principalComponents } from '../../../exec/numeric/pca.js';
import { mean } from '../../../exec/numeric/sums.js';
import { singularValueDecomposition } from '../../../exec/numeric/svd.js';
import { complete } from '../../../exec/runtime/work.js';
import { expectNear, normalMatrix } from './samples.js';

const side = fc.integer({ min: 1, max: 6 });

/** Entries of -1, 0 and 1 make many of these rank-deficient. */
const smallMatrix = fc
  .tuple(side, side)
  .chain(([rows, columns]) =>
    fc
      .array(fc.integer({ min: -1, max: 1 }), { minLength: rows * columns, maxLength: rows * columns })
      .map((entries) => matrix(rows, columns, Float64Array.from(entries))),
  );

function expectSame(actual: Matrix, expected: Matrix, tolerance = 1e-13): void {
  expect([actual.rows, actual.columns]).toEqual([expected.rows, expected.columns]);
  expect(Math.max(...actual.data.map((entry, index) => Math.abs(entry - expected.data[index])))).toBeLessThan(
    tolerance,
  );
}

function diagonal(entries: number[]): Matrix {
  const result = identity(entries.length);
  for (const [index, entry] of entries.entries()) result.data[index * (entries.length + 1)] = entry;
  return result;
}

it('an SVD has orthonormal factors whose product is the matrix', () => {
  fc.assert(
    fc.property(smallMatrix, (source) => {
      const { u, s, vt } = complete(singularValueDecomposition(source));
      expect(s).toEqual(s.toSorted((a, b) => b - a));
      expectSame(multiply(multiply(u, diagonal(s)), vt), source);
      expectSame(multiply(transpose(u), u), identity(s.length));
      expectSame(multiply(vt, transpose(vt)), identity(s.length));
    }),
    { numRuns: 1000 },
  );
});

it('a matrix has an inverse exactly when no singular value is zero', () => {
  const square = smallMatrix.filter(({ rows, columns }) => rows === columns);
  fc.assert(
    fc.property(square, (source) => {
      const { inverse, sensitivity } = invertMatrix(source);
      const isRegular = complete(singularValueDecomposition(source)).s.at(-1)! > 1e-10;
      expect(sensitivity < 1e15).toBe(isRegular);
      if (isRegular) expectSame(multiply(source, inverse), identity(source.rows), 1e-12);
    }),
  );
});

it('principal components have uncorrelated scores, and a positive largest loading', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 700 }), side, fc.nat(), (rows, columns, seed) => {
      const points = multiply(normalMatrix(rows, columns, seed), normalMatrix(columns, columns, seed + 1));
      const { components, singularValues } = complete(principalComponents(points, false));
      const means = Array.from({ length: columns }, (_, column) => mean(copyColumn(points, column)));
      const centred = matrix(
        rows,
        columns,
        points.data.map((entry, index) => entry - means[index % columns]),
      );
      const scores = multiply(centred, transpose(components));
      expectSame(multiply(transpose(scores), scores), diagonal(singularValues.map((value) => value ** 2)), 1e-9);
      for (const loadings of rowsOf(components)) expect(Math.max(...loadings)).toBeGreaterThan(-Math.min(...loadings));
    }),
  );
});

it('a component that a covariance matrix would round away is found', () => {
  const tiny = 2 ** -30;
  const points = matrix(4, 2, Float64Array.of(1, 1, -1, -1, tiny, -tiny, -tiny, tiny));
  expectNear(complete(principalComponents(points, false)).singularValues[1], 2 * tiny, 1e-6);
});
