// What the plots in text share: a section for each facet, padding, and an axis below.
import { displayWidth, truncate } from '../../display/text.js';
import { isTime, isWhole } from '../columns.js';
import { type Data, fromPosition, type Key, type Keyed, type Measure, toPosition } from '../data.js';
import { roundStep, valueTexts } from '../numbers.js';

/** Draws the rows of each category of these keys under a heading. */
export function bySection<Row extends Keyed>(
  data: Data,
  keys: readonly Key[],
  rows: readonly Row[],
  draw: (rows: readonly Row[]) => string[],
): string[] {
  const used = keys.filter((key) => data.keys.includes(key));
  const headingOf = (row: Keyed): string => used.map((key) => `${data.columns[key].label} = ${row[key]}`).join(', ');
  return [...new Set(data.groups.map(headingOf))].flatMap((heading, index) => [
    ...(index > 0 ? [''] : []),
    ...(heading === '' ? [] : [heading]),
    ...draw(rows.filter((row) => headingOf(row) === heading)),
  ]);
}

export function alignRight(text: string, width: number): string {
  const shown = truncate(text, width);
  return ' '.repeat(Math.max(0, width - displayWidth(shown))) + shown;
}

/** Where a value lies along its measure, from 0 to 1. */
export function shareAlong(measure: Measure, value: number): number {
  const [start, end] = [toPosition(measure, measure.min), toPosition(measure, measure.max)];
  return start === end ? 0.5 : (toPosition(measure, value) - start) / (end - start);
}

export type Tick = Readonly<{ share: number; label: string }>;

/** About `count` round values within the measure's range. Times get even steps from end to end. */
export function ticksOf(measure: Measure, count: number): Tick[] {
  const round = isTime(measure.type) || measure.min === measure.max ? [] : roundValues(measure, count);
  const [start, end] = [toPosition(measure, measure.min), toPosition(measure, measure.max)];
  const steps = Math.max(1, Math.floor(count / 2));
  const even = Array.from({ length: steps + 1 }, (_, step) =>
    fromPosition(measure, start + ((end - start) * step) / steps),
  );
  const values = round.length > 1 ? round : [...new Set(even)];
  return valueTexts(measure, values).map((label, index) => ({ share: shareAlong(measure, values[index]), label }));
}

function roundValues(measure: Measure, count: number): number[] {
  const [start, end] = [toPosition(measure, measure.min), toPosition(measure, measure.max)];
  const least = measure.isLog || isWhole(measure.type) ? 1 : 0;
  const step = roundStep(Math.max(least, (end - start) / count));
  const first = Math.ceil(start / step);
  const length = Math.max(0, Math.floor(end / step) - first + 1);
  return Array.from({ length }, (_, index) => fromPosition(measure, Number(((first + index) * step).toPrecision(15))));
}

/** A line with ticks, their labels where they have room, and a title. It starts after `margin` cells and a corner. */
export function drawAxis(ticks: readonly Tick[], title: string, margin: number, length: number): string[] {
  const line = Array.from({ length }, () => '─');
  let labels = '';
  for (const { share, label } of ticks) {
    const cell = Math.round(share * (length - 1));
    const size = displayWidth(label);
    const start = Math.max(0, Math.min(margin + 1 + cell - (size >> 1), margin + 1 + length - size));
    if (labels !== '' && start <= displayWidth(labels)) continue;
    labels += ' '.repeat(start - displayWidth(labels)) + label;
    line[cell] = '┬';
  }
  const indent = margin + 1 + Math.max(0, (length - displayWidth(title)) >> 1);
  return [`${' '.repeat(margin)}└${line.join('')}`, labels, ' '.repeat(indent) + title];
}
