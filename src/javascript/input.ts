// JavaScript values on their way in: parameters, row objects and objects of columns.
import { type Column, numberColumn } from '../../exec/columns/column.js';
import { valueAt } from '../../exec/columns/values.js';
import type { Source } from '../../exec/source.js';
import { OgiveError } from '../../grammar/errors.js';
import { type Constant, constant } from '../../planner/expression.js';
import { BIGINT, BOOLEAN, DOUBLE, INTEGER, NULL, VARCHAR } from '../../planner/types.js';
import { isArrowTable, sourceOfArrowTable } from '../io/arrow/table.js';
import { batchSource } from '../storage/batch-source.js';
import { markBorrowed } from '../storage/compact.js';
import { columnOfValues, fieldsOf, RecordBuilder } from './column-builder.js';
import type { Records } from './field-loops.js';
import { isTypedArray, tagOf } from './kinds.js';
import { numberType } from './numbers.js';

export function constantOf(value: unknown): Constant {
  if (value === null || value === undefined) return constant(null, NULL);
  // Results give a BIGINT of 2^53 as a number, which must still compare exactly when it is bound again.
  if (value === 2 ** 53 || value === -(2 ** 53)) return constant(BigInt(value), BIGINT);
  if (typeof value === 'number') return constant(value, numberType(value));
  if (typeof value === 'string') return constant(value, VARCHAR);
  if (typeof value === 'boolean') return constant(value, BOOLEAN);
  const column = columnOfValues('The parameter', [value]);
  return constant(valueAt(column, 0), column.type);
}

/** A table of row objects, of an object of arrays or typed arrays, or of an Arrow table. */
export function sourceOfData(name: string, data: unknown): Source {
  if (isArrowTable(data)) return sourceOfArrowTable(data, name);
  if (Array.isArray(data)) return sourceOfRows(name, data);
  const isObject = typeof data === 'object' && data !== null;
  if (isObject && Symbol.iterator in data && !isTypedArray(data)) {
    return sourceOfRows(name, Array.from(data as Iterable<unknown>));
  }
  if (tagOf(data) === 'Object') return sourceOfColumns(name, data as Record<string, unknown>);
  throw new OgiveError(
    'type',
    `A table is made from row objects, an object of arrays or an Arrow table, not from a value of the kind ${tagOf(data)}.`,
  );
}

/** Few enough rows that they stay in the processor's cache while each of their fields is read. */
const BLOCK_ROWS = 512;

function checkRows(rows: readonly unknown[], start: number, end: number): asserts rows is Records {
  for (let index = start; index < end; index++) {
    const row = rows[index];
    if (typeof row !== 'object' || row === null || (row.constructor !== Object && !isRecord(row))) {
      throw new OgiveError('type', `Each row must be an object, but the one at index ${index} is ${tagOf(row)}.`);
    }
  }
}

function sourceOfRows(name: string, rows: readonly unknown[]): Source {
  const builder = new RecordBuilder(rows.length);
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const end = Math.min(start + BLOCK_ROWS, rows.length);
    checkRows(rows, start, end);
    builder.setAll(rows, start, end);
  }
  const { fields, columns } = builder.finish(rows.length);
  return batchSource(name, fields, [{ length: rows.length, columns }]);
}

/** The rows of an Arrow table are proxies that call themselves `Row`. */
function isRecord(row: object): boolean {
  return ['Object', 'Row'].includes(tagOf(row));
}

function sourceOfColumns(name: string, data: Record<string, unknown>): Source {
  const keys = Object.keys(data);
  const columns = keys.map((key) => columnOfArray(`The column "${key}"`, data[key]));
  const length = columns[0]?.length ?? 0;
  const odd = columns.findIndex((column) => column.length !== length);
  if (odd >= 0) {
    throw new OgiveError(
      'data',
      `The column "${keys[odd]}" has ${columns[odd].length} values, but "${keys[0]}" has ${length}.`,
    );
  }
  return batchSource(name, fieldsOf(keys, columns), [{ length, columns }]);
}

function columnOfArray(subject: string, values: unknown): Column {
  if (Array.isArray(values)) return columnOfValues(subject, values);
  if (!isTypedArray(values)) {
    throw new OgiveError('type', `${subject} must be an array or a typed array, but it is ${tagOf(values)}.`);
  }
  const { buffer, byteOffset, length } = values;
  const numbers = values as ArrayLike<number>;
  switch (tagOf(values)) {
    case 'Float64Array':
      return numberColumn(DOUBLE, new Float64Array(markBorrowed(buffer), byteOffset, length));
    case 'Int32Array':
      return numberColumn(INTEGER, new Int32Array(markBorrowed(buffer), byteOffset, length));
    case 'Float16Array':
    case 'Float32Array':
      return numberColumn(DOUBLE, new Float64Array(numbers));
    case 'Uint32Array':
      return numberColumn(BIGINT, new Float64Array(numbers));
    case 'BigInt64Array':
    case 'BigUint64Array':
      return length === 0 ? numberColumn(BIGINT, new Float64Array(0)) : columnOfValues(subject, values);
    default:
      return numberColumn(INTEGER, new Int32Array(numbers));
  }
}
