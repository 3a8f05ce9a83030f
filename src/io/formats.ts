// The formats, and how each is recognised. A format's code is loaded when it is first used.
import { OgiveError } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import type { FormatOptions, Reader, Writer } from './format.js';

export interface Format {
  readonly name: string;
  /** Without the dot. Each also serves as a name for the format. */
  readonly extensions: readonly string[];
  /** What every such file begins with, as Latin-1 text. It outranks the file's name. */
  readonly signature?: RegExp;
  readonly reader?: () => Promise<Reader>;
  readonly writer?: () => Promise<Writer>;
  readonly writerDefaults?: FormatOptions;
}

export const CSV: Format = {
  name: 'csv',
  extensions: ['csv'],
  reader: async () => (await import('./csv/source.js')).readCsv,
  writer: async () => (await import('./csv/write.js')).writeCsv,
};

export const JSON_ARRAY: Format = {
  name: 'json',
  extensions: ['json'],
  reader: async () => (await import('./json/source.js')).readJson,
  writer: async () => (await import('./json/write.js')).writeJson,
};

/** Not a format of its own: its reader describes a CSV file. */
export const CSV_DESCRIPTION: Format = { ...CSV, reader: async () => (await import('./csv/sniff.js')).sniffCsv };

const FORMATS: readonly Format[] = [
  CSV,
  { ...CSV, name: 'tsv', extensions: ['tsv', 'tab'], writerDefaults: { delim: '\t' } },
  JSON_ARRAY,
  { ...JSON_ARRAY, name: 'ndjson', extensions: ['ndjson', 'jsonl'], writerDefaults: { array: false } },
  { name: 'markdown', extensions: ['md'], writer: async () => (await import('./markup.js')).writeMarkdown },
  { name: 'html', extensions: ['html', 'htm'], writer: async () => (await import('./markup.js')).writeHtml },
  {
    name: 'xlsx',
    extensions: ['xlsx', 'xlsm'],
    // oxlint-disable-next-line no-control-regex
    signature: /^(PK\x03\x04|\xd0\xcf\x11\xe0)/,
    reader: async () => (await import('./xlsx/source.js')).readXlsx,
  },
  {
    name: 'parquet',
    extensions: ['parquet', 'pq'],
    // oxlint-disable-next-line no-control-regex
    signature: /^PAR1[\x00-\x08\x15-\x1f]/,
    reader: async () => (await import('./parquet/read/read.js')).readParquet,
    writer: async () => (await import('./parquet/write/write.js')).writeParquet,
  },
  {
    name: 'arrow',
    extensions: ['arrow', 'feather', 'ipc'],
    // oxlint-disable-next-line no-control-regex
    signature: /^(ARROW1\x00|\xff{4})/,
    reader: async () => (await import('./arrow/read.js')).readArrow,
    writer: async () => (await import('./arrow/write.js')).writeArrow,
  },
  {
    name: 'arrows',
    extensions: ['arrows'],
    reader: async () => (await import('./arrow/read.js')).readArrow,
    writer: async () => (await import('./arrow/write.js')).writeArrowStream,
  },
  // oxlint-disable-next-line no-control-regex
  { name: 'sqlite', extensions: ['sqlite', 'sqlite3', 'db'], signature: /^SQLite format 3\x00/ },
];

export function formatNamed(name: string): Format {
  const wanted = name.toLowerCase();
  const format = FORMATS.find((each) => each.name === wanted || each.extensions.includes(wanted));
  if (format) return format;
  const names = FORMATS.map((each) => each.name);
  const hint = didYouMean(name, names) || ` The formats are ${names.join(', ')}.`;
  throw new OgiveError('bind', `There is no format "${name}".${hint}`);
}

export function formatOfPath(path: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(path.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  return FORMATS.find((format) => format.extensions.includes(extension));
}

export function formatOfSignature(head: string): Format | undefined {
  return FORMATS.find((format) => format.signature?.test(head));
}

/** The table functions that read files, with the format that each implies. */
export const READ_FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['read_csv', 'csv'],
  ['read_csv_auto', 'csv'],
  ['read_json', 'json'],
  ['read_json_auto', 'json'],
  ['read_ndjson', 'json'],
  ['read_ndjson_auto', 'json'],
  ['read_arrow', 'arrow'],
  ['read_parquet', 'parquet'],
  ['parquet_scan', 'parquet'],
  ['read_xlsx', 'xlsx'],
]);

export const FILE_FUNCTIONS: readonly string[] = [...READ_FUNCTIONS.keys(), 'sniff_csv'];
