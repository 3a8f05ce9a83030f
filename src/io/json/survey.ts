// Reads a JSON file's records, and learns their shape: from its start at first, and from all of it when that is needed.
import { decodeText } from '../../../exec/columns/utf8.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Input } from '../format.js';
import { firstBytes } from '../input/bytes.js';
import {
  detectEncoding,
  type Encoding,
  encodingWarnings,
  FALLBACK_ENCODING,
  utf8Chunks,
  wrongEncoding,
} from '../text/encoding.js';
import { tooManyColumns } from '../text/limits.js';
import { linesAt } from '../text/lines.js';
import type { JsonOptions } from './options.js';
import { RecordParser } from './records.js';
import { observe, Shape, Sort } from './shape.js';
import { BadJson } from './tape.js';

const HEAD_BYTES = 1 << 16;
const SAMPLE_BYTES = 1 << 19;

export interface JsonFile {
  readonly input: Input;
  readonly options: JsonOptions;
  readonly encoding: Encoding;
  readonly isArray: boolean;
}

export interface Survey {
  readonly encoding: Encoding;
  readonly isArray: boolean;
  readonly shape: Shape;
  readonly isComplete: boolean;
  readonly estimatedRows: number;
}

export async function surveyStart(input: Input, options: JsonOptions, context: ExecutionContext): Promise<Survey> {
  const encoding = await detectEncoding(input, options.encoding);
  const head = await firstBytes(utf8Chunks(input, encoding), HEAD_BYTES);
  const text = decodeText(head, 0, head.length).trimStart();
  const isArrayOnEachLine = /^\[[^\n]*\][ \t\r]*\n\s*\[/.test(text);
  const isArray = options.isArray ?? (text.startsWith('[') && !isArrayOnEachLine);
  return surveyJson({ input, options, encoding, isArray }, context, SAMPLE_BYTES);
}

export async function surveyJson(file: JsonFile, context: ExecutionContext, mostBytes = Infinity): Promise<Survey> {
  const { input, options, encoding, isArray } = file;
  const parser = new RecordParser(isArray, options);
  const shape = new Shape();
  let rows = 0;
  let sampled = 0;
  try {
    for await (const records of recordBatches(file, parser, context)) {
      for (const node of records) observe(shape, parser.tape, node, options.maxColumns);
      if (shape.sorts & Sort.Map) throw tooManyColumns(input.name, options.maxColumns);
      rows += records.length;
      if (parser.offset < mostBytes || parser.offset * 2 > input.size) continue;
      sampled = parser.offset;
      break;
    }
  } catch (error) {
    if (disprovesEncoding(error, file)) return surveyJson({ ...file, encoding: FALLBACK_ENCODING }, context, mostBytes);
    throw await explainFault(error, file, context);
  }
  const estimatedRows = sampled === 0 ? rows : Math.round((rows * input.size) / sampled);
  return { encoding, isArray, shape, isComplete: sampled === 0, estimatedRows };
}

/** Throws `BadJson`, which `explainFault` puts into words. */
export async function* recordBatches(
  file: JsonFile,
  parser: RecordParser,
  context: ExecutionContext,
): AsyncIterable<Int32Array> {
  for await (const chunk of utf8Chunks(file.input, file.encoding, true)) {
    context.memory.check(parser.heldBytes);
    yield* parser.push(chunk);
    await context.checkpoint();
  }
  yield* parser.finish();
}

export function disprovesEncoding(error: unknown, { encoding }: JsonFile): boolean {
  return error instanceof BadJson && error.kind === 'encoding' && encoding.isGuess && encoding.name === 'utf-8';
}

export async function lineOf(
  { input, encoding }: JsonFile,
  offset: number,
  context: ExecutionContext,
): Promise<number> {
  return (await linesAt(utf8Chunks(input, encoding), [offset], context))[0];
}

export async function explainFault(error: unknown, file: JsonFile, context: ExecutionContext): Promise<unknown> {
  if (!(error instanceof BadJson)) return error;
  const { input, options } = file;
  if (error.kind === 'encoding') return wrongEncoding(input.name, file.encoding.name);
  const place = `Line ${await lineOf(file, error.offset, context)} of '${input.name}'`;
  if (error.kind === 'depth') {
    return new OgiveError(
      'limit',
      `${place} is nested more than ${options.maxDepth} deep. The max_depth option raises the limit.`,
    );
  }
  if (error.kind === 'size') {
    const fault = `has a string of more than ${options.maxFieldSize} bytes`;
    return new OgiveError('limit', `${place} ${fault}. The max_field_size option raises the limit.`);
  }
  const fault = error.expected ? `${error.expected} was expected` : 'the file ends before the value does';
  const advice = file.isArray ? '' : " on_error => 'skip' leaves such lines out.";
  return new OgiveError(
    'data',
    `${place} is not valid JSON: ${fault}.${[advice, ...encodingWarnings(input.name, file.encoding)].join(' ')}`,
  );
}
