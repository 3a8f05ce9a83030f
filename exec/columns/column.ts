// Columns and batches: plain data that is never changed once made, so buffers are shared freely.
// Values, text offsets and dictionary codes are laid out as in Arrow, and cross that boundary without a copy.
import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';

export type NumberArray = Uint8Array | Int32Array | Float64Array;

interface Common {
  readonly type: SqlType;
  /** Every per-row array has exactly this length. */
  readonly length: number;
  /**
   * A byte for each row: 1 for a value and 0 for NULL. It may be null when no row is NULL.
   * What lies under a NULL is arbitrary, but safe to read: a range is within its buffer, a code within its dictionary.
   */
  readonly validity: Uint8Array | null;
  /**
   * What a source dropped to fit its own type to a SQL type (nanoseconds, say), row for row.
   * It follows rows that are only moved, and nothing computes on it.
   */
  readonly residue?: Column;
}

/**
 * BOOLEAN and NULL are a Uint8Array; INTEGER, DATE and ENUM an Int32Array; DOUBLE a Float64Array.
 * The exact types (see `isExact`) are an Int32Array, a Float64Array of safe integers, or boxed, batch by batch.
 */
export interface NumberColumn extends Common {
  readonly form: 'numbers';
  readonly values: NumberArray;
}

/** INTERVAL, and an exact type when some value is beyond 2^53. */
export interface BoxedColumn extends Common {
  readonly form: 'boxed';
  readonly values: readonly Value[];
}

/** Row i covers `starts[i]` up to `ends[i]`. Ranges may overlap and come in any order, so moving rows copies no content. */
export interface Ranges {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** VARCHAR as UTF-8, and BLOB. */
export interface BytesColumn extends Common, Ranges {
  readonly form: 'bytes';
  readonly bytes: Uint8Array;
}

/**
 * Its owner may replace `entries` with a longer column that begins with the same entries, so work done for an
 * entry can be remembered by the dictionary's identity. There is at least one entry and none is NULL.
 * Entries may be unused, and may repeat unless `unique` is set.
 */
export interface Dictionary {
  entries: BytesColumn;
  readonly unique?: boolean;
}

/** VARCHAR that repeats. */
export interface DictionaryColumn extends Common {
  readonly form: 'dictionary';
  readonly codes: Int32Array;
  readonly dictionary: Dictionary;
}

export interface ListColumn extends Common, Ranges {
  readonly form: 'list';
  readonly elements: Column;
}

/** Under a NULL row, the fields are arbitrary. */
export interface StructColumn extends Common {
  readonly form: 'struct';
  readonly fields: readonly Column[];
}

export type Column = NumberColumn | BoxedColumn | BytesColumn | DictionaryColumn | ListColumn | StructColumn;

export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
}

export type Validity = Uint8Array | null;

// Columns are made only by these functions, so that V8 sees one shape for each form.

export function numberColumn(type: SqlType, values: NumberArray, validity: Validity = null): NumberColumn {
  return { form: 'numbers', type, length: values.length, validity, values };
}

export function boxedColumn(type: SqlType, values: readonly Value[], validity: Validity = null): BoxedColumn {
  return { form: 'boxed', type, length: values.length, validity, values };
}

/** Whether the ranges are two views of one array of offsets, as those of `rangesOf` are. */
export function areOffsets({ starts, ends }: Ranges): boolean {
  return ends.byteOffset === starts.byteOffset + 4 && ends.buffer === starts.buffer;
}

export function bytesColumn(type: SqlType, bytes: Uint8Array, ranges: Ranges, validity: Validity = null): BytesColumn {
  const { starts, ends } = ranges;
  return { form: 'bytes', type, length: starts.length, validity, bytes, starts, ends };
}

export function dictionaryColumn(
  type: SqlType,
  codes: Int32Array,
  dictionary: Dictionary,
  validity: Validity = null,
): DictionaryColumn {
  return { form: 'dictionary', type, length: codes.length, validity, codes, dictionary };
}

export function listColumn(type: SqlType, elements: Column, ranges: Ranges, validity: Validity = null): ListColumn {
  const { starts, ends } = ranges;
  return { form: 'list', type, length: starts.length, validity, elements, starts, ends };
}

export function structColumn(
  type: SqlType,
  fields: readonly Column[],
  length: number,
  validity: Validity = null,
): StructColumn {
  return { form: 'struct', type, length, validity, fields };
}

/** Arrow's offsets, one more than the rows, as ranges over the same memory. */
export function rangesOf(offsets: Int32Array): Ranges {
  return { starts: offsets.subarray(0, offsets.length - 1), ends: offsets.subarray(1) };
}

export function withValidity<Form extends Column>(column: Form, validity: Validity): Form {
  return validity === column.validity ? column : { ...column, validity };
}

/** A copy that may be changed, with a byte for every row even if none is NULL. */
export function editableValidity(validity: Validity, length: number): Uint8Array {
  return validity?.slice() ?? new Uint8Array(length).fill(1);
}

/** The rows that are valid in both. */
export function bothValid(a: Validity, b: Validity): Validity {
  if (a === null || b === null || a === b) return a ?? b;
  const both = new Uint8Array(a.length);
  for (let row = 0; row < both.length; row++) both[row] = a[row] & b[row];
  return both;
}

/** The rows in which no column is NULL. */
export function allValid(columns: readonly Column[]): Validity {
  let validity: Validity = null;
  for (const column of columns) validity = bothValid(validity, column.validity);
  return validity;
}
