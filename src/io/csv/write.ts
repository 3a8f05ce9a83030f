// Writes CSV that reads back the same: whatever a reader could take for something else is quoted.
import type { BytesColumn } from '../../../exec/columns/column.js';
import { BytesBuilder, decodeText, encodeText } from '../../../exec/columns/utf8.js';
import { valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { didYouMean } from '../../../grammar/suggest.js';
import { type Field, isNumeric, type SqlType, VARCHAR } from '../../../planner/types.js';
import type { FormatOptions, ResultStream } from '../format.js';
import {
  booleanOption,
  characterOption,
  checkOptionNames,
  choiceOption,
  delimiterOption,
  invalidOption,
  textOption,
  textsOption,
  withoutAliases,
} from '../options.js';
import { joinRows, plainSpeller, type Speller, smallBatches, textColumn } from '../text/output.js';
import { Classifier } from './classify.js';
import { formattedSpeller } from './moment-format.js';
import { ALIASES } from './options.js';

const NAMES = [
  'header',
  'delim',
  'quote',
  'escape',
  'nullstr',
  'force_quote',
  'escape_formulas',
  'new_line',
  'dateformat',
  'timestampformat',
];

/** A spreadsheet takes a cell that begins so for a formula (OWASP, "CSV Injection"). */
const FORMULA_START = /^[-=+@\t\r]/;

/** Types whose spelling has only digits, letters and these: `+-.: `. */
const PLAIN_KINDS = ['boolean', 'date', 'time', 'timestamp', 'timestamptz'];

interface Style {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly missing: string;
  readonly escapesFormulas: boolean;
}

export async function* writeCsv(
  result: ResultStream,
  given: FormatOptions,
  context: ExecutionContext,
): AsyncIterable<Uint8Array> {
  const options = withoutAliases(given, ALIASES);
  checkOptionNames(options, NAMES, 'CSV output');
  const { fields } = result;
  const style = styleOf(options);
  const lineEnd = textOption(options, 'new_line')?.replace('\\r', '\r').replace('\\n', '\n');
  const after = choiceOption({ new_line: lineEnd }, 'new_line', ['\n', '\r\n', '\r']) ?? '\n';
  const template = {
    before: fields.map((_, index) => (index === 0 ? '' : style.delimiter)),
    after,
    missing: style.missing,
  };
  const forced = forcedColumns(fields, options);
  const spellers = fields.map(({ type }, index) => spellerFor(type, forced[index], style, options, context));
  if (booleanOption(options, 'header') ?? true) {
    const header = fields.map(({ name }, index) => headerCell(name, forced[index], style));
    yield joinRows(header, 1, template);
  }
  // A reader passes over a row of nothing but delimiters. Outside a column of text, "" is NULL too.
  const anchor = fields.findIndex(({ type }) => isPlain(type));
  for await (const batch of smallBatches(result, context)) {
    const columns = batch.columns.map((column, index) => spellers[index](column));
    const emptyRows = style.missing === '' ? rowsOfNulls(columns, batch.length) : [];
    if (emptyRows.length > 0 && anchor >= 0) columns[anchor] = withQuotesAt(columns[anchor], emptyRows, style);
    else if (emptyRows.length > 0 && (fields.length > 1 || emptyRows.at(-1) === batch.length - 1)) {
      context.warn(
        'Rows that are NULL in every column are written as empty rows. skip_empty_rows => false reads them back.',
      );
    }
    yield joinRows(columns, batch.length, template);
  }
}

function styleOf(options: FormatOptions): Style {
  const delimiter = delimiterOption(options, 'delim') ?? ',';
  const quote = characterOption(options, 'quote') ?? '"';
  const missing = textOption(options, 'nullstr') ?? '';
  if (delimiter === '' || (quote !== '' && delimiter.includes(quote))) {
    throw invalidOption('delim', 'text without the quote');
  }
  if (missing.includes(delimiter) || /[\r\n]/.test(missing) || (quote !== '' && missing.includes(quote))) {
    throw invalidOption('nullstr', 'text without the delimiter, the quote or a line end');
  }
  const escape = characterOption(options, 'escape') || quote;
  return { delimiter, quote, escape, missing, escapesFormulas: booleanOption(options, 'escape_formulas') ?? false };
}

function forcedColumns(fields: readonly Field[], options: FormatOptions): boolean[] {
  const wanted = options.force_quote === true ? ['*'] : (textsOption(options, 'force_quote') ?? []);
  const names = fields.map(({ name }) => name.toLowerCase());
  const unknown = wanted.find((name) => name !== '*' && !names.includes(name.toLowerCase()));
  if (unknown !== undefined) {
    throw new OgiveError('bind', `force_quote names "${unknown}", which is not a column.${didYouMean(unknown, names)}`);
  }
  return names.map((name) => wanted.some((each) => each === '*' || each.toLowerCase() === name));
}

function isPlain(type: SqlType): boolean {
  return isNumeric(type) || PLAIN_KINDS.includes(type.kind);
}

function spellerFor(
  type: SqlType,
  isForced: boolean,
  style: Style,
  options: FormatOptions,
  context: ExecutionContext,
): Speller {
  const format = { date: 'dateformat', timestamp: 'timestampformat', timestamptz: 'timestampformat' }[
    type.kind as string
  ];
  const pattern = format && textOption(options, format);
  const spell = pattern ? formattedSpeller(pattern, type, context) : plainSpeller(type, context);
  const isSafe = isPlain(type) && !pattern && !isForced && !/[-+.: \w]/.test(style.delimiter + style.quote);
  if (isSafe) return spell;
  const quote = quoter({ ...style, escapesFormulas: style.escapesFormulas && !isPlain(type) }, isForced);
  return (column) => quote(spell(column));
}

/** A name such as 2020 is quoted, to show that the row is a header. */
function headerCell(name: string, isForced: boolean, style: Style): BytesColumn {
  const bytes = encodeText(name);
  const looksLikeValue = bytes.length > 0 && new Classifier({}).classify(bytes, 0, bytes.length) !== 0;
  return quoter(style, isForced || looksLikeValue)(textColumn([name]));
}

function quoter(style: Style, isForced: boolean): (column: BytesColumn) => BytesColumn {
  const needsQuotes = isForced ? () => true : quotingTest(style);
  return (column) => {
    const { bytes, starts, ends, validity } = column;
    const isOdd = (row: number): boolean =>
      validity?.[row] !== 0 &&
      (needsQuotes(bytes, starts[row], ends[row]) ||
        (style.escapesFormulas && FORMULA_START.test(String.fromCharCode(bytes[starts[row]]))));
    let first = 0;
    while (first < column.length && !isOdd(first)) first++;
    if (first === column.length) return column;
    const builder = new BytesBuilder(column.length);
    for (let row = 0; row < column.length; row++) {
      if (row >= first && isOdd(row)) builder.writeText(quoted(decodeText(bytes, starts[row], ends[row]), style));
      else builder.writeBytes(bytes, starts[row], ends[row]);
      builder.endRow();
    }
    return builder.column(VARCHAR, validity);
  };
}

/** The other usual delimiters are quoted too, so that detection cannot mistake the real one. */
function quotingTest({
  delimiter,
  quote,
  escape,
  missing,
}: Style): (bytes: Uint8Array, start: number, end: number) => boolean {
  const tableOf = (characters: string): Uint8Array => {
    const table = new Uint8Array(256);
    for (const character of characters) table[encodeText(character)[0]] = 1;
    return table;
  };
  const anywhere = tableOf(`\r\n\t,;|"${delimiter}${quote}${escape}`);
  const atStart = tableOf(" #'\ufeff");
  const atEnd = tableOf(' \\');
  const usual = new Classifier({});
  const own = new Classifier({ nulls: [missing] });
  return (bytes, start, end) => {
    if (start === end || atStart[bytes[start]] || atEnd[bytes[end - 1]]) return true;
    for (let at = start; at < end; at++) if (anywhere[bytes[at]]) return true;
    return (end - start <= 4 && usual.isMarker(bytes, start, end)) || own.isMarker(bytes, start, end);
  };
}

function quoted(original: string, { delimiter, quote, escape, escapesFormulas }: Style): string {
  const text = escapesFormulas && FORMULA_START.test(original) ? `'${original}` : original;
  if (quote === '') {
    if (!text.includes(delimiter) && !/[\r\n]/.test(text)) return text;
    throw new OgiveError('data', 'A value holds the delimiter or a line end, so it cannot be written without quotes.');
  }
  const escaped = escape === quote ? text : text.replaceAll(escape, () => escape + escape);
  return quote + escaped.replaceAll(quote, () => escape + quote) + quote;
}

function rowsOfNulls(columns: readonly BytesColumn[], length: number): number[] {
  if (columns.some(({ validity }) => validity === null)) return [];
  return Array.from({ length }, (_, row) => row).filter((row) => columns.every(({ validity }) => validity![row] === 0));
}

function withQuotesAt(column: BytesColumn, rows: readonly number[], { quote }: Style): BytesColumn {
  const texts = valuesOf(column) as (string | null)[];
  for (const row of rows) texts[row] = quote + quote;
  return textColumn(texts);
}
