// One CSV file in one encoding and layout: its cells, and the messages about its faults.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Input } from '../format.js';
import { type Encoding, utf8Chunks, wrongEncoding } from '../text/encoding.js';
import { linesAt } from '../text/lines.js';
import { type Machine, machineFor } from '../text/machine.js';
import textsCode from '../text/texts.wat';
import type { CellBatch } from './cells.js';
import type { Layout } from './dialect.js';
import type { CsvOptions } from './options.js';
import recordsCode from './simple-records.wat';
import { BadRecord, type Irregularity, type Irregularities, Splitter } from './splitter.js';
import valuesCode from './vector-values.wat';

export interface CsvFile {
  readonly input: Input;
  readonly options: CsvOptions;
  readonly encoding: Encoding;
  readonly layout: Layout;
}

export function splitterOf({ layout, options }: CsvFile, positions: readonly number[], machine?: Machine): Splitter {
  return new Splitter(layout, positions, options, layout.start, machine);
}

/** For a scan of this many bytes. Call `release` when it ends. */
export function csvMachine(bytes: number): Machine | undefined {
  return machineFor(bytes, [recordsCode, valuesCode, textsCode]);
}

/** Throws `BadRecord`, which `explainFault` puts into words. */
export async function* cellBatches(
  file: CsvFile,
  splitter: Splitter,
  context: ExecutionContext,
): AsyncIterable<CellBatch> {
  let toSkip = splitter.offset;
  for await (const chunk of utf8Chunks(file.input, file.encoding, true)) {
    context.memory.check(splitter.heldBytes);
    yield* splitter.push(chunk.subarray(toSkip));
    toSkip = Math.max(0, toSkip - chunk.length);
    await context.checkpoint();
  }
  yield* splitter.finish();
}

export function linesOf(file: CsvFile, offsets: readonly number[], context: ExecutionContext): Promise<number[]> {
  return linesAt(utf8Chunks(file.input, file.encoding), offsets, context);
}

/** Whether the error shows that the file is not the UTF-8 that it was taken for. */
export function disprovesEncoding(error: unknown, { encoding }: CsvFile): boolean {
  return error instanceof BadRecord && error.kind === 'encoding' && encoding.isGuess && encoding.name === 'utf-8';
}

export async function explainFault(error: unknown, file: CsvFile, context: ExecutionContext): Promise<unknown> {
  if (!(error instanceof BadRecord)) return error;
  const { input, layout, options } = file;
  if (error.kind === 'encoding') return wrongEncoding(input.name, file.encoding.name);
  const [line] = await linesOf(file, [error.offset], context);
  const place = `Line ${line} of '${input.name}'`;
  if (error.kind === 'long field') return fieldTooLong(place, options);
  const standard = layout.hasHeader ? 'the header has' : 'the other rows have';
  const fault =
    error.kind === 'long row'
      ? `has ${error.fields} values, but ${standard} ${layout.names.length}`
      : 'opens a quote that is never closed';
  return new OgiveError('data', `${place} ${fault}. on_error => 'skip' leaves such rows out.`);
}

export function fieldTooLong(place: string, { maxFieldSize }: CsvOptions): OgiveError {
  const fault = `has a field of more than ${maxFieldSize} bytes, or a quote that is never closed`;
  return new OgiveError('limit', `${place} ${fault}. The max_field_size option raises the limit.`);
}

const IRREGULARITIES: Record<Irregularity, string> = {
  'short row': 'with too few values, filled with NULLs',
  'stray quote': 'with a quote that is not escaped, kept as text (see the quote and escape options)',
  'skipped row': 'that could not be read, skipped',
};

export async function warnOfIrregularities(
  file: CsvFile,
  found: Irregularities,
  context: ExecutionContext,
): Promise<void> {
  const offsets = [...found.values()].map(({ offset }) => offset);
  const lines = await linesOf(file, offsets, context);
  [...found].forEach(([kind, { count }], index) => {
    const [rows, first] = count === 1 ? ['1 row', 'It'] : [`${count} rows`, 'The first'];
    context.warn(`'${file.input.name}' has ${rows} ${IRREGULARITIES[kind]}. ${first} is on line ${lines[index]}.`);
  });
}
