// Choosing rows of columns.
import type { Value } from '../../planner/values.js';
import {
  type Batch,
  bothValid,
  boxedColumn,
  type BytesColumn,
  bytesColumn,
  type Column,
  type DictionaryColumn,
  dictionaryColumn,
  listColumn,
  type NumberArray,
  numberColumn,
  type Ranges,
  structColumn,
  withValidity,
} from './column.js';

// One loop for each kind of array, so that each stays monomorphic. Four loads in a row miss the cache together.

export function takeFloat64(values: Float64Array, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.length);
  let index = 0;
  for (; index + 4 <= rows.length; index += 4) {
    const first = values[rows[index]];
    const second = values[rows[index + 1]];
    const third = values[rows[index + 2]];
    const fourth = values[rows[index + 3]];
    taken[index] = first;
    taken[index + 1] = second;
    taken[index + 2] = third;
    taken[index + 3] = fourth;
  }
  for (; index < rows.length; index++) taken[index] = values[rows[index]];
  return taken;
}

export function takeInt32(values: Int32Array, rows: Int32Array): Int32Array {
  const taken = new Int32Array(rows.length);
  let index = 0;
  for (; index + 4 <= rows.length; index += 4) {
    const first = values[rows[index]];
    const second = values[rows[index + 1]];
    const third = values[rows[index + 2]];
    const fourth = values[rows[index + 3]];
    taken[index] = first;
    taken[index + 1] = second;
    taken[index + 2] = third;
    taken[index + 3] = fourth;
  }
  for (; index < rows.length; index++) taken[index] = values[rows[index]];
  return taken;
}

export function takeUint8(values: Uint8Array, rows: Int32Array): Uint8Array {
  const taken = new Uint8Array(rows.length);
  for (let index = 0; index < rows.length; index++) taken[index] = values[rows[index]];
  return taken;
}

function takeNumbers(values: NumberArray, rows: Int32Array): NumberArray {
  if (values instanceof Float64Array) return takeFloat64(values, rows);
  return values instanceof Int32Array ? takeInt32(values, rows) : takeUint8(values, rows);
}

function takeRanges({ starts, ends }: Ranges, rows: Int32Array): Ranges {
  return { starts: takeInt32(starts, rows), ends: takeInt32(ends, rows) };
}

/** The given rows, in the given order. Text and list content is shared, not copied. */
export function take(column: Column, rows: Int32Array): Column {
  const taken = takeForm(column, rows, column.validity && takeUint8(column.validity, rows));
  return column.residue ? { ...taken, residue: take(column.residue, rows) } : taken;
}

function takeForm(column: Column, rows: Int32Array, validity: Uint8Array | null): Column {
  const { type } = column;
  switch (column.form) {
    case 'numbers':
      return numberColumn(type, takeNumbers(column.values, rows), validity);
    case 'boxed': {
      const values = new Array<Value>(rows.length);
      for (let index = 0; index < rows.length; index++) values[index] = column.values[rows[index]];
      return boxedColumn(type, values, validity);
    }
    case 'bytes':
      return bytesColumn(type, column.bytes, takeRanges(column, rows), validity);
    case 'dictionary':
      return dictionaryColumn(type, takeInt32(column.codes, rows), column.dictionary, validity);
    case 'list':
      return listColumn(type, column.elements, takeRanges(column, rows), validity);
    case 'struct': {
      const fields = takeEach(column.fields, rows);
      return structColumn(type, fields, rows.length, validity);
    }
  }
}

/** As `take`, but a negative row gives NULL. */
export function takeOrNull(column: Column, rows: Int32Array): Column {
  if (column.length === 0 && rows.length > 0) return nullsLike(column, rows.length);
  return takeOrNullWith((safeRows) => [take(column, safeRows)], rows)[0];
}

/** The same for any way of taking rows, from a source that has at least one. */
export function takeOrNullWith(takeRows: (rows: Int32Array) => Column[], rows: Int32Array): Column[] {
  const safeRows = new Int32Array(rows.length);
  const present = new Uint8Array(rows.length);
  markPresent(rows, safeRows, present);
  if (!present.includes(0)) return takeRows(rows);
  return takeRows(safeRows).map((taken) => withValidity(taken, bothValid(taken.validity, present)));
}

