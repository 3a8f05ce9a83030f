// Inputs and comparisons for the tests of numerical code.
import fc from 'fast-check';
import { expect } from 'vitest';
import { FAMILIES } from '../../../exec/numeric/distributions/families.js';
import { type Matrix, matrix } from '../../../exec/numeric/matrix.js';
import { Random } from '../../../exec/numeric/random.js';

/** Multiples of 1/8, so that ties are common and sums are exact. */
export const eighths = fc.integer({ min: -800, max: 800 }).map((count) => count / 8);

export function normalMatrix(rows: number, columns: number, seed: number): Matrix {
  const random = new Random(seed);
  const data = Float64Array.from({ length: rows * columns }, () => FAMILIES.norm.draw(random, 0, 1));
  return matrix(rows, columns, data);
}

export function sum(values: Iterable<number>): number {
  return [...values].reduce((a, b) => a + b, 0);
}

/** Within `relative` of `expected`, or of `scale` where that is larger. */
export function expectNear(actual: unknown, expected: number, relative = 1e-12, scale = 0): void {
  expect(actual).toBeTypeOf('number');
  const error = Math.abs((actual as number) - expected);
  expect(error, `${String(actual)} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.max(Math.abs(expected), scale),
  );
}
