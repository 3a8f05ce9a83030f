// Arrow arrays as columns. Buffers are shared where the layouts agree, and every offset and index is checked,
// because the rest of the engine trusts them.
import {
  bothValid,
  type BytesColumn,
  bytesColumn,
  type Column,
  type Dictionary,
  dictionaryColumn,
  listColumn,
  type NumberColumn,
  numberColumn,
  type Ranges,
  rangesOf,
  structColumn,
  withValidity,
} from '../../../exec/columns/column.js';
import { concat } from '../../../exec/columns/concat.js';
import { slice, take, takeOrNull, takeUint8 } from '../../../exec/columns/take.js';
import { BytesBuilder, checkColumnBytes } from '../../../exec/columns/utf8.js';
import { columnOf, repeatValue, valuesOf } from '../../../exec/columns/values.js';
import {
  type EnumType,
  INTEGER,
  type ListType,
  type SqlType,
  type StructType,
  VARCHAR,
} from '../../../planner/types.js';
import { elementsOf, evenOffsets, unpackBits } from '../binary/buffers.js';
import { expect } from '../binary/damage.js';
import { fixedWidthColumn } from './fixed-width.js';
import { type ArrowArray, type ArrowType, INLINE_VIEW_BYTES, type TypeOf, validityOf, VIEW_BYTES } from './model.js';

const BAD_OFFSET = 'an offset points outside its buffer';

/** `sqlType` is what `sqlTypeOf` gave for the column. */
export function toColumn(type: ArrowType, sqlType: SqlType, array: ArrowArray): Column {
  const { length, values } = array;
  if (length === 0) return columnOf(sqlType, []);
  const validity = validityOf(array);
  switch (type.kind) {
    case 'null':
      return repeatValue(sqlType, null, length);
    case 'bool':
      return numberColumn(sqlType, unpackBits(values, array.firstBit, length), validity);
    case 'bytes':
      return bytesColumn(sqlType, values, offsetRanges(array, type.large, values.length), validity);
    case 'bytesView':
      return viewedBytes(sqlType, array, validity);
    case 'list':
    case 'listView':
    case 'fixedList':
    case 'map': {
      const elements = toColumn(type.children[0].type, (sqlType as ListType).element, array.children[0]);
      return listColumn(sqlType, elements, listRanges(type, array, elements.length), validity);
    }
    case 'struct': {
      const fields = members(type, sqlType as StructType, array).map((field) => leadingRows(field, length));
      return structColumn(sqlType, fields, length, validity);
    }
    case 'union':
      return unionColumn(type, sqlType as StructType, array);
    case 'runEnd':
      return expandedRuns(type, sqlType, array);
    case 'dictionary':
      return decodedDictionary(type, sqlType, array, validity);
    default:
      return fixedWidthColumn(type, sqlType, { bytes: values, length, validity });
  }
}

/** Signed integers of any width that are used as positions. One that does not fit 32 bits becomes -1. */
function positionsOf(bytes: Uint8Array, length: number, type: Omit<TypeOf<'int'>, 'kind'>): Int32Array {
  if (type.width === 4) return elementsOf(Int32Array, bytes, length);
  if (type.width < 4) {
    const column = fixedWidthColumn({ ...type, kind: 'int' }, INTEGER, { bytes, length, validity: null });
    return (column as NumberColumn).values as Int32Array;
  }
  const words = elementsOf(Int32Array, bytes, length * 2);
  const positions = new Int32Array(length);
  for (let row = 0; row < length; row++) positions[row] = words[2 * row + 1] === 0 ? words[2 * row] : -1;
  return positions;
}

function offsetsOf(bytes: Uint8Array, length: number, large: boolean): Int32Array {
  return positionsOf(bytes, length, { width: large ? 8 : 4, signed: true });
}

function offsetRanges(array: ArrowArray, large: boolean, limit: number): Ranges {
  checkColumnBytes(limit);
  return checkedRanges(rangesOf(offsetsOf(array.offsets, array.length + 1, large)), limit);
}

function checkedRanges(ranges: Ranges, limit: number): Ranges {
  const { starts, ends } = ranges;
  let signs = 0;
  for (let row = 0; row < starts.length; row++) {
    signs |= starts[row] | ends[row] | (ends[row] - starts[row]) | (limit - ends[row]);
  }
  expect(signs >= 0, BAD_OFFSET);
  return ranges;
}

function listRanges(type: TypeOf<'list' | 'listView' | 'fixedList' | 'map'>, array: ArrowArray, limit: number): Ranges {
  if (type.kind === 'fixedList') return checkedRanges(rangesOf(evenOffsets(array.length, type.size)), limit);
  if (type.kind !== 'listView') return offsetRanges(array, type.kind === 'list' && type.large, limit);
  const starts = offsetsOf(array.offsets, array.length, type.large);
  const ends = offsetsOf(array.values, array.length, type.large).map((size, row) => starts[row] + size);
  return checkedRanges({ starts, ends }, limit);
}

function viewedBytes(type: SqlType, array: ArrowArray, validity: Uint8Array | null): BytesColumn {
  const { length, values, heaps } = array;
  const words = elementsOf(Int32Array, values, length * 4);
  const builder = new BytesBuilder(length);
  for (let row = 0; row < length; row++) {
    const size = validity !== null && validity[row] === 0 ? 0 : words[4 * row];
    const isInline = size <= INLINE_VIEW_BYTES;
    const source: Uint8Array | undefined = isInline ? values : heaps[words[4 * row + 2]];
    const start = isInline ? row * VIEW_BYTES + 4 : words[4 * row + 3];
    expect(source !== undefined && size >= 0 && start >= 0 && start + size <= source.length, BAD_OFFSET);
    builder.writeBytes(source, start, start + size);
    builder.endRow();
  }
  return builder.column(type, validity);
}

