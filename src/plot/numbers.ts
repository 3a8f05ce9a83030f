// Round numbers for bins, and numbers as labels.
import { MILLIS_PER_DAY } from '../../exec/temporal/calendar.js';
import { isTime, isWhole } from './columns.js';
import type { Measure } from './data.js';

const SECONDS = [0.001, 0.01, 0.1, 1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => Number(`${factor}e${power}`)).find((step) => step >= least)!;
}

function stepOf({ type }: Measure, least: number): number {
  if (!isTime(type)) return isWhole(type) ? roundStep(Math.max(1, least)) : roundStep(least);
  const short = type.kind === 'date' ? undefined : SECONDS.find((seconds) => seconds * 1000 >= least);
  if (short) return short * 1000;
  return least <= MILLIS_PER_DAY ? MILLIS_PER_DAY : Math.ceil(least / (7 * MILLIS_PER_DAY)) * 7 * MILLIS_PER_DAY;
}

/** About `count` equal bins or fewer, on round edges. Each holds equally many of the whole numbers or dates. */
export function roundEdges(measure: Measure, count: number): number[] {
  const { min, max, type, isLog } = measure;
  if (isLog) return evenEdges(measure, count);
  const span = max - min || (isTime(type) || isWhole(type) ? 1 : Math.abs(max) || 1);
  // A step within the rounding of the values would give equal edges.
  const step = stepOf(measure, Math.max(span / count, Math.abs(max) * 1e-13));
  const shift = isWhole(type) && step === 1 ? -0.5 : 0;
  const edge = (index: number): number => Number((index * step + shift).toPrecision(15));
  let first = Math.floor((min - shift) / step);
  if (edge(first) > min) first--;
  const edges = [edge(first), edge(first + 1)];
  const isDiscrete = isWhole(type) || type.kind === 'date';
  while (edges.at(-1)! < max || (isDiscrete && edges.at(-1) === max)) edges.push(edge(first + edges.length));
  return edges;
}

/** `count` bins from the least value to the greatest, of equal width on the measure's axis. */
export function evenEdges({ min, max, isLog }: Pick<Measure, 'min' | 'max' | 'isLog'>, count: number): number[] {
  if (min === max) return isLog ? [min / 2, min * 2] : [min - marginOf(min), min + marginOf(min)];
  const inner = Array.from({ length: count - 1 }, (_, index) =>
    isLog ? min * (max / min) ** ((index + 1) / count) : min + (index + 1) * ((max - min) / count),
  );
  return [...new Set([min, ...inner.filter((edge) => edge > min && edge < max), max])];
}

function marginOf(value: number): number {
  return Math.max(0.5, Math.abs(value) * 1e-9);
}

export function countText(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Four significant digits, or all of those before the point. */
export function numberText(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(digits)).toExponential();
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return size >= 10_000 ? rounded.toLocaleString('en-US', { maximumFractionDigits: 15 }) : String(rounded);
}

/** Labels for values of one measure, with enough digits to tell them apart. */
export function valueTexts({ type, min, max }: Measure, values: readonly number[]): string[] {
  if (isTime(type)) {
    const isDaily =
      type.kind === 'date' || max - min > 60 * MILLIS_PER_DAY || values.every((value) => value % MILLIS_PER_DAY === 0);
    const end = max - min < 60_000 ? -1 : -5;
    return values.map((value) => {
      const [day, clock] = new Date(value).toISOString().split('T');
      if (type.kind === 'time') return clock.slice(0, end);
      return isDaily ? day : `${day} ${clock.slice(0, end)}`;
    });
  }
  for (let digits = 4; ; digits++) {
    const texts = values.map((value) => numberText(value, digits));
    if (digits === 17 || new Set(texts).size === new Set(values).size) return texts;
  }
}
