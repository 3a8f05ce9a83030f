// Thrift's compact protocol, in which Parquet writes its footer and page headers.
// https://github.com/apache/thrift/blob/master/doc/specs/thrift-compact-protocol.md
import { decodeText, encodeText } from '../../../exec/columns/utf8.js';
import { type ByteReader, ByteWriter } from '../binary/byte-stream.js';
import { Damage, expect } from '../binary/damage.js';

const WIRE = {
  stop: 0,
  true: 1,
  false: 2,
  byte: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  map: 11,
  struct: 12,
  uuid: 13,
} as const;

const DAMAGED = 'its metadata is damaged';
const MAX_DEPTH = 32;

/** A list with this many items or more has its size after its header. */
const LONG_LIST = 15;

type Item = number | boolean | Uint8Array | Struct | Item[];

/** A struct as it was read. A field that is absent, or is not of the type asked for, is undefined. */
export class Struct {
  constructor(readonly fields: ReadonlyMap<number, Item>) {}

  number(id: number): number | undefined {
    const value = this.fields.get(id);
    return typeof value === 'number' ? value : undefined;
  }

  /** A field that must be there, and cannot be negative. */
  count(id: number): number {
    const value = this.number(id);
    expect(value !== undefined && value >= 0, DAMAGED);
    return value;
  }

  flag(id: number): boolean | undefined {
    const value = this.fields.get(id);
    return typeof value === 'boolean' ? value : undefined;
  }

  bytes(id: number): Uint8Array | undefined {
    const value = this.fields.get(id);
    return value instanceof Uint8Array ? value : undefined;
  }

  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return bytes && decodeText(bytes, 0, bytes.length);
  }

  struct(id: number): Struct | undefined {
    const value = this.fields.get(id);
    return value instanceof Struct ? value : undefined;
  }

  structs(id: number): Struct[] {
    const items = this.fields.get(id) ?? [];
    expect(Array.isArray(items) && items.every((item) => item instanceof Struct), DAMAGED);
    return items;
  }

  /** The id of the field that a union holds. */
  get choice(): number | undefined {
    return this.fields.keys().next().value;
  }
}

export function readStruct(reader: ByteReader, depth = 0): Struct {
  const fields = new Map<number, Item>();
  for (let id = 0, header = reader.byte(); header !== WIRE.stop; header = reader.byte()) {
    const wire = header & 15;
    id = header >> 4 === 0 ? readSigned(reader) : id + (header >> 4);
    fields.set(id, wire === WIRE.true || wire === WIRE.false ? wire === WIRE.true : readItem(reader, wire, depth + 1));
  }
  return new Struct(fields);
}

function readSigned(reader: ByteReader): number {
  const zigzag = reader.varint();
  return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
}

/** Every item takes at least a byte, so a false size soon meets the end. */
function readItem(reader: ByteReader, wire: number, depth: number): Item {
  expect(depth < MAX_DEPTH, DAMAGED);
  switch (wire) {
    case WIRE.true:
    case WIRE.false:
      return reader.byte() === WIRE.true;
    case WIRE.byte:
      return reader.view.getInt8(reader.skip(1));
    case WIRE.int16:
    case WIRE.int32:
    case WIRE.int64:
      return readSigned(reader);
    case WIRE.double:
      return reader.view.getFloat64(reader.skip(8), true);
    case WIRE.binary:
      return reader.take(reader.varint());
    case WIRE.uuid:
      return reader.take(16);
    case WIRE.list:
    case WIRE.set: {
      const header = reader.byte();
      return readItems(reader, header >> 4 === LONG_LIST ? reader.varint() : header >> 4, [header & 15], depth);
    }
    case WIRE.map: {
      const size = reader.varint();
      const wires = size === 0 ? 0 : reader.byte();
      return readItems(reader, 2 * size, [wires >> 4, wires & 15], depth);
    }
    case WIRE.struct:
      return readStruct(reader, depth);
    default:
      throw new Damage(DAMAGED);
  }
}

function readItems(reader: ByteReader, count: number, wires: readonly number[], depth: number): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(readItem(reader, wires[items.length % wires.length], depth + 1));
  return items;
}

/** A number is written as an i32, and a bigint as an i64. Neither may be negative. */
export type Outgoing = number | bigint | boolean | string | Uint8Array | readonly Outgoing[] | OutgoingStruct;

/** Fields by id. */
export interface OutgoingStruct {
  readonly [id: number]: Outgoing | undefined;
}

export function encodeStruct(struct: OutgoingStruct): Uint8Array {
  const writer = new ByteWriter();
  writeStruct(writer, struct);
  return writer.finish();
}

function writeStruct(writer: ByteWriter, struct: OutgoingStruct): void {
  let previous = 0;
  for (const id of Object.keys(struct).map(Number)) {
    const value = struct[id];
    if (value === undefined) continue;
    const isNear = id - previous <= 15;
    writer.byte((isNear ? (id - previous) << 4 : 0) | wireOf(value));
    if (!isNear) writer.varint(2 * id);
    if (typeof value !== 'boolean') writeItem(writer, value);
    previous = id;
  }
  writer.byte(WIRE.stop);
}

function wireOf(value: Outgoing): number {
  if (typeof value === 'boolean') return value ? WIRE.true : WIRE.false;
  if (typeof value === 'number') return WIRE.int32;
  if (typeof value === 'bigint') return WIRE.int64;
  if (typeof value === 'string' || value instanceof Uint8Array) return WIRE.binary;
  return Array.isArray(value) ? WIRE.list : WIRE.struct;
}

function writeItem(writer: ByteWriter, value: Outgoing): void {
  if (typeof value === 'string') {
    writeItem(writer, encodeText(value));
  } else if (typeof value !== 'object') {
    writer.varint(2 * Number(value));
  } else if (value instanceof Uint8Array) {
    writer.varint(value.length);
    writer.copy(value);
  } else if (Array.isArray(value)) {
    writer.byte((Math.min(value.length, LONG_LIST) << 4) | wireOf(value[0] ?? {}));
    if (value.length >= LONG_LIST) writer.varint(value.length);
    for (const item of value) writeItem(writer, item);
  } else {
    writeStruct(writer, value);
  }
}
