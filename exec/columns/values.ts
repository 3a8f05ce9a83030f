// Between columns and single values.
import { isExact, type ListType, type SqlType, type StructType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import {
  boxedColumn,
  type Column,
  type Dictionary,
  dictionaryColumn,
  listColumn,
  type NumberArray,
  numberColumn,
  rangesOf,
  structColumn,
} from './column.js';
import { take } from './take.js';
import { BytesBuilder, decodeText } from './utf8.js';

export function valueAt(column: Column, row: number): Value {
  if (column.validity !== null && column.validity[row] === 0) return null;
  switch (column.form) {
    case 'numbers':
      return column.type.kind === 'boolean' ? column.values[row] !== 0 : column.values[row];
    case 'boxed':
      return column.values[row];
    case 'bytes':
      return column.type.kind === 'blob'
        ? column.bytes.subarray(column.starts[row], column.ends[row])
        : decodeText(column.bytes, column.starts[row], column.ends[row]);
    case 'dictionary':
      return entryText(column.dictionary, decodedEntries(column.dictionary), column.codes[row]);
    case 'list': {
      const items: Value[] = [];
      for (let at = column.starts[row]; at < column.ends[row]; at++) items.push(valueAt(column.elements, at));
      return items;
    }
    case 'struct':
      return column.fields.map((field) => valueAt(field, row));
  }
}

export function valuesOf(column: Column): Value[] {
  const values = new Array<Value>(column.length);
  if (column.form === 'dictionary') {
    const { dictionary, codes, validity } = column;
    const decoded = decodedEntries(dictionary);
    for (let row = 0; row < values.length; row++) {
      values[row] = validity !== null && validity[row] === 0 ? null : entryText(dictionary, decoded, codes[row]);
    }
  } else {
    for (let row = 0; row < values.length; row++) values[row] = valueAt(column, row);
  }
  return values;
}

const decodedDictionaries = new WeakMap<Dictionary, (string | undefined)[]>();

function decodedEntries(dictionary: Dictionary): (string | undefined)[] {
  let decoded = decodedDictionaries.get(dictionary);
  if (!decoded) {
    decoded = [];
    decodedDictionaries.set(dictionary, decoded);
  }
  while (decoded.length < dictionary.entries.length) decoded.push(undefined);
  return decoded;
}

function entryText({ entries }: Dictionary, decoded: (string | undefined)[], code: number): string {
  decoded[code] ??= decodeText(entries.bytes, entries.starts[code], entries.ends[code]);
  return decoded[code];
}

/** An array of zeros that holds any value of a type whose form is `numbers`, short of a bigint. */
export function arrayFor(type: SqlType, length: number): NumberArray {
  if (type.kind === 'boolean' || type.kind === 'null') return new Uint8Array(length);
  return type.kind === 'double' || isExact(type) ? new Float64Array(length) : new Int32Array(length);
}

export function columnOf(type: SqlType, values: readonly Value[]): Column {
  const validity = validityOf(values);
  switch (type.kind) {
    case 'varchar':
    case 'blob':
      return bytesOf(type, values, validity);
    case 'list':
      return listsOf(type, values, validity);
    case 'struct':
      return structsOf(type, values, validity);
    case 'interval':
      return boxedColumn(type, values, validity);
    default:
      return numbersOf(type, values, validity);
  }
}

function validityOf(values: readonly Value[]): Uint8Array | null {
  if (!values.includes(null)) return null;
  const validity = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) validity[row] = values[row] === null ? 0 : 1;
  return validity;
}

function numbersOf(type: SqlType, values: readonly Value[], validity: Uint8Array | null): Column {
  const numbers = arrayFor(type, values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === 'bigint') return boxedColumn(type, values, validity);
    numbers[row] = Number(value);
  }
  return numberColumn(type, numbers, validity);
}

function bytesOf(type: SqlType, values: readonly Value[], validity: Uint8Array | null): Column {
  const builder = new BytesBuilder(values.length);
  for (const value of values) {
    if (typeof value === 'string') builder.writeText(value);
    else if (value instanceof Uint8Array) builder.writeBytes(value, 0, value.length);
    builder.endRow();
  }
  return builder.column(type, validity);
}

function listsOf(type: ListType, values: readonly Value[], validity: Uint8Array | null): Column {
  const offsets = new Int32Array(values.length + 1);
  const elements: Value[] = [];
  values.forEach((list, row) => {
    if (list !== null) for (const element of list as readonly Value[]) elements.push(element);
    offsets[row + 1] = elements.length;
  });
  return listColumn(type, columnOf(type.element, elements), rangesOf(offsets), validity);
}

function structsOf(type: StructType, values: readonly Value[], validity: Uint8Array | null): Column {
  const fields = type.fields.map((field, position) => {
    const members = values.map((struct) => (struct === null ? null : (struct as readonly Value[])[position]));
    return columnOf(field.type, members);
  });
  return structColumn(type, fields, values.length, validity);
}

/** One value, `length` times. Text and lists are stored once. */
export function repeatValue(type: SqlType, value: Value, length: number): Column {
  const single = columnOf(type, [value]);
  if (length === 1) return single;
  const zeros = new Int32Array(length);
  if (single.form === 'bytes' && typeof value === 'string') {
    return dictionaryColumn(type, zeros, { entries: single, unique: true });
  }
  return take(single, zeros);
}
