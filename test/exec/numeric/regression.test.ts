import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf } from '../../../exec/numeric/matrix.js';
import { BLOCK_ROWS, CrossProductSums } from '../../../exec/numeric/regression/cross-products.js';
import { type LinearFit, leastSquares } from '../../../exec/numeric/regression/least-squares.js';
import { RowQueue } from '../../../exec/numeric/regression/row-queue.js';
import { singularValueDecomposition } from '../../../exec/numeric/svd.js';
import { complete } from '../../../exec/runtime/work.js';
import { expectNear, normalMatrix, sum } from './samples.js';

/** Each row is a 1, the features and then the response. */
function sumsOf(rows: number[][], blockRows = BLOCK_ROWS): CrossProductSums {
  const sums = new CrossProductSums(() => {});
  sums.grow(1);
  for (let start = 0; start < rows.length; start += blockRows) {
    const block = rows.slice(start, start + blockRows);
    sums.add(0, Float64Array.from(block.flat()), block.length, rows[0].length);
  }
  return sums;
}

function fit(sums: CrossProductSums): LinearFit {
  return complete(leastSquares(sums.read(0), true));
}

function coefficients(sums: CrossProductSums): (number | undefined)[] {
  return fit(sums).terms.map((term) => term?.coefficient);
}

/** Solves the normal equations of whole numbers without rounding, by Bareiss's elimination. */
function exactCoefficients(rows: number[][]): number[] {
  const size = rows[0].length - 1;
  const product = (i: number, j: number) => rows.reduce((total, row) => total + BigInt(row[i]) * BigInt(row[j]), 0n);
  let system = Array.from({ length: size }, (_, i) => rows[0].map((_entry, j) => product(i, j)));
  let divisor = 1n;
  for (let k = 0; k < size; k++) {
    const [pivot, previous] = [system[k], divisor];
    system = system.map((row, i) =>
      i === k ? row : row.map((entry, j) => (entry * pivot[k] - row[k] * pivot[j]) / previous),
    );
    divisor = pivot[k];
  }
  return system.map((row) => Number((row[size] * 10n ** 60n) / divisor) / 1e60);
}

function polynomial(count: number, start: number, degree: number): number[][] {
  return Array.from({ length: count }, (_, row) => [
    ...Array.from({ length: degree + 1 }, (_entry, power) => Number(BigInt(start + row) ** BigInt(power))),
    (row * row * 7919) % 1009,
  ]);
}

const design = fc
  .tuple(fc.integer({ min: 20, max: 300 }), fc.integer({ min: 2, max: 7 }), fc.nat())
  .map(([rows, columns, seed]) => rowsOf(normalMatrix(rows, columns, seed)).map((row) => [1, ...row]));

describe('least squares', () => {
  it('leaves residuals that are orthogonal to the features', () => {
    fc.assert(
      fc.property(design, (rows) => {
        const { terms, ssr } = fit(sumsOf(rows));
        const residuals = rows.map(
          (row) => row.at(-1)! - sum(terms.map((term, index) => term!.coefficient * row[index])),
        );
        for (const index of terms.keys()) {
          expectNear(sum(rows.map((row, at) => row[index] * residuals[at])), 0, 1e-13, rows.length);
        }
        expectNear(ssr, sum(residuals.map((residual) => residual ** 2)));
      }),
    );
  });

  it('gives the same fit from blocks, single rows and merged parts of very different sizes', () => {
    fc.assert(
      fc.property(design, fc.constantFrom(1, 1e15), (plain, factor) => {
        const rows = plain.map((row, at) =>
          at < 5 ? row : row.map((value, index) => value * (index > 0 ? factor : 1)),
        );
        const merged = sumsOf(rows.slice(0, 2));
        merged.merge(sumsOf(rows.slice(2)), 0, 0);
        const expected = coefficients(sumsOf(rows));
        for (const other of [merged, sumsOf(rows, 1)]) {
          for (const [index, value] of coefficients(other).entries()) expectNear(value, expected[index]!, 1e-14, 1);
        }
      }),
    );
  });

  it.each([
    [21, 0, 5, 1e-14],
    [30, 0, 10, 1e-13],
    [120, 1900, 4, 1e-12],
  ])('matches exact arithmetic on %d raw powers from %d, of degree %d', (count, start, degree, tolerance) => {
    const rows = polynomial(count, start, degree);
    const found = coefficients(sumsOf(rows));
    for (const [index, value] of exactCoefficients(rows).entries()) expectNear(found[index], value, tolerance);
  });

  it('drops a feature that depends on earlier ones but for rounding', () => {
    fc.assert(
      fc.property(design, (rows) => {
        const padded = rows.map(([one, first, ...rest]) => [one, first, first * 1.8 + 32, ...rest]);
        expect(coefficients(sumsOf(padded))).toEqual(coefficients(sumsOf(rows)).toSpliced(2, 0, undefined));
      }),
    );
  });

  it('is unmoved by units whose squares would overflow or underflow', () => {
    const rows = rowsOf(normalMatrix(50, 3, 1)).map((row) => [1, ...row]);
    const [, a, b] = coefficients(sumsOf(rows));
    const scaled = coefficients(sumsOf(rows.map(([one, x, z, y]) => [one, x * 2 ** 700, z * 2 ** -700, y])));
    expect(scaled.slice(1)).toEqual([a! * 2 ** -700, b! * 2 ** 700]);
  });

  it('reports the ratio of the singular values of the standardised features', () => {
    const rows = polynomial(40, 10, 4);
    const columns = [1, 2, 3, 4].flatMap((index) => {
      const centre = sum(rows.map((row) => row[index])) / rows.length;
      const deviations = rows.map((row) => row[index] - centre);
      return deviations.map((value) => value / Math.hypot(...deviations));
    });
    const { s } = complete(singularValueDecomposition({ rows: 4, columns: 40, data: Float64Array.from(columns) }));
    expectNear(fit(sumsOf(rows)).condition, s[0] / s[3], 1e-10);
  });
});

it('a queue passes on every row to its own group, in order, even when groups share lanes', () => {
  // Rows of 2,000 numbers leave room for only eight lanes.
  const rows = fc.array(fc.tuple(fc.nat(40), fc.constantFrom(2, 2000, 2000, 2000)), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(rows, (pushed) => {
      const expected = Array.from({ length: 41 }, (): number[] => []);
      const received = expected.map((): number[] => []);
      const queue = new RowQueue(
        (group, block, count, size) => {
          for (let row = 0; row < count; row++) received[group].push(block[row * size]);
        },
        () => undefined,
      );
      for (const [id, [group, size]] of pushed.entries()) {
        queue.grow(group + 1);
        const at = queue.push(group, size);
        queue.values[at] = id;
        expected[group].push(id);
      }
      queue.drain();
      expect(received).toEqual(expected);
    }),
  );
});
