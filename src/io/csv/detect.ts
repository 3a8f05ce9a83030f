// Finds a file's dialect. Each candidate reads the first rows, and the one that gives the tidiest table wins.
// The idea of scoring row lengths and cell contents together is from van den Burg, Nazábal and Sutton (2019).
import { decodeText } from '../../../exec/columns/utf8.js';
import { commonest, extentOf, findFrame, type Frame, type SampleCell } from '../text/frame.js';
import { byteOf, type Dialect } from './dialect.js';
import type { CsvOptions } from './options.js';
import { nextLine } from './record.js';
import { type Head, type SampleRecord, sampleRecords, withoutComments } from './sample.js';

export interface Trial {
  readonly dialect: Dialect;
  /** Comments included. */
  readonly records: readonly SampleRecord[];
  readonly rows: readonly SampleRecord[];
  readonly hasComments: boolean;
  readonly frame: Frame;
  readonly width: number;
}

const DELIMITERS = [',', '\t', ';', '|'];
const SEARCHED_BYTES = 1 << 16;

/** What a wrong delimiter or quote leaves in a cell: the right one. In prose, a space follows a comma or semicolon. */
const LEFTOVERS = /[\t|]|[,;](?! )|^\s*["']|["']\s*$/;

/** The share of its score that a table keeps if it has one column, or if spaces part its columns. */
const ONE_COLUMN = 0.55;
const SPACED = 0.75;

export function detectDialect(head: Head, options: CsvOptions): Trial {
  const trials = candidates(head, options).map((dialect) => tryDialect(head, dialect, options));
  const scores = trials.map((trial) => (trials.length === 1 ? 1 : score(trial)));
  // Candidates come in order of likelihood, so a tie goes to the earlier.
  const best = trials[scores.findIndex((each) => each > Math.max(...scores) - 1e-9)];
  if (best.dialect.delimiter === '' && options.delimiter === undefined && !hasCommasInValues(best)) {
    return tryDialect(head, { ...best.dialect, delimiter: ',' }, options);
  }
  return isPadded(best) ? tryDialect(head, { ...best.dialect, isPadded: true }, options) : best;
}

/** The start of the text, from the first line that is not a comment. */
function searchedText({ bytes, start, comment }: Head): string {
  let from = start;
  while (bytes[from] === byteOf(comment) && from - start < bytes.length - SEARCHED_BYTES) {
    from = nextLine(bytes, from, bytes.length);
  }
  return decodeText(bytes, from, Math.min(bytes.length, from + SEARCHED_BYTES));
}

function candidates(head: Head, options: CsvOptions): Dialect[] {
  const text = searchedText(head);
  const present = [...DELIMITERS, ' '].filter(
    (mark) => head.bytes.includes(byteOf(mark), head.start) && mark !== options.quote,
  );
  const delimiters = options.delimiter === undefined ? [...present, ''] : [options.delimiter];
  return delimiters.flatMap((delimiter) => {
    const base = { delimiter, isSpaced: delimiter === ' ' && options.delimiter === undefined, isPadded: false };
    const quotes = options.quote === undefined ? likelyQuotes(text, delimiter) : [options.quote];
    return quotes.flatMap((quote) => {
      const escapes = text.includes(`\\${quote || delimiter}`) ? [quote, '\\'] : [quote];
      return (options.escape === undefined ? escapes : [options.escape || quote]).map((escape) => ({
        ...base,
        quote,
        escape,
      }));
    });
  });
}

function likelyQuotes(text: string, delimiter: string): string[] {
  const quotes = [delimiter === '"' ? '' : '"'];
  if (/(^|[,;|\s])'/.test(text) && /'([,;|\s]|$)/.test(text)) quotes.push("'");
  // Database dumps escape the delimiter and quote nothing. Nor do many tab-separated files.
  const isDump = delimiter.trim() !== '' && text.includes(`\\${delimiter}`);
  if (isDump || (delimiter === '\t' && /(^|[\t\n])"[^"\t\n]*[\t\n][^]*\n./.test(text))) quotes.push('');
  return quotes.filter((quote) => quote !== delimiter || quote === '');
}

function tryDialect(head: Head, dialect: Dialect, options: CsvOptions): Trial {
  const records = sampleRecords(head, dialect);
  const { rows, hasComments } = options.comment
    ? { rows: records.filter((record) => record.mark === 'none'), hasComments: true }
    : withoutComments(records);
  const frame = findFrame(rows, options.header, options.skip === undefined);
  const table = rows.slice(frame.first);
  // Without a header to say otherwise, the table is as wide as its widest row, unless that is a lone exception.
  const lengths = table.map((row) => row.cells.length);
  const usual = Math.max(lengths[0] ?? 0, commonest(lengths));
  const isRagged = lengths.filter((length) => length > usual).length > 1;
  const namedWidth = frame.hasHeader && lengths[0] + Number(hasRowNames(table[0], table.slice(1)));
  const width = namedWidth || Math.max(usual, ...(isRagged ? lengths : []));
  return { dialect, records, rows, hasComments, frame, width };
}

