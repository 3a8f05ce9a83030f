// Finds the table among the first rows of a text file or a sheet: what stands above it, and whether it has a header.
import { usableNames } from '../names.js';

/** `typed` is a number, a date, a time or a boolean. */
export interface SampleCell {
  readonly text: string;
  readonly kind: 'missing' | 'typed' | 'text';
  readonly isQuoted?: boolean;
}

export interface SampleRow {
  readonly cells: readonly SampleCell[];
  /** Whether an empty row stands right above it. */
  readonly isAfterGap: boolean;
}

export interface Frame {
  /** The header's row, or the first row of data. */
  readonly first: number;
  readonly hasHeader: boolean;
  /** Whether the values themselves bear the header out, or its absence. */
  readonly isEvident: boolean;
}

const MOST_TITLES = 60;
const BODY_ROWS = 100;

/** The rows have no empty ones among them. */
export function findFrame(rows: readonly SampleRow[], header: boolean | undefined, hasTitles: boolean): Frame {
  const first = hasTitles && rows.length > 1 ? firstTableRow(rows) : 0;
  if (rows.length === 0) return { first, hasHeader: false, isEvident: true };
  if (header !== undefined) return { first, hasHeader: header, isEvident: true };
  return { first, ...judgeHeader(rows, first) };
}

/** The most frequent number, and the largest of those. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export function extentOf({ cells }: SampleRow): number {
  return cells.findLastIndex((cell) => cell.text !== '') + 1;
}

function filledCount({ cells }: SampleRow): number {
  return cells.filter((cell) => cell.text !== '').length;
}

function hasTyped({ cells }: SampleRow): boolean {
  return cells.some((cell) => cell.kind === 'typed');
}

function firstTableRow(rows: readonly SampleRow[]): number {
  const width = commonest(rows.map((row) => row.cells.length));
  const filled = commonest(rows.map(filledCount));
  const isHeader = (index: number): boolean => {
    const isWide =
      index < rows.length && rows[index].cells.length >= width - 1 && filledCount(rows[index]) * 2 >= filled;
    const { hasHeader, isEvident } = isWide ? judgeHeader(rows, index) : { hasHeader: false, isEvident: false };
    return hasHeader && isEvident;
  };
  const isTitle = (index: number): boolean => {
    const row = rows[index];
    if (row.cells.length < width) return !(extentOf(row) === width - 1 && endsEmpty(rows.slice(index + 1)));
    const isAlone = filledCount(row) === 1 && filled > 1 && row.cells[0].text !== '';
    if (isAlone && (filled > 2 || rows[index + 1].isAfterGap)) return true;
    const isOdd = extentOf(row) > width || filledCount(row) * 2 <= filled;
    return isOdd && isHeader(index + 1) && !hasTyped(rows[index + 1]);
  };

  // A block of notes may be as wide as the table, but then a gap parts the two.
  const reach = Math.min(MOST_TITLES, rows.length - 1);
  const afterNotes = rows.findIndex(
    (row, index) => index > 0 && index < reach && row.isAfterGap && !hasTyped(row) && isHeader(index),
  );
  const notes = rows.slice(0, Math.max(0, afterNotes));
  const isOwnTable = notes.length > 1 && notes[0].cells.length >= width && isHeaderAbove(notes);
  if (afterNotes > 0 && !isOwnTable && (afterNotes > 1 || filledCount(rows[0]) < filled)) return afterNotes;

  let first = 0;
  while (first < reach && isTitle(first)) first++;
  return first === 0 || isHeader(first) ? first : withoutFalseTitles(rows, first, width);
}

function endsEmpty(rows: readonly SampleRow[]): boolean {
  return rows.every((row) => extentOf(row) < row.cells.length);
}

function isHeaderAbove(rows: readonly SampleRow[]): boolean {
  const { hasHeader, isEvident } = judgeHeader(rows, 0);
  return hasHeader && isEvident && filledCount(rows[0]) > 1 && !hasTyped(rows[0]);
}

/** With no evident header below them, the supposed titles may be short rows of data, or a header that is too short. */
function withoutFalseTitles(rows: readonly SampleRow[], candidate: number, width: number): number {
  const isData = !judgeHeader(rows, candidate).hasHeader;
  let first = candidate;
  while (first > 0 && isData && !rows[first].isAfterGap && beginsAlike(rows[first - 1], rows[candidate])) first--;
  if (first === 0 || rows[first].isAfterGap) return first;
  const above = rows[first - 1];
  const isProse = above.cells.some((cell, column) => column > 0 && cell.text.startsWith(' '));
  const couldBeHeader = filledCount(above) > 1 && !hasTyped(above) && !isProse;
  const isPaddedHeader = isData && width === 2 && above.cells.length === 2;
  return isPaddedHeader || (couldBeHeader && (isData || filledCount(above) * 2 > width)) ? first - 1 : first;
}

