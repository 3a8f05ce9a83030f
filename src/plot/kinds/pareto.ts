import { OgiveError } from '../../../grammar/errors.js';
import { aggregateOf, aggregateTitle, summarizeCategories } from '../categories.js';
import type { Job } from '../columns.js';
import { perGroup } from '../data.js';
import { among, amount, axisTitle, type Chart, type Layer, panels, panelWidth, slant, VERMILION } from '../spec.js';
import { observeAmounts } from './bar.js';

const LIMIT = 20;

export async function pareto(job: Job): Promise<Chart> {
  const data = await observeAmounts(job);
  const { y } = data.measures;
  if (y && (y.min < 0 || y.max === 0)) {
    throw new OgiveError('data', `pareto shows shares of a total, so "${y.label}" must not be negative or always 0.`);
  }
  const aggregate = y ? 'sum' : 'count';
  const limit = job.options.limit ?? LIMIT;
  const { cells, isCombined, notes } = await summarizeCategories(data, { aggregate, limit, isBySize: true });
  const [{ total }] = await perGroup<{ total: number }>(data, { total: aggregateOf(aggregate, 'y') });
  let sum = 0;
  const rows = cells
    .toSorted((a, b) => b.value - a.value)
    .map((cell) => ({ ...cell, share: (sum += cell.value) / total }));
  const categories = rows.map(({ x }) => x);
  const x = among('x', categories, axisTitle(job, 'x', data.columns.x.label), slant(categories, panelWidth(job, data)));
  const title = axisTitle(job, 'y', aggregateTitle(aggregate, y?.label, isCombined));
  const share = { axis: { format: '.0%', tickCount: 5, titleColor: VERMILION }, scale: { domain: [0, 1] } };
  const layers: Layer[] = [
    // Both axes end at the total, so that the line starts from the top of the first bar.
    {
      rows,
      mark: { type: 'bar' },
      encoding: { x, y: amount('value', title, { scale: { domain: [0, total], nice: false } }) },
    },
    {
      rows,
      mark: { type: 'line', color: VERMILION, point: { color: VERMILION } },
      encoding: { x, y: amount('share', 'Cumulative share', share) },
    },
  ];
  return {
    body: { ...panels(job, data, layers), resolve: { scale: { y: 'independent' } } },
    notes: [...data.notes, ...notes],
  };
}