function markPresent(rows: Int32Array, safeRows: Int32Array, present: Uint8Array): void {
  for (let index = 0; index < rows.length; index++) {
    const sign = rows[index] >> 31;
    safeRows[index] = rows[index] & ~sign;
    present[index] = sign + 1;
  }
}

function nullsLike(column: Column, length: number): Column {
  const validity = new Uint8Array(length);
  if (column.form === 'boxed') return boxedColumn(column.type, new Array<Value>(length).fill(null), validity);
  if (column.form !== 'struct') return withValidity(zerosLike(column, length), validity);
  const fields = column.fields.map((field) => nullsLike(field, length));
  return structColumn(column.type, fields, length, validity);
}

function zerosLike(column: Exclude<Column, { form: 'boxed' | 'struct' }>, length: number): Column {
  const zeros = new Int32Array(length);
  switch (column.form) {
    case 'numbers': {
      const NumberType = column.values.constructor as new (length: number) => NumberArray;
      return numberColumn(column.type, new NumberType(length));
    }
    case 'dictionary':
      return dictionaryColumn(column.type, zeros, column.dictionary);
    default:
      return { ...column, length, starts: zeros, ends: zeros, residue: undefined };
  }
}

/** The rows from `start` up to `end`, over the same memory. */
export function slice(column: Column, start: number, end: number): Column {
  if (start === 0 && end === column.length) return column;
  const sliced = sliceForm(column, start, end, column.validity && column.validity.subarray(start, end));
  return column.residue ? { ...sliced, residue: slice(column.residue, start, end) } : sliced;
}

function sliceForm(column: Column, start: number, end: number, validity: Uint8Array | null): Column {
  const { type } = column;
  switch (column.form) {
    case 'numbers':
      return numberColumn(type, column.values.subarray(start, end), validity);
    case 'boxed':
      return boxedColumn(type, column.values.slice(start, end), validity);
    case 'bytes':
      return bytesColumn(type, column.bytes, sliceRanges(column, start, end), validity);
    case 'dictionary':
      return dictionaryColumn(type, column.codes.subarray(start, end), column.dictionary, validity);
    case 'list':
      return listColumn(type, column.elements, sliceRanges(column, start, end), validity);
    case 'struct': {
      const fields = column.fields.map((field) => slice(field, start, end));
      return structColumn(type, fields, end - start, validity);
    }
  }
}

function sliceRanges({ starts, ends }: Ranges, start: number, end: number): Ranges {
  return { starts: starts.subarray(start, end), ends: ends.subarray(start, end) };
}

/** Text or blobs as ranges of bytes, whichever form they have. No content is copied. */
export function asBytes(column: Column): BytesColumn {
  if (column.form === 'bytes') return column;
  const { type, codes, dictionary, validity } = column as DictionaryColumn;
  return bytesColumn(type, dictionary.entries.bytes, takeRanges(dictionary.entries, codes), validity);
}

export function takeEach(columns: readonly Column[], rows: Int32Array): Column[] {
  return columns.map((column) => take(column, rows));
}

export function takeBatch(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: takeEach(batch.columns, rows) };
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, columns: batch.columns.map((column) => slice(column, start, end)) };
}

/** A batch in pieces of at most `size` rows. An empty batch has none. */
export function* splitBatch(batch: Batch, size: number): Generator<Batch> {
  for (let start = 0; start < batch.length; start += size) {
    yield sliceBatch(batch, start, Math.min(start + size, batch.length));
  }
}

/** The row numbers from `start` up to `end`. */
export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let index = 0; index < rows.length; index++) rows[index] = start + index;
  return rows;
}

/** The rows whose byte in a mask of ones and zeros is `wanted`. */
export function rowsWhere(mask: Uint8Array, wanted: 0 | 1 = 1): Int32Array {
  const rows = new Int32Array(mask.length);
  return rows.subarray(0, listRows(mask, wanted ^ 1, rows));
}

/** A loop by itself: V8 compiles a long one in mid-run, and bails out each time at code after it that had not yet run. */
function listRows(mask: Uint8Array, flip: number, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < mask.length; row++) {
    rows[count] = row;
    count += mask[row] ^ flip;
  }
  return count;
}

/** A byte for each id or position that a search gave: 0 where it gave -1. */
export function flagFound(results: Int32Array): Uint8Array {
  const found = new Uint8Array(results.length);
  for (let row = 0; row < results.length; row++) found[row] = (results[row] >>> 31) ^ 1;
  return found;
}
