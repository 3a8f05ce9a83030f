// A column of DOUBLE lists, read as points.
import { OgiveError } from '../../../grammar/errors.js';
import type { Column, ListColumn } from '../../columns/column.js';
import { asDoubles } from '../../columns/doubles.js';
import { isComplete } from '../../functions/statistics/features.js';
import { bucketRows } from '../../hash/buckets.js';
import { type KdTree, leafOf } from '../../numeric/kd-tree.js';

export class Points {
  readonly #lists: ListColumn;
  readonly #coordinates: Float64Array;

  constructor(column: Column) {
    this.#lists = column as ListColumn;
    this.#coordinates = asDoubles(this.#lists.elements);
  }

  /** A point that is NULL, or has a NULL coordinate, matches nothing. */
  has(row: number): boolean {
    return isComplete(this.#lists, row);
  }

  /** The number of coordinates of the first point, or undefined if there is none. */
  dimensions(): number | undefined {
    const { starts, ends, length } = this.#lists;
    for (let row = 0; row < length; row++) if (this.has(row)) return ends[row] - starts[row];
    return undefined;
  }

  /** Copies a point to `into` from `at` on. Gives the magnitude of its largest coordinate, which may be NaN. */
  read(row: number, dimensions: number, into: Float64Array, at: number): number {
    const start = this.#lists.starts[row];
    const length = this.#lists.ends[row] - start;
    if (length !== dimensions) {
      throw new OgiveError(
        'data',
        `distance: the lists must have the same length, but have ${length} and ${dimensions}.`,
      );
    }
    let largest = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      into[at + axis] = this.#coordinates[start + axis];
      largest = Math.max(largest, Math.abs(into[at + axis]));
    }
    return largest;
  }

  /** The rows in about the order of the tree's leaves. */
  inOrderOf(tree: KdTree): Int32Array {
    const { starts, ends, length } = this.#lists;
    const query = new Float64Array(tree.dimensions);
    const places = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      const shared = Math.min(query.length, ends[row] - starts[row]);
      for (let axis = 0; axis < shared; axis++) query[axis] = this.#coordinates[starts[row] + axis];
      places[row] = (leafOf(tree, query) * length) / tree.firstLeaf;
    }
    return bucketRows(places, length).rows;
  }
}
