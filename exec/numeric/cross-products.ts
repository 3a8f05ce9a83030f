// The cross-products of a regression's variables in double-double precision, and Gaussian elimination on them.
import type { Work } from '../runtime/work.js';
import { leadingHalf, WideArray } from './double-double.js';
import { sumError } from './sums.js';

/** Few enough rows to stay in the processor's cache, and for the rounding in a block's low sum to be negligible. */
const BLOCK_ROWS = 128;
/** Roughly how many products are computed between pauses. */
const PRODUCTS_PER_PAUSE = 500_000;

/** Row i of a variable is `values[start + i * stride] * scale`. */
export type Variable = Readonly<{ values: Float64Array; start: number; stride: number; scale: number }>;

/** A symmetric matrix, of which the upper triangle is kept. */
export class CrossProducts {
  readonly #entries: WideArray;

  constructor(readonly size: number) {
    // Two more slots, for the operands of a sweep.
    this.#entries = new WideArray(size * size + 2);
  }

  get(row: number, column: number): number {
    return this.#entries.high[this.#slot(row, column)];
  }

  /** Adds the products of the variables' rows, each row first multiplied by its factor if there are factors. */
  *accumulate(variables: readonly Variable[], rows: number, factors: Float64Array | null): Work<void> {
    const { size } = this;
    const stride = 2 * Math.min(rows, BLOCK_ROWS);
    const halves = new Float64Array(size * stride);
    let products = 0;
    for (let first = 0; first < rows; first += BLOCK_ROWS) {
      const length = Math.min(BLOCK_ROWS, rows - first);
      for (let index = 0; index < size; index++)
        split(variables[index], factors, first, length, halves, index * stride);
      for (let row = 0; row < size; row++) {
        for (let column = row; column < size; column++) {
          addDot(this.#entries, row * size + column, halves, row * stride, column * stride, length);
        }
        products += (size - row) * length;
        if (products < PRODUCTS_PER_PAUSE) continue;
        products = 0;
        yield;
      }
    }
  }

  /**
   * The sweep operator (Goodnight, 1979). Among the swept variables the matrix then holds minus the inverse of their
   * cross-products; between one of them and another variable, its coefficient in that variable's regression on them;
   * and among the others, the cross-products of their residuals.
   */
  sweep(pivot: number): void {
    const { size } = this;
    const entries = this.#entries;
    const diagonal = size * size;
    const multiplier = diagonal + 1;
    entries.copy(diagonal, this.#slot(pivot, pivot));
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      entries.copy(multiplier, this.#slot(row, pivot));
      entries.divide(multiplier, diagonal);
      for (let column = row; column < size; column++) {
        if (column !== pivot) entries.subtractProduct(row * size + column, multiplier, this.#slot(pivot, column));
      }
      entries.copy(this.#slot(row, pivot), multiplier);
    }
    entries.set(this.#slot(pivot, pivot), -1, 0);
    entries.divide(this.#slot(pivot, pivot), diagonal);
  }

  #slot(row: number, column: number): number {
    return row < column ? row * this.size + column : column * this.size + row;
  }
}

/** Writes each of a variable's values in a block as its leading and trailing halves. */
function split(
  { values, start, stride, scale }: Variable,
  factors: Float64Array | null,
  first: number,
  length: number,
  halves: Float64Array,
  at: number,
): void {
  for (let row = first; row < first + length; row++, at += 2) {
    const scaled = values[start + row * stride] * scale;
    const value = factors === null ? scaled : scaled * factors[row];
    const high = leadingHalf(value);
    halves[at] = high;
    halves[at + 1] = value - high;
  }
}

/** Dot2 of Ogita, Rump and Oishi (2005), on operands that are already split. */
function addDot(entries: WideArray, slot: number, halves: Float64Array, a: number, b: number, length: number): void {
  let high = 0;
  let low = 0;
  for (const end = a + 2 * length; a < end; a += 2, b += 2) {
    const aHigh = halves[a];
    const aLow = halves[a + 1];
    const bHigh = halves[b];
    const bLow = halves[b + 1];
    const product = (aHigh + aLow) * (bHigh + bLow);
    const productError = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    const sum = high + product;
    low += sumError(high, product, sum) + productError;
    high = sum;
  }
  entries.add(slot, high, low);
}
