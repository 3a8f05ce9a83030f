// From a file's first lines to its layout: the dialect, where the rows begin and what the columns are called.
import { decodeText } from '../../../exec/columns/utf8.js';
import { OgiveError } from '../../../grammar/errors.js';
import { joinBytes } from '../input/bytes.js';
import { isLineEnd, LF } from '../text/ascii.js';
import { columnNames, extentOf } from '../text/frame.js';
import { tooManyColumns } from '../text/limits.js';
import { Classifier } from './classify.js';
import { detectDialect, type Trial } from './detect.js';
import type { Layout } from './dialect.js';
import type { CsvOptions } from './options.js';
import { nextLine } from './record.js';
import type { SampleRecord } from './sample.js';

/** Excel's way to name the delimiter, which is never the quote. */
const SEPARATOR_LINE = /^("?)sep=(\\t|[^"\r\n])\1[,;\t]*[\r\n]/i;

/** `text` is the start of the file as UTF-8. Gives undefined if more of it is needed. */
export function findLayout(
  text: Uint8Array,
  isWholeFile: boolean,
  file: string,
  given: CsvOptions,
): Layout | undefined {
  const bytes = isWholeFile
    ? joinBytes([text, Uint8Array.of(LF)])
    : text.subarray(0, text.findLastIndex(isLineEnd) + 1);
  rejectBinary(text, file);
  const separator = SEPARATOR_LINE.exec(decodeText(bytes, 0, Math.min(bytes.length, 256)))?.[2].replace('\\t', '\t');
  const options = { ...given, delimiter: given.delimiter ?? separator };
  let start = 0;
  const skipped = Math.max(options.skip ?? 0, separator === undefined ? 0 : 1);
  for (let line = 0; line < skipped && start < bytes.length; line++) start = nextLine(bytes, start, bytes.length);
  const comment = options.comment ?? '#';
  const classifier = new Classifier({ nulls: options.spelling.nulls });
  const trial = detectDialect(
    { bytes, start, isWholeFile, comment, classifier, maxColumns: options.maxColumns },
    options,
  );
  if (trial.width > options.maxColumns) throw tooManyColumns(file, options.maxColumns);
  if (!isWholeFile && trial.rows.length < 2) return undefined;
  const layout = layoutOf(trial, options, file);
  return { ...layout, start: Math.min(layout.start, text.length) };
}

function rejectBinary(text: Uint8Array, file: string): void {
  const head = text.subarray(0, 4096);
  const controls = head.reduce((count, byte) => count + Number(byte < 0x08), 0);
  if (controls > 8 && controls * 64 > head.length && head.includes(0)) {
    throw new OgiveError('data', `Cannot read '${file}' as CSV: it is not text.`);
  }
}

function layoutOf(trial: Trial, options: CsvOptions, file: string): Layout {
  const { dialect, rows, frame } = trial;
  const header = frame.hasHeader ? rows[frame.first] : markedHeader(trial, options);
  const body = rows.slice(frame.first + Number(frame.hasHeader));
  const written = header?.cells.map((cell) => cell.text) ?? [];
  if (header && trial.width > written.length) written.unshift('');
  const given = options.names ?? [];
  const width = rows.length === 0 ? Math.max(1, given.length) : trial.width;
  if (given.length > width) {
    throw new OgiveError('bind', `The names option has ${given.length} names, but '${file}' has ${width} columns.`);
  }
  const filledWidth = Math.max(1, given.length, ...[...(header ? [header] : []), ...body].map(extentOf));
  const guessedComments = trial.hasComments ? 'seen' : 'unseen';
  return {
    dialect,
    top: (header ?? body[0])?.start ?? 0,
    start: header?.end ?? body[0]?.start ?? Infinity,
    hasHeader: header !== undefined,
    names: columnNames([...given, ...written.slice(given.length)], width),
    namedWidth: Math.min(width, filledWidth),
    comment: options.comment ?? '#',
    comments: options.comment ? 'declared' : guessedComments,
    doubts: doubtsOf(trial),
  };
}

/** A lone first line such as `# of items,price`, above rows that have no other header. */
function markedHeader({ records, rows, width, dialect, frame }: Trial, options: CsvOptions): SampleRecord | undefined {
  const [first, second] = records;
  if (options.comment !== undefined || options.header === false || dialect.isSpaced || frame.first > 0) {
    return undefined;
  }
  const isName = ({ kind, text }: SampleRecord['cells'][number]): boolean => kind === 'text' && !/^ |[:=]/.test(text);
  const isLone = first?.mark === 'set off' && second === rows[0];
  return isLone && width > 1 && first.cells.length === width && first.cells.every(isName) ? first : undefined;
}

function doubtsOf({ frame, rows }: Trial): string[] {
  const doubts: string[] = [];
  if (frame.first > 0 && !frame.hasHeader) {
    doubts.push(
      `has ${frame.first === 1 ? 'a line' : 'lines'} above its rows, taken as a title. The skip option settles it.`,
    );
  }
  const isMixed = rows[frame.first]?.cells.some((cell) => cell.kind === 'typed');
  if (!frame.isEvident && (isMixed || !frame.hasHeader)) {
    const guess = frame.hasHeader ? 'the header' : 'data';
    doubts.push(`begins with a row that is taken as ${guess}. header => ${!frame.hasHeader} says otherwise.`);
  }
  return doubts;
}
