// The way in for every file: finds the bytes, then the format, and gives a source.
import type { ExecutionContext } from '../../exec/runtime/context.js';
import type { Source } from '../../exec/source.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Access } from './access.js';
import type { FileSource, FormatOptions, Input } from './format.js';
import {
  CSV,
  CSV_DESCRIPTION,
  type Format,
  formatNamed,
  formatOfPath,
  formatOfSignature,
  JSON_ARRAY,
  READ_FUNCTIONS,
} from './formats.js';
import { headOf } from './input/bytes.js';
import { type Location, openInputs } from './input/locations.js';
import { booleanOption, textOption, withSqlNames } from './options.js';

export { type Location, STDIN } from './input/locations.js';

const HEAD_BYTES = 256;

/** An object with a key, alone or in an array, after any byte-order mark. */
const JSON_START = /^[\xbb\xbf\xef\xfe\xff]*\s*(\[\s*)?\{\s*("([^"\\]|\\.)*("\s*:|$)|\})/;

/** `options` holds the format's own, and `format`, `union_by_name` and `filename`. */
export async function openSource(
  location: Location,
  options: FormatOptions,
  access: Access,
  context: ExecutionContext,
): Promise<Source> {
  const given = withSqlNames(options);
  const name = textOption(given, 'format');
  const { format: _, ...others } = given;
  return openAs(name === undefined ? undefined : formatNamed(name), location, others, access, context);
}

/** Runs one of `FILE_FUNCTIONS`. */
export async function callFileFunction(
  name: string,
  location: Location,
  options: FormatOptions,
  access: Access,
  context: ExecutionContext,
): Promise<Source> {
  const format = name === 'sniff_csv' ? CSV_DESCRIPTION : formatNamed(READ_FUNCTIONS.get(name) ?? name);
  return openAs(format, location, withSqlNames(options), access, context);
}

async function openAs(
  format: Format | undefined,
  location: Location,
  options: FormatOptions,
  access: Access,
  context: ExecutionContext,
): Promise<Source> {
  const { union_by_name: _byName, filename, ...formatOptions } = options;
  const isByName = booleanOption(options, 'union_by_name') ?? false;
  const isNamed = typeof filename === 'string' && !/^(true|false)$/i.test(filename);
  const usualColumn = !isNamed && booleanOption(options, 'filename') ? 'filename' : undefined;
  const fileColumn = isNamed ? filename : usualColumn;
  const sources: FileSource[] = [];
  for (const input of await openInputs(location, access, context)) {
    sources.push(await read(input, format ?? (await detectFormat(input)), formatOptions, context));
    await context.checkpoint();
  }
  if (sources.length === 1 && fileColumn === undefined) return sources[0];
  return (await import('./several.js')).unionOf(sources, { isByName, fileColumn });
}

async function detectFormat(input: Input): Promise<Format> {
  const head = String.fromCharCode(...(await headOf(input, HEAD_BYTES)));
  const known = formatOfSignature(head) ?? formatOfPath(input.name);
  // Without its zero bytes, the start of UTF-16 text reads as ASCII.
  return known ?? (JSON_START.test(head.replaceAll('\0', '')) ? JSON_ARRAY : CSV);
}

async function read(
  input: Input,
  format: Format,
  options: FormatOptions,
  context: ExecutionContext,
): Promise<FileSource> {
  if (format.reader) return (await format.reader())(input, options, context);
  const advice = format.name === 'sqlite' ? 'ATTACH it to query its tables' : `${format.name} can only be written`;
  throw new OgiveError('io', `Cannot read '${input.name}' as a table: ${advice}.`);
}
