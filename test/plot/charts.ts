import type { Plot } from '../../src/index.js';
import { database } from '../helpers.js';

export const db = database({ seed: 1 });

/** The rows of each layer of a plot with one panel, and the lines under its title. */
export async function drawn(plot: Plot) {
  const spec = JSON.parse(JSON.stringify(await plot.toSpec()));
  const notes: string[] = spec.title?.subtitle ?? spec.title?.text ?? [];
  return { spec, notes, layers: spec.layer?.map((layer) => layer.data.values) };
}

export function pick(rows: Record<string, unknown>[], ...fields: string[]) {
  return rows.map((row) => fields.map((field) => row[field]));
}

/** The area under points joined by straight lines. */
export function area(points: { x: number; y: number }[], position = (x: number) => x) {
  return points
    .slice(1)
    .reduce((sum, { x, y }, index) => sum + ((y + points[index].y) / 2) * (position(x) - position(points[index].x)), 0);
}
