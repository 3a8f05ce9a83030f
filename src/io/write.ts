// The way out for every result: as a file, as bytes or as text.
import { host } from '#host';
import type { Batch } from '../../exec/columns/column.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Access } from './access.js';
import type { FormatOptions, ResultStream } from './format.js';
import { CSV, type Format, formatNamed, formatOfPath } from './formats.js';
import { choiceOption, textOption, withSqlNames } from './options.js';
import { writeFile } from './output.js';

/** V8's longest string is a little over this many characters. */
const LONGEST_TEXT = 2 ** 29 - 32;

/** Writes a file, and gives the number of rows. The format comes from the `format` option or the name, else is CSV. */
export async function writeResult(
  result: ResultStream,
  target: string,
  options: FormatOptions,
  access: Access,
  context: ExecutionContext,
): Promise<number> {
  const given = withSqlNames(options);
  const { format: _, ...others } = given;
  const name = textOption(given, 'format');
  const format = name === undefined ? (formatOfPath(target) ?? CSV) : formatNamed(name);
  let rows = 0;

  async function* counted(): AsyncIterable<Batch> {
    for await (const batch of result.batches) {
      rows += batch.length;
      yield batch;
    }
  }

  const stream = { fields: result.fields, batches: counted() };
  if (format.name === 'sqlite') {
    checkHasColumns(result, format);
    await (await import('./sqlite/copy.js')).copyToSqlite(stream, target, others, access, context);
  } else {
    await writeFile(target, encodeFile(stream, target, format, others, context), access, context);
  }
  return rows;
}

function checkHasColumns({ fields }: ResultStream, { name }: Format): void {
  if (fields.length === 0) throw new OgiveError('io', `Cannot write a result that has no columns as ${name}.`);
}

/** Parquet and Arrow compress inside the file, so there the `compression` option is the writer's. */
function encodeFile(
  result: ResultStream,
  target: string,
  format: Format,
  options: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  const { compression: _, ...others } = options;
  const isBinary = ['parquet', 'arrow', 'arrows'].includes(format.name);
  const choice = isBinary ? undefined : choiceOption(options, 'compression', ['auto', 'gzip', 'none']);
  const chunks = encodeResult(result, format.name, isBinary ? options : others, context);
  const isGzip = choice === 'gzip' || (choice !== 'none' && /\.gz$/i.test(target));
  return isGzip ? host.gzip(chunks) : chunks;
}

/** A result's bytes in the format with this name, in pieces. */
export async function* encodeResult(
  result: ResultStream,
  formatName: string,
  options: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  const format = formatNamed(formatName);
  if (!format.writer) {
    const what = format.name === 'sqlite' ? 'sqlite except to a file' : `${format.name} files`;
    throw new OgiveError('io', `Ogive cannot write ${what}.`);
  }
  if (format.name === 'parquet') checkHasColumns(result, format);
  const write = await format.writer();
  yield* write(result, { ...format.writerDefaults, ...withSqlNames(options) }, context);
}

/** A result in a text format, as one string. */
export async function resultText(
  result: ResultStream,
  formatName: string,
  options: FormatOptions,
  context: ExecutionContext,
): Promise<string> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  for await (const chunk of encodeResult(result, formatName, options, context)) {
    if (text.length + chunk.length > LONGEST_TEXT) {
      throw new OgiveError('limit', 'The result is too long for one string. Write it to a file instead.');
    }
    context.memory.check(text.length + chunk.length);
    text += decoder.decode(chunk, { stream: true });
  }
  return text;
}
