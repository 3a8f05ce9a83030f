// Gaussian elimination on a symmetric matrix, in double-double precision.
import { WideArray } from '../double-double.js';

/** Only the upper triangle is kept. */
export class SweepMatrix {
  readonly #entries: WideArray;

  constructor(readonly size: number) {
    // Two more slots, for the operands of a sweep.
    this.#entries = new WideArray(size * size + 2);
  }

  get(row: number, column: number): number {
    return this.#entries.high[this.#slot(row, column)];
  }

  set(row: number, column: number, high: number, low: number): void {
    this.#entries.set(this.#slot(row, column), high, low);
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