function members(type: TypeOf<'struct' | 'union'>, { fields }: StructType, array: ArrowArray): Column[] {
  return type.children.map((child, position) => toColumn(child.type, fields[position].type, array.children[position]));
}

function leadingRows(column: Column, length: number): Column {
  expect(column.length >= length, 'a field has fewer rows than its parent');
  return slice(column, 0, length);
}

/** A union is a STRUCT in which at most one field is not NULL. The residue says which member a NULL belongs to. */
function unionColumn(type: TypeOf<'union'>, sqlType: StructType, array: ArrowArray): Column {
  const { length } = array;
  const chosen = Int32Array.from(elementsOf(Int8Array, array.values, length), (tag) => type.tags.indexOf(tag));
  expect(!chosen.includes(-1), 'a union has an unknown tag');
  const offsets = type.dense ? elementsOf(Int32Array, array.offsets, length) : undefined;
  const validity = new Uint8Array(length);
  const fields = members(type, sqlType, array).map((member, position) => {
    const rows = new Int32Array(length).fill(-1);
    for (let row = 0; row < length; row++) {
      if (chosen[row] !== position) continue;
      rows[row] = offsets ? offsets[row] : row;
      expect(rows[row] >= 0 && rows[row] < member.length, BAD_OFFSET);
      validity[row] = member.validity ? member.validity[rows[row]] : 1;
    }
    return takeOrNull(member, rows);
  });
  const column = structColumn(sqlType, fields, length, bothValid(validity, validityOf(array)));
  return { ...column, residue: numberColumn(INTEGER, chosen) };
}

function expandedRuns({ children }: TypeOf<'runEnd'>, sqlType: SqlType, array: ArrowArray): Column {
  const [endArray, valueArray] = array.children;
  const ends = positionsOf(endArray.values, endArray.length, children[0].type as TypeOf<'int'>);
  const values = toColumn(children[1].type, sqlType, valueArray);
  expect(ends.length > 0 && ends.length <= values.length && ends[ends.length - 1] >= array.length, BAD_OFFSET);
  const runs = new Int32Array(array.length);
  for (let run = 1; run < ends.length; run++) {
    expect(ends[run - 1] >= 0 && ends[run - 1] <= ends[run], BAD_OFFSET);
    runs.fill(run, ends[run - 1], ends[run]);
  }
  return take(values, runs);
}

interface Entries {
  /** For an ENUM, the label of each entry. */
  readonly column: Column;
  /** For VARCHAR. Batches that share entries share this, so the engine's work for an entry is done once. */
  readonly text?: Dictionary;
}

const convertedEntries = new WeakMap<readonly ArrowArray[], WeakMap<SqlType, Entries>>();

function entriesOf(type: ArrowType, sqlType: SqlType, parts: readonly ArrowArray[]): Entries {
  const bySqlType = convertedEntries.get(parts) ?? new WeakMap<SqlType, Entries>();
  convertedEntries.set(parts, bySqlType);
  const entries = bySqlType.get(sqlType) ?? convertEntries(type, sqlType, parts);
  bySqlType.set(sqlType, entries);
  return entries;
}

function convertEntries(type: ArrowType, sqlType: SqlType, parts: readonly ArrowArray[]): Entries {
  const entryType = sqlType.kind === 'enum' && type.kind !== 'dictionary' ? VARCHAR : sqlType;
  const columns = parts.map((part) => toColumn(type, entryType, part));
  const column = concat(entryType, columns);
  if (entryType !== sqlType) return { column: labelPositions(sqlType as EnumType, column) };
  const isText = sqlType.kind === 'varchar' && column.form === 'bytes';
  return isText ? { column, text: { entries: withValidity(column, null) } } : { column };
}

function labelPositions(type: EnumType, entries: Column): Column {
  const positions = new Map(type.labels.map((label, position) => [label, position]));
  const values = valuesOf(entries).map((label) => positions.get(label as string) ?? null);
  return columnOf(type, values);
}

function decodedDictionary(
  type: TypeOf<'dictionary'>,
  sqlType: SqlType,
  array: ArrowArray,
  validity: Uint8Array | null,
): Column {
  const { column, text } = entriesOf(type.values, sqlType, array.dictionary);
  const codes = checkedCodes(positionsOf(array.values, array.length, type.index), column.length, validity);
  if (column.length === 0) return repeatValue(sqlType, null, array.length);
  const valid = bothValid(validity, column.validity && takeUint8(column.validity, codes));
  return text ? dictionaryColumn(sqlType, codes, text, valid) : withValidity(take(column, codes), valid);
}

/** Arrow allows any index under a NULL, and a column does not. */
function checkedCodes(codes: Int32Array, size: number, validity: Uint8Array | null): Int32Array {
  let checked = codes;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= 0 && codes[row] < size) continue;
    expect(validity !== null && validity[row] === 0, 'an index points outside its dictionary');
    if (checked === codes) checked = codes.slice();
    checked[row] = 0;
  }
  return checked;
}
