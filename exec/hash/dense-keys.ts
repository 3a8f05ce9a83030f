// Keys from small ranges need no table: a row's cell is computed from its values, like an index into a matrix.
import type { SqlType } from '../../planner/types.js';
import { type Column, type Dictionary, dictionaryColumn, type NumberArray, numberColumn } from '../columns/column.js';
import { grown } from '../columns/grow.js';
import { rowsWhere } from '../columns/take.js';
import { arrayFor } from '../columns/values.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import { findRange } from './number-encoder.js';

/** One key's values are the `size` whole numbers from `base`, or a dictionary's codes. NULL may have a place after them. */
interface Axis {
  readonly type: SqlType;
  readonly dictionary: Dictionary | undefined;
  readonly base: number;
  readonly size: number;
  readonly hasNull: boolean;
}

/** The first batch seldom has the least and greatest values of a wide range, so this share is added at each end. */
const MARGIN = 1 / 32;
/** A range is wide if the first batch has fewer rows than this for each of its values. */
const ROWS_PER_VALUE = 16;

export class DenseKeys {
  readonly #seen: Uint8Array;
  /** Every cell before this one has been seen. */
  #firstUnseen: number;
  /** The cell of the first place. A lone key that begins near zero is its own cell, and needs no computing. */
  readonly #origin: number;
  #spare = new Int32Array(0);
  readonly cellCount: number;

  private constructor(
    readonly axes: readonly Axis[],
    readonly placeCount: number,
  ) {
    const [{ base, size, hasNull }] = axes;
    this.#origin = axes.length === 1 && !hasNull && base > 0 && base <= size ? base : 0;
    this.#firstUnseen = this.#origin;
    this.cellCount = this.#origin + placeCount;
    this.#seen = new Uint8Array(this.cellCount);
  }

  /** Cells for keys like those of a first batch, unless they are of other types or would be more than `limit`. */
  static fitting(columns: readonly Column[], limit: number): DenseKeys | undefined {
    const axes = columns.flatMap((column) => axisOf(column) ?? []);
    const cellCount = axes.reduce((count, axis) => count * placesOn(axis), 1);
    return axes.length > 0 && axes.length === columns.length && cellCount <= limit
      ? new DenseKeys(axes, cellCount)
      : undefined;
  }

  /** Each row's cell, or undefined if some key has no place. Unless they are to be `kept`, the next call overwrites them. */
  insert(columns: readonly Column[], length: number, kept: boolean): Int32Array | undefined {
    const cells = this.#cellsOf(columns, length, kept);
    if (cells && this.#firstUnseen >= 0) {
      markSeen(this.#seen, cells);
      this.#firstUnseen = this.#seen.indexOf(0, this.#firstUnseen);
    }
    return cells;
  }

  /** The cells that some row has had. */
  used(): Int32Array {
    return rowsWhere(this.#seen);
  }

  keysOf(cells: Int32Array): Column[] {
    const places = cells.map((cell) => cell - this.#origin);
    let stride = this.placeCount;
    return this.axes.map((axis) => {
      stride /= placesOn(axis);
      return keyColumn(axis, places, stride);
    });
  }

  #cellsOf(columns: readonly Column[], length: number, kept: boolean): Int32Array | undefined {
    const values = columns.flatMap((column, position) => valuesOn(this.axes[position], column) ?? []);
    if (values.length < columns.length) return undefined;
    const [first] = columns;
    if (columns.length === 1 && first.form === 'dictionary' && !first.validity) return first.codes;
    const [{ base, size, hasNull }] = this.axes;
    if (columns.length === 1 && base === this.#origin && !hasNull) {
      const own = values[0] instanceof Int32Array ? values[0] : undefined;
      if (own) return isWithin(own, base, size) ? own : undefined;
    }
    if (!kept) this.#spare = grown(this.#spare, length);
    const cells = kept ? new Int32Array(length) : this.#spare.subarray(0, length).fill(0);
    for (const [position, axis] of this.axes.entries()) {
      const { validity } = columns[position];
      const loop = specialise(addPlaces, arrayKind(values[position]) + (validity ? 4 : 0));
      if (!loop(cells, values[position], validity, axis.base, axis.size, placesOn(axis))) return undefined;
    }
    return this.#origin === 0 ? cells : cells.map((place) => place + this.#origin);
  }
}

function placesOn({ size, hasNull }: Axis): number {
  return hasNull ? size + 1 : size;
}

function axisOf(column: Column): Axis | undefined {
  const { type } = column;
  const hasNull = column.validity !== null;
  if (column.form === 'dictionary') {
    const { dictionary } = column;
    return dictionary.unique ? { type, dictionary, base: 0, size: dictionary.entries.length, hasNull } : undefined;
  }
  if (column.form !== 'numbers' || type.kind === 'double') return undefined;
  const [low, high] = specialise(findRange, arrayKind(column.values))(column.values, column.validity);
  const margin = (high - low) * ROWS_PER_VALUE > column.length ? Math.floor((high - low) * MARGIN) : 0;
  if (!(low <= high && Math.max(-low, high) + margin < 2 ** 30)) return undefined;
  const base = low >= 0 ? Math.max(0, low - margin) : low - margin;
  return { type, dictionary: undefined, base: base | 0, size: (high + margin - base + 1) | 0, hasNull };
}

function valuesOn(axis: Axis, column: Column): NumberArray | undefined {
  if (!axis.hasNull && column.validity?.includes(0)) return undefined;
  if (column.form !== 'dictionary') return column.form === 'numbers' ? column.values : undefined;
  return column.dictionary === axis.dictionary && axis.dictionary.entries.length === axis.size
    ? column.codes
    : undefined;
}

/** False if a value is outside the range. */
function addPlaces(
  cells: Int32Array,
  values: NumberArray,
  validity: Uint8Array | null,
  base: number,
  size: number,
  places: number,
): boolean {
  for (let row = 0; row < cells.length; row++) {
    let place = size;
    if (validity === null || validity[row] === 1) {
      place = values[row] - base;
      if (place < 0 || place >= size) return false;
    }
    cells[row] = Math.imul(cells[row], places) + (place | 0);
  }
  return true;
}

function isWithin(values: Int32Array, base: number, size: number): boolean {
  for (let row = 0; row < values.length; row++) if ((values[row] - base) >>> 0 >= size >>> 0) return false;
  return true;
}

function markSeen(seen: Uint8Array, cells: Int32Array): void {
  for (let row = 0; row < cells.length; row++) seen[cells[row]] = 1;
}

function keyColumn(axis: Axis, cells: Int32Array, stride: number): Column {
  const { type, dictionary, base, size } = axis;
  const places = placesOn(axis);
  const values = new Int32Array(cells.length);
  const validity = axis.hasNull ? new Uint8Array(cells.length).fill(1) : null;
  for (let row = 0; row < cells.length; row++) {
    const place = ((cells[row] / stride) | 0) % places;
    if (place < size) values[row] = base + place;
    else validity![row] = 0;
  }
  if (dictionary) return dictionaryColumn(type, values, dictionary, validity);
  const stored = arrayFor(type, 0) instanceof Uint8Array ? new Uint8Array(values) : values;
  return numberColumn(type, stored, validity);
}