/** R's write.table gives the column of row names no place in the header. */
function hasRowNames(header: SampleRecord, body: readonly SampleRecord[]): boolean {
  const isNamedRow = ({ cells }: SampleRecord): boolean =>
    cells.length === header.cells.length + 1 && !!cells[0].isQuoted;
  const isTrailing = body.every((row) => extentOf(row) <= header.cells.length);
  return !isTrailing && header.cells.every((cell) => cell.isQuoted) && body.every(isNamedRow);
}

/** From 0 to 1. */
function score(trial: Trial): number {
  const { dialect, frame, width } = trial;
  const table = trial.rows.slice(frame.first);
  if (table.length === 0 || (width === 1 && dialect.delimiter !== '')) return 0;
  const evenness = average(
    table.map((row, index) => scoreRow(row, index === 0 && frame.hasHeader ? row.cells.length : width)),
  );
  const cleanness = average(table.map((row) => average(row.cells.map((cell) => scoreCell(cell, dialect)))));
  const coverage = 1 - frame.first / trial.rows.length / 4;
  const merit = evenness * cleanness * coverage * (dropsLikelyHeader(trial) ? 0.5 : 1);
  if (width === 1) return merit * (table.slice(1).every(isOneValue) && table.length > 1 ? SPACED + 0.05 : ONE_COLUMN);
  if (dialect.isSpaced) return evenness > 0.9 && looksAligned(trial) ? merit * SPACED : 0;
  return merit;
}

function scoreRow(row: SampleRecord, width: number): number {
  if (row.isFaulty) return 0.3;
  if (extentOf(row) > width) return 0.2;
  if (row.cells.length >= width) return 1;
  return row.cells.length > 1 ? 0.6 : 0.35;
}

function scoreCell({ kind, text, isQuoted }: SampleCell, { quote }: Dialect): number {
  if (kind !== 'text') return 1;
  // Two apostrophes on different lines are seldom quotes.
  if (isQuoted) return quote === "'" && /[\r\n]/.test(text) ? 0.1 : 0.9;
  return LEFTOVERS.test(text) ? 0.3 : 0.8;
}

function isOneValue({ cells }: SampleRecord): boolean {
  // Three-digit numbers with spaces between them are more often columns than thousands.
  return cells[0].kind !== 'text' && !/^[-\d. ]* [-\d. ]*$/.test(cells[0].text);
}

/** One word above `1,5` and `2,5`, or above `Smith, John`, is the header of one column and not a title. */
function dropsLikelyHeader({ rows, frame, dialect }: Trial): boolean {
  if (frame.first === 0 || (frame.hasHeader && frame.isEvident)) return false;
  if (!frame.hasHeader || dialect.isSpaced) return !rows[frame.first].isAfterGap;
  return rows[frame.first].cells.slice(1).every((cell) => cell.text.startsWith(' '));
}

/** Prose has spaces too. Columns show by holding numbers, by being quoted or by being lined up with runs of spaces. */
function looksAligned({ rows, frame, width }: Trial): boolean {
  const body = rows.slice(frame.first + Number(frame.hasHeader));
  const isTyped = (column: number): boolean => body.every((row) => row.cells[column]?.kind !== 'text');
  const hasRuns = (row: SampleRecord): boolean =>
    row.end - row.start > row.cells.reduce((size, cell) => size + cell.text.length + 1, 1);
  const typedColumns = Array.from({ length: width }, (_, column) => column).filter(isTyped).length;
  if (body.length === 0) return typedColumns > 0 && !frame.hasHeader;
  return typedColumns * (frame.hasHeader ? width : 2) >= width || body.filter(hasRuns).length * 2 > body.length;
}

/** In a file of one column, a rare comma between two values is a row with too many, and should be reported. */
function hasCommasInValues({ rows }: Trial): boolean {
  const withCommas = rows.map((row) => row.cells[0]).filter((cell) => !cell.isQuoted && cell.text.includes(','));
  if (withCommas.length === 0) return false;
  return withCommas.length * 4 > rows.length || withCommas.every((cell) => !/,(?! )/.test(cell.text));
}

/** Whether a space follows every delimiter, or the fields of each column are padded to one width. */
function isPadded({ rows, frame, dialect }: Trial): boolean {
  const table = rows.slice(frame.first);
  const later = table.flatMap((row) => row.cells.slice(1)).filter((cell) => !cell.isQuoted && cell.text !== '');
  if (dialect.isSpaced || later.length < 2) return false;
  if (later.every((cell) => cell.text.startsWith(' '))) return true;
  const isLinedUp = table.every((row) =>
    row.cells.slice(0, -1).every((cell, column) => cell.text.length === table[0].cells[column]?.text.length),
  );
  const padded = table.flatMap((row) => row.cells).filter((cell) => !cell.isQuoted && cell.text !== cell.text.trim());
  return table.length > 2 && isLinedUp && padded.length >= table.length;
}

function average(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}
