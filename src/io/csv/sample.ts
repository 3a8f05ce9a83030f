// The first rows of a file, as one candidate dialect would read them.
import { decodeText } from '../../../exec/columns/utf8.js';
import { isBlank, isLineEnd, skipBlanks, trimEnd } from '../text/ascii.js';
import { commonest, extentOf, type SampleCell, type SampleRow } from '../text/frame.js';
import type { Classifier } from './classify.js';
import { byteOf, type Dialect } from './dialect.js';
import { ESCAPED, nextLine, QUOTED, RecordReader, UNCLOSED } from './record.js';

const SAMPLE_ROWS = 160;
const SAMPLE_CELLS = 20_000;

export interface SampleRecord extends SampleRow {
  readonly start: number;
  readonly end: number;
  readonly isFaulty: boolean;
  /** Whether it begins with the comment mark, and whether a space or the like follows that. */
  readonly mark: 'none' | 'attached' | 'set off';
}

export interface Head {
  /** Whole lines, the last with its line end. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly isWholeFile: boolean;
  readonly comment: string;
  readonly classifier: Classifier;
  readonly maxColumns: number;
}

/** Empty rows are left out. So are the comments above the first row, but for the last of them. */
export function sampleRecords(head: Head, dialect: Dialect): SampleRecord[] {
  const { bytes } = head;
  const reader = new RecordReader(dialect, head.maxColumns);
  const records: SampleRecord[] = [];
  let isAfterGap = false;
  let cellCount = 0;
  let start = head.start;
  while (start < bytes.length && records.length < SAMPLE_ROWS && (cellCount < SAMPLE_CELLS || records.length < 8)) {
    const mark = markAt(head, start, dialect);
    const lineEnd = nextLine(bytes, start, bytes.length);
    const next = reader.read(bytes, start, mark === 'set off' ? lineEnd : bytes.length);
    // A field that runs past the sample's end is probably just long.
    const isCutOff = next === UNCLOSED && !head.isWholeFile && mark === 'none';
    if (isCutOff && records.length > 1) break;
    const end = next === UNCLOSED ? lineEnd : next;
    if (next !== UNCLOSED && reader.isEmpty(bytes)) isAfterGap = true;
    else {
      const cells = Array.from({ length: reader.count }, (_, field) => cellOf(head, reader, field));
      if (next === UNCLOSED) cells.push({ text: '…', kind: 'missing', isQuoted: true });
      const isFaulty = reader.hasStrayQuote || (next === UNCLOSED && !isCutOff);
      if (mark === 'set off' && records.length === 2 && records.every((each) => each.mark === mark)) records.pop();
      records.push({ cells, isAfterGap, start, end, isFaulty, mark });
      cellCount += cells.length;
      isAfterGap = false;
    }
    start = isCutOff ? bytes.length : end;
  }
  return records;
}

function markAt({ bytes, comment }: Head, start: number, dialect: Dialect): SampleRecord['mark'] {
  if (bytes[start] !== byteOf(comment)) return 'none';
  const next = bytes[start + 1];
  const isSetOff = isBlank(next) || isLineEnd(next) || next === bytes[start];
  return isSetOff && (dialect.isSpaced || next !== byteOf(dialect.delimiter)) ? 'set off' : 'attached';
}

function cellOf({ bytes, classifier }: Head, reader: RecordReader, field: number): SampleCell {
  const [start, end, marks] = [reader.starts[field], reader.ends[field], reader.marks[field]];
  const isQuoted = (marks & QUOTED) !== 0;
  if (marks & ESCAPED) {
    const copy = bytes.slice(start, end);
    return { text: decodeText(copy, 0, reader.unescape(copy, 0, copy.length)), kind: 'text', isQuoted };
  }
  const text = decodeText(bytes, start, end);
  const from = skipBlanks(bytes, start, end);
  const to = trimEnd(bytes, from, end);
  if (from === to || classifier.isMarker(bytes, from, to)) return { text, kind: 'missing', isQuoted };
  return { text, kind: classifier.classify(bytes, from, to) === 0 ? 'text' : 'typed', isQuoted };
}

/**
 * Leaves out the comments: the lines with the mark, unless they have the table's width and nothing sets the mark off.
 * splitter.ts applies the same rule to the rest of the file.
 */
export function withoutComments(records: readonly SampleRecord[]): { rows: SampleRecord[]; hasComments: boolean } {
  const unmarked = records.filter((record) => record.mark === 'none');
  const width = commonest((unmarked.length > 0 ? unmarked : records).map((record) => record.cells.length));
  const fits = (record: SampleRecord): boolean =>
    extentOf(record) <= width && record.cells.length >= Math.min(width, commonest(unmarked.map(extentOf)) || width);
  const [first, ...others] = unmarked;
  const isFirstColumnTyped = others.length > 0 && others.every((record) => record.cells[0].kind !== 'text');
  const attached = records.filter((record) => record.mark === 'attached');
  const isAboveHeader = (record: SampleRecord): boolean =>
    isFirstColumnTyped && record.start < first.start && first.cells[0].kind === 'text';
  const data = new Set(attached.filter((record) => fits(record) && !isAboveHeader(record)));
  const setOff = records.filter((record) => record.mark === 'set off');
  const hasComments =
    (data.size === 0 && attached.length > 0) ||
    setOff.some((record) => !fits(record) || isFirstColumnTyped || width === 1 || record === records[0]);
  const isData = (record: SampleRecord): boolean => {
    if (record.mark === 'attached') return data.has(record) || !hasComments;
    return record.mark === 'none' || !hasComments;
  };
  return { rows: records.filter(isData), hasComments };
}
