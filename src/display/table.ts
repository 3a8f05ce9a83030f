// A preview drawn as a table of text.
import { isNumeric, type SqlType, typeName } from '../../planner/types.js';
import type { ResultStream } from '../io/format.js';
import { type Preview, previewOf } from './preview.js';
import { displayWidth, escapeControls, truncate, widest } from './text.js';

interface TableColumn {
  /** The name, the type, and then the rows. */
  readonly cells: readonly string[];
  readonly alignRight: boolean;
  /** The width that shows everything, and the least that is of use. */
  readonly full: number;
  readonly least: number;
}

export const HEADER_LINES = 2;

/** A border, and a space on each side of the text. */
const COLUMN_OVERHEAD = 3;

/** Columns are left out before text is cut shorter than this. Numbers and dates are never cut. */
const NARROWEST_TEXT = 16;

/** No cell is longer than this many characters, however wide the table may be. */
const LONGEST_CELL = 2000;

const TEXT_KINDS: readonly SqlType['kind'][] = ['varchar', 'enum', 'blob', 'list', 'struct'];

export async function tableText(
  result: ResultStream,
  { maxRows, width, timezone }: Readonly<{ maxRows: number; width: number; timezone: string }>,
): Promise<string> {
  return drawTable(await previewOf(result, maxRows, timezone), width);
}

export function drawTable(preview: Preview, width: number): string {
  const all = preview.fields.map((_, position) => columnOf(preview, position));
  if (all.length === 0) return summary(preview, 0);
  const { columns, shown } = chooseColumns(all, width);
  const widths = shareWidth(columns, width);
  const rule = (left: string, middle: string, right: string): string =>
    left + widths.map((each) => '─'.repeat(each + 2)).join(middle) + right;
  const lines = columns[0].cells.map((_, line) => {
    const cells = columns.map(({ cells, alignRight }, index) => fit(cells[line], widths[index], alignRight));
    return `│ ${cells.join(' │ ')} │`;
  });
  const body = lines.length > HEADER_LINES ? [rule('├', '┼', '┤'), ...lines.slice(HEADER_LINES)] : [];
  const header = [rule('┌', '┬', '┐'), ...lines.slice(0, HEADER_LINES)];
  return [...header, ...body, rule('└', '┴', '┘'), truncate(summary(preview, shown), width)].join('\n');
}

export function columnOf({ fields, head, tail, rowCount }: Preview, position: number): TableColumn {
  const { name, type } = fields[position];
  const gap = head.length + tail.length < rowCount ? ['⋮'] : [];
  const values = [...head.map((row) => row[position]), ...gap, ...tail.map((row) => row[position])].map(cellText);
  const header = [cellText(name), typeLabel(type)];
  const full = Math.max(widest(header), widest(values));
  const uncut = TEXT_KINDS.includes(type.kind) ? 0 : widest(values);
  const least = Math.min(full, Math.max(NARROWEST_TEXT, uncut));
  return { cells: [...header, ...values], alignRight: isNumeric(type), full, least };
}

function cellText(text: string): string {
  return escapeControls(text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL).replace(/\p{Cs}$/u, '')}…` : text);
}

function typeLabel(type: SqlType): string {
  if (type.kind === 'list') return `${typeLabel(type.element)}[]`;
  return type.kind === 'decimal' ? typeName(type).toLowerCase() : type.kind;
}

function tableWidth(widths: readonly number[]): number {
  return widths.reduce((sum, each) => sum + each + COLUMN_OVERHEAD, 1);
}

/** If not all fit, takes columns from both ends in turn, and puts a column of ellipses between them. */
function chooseColumns(all: readonly TableColumn[], width: number): { columns: readonly TableColumn[]; shown: number } {
  const fits = (columns: readonly TableColumn[]): boolean => tableWidth(columns.map(({ least }) => least)) <= width;
  if (all.length === 1 || fits(all)) return { columns: all, shown: all.length };
  const gap: TableColumn = { cells: all[0].cells.map(() => '…'), alignRight: false, full: 1, least: 1 };
  const ends = (count: number): TableColumn[] => [
    ...all.slice(0, Math.ceil(count / 2)),
    gap,
    ...all.slice(all.length - Math.floor(count / 2)),
  ];
  let shown = 1;
  while (fits(ends(shown + 1))) shown++;
  return { columns: ends(shown), shown };
}

/** Each column gets its least, and what is left goes evenly to those that want more. */
function shareWidth(columns: readonly TableColumn[], width: number): number[] {
  const full = columns.map((column) => column.full);
  if (tableWidth(full) <= width) return full;
  const widths = columns.map((column) => column.least);
  let spare = width - tableWidth(widths);
  if (spare < 0) widths[0] = Math.max(1, widths[0] + spare);
  for (let index = 0; spare > 0; index = (index + 1) % widths.length) {
    if (widths[index] === full[index]) continue;
    widths[index]++;
    spare--;
  }
  return widths;
}

function fit(text: string, width: number, alignRight: boolean): string {
  const shown = truncate(text, width);
  const padding = ' '.repeat(width - displayWidth(shown));
  return alignRight ? padding + shown : shown + padding;
}

export function summary({ fields, rowCount, head, tail }: Preview, columnsShown: number): string {
  const rows = countText(rowCount, head.length + tail.length, 'row');
  return columnsShown === fields.length ? rows : `${rows}, ${countText(fields.length, columnsShown, 'column')}`;
}

function countText(count: number, shown: number, noun: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${noun}${count === 1 ? '' : 's'}${shown < count ? ` (${shown} shown)` : ''}`;
}
