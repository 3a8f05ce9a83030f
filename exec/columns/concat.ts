// Joining columns end to end.
import { OgiveError } from '../../grammar/errors.js';
import type { ListType, SqlType, StructType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { viewOf } from '../hash/hashes.js';
import { complete, type Work } from '../runtime/work.js';
import { type Allocate, allocatePlain, type ArrayType } from './allocate.js';
import {
  areOffsets,
  type Batch,
  type BoxedColumn,
  boxedColumn,
  type BytesColumn,
  bytesColumn,
  type Column,
  type DictionaryColumn,
  dictionaryColumn,
  type ListColumn,
  listColumn,
  type NumberArray,
  type NumberColumn,
  numberColumn,
  type Ranges,
  rangesOf,
  type StructColumn,
  structColumn,
  type Validity,
} from './column.js';
import { copyInto } from './copy.js';
import { asBytes, slice, take } from './take.js';
import { BytesBuilder, checkColumnBytes } from './utf8.js';
import { columnOf, repeatValue } from './values.js';

/** Columns of one type, in any mix of forms, as one column. It may share their memory. */
export function concat(type: SqlType, parts: readonly Column[], allocate = allocatePlain): Column {
  if (parts.length === 1) return parts[0];
  if (parts.length === 0) return columnOf(type, []);
  const joined = concatForm(type, parts, concatValidity(parts), allocate);
  const residueType = parts.find((part) => part.residue)?.residue?.type;
  if (!residueType) return joined;
  const residues = parts.map((part) => part.residue ?? repeatValue(residueType, null, part.length));
  return { ...joined, residue: concat(residueType, residues) };
}

export function concatBatches(types: readonly SqlType[], batches: readonly Batch[]): Batch {
  const columns = types.map((type, position) => {
    const parts = batches.map((batch) => batch.columns[position]);
    return concat(type, parts);
  });
  return { length: totalLength(batches), columns };
}

/** As `concatBatches`, for many rows: it pauses between columns, and while it copies text. */
export function* concatSlowly(types: readonly SqlType[], batches: readonly Batch[]): Work<Batch> {
  const columns: Column[] = [];
  for (const [position, type] of types.entries()) {
    const parts = batches.map((batch) => batch.columns[position]);
    const isSeparateText =
      parts.every((part) => part.form === 'bytes' && !part.residue) && !shareBytes(parts as BytesColumn[]);
    columns.push(
      isSeparateText ? yield* packSlowly(type, parts as BytesColumn[], concatValidity(parts)) : concat(type, parts),
    );
    yield;
  }
  return { length: totalLength(batches), columns };
}

export function totalLength(parts: readonly { readonly length: number }[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

function concatForm(type: SqlType, parts: readonly Column[], validity: Uint8Array | null, allocate: Allocate): Column {
  switch (type.kind) {
    case 'varchar':
    case 'blob':
      return concatText(type, parts, validity, allocate);
    case 'list':
      return concatLists(type, parts as readonly ListColumn[], validity);
    case 'struct':
      return concatStructs(type, parts as readonly StructColumn[], validity);
    default:
      return concatNumbers(type, parts as readonly (NumberColumn | BoxedColumn)[], validity, allocate);
  }
}

function concatValidity(parts: readonly Column[]): Uint8Array | null {
  const arrays = parts.flatMap((part) => part.validity ?? []);
  if (arrays.length === 0) return null;
  if (arrays.length === parts.length) return joinArrays(arrays, allocatePlain);
  const validity = new Uint8Array(totalLength(parts));
  let offset = 0;
  for (const part of parts) {
    if (part.validity) copyInto(validity, part.validity, offset);
    else validity.fill(1, offset, offset + part.length);
    offset += part.length;
  }
  return validity;
}

/** Always a copy. */
export function concatArrays<Kind extends NumberArray>(
  Type: new (length: number) => Kind,
  arrays: readonly NumberArray[],
): Kind {
  return fillWith(new Type(totalLength(arrays)), arrays);
}

/** Arrays that lie end to end in one buffer, as the batches of a scan often do, are joined without a copy. */
function joinArrays<Kind extends NumberArray>(arrays: readonly Kind[], allocate: Allocate): Kind {
  const widest = arrays.find((array) => array instanceof Float64Array) ?? arrays[0];
  const Type = widest.constructor as unknown as ArrayType<Kind>;
  const follows = (array: Kind, before: Kind): boolean =>
    array.byteOffset === before.byteOffset + before.byteLength && array.buffer === before.buffer;
  const isOneRun = arrays.every(
    (array, index) => array.constructor === widest.constructor && (index === 0 || follows(array, arrays[index - 1])),
  );
  const length = totalLength(arrays);
  return isOneRun ? new Type(widest.buffer, arrays[0].byteOffset, length) : fillWith(allocate(Type, length), arrays);
}

function fillWith<Kind extends NumberArray>(joined: Kind, arrays: readonly NumberArray[]): Kind {
  let offset = 0;
  for (const array of arrays) {
    copyInto(joined, array, offset);
    offset += array.length;
  }
  return joined;
}

function concatNumbers(
  type: SqlType,
  parts: readonly (NumberColumn | BoxedColumn)[],
  validity: Uint8Array | null,
  allocate: Allocate,
): Column {
  if (parts.some((part) => part.form === 'boxed')) {
    const values = parts.flatMap((part) => Array.from<Value>(part.values));
    return boxedColumn(type, values, validity);
  }
  const arrays = (parts as readonly NumberColumn[]).map((part) => part.values);
  return numberColumn(type, joinArrays(arrays, allocate), validity);
}

function concatRanges(parts: readonly Ranges[]): Ranges {
  const starts = parts.map((part) => part.starts);
  const ends = parts.map((part) => part.ends);
  return { starts: joinArrays(starts, allocatePlain), ends: joinArrays(ends, allocatePlain) };
}

function concatText(type: SqlType, parts: readonly Column[], validity: Uint8Array | null, allocate: Allocate): Column {
  const [first] = parts;
  const dictionary = first.form === 'dictionary' ? first.dictionary : undefined;
  if (dictionary && parts.every((part) => part.form === 'dictionary' && part.dictionary === dictionary)) {
    const codes = (parts as readonly DictionaryColumn[]).map((part) => part.codes);
    return dictionaryColumn(type, joinArrays(codes, allocate), dictionary, validity);
  }
  const flat = parts.map(asBytes);
  return shareBytes(flat)
    ? bytesColumn(type, flat[0].bytes, concatRanges(flat), validity)
    : packBytes(type, flat, validity, allocate);
}

function shareBytes(parts: readonly BytesColumn[]): boolean {
  return parts.every((part) => part.bytes === parts[0].bytes);
}

/** The rows' bytes copied end to end into a buffer that holds nothing else, so its ranges are Arrow's offsets. */
export function packBytes(
  type: SqlType,
  parts: readonly BytesColumn[],
  validity: Validity,
  allocate = allocatePlain,
): BytesColumn {
  return complete(packSlowly(type, parts, validity, allocate));
}

function* packSlowly(
  type: SqlType,
  parts: readonly BytesColumn[],
  validity: Validity,
  allocate = allocatePlain,
): Work<BytesColumn> {
  const size = parts.reduce((sum, part) => sum + coveredSize(part), 0);
  checkColumnBytes(size);
  const builder = new BytesBuilder(totalLength(parts), size, allocate);
  for (const part of parts) {
    if (isContiguous(part)) appendContiguous(builder, part);
    else appendScattered(builder, part);
    yield;
  }
  return builder.column(type, validity);
}

function appendContiguous(builder: BytesBuilder, { bytes, starts, ends, length }: BytesColumn): void {
  if (length === 0) return;
  const shift = builder.size - starts[0];
  const { offsets, rows } = builder;
  for (let row = 0; row < length; row++) offsets[rows + row + 1] = ends[row] + shift;
  builder.rows += length;
  builder.writeBytes(bytes, starts[0], ends[length - 1]);
}

function appendScattered(builder: BytesBuilder, { bytes, starts, ends, length }: BytesColumn): void {
  warm(bytes, starts);
  const view = viewOf(bytes);
  for (let row = 0; row < length; row++) {
    builder.writeWords(bytes, view, starts[row], ends[row]);
    builder.endRow();
  }
}

/** Pulls scattered text into the cache. These loads overlap, as those of a copying loop cannot. */
function warm(bytes: Uint8Array, starts: Int32Array): void {
  const last = bytes.length - 1;
  if (last < CACHED_BYTES) return;
  let checksum = 0;
  for (let row = 0; row < starts.length; row++) checksum ^= bytes[Math.min(starts[row], last)];
  warmed[0] = checksum;
}

const CACHED_BYTES = 1 << 20;
/** Keeps the loads in `warm` from being optimised away. */
const warmed = new Int32Array(1);

/** Whether each range begins where the one before it ends. */
export function isContiguous(ranges: Ranges): boolean {
  if (areOffsets(ranges)) return true;
  const { starts, ends } = ranges;
  for (let row = 1; row < starts.length; row++) if (starts[row] !== ends[row - 1]) return false;
  return true;
}

/** The sum of the ranges' lengths. */
export function coveredSize(ranges: Ranges): number {
  const { starts, ends } = ranges;
  if (starts.length > 0 && areOffsets(ranges)) return ends[ends.length - 1] - starts[0];
  let size = 0;
  for (let row = 0; row < starts.length; row++) size += ends[row] - starts[row];
  return size;
}

/** The same lists, over elements that are exactly theirs and in their order, so the ranges are Arrow's offsets. */
export function packList(list: ListColumn): ListColumn {
  const { starts, ends, length } = list;
  const offsets = offsetsFor([list]);
  if (length > 0 && isContiguous(list)) {
    return listColumn(list.type, slice(list.elements, starts[0], ends[length - 1]), rangesOf(offsets), list.validity);
  }
  const positions = new Int32Array(offsets[length]);
  for (let row = 0, next = 0; row < length; row++) {
    for (let at = starts[row]; at < ends[row]; at++) positions[next++] = at;
  }
  return listColumn(list.type, take(list.elements, positions), rangesOf(offsets), list.validity);
}

function offsetsFor(lists: readonly ListColumn[]): Int32Array {
  const offsets = new Int32Array(totalLength(lists) + 1);
  let next = 0;
  let size = 0;
  for (const { starts, ends, length } of lists) {
    for (let row = 0; row < length; row++) {
      size += ends[row] - starts[row];
      offsets[++next] = size;
    }
  }
  if (size >= 2 ** 31) throw new OgiveError('limit', 'A column holds more than 2^31 list elements in one piece.');
  return offsets;
}

function concatLists(type: ListType, parts: readonly ListColumn[], validity: Uint8Array | null): Column {
  const shared = parts[0].elements;
  if (parts.every((part) => part.elements === shared)) return listColumn(type, shared, concatRanges(parts), validity);
  const ranges = rangesOf(offsetsFor(parts));
  const elements = parts.map((part) => packList(part).elements);
  return listColumn(type, concat(type.element, elements), ranges, validity);
}

function concatStructs(type: StructType, parts: readonly StructColumn[], validity: Uint8Array | null): Column {
  const fields = type.fields.map((field, position) => {
    const members = parts.map((part) => part.fields[position]);
    return concat(field.type, members);
  });
  return structColumn(type, fields, totalLength(parts), validity);
}
