import { widest } from '../../display/text.js';
import { numberText } from '../numbers.js';
import { alignRight } from './sections.js';

export type Bar = Readonly<{ label: string; value: number }>;

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/** `all` sets the scale, which sections share. With a `floor` above 0, lengths are logarithmic and start from it. */
export function drawBars(
  bars: readonly Bar[],
  all: readonly Bar[],
  [labelTitle, valueTitle]: readonly [string, string],
  width: number,
  floor = 0,
): string[] {
  const lengthOf = (value: number): number => (floor > 0 ? Math.max(0, Math.log(value / floor)) : value);
  const labelWidth = Math.min(widest([labelTitle, ...all.map(({ label }) => label)]), width >> 1);
  const valueWidth = widest(all.map(({ value }) => numberText(value)));
  const room = Math.max(1, width - labelWidth - valueWidth - 3);
  const least = all.reduce((most, { value }) => Math.min(most, lengthOf(value)), 0);
  const greatest = all.reduce((most, { value }) => Math.max(most, lengthOf(value)), 0);
  const cellsPerUnit = room / (greatest - least || 1);
  const left = Math.floor(-least * cellsPerUnit);
  const lines = bars.map(({ label, value }) => {
    const cells = lengthOf(value) * cellsPerUnit;
    const before = cells < 0 ? '█'.repeat(Math.min(left, Math.round(-cells))) : '';
    const after = blocks(Math.min(cells, room - left));
    return `${alignRight(label, labelWidth)} ${before.padStart(left)}│${after} ${numberText(value)}`;
  });
  return [
    `${alignRight(labelTitle, labelWidth)} ${' '.repeat(left)} ${valueTitle}${floor > 0 ? ' (log scale)' : ''}`,
    ...lines,
  ];
}

/** Anything above zero shows. */
function blocks(cells: number): string {
  if (cells <= 0) return '';
  const eighths = Math.max(1, Math.round(cells * 8));
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}
