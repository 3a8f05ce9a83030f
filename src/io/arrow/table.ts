// Tables and record batches of apache-arrow as sources. They are recognised by their shape and read by `typeId`,
// so this does not load the package, and a table from any copy of it works.
import type { Column } from '../../../exec/columns/column.js';
import { totalLength } from '../../../exec/columns/concat.js';
import type { Source } from '../../../exec/source.js';
import { bytesOf, NO_BYTES } from '../binary/buffers.js';
import { explainDamage } from '../binary/damage.js';
import { type ArrowArray, arrowArray, type ArrowField, type ArrowType, type Metadata } from './model.js';
import { type ArrowSource, scanRecordBatches, tableColumns } from './source.js';
import { dependsOnValues, sqlTypeOf } from './sql-types.js';
import { toColumn } from './to-column.js';
import { integerType, typeFrom, typeNameOf, type TypeProperties } from './type-codes.js';

const DICTIONARY_TYPE_ID = -1;

interface LibraryType extends TypeProperties {
  readonly typeId: number;
  readonly children?: readonly LibraryField[] | null;
  readonly dictionary?: LibraryType;
  readonly indices?: LibraryType;
  readonly isOrdered?: boolean;
}

interface LibraryField {
  readonly name: string;
  readonly type: LibraryType;
  readonly nullable: boolean;
  readonly metadata?: Metadata;
}

interface LibraryData {
  readonly type: LibraryType;
  readonly length: number;
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array | null;
  readonly values?: ArrayBufferView;
  readonly valueOffsets?: ArrayBufferView;
  readonly typeIds?: ArrayBufferView;
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly LibraryData[];
  readonly dictionary?: LibraryVector;
}

interface LibraryVector {
  readonly data: readonly LibraryData[];
}

/** The part of a `Table` or `RecordBatch` that is read. */
export interface ArrowTableLike {
  readonly schema: { readonly fields: readonly unknown[] };
  readonly numRows: number;
  readonly data: unknown;
}

export function isArrowTable(value: unknown): value is ArrowTableLike {
  if (typeof value !== 'object' || value === null) return false;
  const { schema, numRows, getChildAt } = value as Partial<ArrowTableLike> & { getChildAt?: unknown };
  return typeof getChildAt === 'function' && typeof numRows === 'number' && Array.isArray(schema?.fields);
}

export function sourceOfArrowTable(table: ArrowTableLike, name = 'arrow'): Source {
  try {
    return wrap(table, name);
  } catch (error) {
    throw explainDamage(error, 'the Arrow table');
  }
}

function wrap(table: ArrowTableLike, name: string): ArrowSource {
  const batches = [table.data as LibraryData | LibraryData[]].flat();
  const fields = (table.schema.fields as LibraryField[]).map((field, position) => {
    // With repeated names the package gives every such field the type of the last, but the data keeps its own.
    return { ...fieldOf(field), type: typeOf(batches[0]?.children[position].type ?? field.type) };
  });
  const types = fields.map(({ type }, position) =>
    sqlTypeOf(type, dependsOnValues(type) ? batches.map((batch) => arrayOf(batch.children[position])) : []),
  );
  const converted = batches.map((data) => ({ length: data.length, data, columns: new Map<number, Column>() }));

  function columnAt({ data, columns }: (typeof converted)[number], position: number): Column {
    try {
      const column =
        columns.get(position) ?? toColumn(fields[position].type, types[position], arrayOf(data.children[position]));
      columns.set(position, column);
      return column;
    } catch (error) {
      throw explainDamage(error, `column "${fields[position].name}" of the Arrow table`);
    }
  }

  return {
    name,
    columns: tableColumns(fields, types),
    arrowFields: fields,
    estimatedRows: totalLength(batches),
    scan: (request, context) =>
      scanRecordBatches(converted, request, context, (batch) => (position) => columnAt(batch, position)),
  };
}

function fieldOf({ name, type, nullable, metadata }: LibraryField): ArrowField {
  return { name, type: typeOf(type), nullable, metadata };
}

function typeOf(type: LibraryType): ArrowType {
  if (type.typeId !== DICTIONARY_TYPE_ID) {
    return typeFrom(typeNameOf(type.typeId), type, (type.children ?? []).map(fieldOf));
  }
  const index = integerType(type.indices!);
  return { kind: 'dictionary', id: 0, index, values: typeOf(type.dictionary!), ordered: type.isOrdered === true };
}

const dictionaryParts = new WeakMap<LibraryVector, readonly ArrowArray[]>();

function partsOf(dictionary: LibraryVector): readonly ArrowArray[] {
  const parts = dictionaryParts.get(dictionary) ?? dictionary.data.map(arrayOf);
  dictionaryParts.set(dictionary, parts);
  return parts;
}

/** In a slice, the package has already moved every buffer but the bitmaps. */
function arrayOf(data: LibraryData): ArrowArray {
  const values = data.typeIds ?? data.values;
  return arrowArray(data.length, {
    firstBit: data.offset,
    nullBitmap: data.nullBitmap && data.nullCount !== 0 ? data.nullBitmap : NO_BYTES,
    values: values ? bytesOf(values) : NO_BYTES,
    offsets: data.valueOffsets ? bytesOf(data.valueOffsets) : NO_BYTES,
    heaps: data.variadicBuffers ?? [],
    children: data.children.map(arrayOf),
    dictionary: data.dictionary ? partsOf(data.dictionary) : [],
  });
}
