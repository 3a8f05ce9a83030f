// Columns as Arrow arrays, sharing buffers where the layouts agree.
import {
  areOffsets,
  type BytesColumn,
  type Column,
  type ListColumn,
  type NumberColumn,
  numberColumn,
  type Ranges,
  type StructColumn,
} from '../../../exec/columns/column.js';
import { isContiguous, packBytes, packList } from '../../../exec/columns/concat.js';
import { asBytes, rowsWhere, take, takeOrNull } from '../../../exec/columns/take.js';
import { INTEGER } from '../../../planner/types.js';
import { bytesOf, NO_BYTES, packBits } from '../binary/buffers.js';
import { integerBytes } from '../binary/integers.js';
import { fixedWidthBytes } from './fixed-width.js';
import { GrowingDictionary } from './growing-dictionary.js';
import { type ArrowArray, arrowArray, type ArrowType, INLINE_VIEW_BYTES, type TypeOf, VIEW_BYTES } from './model.js';

/** The dictionaries of one result, by id. */
export type Dictionaries = Map<number, GrowingDictionary>;

/** `type` comes from `resultFields`, so it is neither run-end encoded nor a list view. */
export function fromColumn(type: ArrowType, column: Column, dictionaries: Dictionaries): ArrowArray {
  const { length, validity } = column;
  const hasBitmap = type.kind !== 'null' && type.kind !== 'union' && validity?.includes(0);
  const nullBitmap = validity && hasBitmap ? packBits(validity) : NO_BYTES;
  return arrowArray(length, { nullBitmap, ...contentOf(type, column, dictionaries) });
}

function contentOf(type: ArrowType, column: Column, dictionaries: Dictionaries): Partial<ArrowArray> {
  switch (type.kind) {
    case 'null':
    case 'runEnd':
    case 'listView':
      return {};
    case 'bool':
      return { values: packBits((column as NumberColumn).values as Uint8Array) };
    case 'bytes':
      return offsetBytes(asBytes(column), type.large);
    case 'bytesView':
      return stringViews(asBytes(column));
    case 'list':
    case 'map': {
      const list = packList(column as ListColumn);
      const children = [fromColumn(type.children[0].type, list.elements, dictionaries)];
      return { offsets: offsetsOf(list, type.kind === 'list' && type.large), children };
    }
    case 'fixedList':
      return {
        children: [fromColumn(type.children[0].type, evenElements(column as ListColumn, type.size), dictionaries)],
      };
    case 'struct': {
      const { fields } = column as StructColumn;
      return { children: type.children.map((child, index) => fromColumn(child.type, fields[index], dictionaries)) };
    }
    case 'union':
      return unionContent(type, column as StructColumn, dictionaries);
    case 'dictionary':
      return dictionaryContent(type, column, dictionaries);
    default:
      return { values: fixedWidthBytes(type, column) };
  }
}

/** Contiguous ranges as offsets from 0. */
function offsetsOf({ starts, ends }: Ranges, large: boolean): Uint8Array {
  const { length, buffer, byteOffset } = starts;
  const areReady = length > 0 && starts[0] === 0 && areOffsets({ starts, ends });
  const offsets = areReady ? new Int32Array(buffer, byteOffset, length + 1) : new Int32Array(length + 1);
  if (!areReady) for (let row = 0; row < length; row++) offsets[row + 1] = ends[row] - starts[0];
  return integerBytes(numberColumn(INTEGER, offsets), large ? 8 : 4);
}

function contiguous(column: BytesColumn): BytesColumn {
  return isContiguous(column) ? column : packBytes(column.type, [column], column.validity);
}

function coveredBytes({ bytes, starts, ends, length }: BytesColumn): Uint8Array {
  return length === 0 ? NO_BYTES : bytes.subarray(starts[0], ends[length - 1]);
}

function offsetBytes(column: BytesColumn, large: boolean): Partial<ArrowArray> {
  const packed = contiguous(column);
  return { offsets: offsetsOf(packed, large), values: coveredBytes(packed) };
}

function stringViews(column: BytesColumn): Partial<ArrowArray> {
  const packed = contiguous(column);
  const { bytes, starts, ends, length } = packed;
  const words = new Int32Array(length * 4);
  const values = bytesOf(words);
  for (let row = 0; row < length; row++) {
    const size = ends[row] - starts[row];
    const kept = size <= INLINE_VIEW_BYTES ? size : 4;
    words[4 * row] = size;
    for (let at = 0; at < kept; at++) values[row * VIEW_BYTES + 4 + at] = bytes[starts[row] + at];
    if (size > INLINE_VIEW_BYTES) words[4 * row + 3] = starts[row] - starts[0];
  }
  return { values, heaps: [coveredBytes(packed)] };
}

/** Exactly `size` elements for each row, a NULL row included. */
function evenElements({ elements, starts, ends, length }: ListColumn, size: number): Column {
  const positions = new Int32Array(length * size);
  for (let row = 0; row < length; row++) {
    const isWhole = ends[row] - starts[row] === size;
    for (let at = 0; at < size; at++) positions[row * size + at] = isWhole ? starts[row] + at : -1;
  }
  return takeOrNull(elements, positions);
}

function chosenMembers({ fields, length, residue }: StructColumn): Int32Array {
  const chosen = residue ? new Int32Array((residue as NumberColumn).values) : new Int32Array(length);
  fields.forEach(({ validity }, position) => {
    for (let row = 0; row < length; row++) if (validity?.[row] !== 0) chosen[row] = position;
  });
  return chosen;
}

function unionContent(type: TypeOf<'union'>, column: StructColumn, dictionaries: Dictionaries): Partial<ArrowArray> {
  const chosen = chosenMembers(column);
  const offsets = new Int32Array(type.dense ? column.length : 0);
  // A union has no NULLs of its own, so its members carry them.
  const presentRows = chosen.map((_, row) => (column.validity?.[row] === 0 ? -1 : row));
  const children = type.children.map((child, position) => {
    const member = takeOrNull(column.fields[position], presentRows);
    if (!type.dense) return fromColumn(child.type, member, dictionaries);
    const rows = rowsWhere(Uint8Array.from(chosen, (choice) => Number(choice === position)));
    rows.forEach((row, offset) => {
      offsets[row] = offset;
    });
    return fromColumn(child.type, take(member, rows), dictionaries);
  });
  return { values: Uint8Array.from(chosen, (choice) => type.tags[choice]), offsets: bytesOf(offsets), children };
}

function dictionaryContent(
  type: TypeOf<'dictionary'>,
  column: Column,
  dictionaries: Dictionaries,
): Partial<ArrowArray> {
  let dictionary = dictionaries.get(type.id);
  if (!dictionary) {
    dictionary = new GrowingDictionary(type, (entries) => fromColumn(type.values, entries, dictionaries));
    dictionaries.set(type.id, dictionary);
  }
  const codes = numberColumn(INTEGER, dictionary.encode(column));
  return { values: fixedWidthBytes(type.index, codes), dictionary: dictionary.parts };
}
