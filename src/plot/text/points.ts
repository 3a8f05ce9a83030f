// Points and lines in Braille characters, which have eight dots each. Categories get letters and signs, not colours.
import { INTEGER } from '../../../planner/types.js';
import { widest } from '../../display/text.js';
import { type Data, type Keyed, type Measure, sameGroup } from '../data.js';
import type { Size } from '../spec.js';
import { alignRight, bySection, drawAxis, shareAlong, type Tick, ticksOf } from './sections.js';

export type Point = Readonly<{ x: number; y: number }>;

interface Figure {
  readonly points: readonly (Point & Keyed)[];
  /** Each is joined to the one before it, if that is of the same group. */
  readonly lines: readonly (Point & Keyed)[];
  readonly titles: readonly [x: string, y: string];
  /** If x counts these from 0. */
  readonly categories?: readonly string[];
}

const MARKERS = 'ox+*#@%&abcdefghijklmnpq';
const BRAILLE = 0x2800;

/** The bit of each dot, by row and then column (Unicode, "Braille Patterns"). */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

class Canvas {
  readonly #dots: Uint8Array;
  readonly #markers: (string | undefined)[] = [];

  constructor(readonly size: Size) {
    this.#dots = new Uint8Array(size.width * size.height);
  }

  /** Both go from 0 to 1, from the bottom left. */
  mark({ x, y }: Point, marker?: string): void {
    const { width, height } = this.size;
    const [column, row] = [Math.round(x * (2 * width - 1)), Math.round((1 - y) * (4 * height - 1))];
    const cell = (row >> 2) * width + (column >> 1);
    if (marker) this.#markers[cell] = marker;
    else this.#dots[cell] |= DOTS[(row & 3) * 2 + (column & 1)];
  }

  join(from: Point, to: Point, marker?: string): void {
    const [across, up] = [to.x - from.x, to.y - from.y];
    const steps = Math.ceil(Math.max(1, Math.abs(across) * 2 * this.size.width, Math.abs(up) * 4 * this.size.height));
    for (let step = 0; step <= steps; step++) {
      this.mark({ x: from.x + (across * step) / steps, y: from.y + (up * step) / steps }, marker);
    }
  }

  row(index: number): string {
    const start = index * this.size.width;
    const cells = this.#dots.subarray(start, start + this.size.width);
    return Array.from(
      cells,
      (dots, column) => this.#markers[start + column] ?? (dots ? String.fromCharCode(BRAILLE + dots) : ' '),
    ).join('');
  }
}

export function drawPoints(
  data: Data,
  { points, lines, titles, categories }: Figure,
  { width, height }: Size,
): string[] {
  const all = [...points, ...lines];
  const xs = all.map((point) => point.x);
  const x = spanning(data.measures.x ?? { label: '', type: INTEGER, isLog: false }, xs);
  const ys = all.map((point) => point.y);
  const y = spanning(data.measures.y, ys);
  const yTicks = ticksOf(y, Math.ceil(height / 2.5));
  const margin = widest(yTicks.map(({ label }) => label));
  const length = Math.max(2, width - margin - 2);
  const xTicks: Tick[] =
    categories?.map((label, place) => ({ label, share: shareAlong(x, place) })) ?? ticksOf(x, Math.ceil(length / 9));
  const levels = data.levels.color ?? [];
  const markerOf = ({ color }: Keyed): string | undefined => MARKERS[levels.findIndex((level) => level === color)];
  // A line among points must look unlike them.
  const markerAmongPoints = levels.length === 0 ? '•' : undefined;
  const place = (point: Point): Point => ({ x: shareAlong(x, point.x), y: shareAlong(y, point.y) });
  const marks = [
    ...points.map((point) => ({ ...point, isLine: false })),
    ...lines.map((point) => ({ ...point, isLine: true })),
  ];
  const sections = bySection(data, ['facet'], marks, (rows) => {
    const canvas = new Canvas({ width: length, height });
    for (const point of rows.filter(({ isLine }) => !isLine)) canvas.mark(place(point), markerOf(point));
    for (const group of data.groups) {
      const path = rows.filter((row) => row.isLine && sameGroup(row, group)).map(place);
      const marker = points.length === 0 ? markerOf(group) : markerAmongPoints;
      path.forEach((point, index) => canvas.join(path[index - 1] ?? point, point, marker));
    }
    const body = Array.from({ length: height }, (_, row) => {
      const tick = yTicks.find(({ share }) => Math.round((1 - share) * (4 * height - 1)) >> 2 === row);
      return `${alignRight(tick?.label ?? '', margin)} ${tick ? '┤' : '│'}${canvas.row(row)}`;
    });
    return [titles[1], ...body, ...drawAxis(xTicks, titles[0], margin + 1, length)];
  });
  const legend = levels.map((level, index) => `${MARKERS[index]} ${level}`);
  return [...sections, ...legendLines(legend, width)];
}

function spanning(measure: Omit<Measure, 'min' | 'max'>, values: readonly number[]): Measure {
  const min = values.reduce((least, value) => Math.min(least, value), Infinity);
  return { ...measure, min, max: values.reduce((most, value) => Math.max(most, value), -Infinity) };
}

function legendLines(entries: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const entry of entries) {
    const fits = lines.length > 0 && widest([`${lines.at(-1)}   ${entry}`]) <= width;
    lines.push(fits ? `${lines.pop()}   ${entry}` : entry);
  }
  return lines;
}
