// A result as a Parquet file, one row group at a time.
import type { Batch } from '../../../../exec/columns/column.js';
import { concat, totalLength } from '../../../../exec/columns/concat.js';
import { batchBytes } from '../../../../exec/columns/size.js';
import { sliceBatch } from '../../../../exec/columns/take.js';
import { encodeText } from '../../../../exec/columns/utf8.js';
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import { ByteWriter } from '../../binary/byte-stream.js';
import { encodeSnappy } from '../../binary/snappy.js';
import type { FormatOptions, Writer } from '../../format.js';
import { usableNames } from '../../names.js';
import { checkOptionNames, choiceOption, countOption, invalidOption } from '../../options.js';
import { CODEC, MAGIC } from '../codes.js';
import { encodeStruct, type OutgoingStruct } from '../thrift.js';
import { type Codec, encodeChunk } from './chunk.js';
import { schemaElements } from './schema.js';
import { shred } from './shred.js';

const ROW_GROUP_ROWS = 122_880;

/** A row group of wide rows ends early, once it holds this much. */
const ROW_GROUP_BYTES = 1 << 26;

export const writeParquet: Writer = async function* (result, options, context) {
  checkOptionNames(options, ['compression', 'codec', 'row_group_size'], 'The Parquet writer');
  const codec = await chosenCodec(options);
  const groupRows = countOption(options, 'row_group_size') ?? ROW_GROUP_ROWS;
  if (groupRows === 0) throw invalidOption('row_group_size', 'a whole number above 0');
  const names = usableNames(result.fields.map((field) => field.name));
  const fields = result.fields.map(({ type }, position) => ({ name: names[position], type }));
  const schema = schemaElements(fields);
  const rowGroups: OutgoingStruct[] = [];
  let offset = MAGIC.length;
  let rowCount = 0;
  yield encodeText(MAGIC);
  for await (const batches of inRowGroups(result.batches, groupRows, context)) {
    const chunks: OutgoingStruct[] = [];
    let uncompressedSize = 0;
    for (const [position, { name, type }] of fields.entries()) {
      const parts = batches.map((batch) => batch.columns[position]);
      for (const leaf of shred(name, type, concat(type, parts))) {
        const chunk = encodeChunk(leaf, offset, codec);
        chunks.push(chunk.description);
        offset += totalLength(chunk.pieces);
        uncompressedSize += chunk.uncompressedSize;
        yield* chunk.pieces;
        await context.checkpoint();
      }
    }
    rowGroups.push({ 1: chunks, 2: BigInt(uncompressedSize), 3: BigInt(totalLength(batches)) });
    rowCount += totalLength(batches);
  }
  yield footer(schema, rowGroups, rowCount);
};

async function chosenCodec(options: FormatOptions): Promise<Codec> {
  const choices = ['snappy', 'gzip', 'uncompressed', 'none'] as const;
  const choice = choiceOption(options, 'compression', choices) ?? choiceOption(options, 'codec', choices) ?? 'snappy';
  if (choice === 'snappy') return { code: CODEC.snappy, compress: encodeSnappy };
  if (choice === 'gzip') return { code: CODEC.gzip, compress: (await import('../../binary/gzip.js')).encodeGzip };
  return { code: CODEC.uncompressed, compress: (bytes) => bytes };
}

async function* inRowGroups(
  batches: AsyncIterable<Batch>,
  groupRows: number,
  { memory }: ExecutionContext,
): AsyncGenerator<Batch[]> {
  const mostBytes = Math.min(ROW_GROUP_BYTES, memory.pool.limit / 8);
  let group: Batch[] = [];
  let rows = 0;
  let bytes = 0;
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; ) {
      const part = sliceBatch(batch, start, Math.min(batch.length, start + groupRows - rows));
      group.push(part);
      start += part.length;
      rows += part.length;
      bytes += batchBytes(part);
      if (rows < groupRows && bytes < mostBytes) continue;
      yield group;
      [group, rows, bytes] = [[], 0, 0];
    }
  }
  if (rows > 0) yield group;
}

function footer(schema: readonly OutgoingStruct[], rowGroups: readonly OutgoingStruct[], rowCount: number): Uint8Array {
  // Bounds count only if each leaf says that they follow the order of its type.
  const orders = schema.filter((element) => element[1] !== undefined).map(() => ({ 1: {} }));
  const metadata = encodeStruct({ 1: 1, 2: schema, 3: BigInt(rowCount), 4: rowGroups, 6: 'Ogive', 7: orders });
  const writer = new ByteWriter();
  writer.copy(metadata);
  writer.unsigned(metadata.length, 4);
  writer.copy(encodeText(MAGIC));
  return writer.finish();
}
