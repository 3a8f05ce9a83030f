// A sheet of an Excel workbook as a table. Its cells are spelt out as CSV, so that titles, headers, missing values,
// mixed columns and the options all follow the same rules.
import { unzipSync } from 'fflate';
import { readSheet, SheetNotFoundError } from 'read-excel-file/universal';
import { BytesBuilder } from '../../../exec/columns/utf8.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { messageOf, OgiveError } from '../../../grammar/errors.js';
import { readCsv } from '../csv/source.js';
import type { FileSource, FormatOptions, Input } from '../format.js';
import { inputOfBytes } from '../input/bytes.js';
import { checkOptionNames, invalidOption } from '../options.js';
import { errorCellWarning } from './error-cells.js';

const NAMES = [
  'sheet',
  'header',
  'skip',
  'names',
  'types',
  'all_varchar',
  'nullstr',
  'dateformat',
  'timestampformat',
  'on_error',
];

const DIALECT = { delim: ',', quote: '"', escape: '"', comment: '', encoding: 'utf-8' };
const PLAIN_NUMBERS = { decimal_separator: '.', thousands: '' };

const NUMBER_WITH_COMMA = /^\s*[-+]?\d[\d.\s']*,[\d,.]+\s*$/;
const LIKE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** The parsed XML takes several times its own size. */
const MEMORY_PER_BYTE = 4;

/** A number keeps the digits with which it was saved. */
type Cell = string | boolean | Date | { readonly digits: string } | null;

export async function readXlsx(input: Input, options: FormatOptions, context: ExecutionContext): Promise<FileSource> {
  checkOptionNames(options, NAMES, 'read_xlsx');
  const { sheet = 1, ...others } = options;
  if (typeof sheet !== 'string' && !(typeof sheet === 'number' && Number.isInteger(sheet) && sheet > 0)) {
    throw invalidOption('sheet', "a sheet's name, or its number from 1");
  }
  const rows = await cellsOf(input, sheet, context);
  const hasTypedCommas = rows.some((row) =>
    row.some((cell) => typeof cell === 'string' && NUMBER_WITH_COMMA.test(cell)),
  );
  const text = { ...inputOfBytes(spellSheet(rows, hasTypedCommas), input.name), notes: notesFor(input, sheet) };
  return readCsv(text, { ...others, ...DIALECT, ...(hasTypedCommas ? {} : PLAIN_NUMBERS) }, context);
}

function notesFor(input: Input, sheet: string | number): Map<string, unknown> {
  const key = JSON.stringify(['xlsx', sheet]);
  const notes = (input.notes?.get(key) as Map<string, unknown> | undefined) ?? new Map<string, unknown>();
  input.notes?.set(key, notes);
  return notes;
}

async function cellsOf(input: Input, sheet: string | number, context: ExecutionContext): Promise<Cell[][]> {
  const bytes = await input.bytes();
  const attempt = `Cannot read '${input.name}'`;
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
    throw new OgiveError('io', `${attempt}: it is an old .xls workbook, or has a password. Save it as a plain .xlsx.`);
  }
  try {
    checkArchive(bytes, attempt, context);
    const options = { trim: false, parseNumber: (digits: string) => ({ digits }) };
    const rows = (await readSheet(bytes.slice().buffer, sheet, options)) as Cell[][];
    const warning = errorCellWarning(bytes, sheet, input.name);
    if (warning) context.warn(warning);
    return rows;
  } catch (error) {
    if (error instanceof OgiveError) throw error;
    const reason = messageOf(error).replace(/\.$/, '');
    if (error instanceof SheetNotFoundError) throw new OgiveError('io', `${attempt}: ${reason}.`);
    throw new OgiveError('data', `${attempt}: it is not an Excel workbook, or is damaged (${reason}).`, {
      cause: error,
    });
  }
}

/** Looks only at the archive's list of files. */
function checkArchive(bytes: Uint8Array, attempt: string, context: ExecutionContext): void {
  let size = 0;
  let hasWorkbook = false;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (/\.(xml|rels)$/.test(name)) size += originalSize;
      hasWorkbook ||= name.endsWith('workbook.xml');
      return false;
    },
  });
  if (!hasWorkbook) {
    throw new OgiveError('io', `${attempt}: it is a ZIP archive, but not an Excel workbook. Unpack it first.`);
  }
  context.memory.check(size * MEMORY_PER_BYTE);
}

/** Where numbers were also typed in as text with commas, a real 1.234 gets a zero, so that it cannot be a thousand. */
function spellSheet(rows: readonly (readonly Cell[])[], hasTypedCommas: boolean): Uint8Array {
  const indent = rows.reduce((least, row) => {
    const first = row.findIndex((cell) => cell !== null);
    return first < 0 ? least : Math.min(least, first);
  }, Infinity);
  const spell = hasTypedCommas ? (cell: Cell): string => spellCell(cell).replace(LIKE_THOUSANDS, '$&0') : spellCell;
  const text = new BytesBuilder();
  for (const row of rows) text.writeText(`${row.slice(indent).map(spell).join(',')}\n`);
  return text.bytes.subarray(0, text.size);
}

function spellCell(cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell === 'string') return `"${cell.replaceAll('"', '""')}"`;
  if (typeof cell === 'boolean') return String(cell);
  if (cell instanceof Date) return spellMoment(cell);
  // Excel saves 0.07 as 7.0000000000000007E-2.
  return /^-?\d+$/.test(cell.digits) ? cell.digits : String(Number(cell.digits));
}

/** A time of day is saved as a moment of day zero, 30 December 1899. */
function spellMoment(date: Date): string {
  // A day's fraction is seldom exact, and the library rounds it down.
  const milliseconds = date.getTime() + Number((date.getTime() + 1) % 1000 === 0);
  const [day, time] = new Date(milliseconds)
    .toISOString()
    .replace(/(\.000)?Z$/, '')
    .split('T');
  if (day === '1899-12-30') return time;
  return time === '00:00:00' ? day : `${day} ${time}`;
}
