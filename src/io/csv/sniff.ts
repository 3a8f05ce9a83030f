// sniff_csv: what detection found, as one row for each file. The columns are named after the options that override them.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { SchemaChanged } from '../../../exec/source.js';
import { BIGINT, BOOLEAN, listOf, structOf, typeName, VARCHAR } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { sourceOfValues } from '../../storage/batch-source.js';
import type { FileSource, FormatOptions, Input } from '../format.js';
import { linesOf } from './file.js';
import { readCsv } from './source.js';

const { fields: FIELDS } = structOf({
  encoding: VARCHAR,
  delim: VARCHAR,
  quote: VARCHAR,
  escape: VARCHAR,
  comment: VARCHAR,
  skip: BIGINT,
  header: BOOLEAN,
  decimal_separator: VARCHAR,
  columns: listOf(structOf({ name: VARCHAR, type: VARCHAR })),
});

export async function sniffCsv(input: Input, options: FormatOptions, context: ExecutionContext): Promise<FileSource> {
  let source = await readCsv(input, options, context);
  try {
    await source.settle(context);
  } catch (error) {
    if (!(error instanceof SchemaChanged)) throw error;
    source = await readCsv(input, options, context);
    await source.settle(context);
  }
  const { encoding, layout } = source.file;
  const { delimiter, quote, escape } = layout.dialect;
  const [firstLine] = await linesOf(source.file, [layout.top], context);
  const hasDecimalComma = source.fields.some(({ reading }) => 'decimal' in reading && reading.decimal === ',');
  const row: Value[] = [
    encoding.name,
    delimiter,
    quote,
    escape,
    layout.comments === 'unseen' ? '' : layout.comment,
    firstLine - 1,
    layout.hasHeader,
    hasDecimalComma ? ',' : '.',
    source.columns.map(({ name, type }) => [name, typeName(type)]),
  ];
  return sourceOfValues(input.name, FIELDS, [row]);
}
