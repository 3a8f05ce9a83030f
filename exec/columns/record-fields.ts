// How each form of column is written to records and read from them. See records.ts.
import type { SqlType } from '../../planner/types.js';
import { viewOf } from '../hash/hashes.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import type { ArrayType } from './allocate.js';
import {
  type BytesColumn,
  bytesColumn,
  type Column,
  type Dictionary,
  type DictionaryColumn,
  dictionaryColumn,
  type NumberArray,
  type NumberColumn,
  numberColumn,
  rangesOf,
} from './column.js';
import { asBytes } from './take.js';

/** Views of the records, which are `stride` bytes apart. */
export interface Memory {
  readonly stride: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly view: DataView;
}

/** One column's values, or its validity. It holds on to none of the column's parts. Its place is a multiple of `alignment`, and so is its size. */
export interface Field<Result> {
  readonly size: number;
  readonly alignment: number;
  /** Writes one of the column's parts, with the first row's value at `start`. */
  write(memory: Memory, start: number, part: Column): void;
  reader(memory: Memory, offset: number, rows: Int32Array): FieldReader<Result>;
}

interface FieldReader<Result> {
  /** Reads the next of the rows. */
  read(from: number, to: number): void;
  result(): Result;
}

/** A column is held in its records if no text in it is longer than this. */
const LONGEST_TEXT = 31;

/** Undefined for nested, boxed and long values. */
export function fieldFor(parts: readonly Column[]): Field<Column> | undefined {
  const [first] = parts;
  if (!first || parts.some((part) => part.residue)) return undefined;
  if (parts.every((part) => part.form === 'numbers')) return numberField(parts);
  if (
    first.form === 'dictionary' &&
    parts.every((part) => part.form === 'dictionary' && part.dictionary === first.dictionary)
  ) {
    return dictionaryField(first.type, first.dictionary);
  }
  return first.form === 'bytes' || first.form === 'dictionary' ? textField(first.type, longestOfAll(parts)) : undefined;
}

export function validityField(): Field<Uint8Array> {
  return arrayField(Uint8Array, ({ validity, length }) => validity ?? new Uint8Array(length).fill(1));
}

function dictionaryField(type: SqlType, dictionary: Dictionary): Field<Column> {
  const field = arrayField(Int32Array, (part) => (part as DictionaryColumn).codes);
  return mapField(field, (codes) => dictionaryColumn(type, codes, dictionary));
}

function numberField(parts: readonly NumberColumn[]): Field<Column> {
  const { type, values: widest } = parts.find((part) => part.values instanceof Float64Array) ?? parts[0];
  const field = arrayField(widest.constructor as ArrayType<NumberArray>, (part) => (part as NumberColumn).values);
  return mapField(field, (values) => numberColumn(type, values));
}

function mapField<From, To>(field: Field<From>, change: (result: From) => To): Field<To> {
  return {
    ...field,
    reader(memory, offset, rows) {
      const reader = field.reader(memory, offset, rows);
      return { ...reader, result: () => change(reader.result()) };
    },
  };
}

function arrayField<Kind extends NumberArray>(
  Type: ArrayType<Kind>,
  arrayOf: (part: Column) => NumberArray,
): Field<Kind> {
  const size = Type.BYTES_PER_ELEMENT;
  const cellsIn = (memory: Memory): NumberArray =>
    size === 1 ? memory.bytes : size === 4 ? memory.words : memory.doubles;
  return {
    size,
    alignment: size,
    write(memory, start, part) {
      const [cells, values] = [cellsIn(memory), arrayOf(part)];
      specialise(spread, 4 * size + arrayKind(values))(cells, (start / size) | 0, (memory.stride / size) | 0, values);
    },
    reader(memory, offset, rows) {
      const [cells, values, loop] = [cellsIn(memory), new Type(rows.length), specialise(gather, size)];
      const [first, step] = [(offset / size) | 0, (memory.stride / size) | 0];
      return { read: (from, to) => loop(cells, first, step, rows, from, to, values), result: () => values };
    },
  };
}

function spread(cells: NumberArray, first: number, step: number, values: NumberArray): void {
  for (let row = 0; row < values.length; row++) cells[(first + Math.imul(row, step)) | 0] = values[row];
}

function gather(
  cells: NumberArray,
  first: number,
  step: number,
  rows: Int32Array,
  from: number,
  to: number,
  values: NumberArray,
): void {
  for (let index = from; index < to; index++) values[index] = cells[(first + Math.imul(rows[index], step)) | 0];
}

/** Whole words of text, with its length in the last byte. */
function textField(type: SqlType, longest: number): Field<Column> | undefined {
  if (longest > LONGEST_TEXT) return undefined;
  const size = 4 * Math.ceil((longest + 1) / 4);
  return {
    size,
    alignment: 4,
    write: (memory, start, part) => spreadText(memory, start, size, asBytes(part)),
    reader(memory, offset, rows) {
      const offsets = new Int32Array(rows.length + 1);
      const bytes = new Uint8Array(rows.length * size);
      const target = { offsets, view: new DataView(bytes.buffer) };
      return {
        read: (from, to) => gatherText(memory, offset, size, rows, from, to, target),
        result: () => bytesColumn(type, bytes.subarray(0, offsets[rows.length]), rangesOf(offsets)),
      };
    },
  };
}

/** It stops at the first part with a text that is too long. */
function longestOfAll(parts: readonly Column[]): number {
  return parts.reduce(
    (longest, part) => (longest > LONGEST_TEXT ? longest : Math.max(longest, longestOf(asBytes(part)))),
    0,
  );
}

function longestOf({ starts, ends }: BytesColumn): number {
  let longest = 0;
  for (let row = 0; row < starts.length; row++) longest = Math.max(longest, ends[row] - starts[row]);
  return longest;
}

/** What follows a text is copied with it, except at the end of its buffer. */
function spreadText(
  { stride, bytes: records, view }: Memory,
  first: number,
  size: number,
  { bytes, starts, ends }: BytesColumn,
): void {
  const source = viewOf(bytes);
  for (let row = 0, to = first; row < starts.length; row++, to += stride) {
    const from = starts[row];
    if (from + size > bytes.length) records.set(bytes.subarray(from, ends[row]), to);
    else for (let at = 0; at < size; at += 4) view.setInt32(to + at, source.getInt32(from + at, true), true);
    records[to + size - 1] = ends[row] - from;
  }
}

/** What is copied beyond a text is overwritten by the next. */
function gatherText(
  { stride, view: records }: Memory,
  offset: number,
  size: number,
  rows: Int32Array,
  from: number,
  to: number,
  { offsets, view }: Readonly<{ offsets: Int32Array; view: DataView }>,
): void {
  let end = offsets[from];
  for (let index = from; index < to; index++) {
    const start = Math.imul(rows[index], stride) + offset;
    for (let at = 0; at < size; at += 4) view.setInt32(end + at, records.getInt32(start + at, true), true);
    end += records.getUint8(start + size - 1);
    offsets[index + 1] = end;
  }
}
