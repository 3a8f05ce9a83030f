import { widest } from '../../display/text.js';
import type { Measure } from '../data.js';
import { alignRight, drawAxis, shareAlong, ticksOf } from './sections.js';

/** As the `boxplot` function gives it. */
export type Box = Readonly<
  Record<'lower' | 'q1' | 'median' | 'q3' | 'upper', number> & { outliers: readonly number[] }
>;

export function drawBoxes(
  boxes: readonly (Box & { label: string })[],
  measure: Measure,
  title: string,
  width: number,
): string[] {
  const margin = Math.min(widest(boxes.map(({ label }) => label)), Math.floor(width / 3));
  const length = Math.max(2, width - margin - 2);
  const cellOf = (value: number): number => Math.round(shareAlong(measure, value) * (length - 1));
  const lines = boxes.map(({ label, lower, q1, median, q3, upper, outliers }) => {
    const cells = Array.from({ length }, () => ' ');
    for (const outlier of outliers) cells[cellOf(outlier)] = '•';
    cells.fill('─', cellOf(lower), cellOf(upper));
    cells[cellOf(lower)] = '├';
    cells[cellOf(upper)] = '┤';
    cells.fill('▒', cellOf(q1), cellOf(q3) + 1);
    cells[cellOf(median)] = '█';
    return `${alignRight(label, margin)} │${cells.join('')}`;
  });
  return [...lines, ...drawAxis(ticksOf(measure, Math.ceil(length / 9)), title, margin + 1, length)];
}
