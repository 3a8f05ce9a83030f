// Reads content that a test holds in memory.
import { Readable } from 'node:stream';
import type { Batch } from '../../exec/columns/column.js';
import { valuesOf } from '../../exec/columns/values.js';
import { builtInFunctions } from '../../exec/functions/registry.js';
import { Random } from '../../exec/numeric/random.js';
import { ExecutionContext } from '../../exec/runtime/context.js';
import { MemoryPool } from '../../exec/runtime/memory.js';
import type { Value } from '../../planner/values.js';
import type { FormatOptions, Input, Reader } from '../../src/io/format.js';
import { database } from '../helpers.js';

export const bytesOf = (content: string | Uint8Array) => (typeof content === 'string' ? Buffer.from(content) : content);

/** What a user gets: the names, the types, the rows and the warnings. */
export async function readContent(content: string | Uint8Array, options: FormatOptions = {}) {
  const db = database();
  const frame = db.read(bytesOf(content), options);
  const rows = await frame.toRows();
  const schema = await frame.schema();
  const warnings = [...new Set(db.warnings)];
  return { rows, names: schema.map(({ name }) => name), types: schema.map(({ type }) => type), warnings };
}

/** The engine's values, with the bytes arriving in chunks of these sizes, in turn. */
export async function readInChunks(
  reader: Reader,
  bytes: Uint8Array,
  sizes: readonly number[],
  options: FormatOptions = {},
) {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1)!.length) {
    chunks.push(new Uint8Array(bytes.subarray(at, at + sizes[chunks.length % sizes.length])));
  }
  const input: Input = {
    name: 'test',
    size: bytes.length,
    chunks: () => Readable.from(chunks),
    bytes: async () => bytes,
  };
  const context = new ExecutionContext({
    settings: database().session.settings,
    functions: builtInFunctions,
    memory: new MemoryPool(Infinity),
    random: new Random(0),
    warn: () => undefined,
  });
  const source = await reader(input, options, context);
  const rows: Value[][] = [];
  const batches: Iterable<Batch> | AsyncIterable<Batch> = source.scan(
    { positions: [...source.columns.keys()], filters: [] },
    context,
  );
  for await (const batch of batches) {
    const columns = batch.columns.map(valuesOf);
    for (let row = 0; row < batch.length; row++) rows.push(columns.map((values) => values[row]));
  }
  return { names: source.columns.map(({ name }) => name), rows };
}

/** So many lines that the last of them lie beyond any sample. */
export function manyLines(line: (row: number) => string, count = 80_000) {
  return Array.from({ length: count }, (_, row) => `${line(row)}\n`).join('');
}
