// Arrow IPC messages as bytes.
import { encodeText } from '../../../../exec/columns/utf8.js';
import { bytesOf } from '../../binary/buffers.js';
import { type ArrowArray, type ArrowField, type ArrowType, childrenOf, nullCountOf, type TypeOf } from '../model.js';
import { buildFlatBuffer, type FlatFields, int64Vector } from './flatbuffers.js';
import { bufferRoles, CONTINUATION, FILE_MAGIC, HEADER, METADATA_V5 } from './layout.js';
import { schemaTable } from './schema.js';

export interface EncodedMessage {
  readonly bytes: Uint8Array;
  readonly bodySize: number;
}

export function fileStart(): Uint8Array {
  return encodeText(`${FILE_MAGIC}\0\0`);
}

export function streamEnd(): Uint8Array {
  return bytesOf(Int32Array.of(CONTINUATION, 0));
}

function padded(size: number): number {
  return Math.ceil(size / 8) * 8;
}

function message(kind: number, header: FlatFields, buffers: readonly Uint8Array[]): EncodedMessage {
  const bodySize = buffers.reduce((sum, buffer) => sum + padded(buffer.length), 0);
  const metadata = buildFlatBuffer([METADATA_V5, kind, { table: header }, bodySize]);
  const bytes = new Uint8Array(8 + metadata.length + bodySize);
  let position = 0;
  for (const part of [bytesOf(Int32Array.of(CONTINUATION, metadata.length)), metadata, ...buffers]) {
    bytes.set(part, position);
    position += padded(part.length);
  }
  return { bytes, bodySize };
}

export function schemaMessage(fields: readonly ArrowField[]): EncodedMessage {
  return message(HEADER.schema, schemaTable(fields), []);
}

export function recordBatchMessage(
  types: readonly ArrowType[],
  arrays: readonly ArrowArray[],
  length: number,
): EncodedMessage {
  const { table, buffers } = flatten(types, arrays, length);
  return message(HEADER.recordBatch, table, buffers);
}

export function dictionaryMessage(type: TypeOf<'dictionary'>, entries: ArrowArray, isDelta: boolean): EncodedMessage {
  const { table, buffers } = flatten([type.values], [entries], entries.length);
  return message(HEADER.dictionaryBatch, [type.id, { table }, Number(isDelta)], buffers);
}

/** A RecordBatch table and its body: every array, parents before children. */
function flatten(
  types: readonly ArrowType[],
  arrays: readonly ArrowArray[],
  length: number,
): { table: FlatFields; buffers: Uint8Array[] } {
  const nodes: number[] = [];
  const buffers: Uint8Array[] = [];
  const heapCounts: number[] = [];

  function add(type: ArrowType, array: ArrowArray): void {
    nodes.push(array.length, nullCountOf(type, array));
    buffers.push(...bufferRoles(type).map(({ part }) => array[part]), ...array.heaps);
    if (type.kind === 'bytesView') heapCounts.push(array.heaps.length);
    childrenOf(type).forEach((child, position) => add(child.type, array.children[position]));
  }

  types.forEach((type, position) => add(type, arrays[position]));
  const regions: number[] = [];
  let start = 0;
  for (const buffer of buffers) {
    regions.push(start, buffer.length);
    start += padded(buffer.length);
  }
  const heapVector = heapCounts.length > 0 ? int64Vector(heapCounts, 1) : undefined;
  return { table: [length, int64Vector(nodes, 2), int64Vector(regions, 2), undefined, heapVector], buffers };
}

/** Each block is three numbers: a message's position, the size of its metadata and the size of its body. */
export function fileEnd(
  fields: readonly ArrowField[],
  dictionaryBlocks: readonly number[],
  batchBlocks: readonly number[],
): Uint8Array[] {
  const schema = { table: schemaTable(fields) };
  const footer = buildFlatBuffer([METADATA_V5, schema, int64Vector(dictionaryBlocks, 3), int64Vector(batchBlocks, 3)]);
  return [streamEnd(), footer, bytesOf(Int32Array.of(footer.length)), encodeText(FILE_MAGIC)];
}
