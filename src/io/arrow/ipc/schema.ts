// Arrow's Schema table (format/Schema.fbs), read and written.
import { bytesOf, elementsOf } from '../../binary/buffers.js';
import { expect } from '../../binary/damage.js';
import { type ArrowField, type ArrowType, childrenOf, type Metadata } from '../model.js';
import {
  describeType,
  integerType,
  typeCodeOf,
  typeFrom,
  type TypeName,
  typeNameOf,
  type TypeProperties,
} from '../type-codes.js';
import type { FlatFields, FlatTable, FlatValue } from './flatbuffers.js';

const MAX_DEPTH = 64;

export interface ArrowSchema {
  readonly fields: readonly ArrowField[];
  readonly bigEndian: boolean;
}

type Slot = readonly [property: keyof TypeProperties, kind: 'int16' | 'int32' | 'flag' | 'text' | 'list', or?: number];

/** The fields of each type's table, in slot order, with any default that is not 0. */
const TYPE_SLOTS: Partial<Record<TypeName, readonly Slot[]>> = {
  Int: [
    ['bitWidth', 'int32'],
    ['isSigned', 'flag'],
  ],
  Float: [['precision', 'int16']],
  Decimal: [
    ['precision', 'int32'],
    ['scale', 'int32'],
    ['bitWidth', 'int32', 128],
  ],
  Date: [['unit', 'int16', 1]],
  Time: [
    ['unit', 'int16', 1],
    ['bitWidth', 'int32', 32],
  ],
  Timestamp: [
    ['unit', 'int16'],
    ['timezone', 'text'],
  ],
  Interval: [['unit', 'int16']],
  Duration: [['unit', 'int16', 1]],
  Union: [
    ['mode', 'int16'],
    ['typeIds', 'list'],
  ],
  FixedSizeBinary: [['byteWidth', 'int32']],
  FixedSizeList: [['listSize', 'int32']],
  Map: [['keysSorted', 'flag']],
};

export function readSchema(schema: FlatTable): ArrowSchema {
  // Tables may be shared, so a small damaged buffer could otherwise describe an enormous tree.
  let budget = schema.view.byteLength / 4;

  function readField(field: FlatTable, depth: number): ArrowField {
    expect(depth <= MAX_DEPTH && --budget >= 0, 'its schema is nested too deeply');
    const name = typeNameOf(field.uint8(2));
    const children = field.tables(5).map((child) => readField(child, depth + 1));
    const values = typeFrom(name, readProperties(name, field.table(3)), children);
    const encoding = field.table(4);
    const type = encoding ? readDictionaryType(encoding, values) : values;
    return { name: field.text(0), type, nullable: field.uint8(1) !== 0, metadata: readMetadata(field.tables(6)) };
  }

  return { fields: schema.tables(1).map((field) => readField(field, 0)), bigEndian: schema.int16(0) === 1 };
}

function readProperties(name: TypeName, table: FlatTable | undefined): TypeProperties {
  if (!table) return {};
  const slots = TYPE_SLOTS[name] ?? [];
  return Object.fromEntries(slots.map((slot, position) => [slot[0], readProperty(table, slot, position)]));
}

function readProperty(table: FlatTable, [, kind, fallback]: Slot, position: number): unknown {
  if (kind === 'flag') return table.uint8(position) !== 0;
  if (kind === 'text') return table.text(position);
  if (kind !== 'list') return table[kind](position, fallback);
  const bytes = table.vector(position, 4);
  return elementsOf(Int32Array, bytes, bytes.length / 4);
}

function readDictionaryType(encoding: FlatTable, values: ArrowType): ArrowType {
  const indexTable = encoding.table(1);
  const index = integerType(indexTable ? readProperties('Int', indexTable) : { bitWidth: 32, isSigned: true });
  return { kind: 'dictionary', id: encoding.int64(0), index, values, ordered: encoding.uint8(2) !== 0 };
}

function readMetadata(pairs: readonly FlatTable[]): Metadata {
  return new Map(pairs.map((pair) => [pair.text(0), pair.text(1)]));
}

export function schemaTable(fields: readonly ArrowField[]): FlatFields {
  const littleEndian = 0;
  return [littleEndian, { tables: fields.map(fieldTable) }];
}

function fieldTable({ name, type, nullable, metadata }: ArrowField): FlatFields {
  const isDictionary = type.kind === 'dictionary';
  return [
    name,
    Number(nullable),
    typeCodeOf(describeType(type)[0]),
    typeTable(type),
    isDictionary ? { table: [type.id, typeTable(type.index), Number(type.ordered)] } : undefined,
    { tables: childrenOf(isDictionary ? type.values : type).map(fieldTable) },
    metadata?.size ? { tables: [...metadata] } : undefined,
  ];
}

function typeTable(type: ArrowType): FlatValue {
  const [name, properties] = describeType(type);
  const table = (TYPE_SLOTS[name] ?? []).map(([property]): FlatValue | undefined => {
    const value = properties[property] ?? undefined;
    if (typeof value === 'object') return { count: value.length, elements: bytesOf(Int32Array.from(value)) };
    return typeof value === 'boolean' ? Number(value) : value;
  });
  return { table };
}