function beginsAlike(row: SampleRow, data: SampleRow): boolean {
  const fits = (cell: SampleCell, column: number): boolean =>
    cell.kind === 'missing' || cell.kind === data.cells[column]?.kind;
  return (hasTyped(row) || row.cells.length === data.cells.length) && row.cells.every(fits);
}

/** A name above a column of numbers or dates speaks for a header, and a value like those below it speaks against. */
function judgeHeader(rows: readonly SampleRow[], index: number): Omit<Frame, 'first'> {
  const { cells } = rows[index];
  const body = rows.slice(index + 1, index + 1 + BODY_ROWS);
  let [names, values, quotedValues] = [0, 0, 0];
  cells.forEach((cell, column) => {
    if (cell.kind === 'missing') return;
    const below = columnOf(body, column);
    const isTyped = below.length > 0 && below.filter((each) => each.kind === 'typed').length >= below.length * 0.8;
    if (cell.kind === 'text') names += Number(isTyped);
    else if (cell.isQuoted && below.length > 0 && !below.some((each) => each.isQuoted)) quotedValues++;
    else values++;
  });
  if (values === 0 && names + quotedValues > 0) return { hasHeader: true, isEvident: true };
  if (values > 0 && isSeriesOfLabels(cells, body)) return { hasHeader: true, isEvident: true };
  if (values > 0) return { hasHeader: names >= values, isEvident: names === 0 || names > values };
  const namesTooFew = extentOf(rows[index]) === 1 && body.some((row) => extentOf(row) > 2 && hasTyped(row));
  return { hasHeader: !namesTooFew && !recursBelow(cells, body), isEvident: false };
}

function columnOf(rows: readonly SampleRow[], column: number): SampleCell[] {
  return rows.map((row) => row.cells[column]).filter((cell) => cell !== undefined && cell.kind !== 'missing');
}

/** Years or dates above values of another sort, as in a wide table, or the 0, 1, 2 with which pandas names columns. */
function isSeriesOfLabels(cells: readonly SampleCell[], body: readonly SampleRow[]): boolean {
  const columns = cells.flatMap((cell, column) => (cell.kind === 'typed' ? [column] : []));
  const labels = columns.map((column) => cells[column].text.trim());
  const below = columns.flatMap((column) => columnOf(body, column).map((cell) => cell.text.trim()));
  if (below.length === 0 || new Set(labels).size < labels.length) return false;
  const isUnlikeBelow = (pattern: RegExp): boolean =>
    labels.every((label) => pattern.test(label)) &&
    below.filter((text) => pattern.test(text)).length * 4 < below.length;
  if (isUnlikeBelow(/^(1[89]|20)\d\d$/)) return labels.length > 1 || cells.length > 1;
  if (isUnlikeBelow(/^\d+([-/.])\d+\1\d+$/)) return labels.length > 1;
  const isCounting = labels.length > 1 && labels.every((label, at) => label === String(at + Number(labels[0] === '1')));
  return isCounting && ((cells[0].text === '' && labels[0] === '0') || isUnlikeBelow(/^-?\d+$/));
}

/** Whether each cell comes again further down its column, as a value does and a name does not. */
function recursBelow(cells: readonly SampleCell[], body: readonly SampleRow[]): boolean {
  const isCopy = (row: SampleRow): boolean => cells.every((cell, column) => cell.text === row.cells[column]?.text);
  const others = cells.length > 1 ? body.filter((row) => !isCopy(row)) : body;
  return cells.every((cell, column) => others.filter((row) => row.cells[column]?.text === cell.text).length > 2);
}

/** Trims the names, and calls an empty one `column<i>`. */
export function columnNames(written: readonly string[], width: number): string[] {
  return usableNames(Array.from({ length: width }, (_, column) => written[column]?.trim() ?? ''));
}
