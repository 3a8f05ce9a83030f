import { expr } from '../../frame/expression/constructors.js';
import { type Job, loadColumns } from '../columns.js';
import { type Data, type Group, keysOf, observe, perGroup } from '../data.js';
import { distributionOf, evaluate, fitDistribution } from '../distributions.js';
import { evenEdges } from '../numbers.js';
import { along, amount, axisTitle, type Chart, colors, type Layer, panels, VERMILION } from '../spec.js';
import { countBins } from './histogram.js';

/** Beyond this many rows, the shares are counted at this many places along the axis. */
const MOST_STEPS = 1000;
const CURVE_POINTS = 120;

type Steps = Group & { steps: readonly Readonly<{ hi: number; count: number }>[] };

export async function ecdf(job: Job): Promise<Chart> {
  const data = await observe(job, await loadColumns(job, { x: job.columns[0] }), { x: job.options.logX });
  const { x } = data.measures;
  const rows = (await stepsOf(data)).flatMap((group) => {
    let below = 0;
    const steps = group.steps.map(({ hi, count }) => ({ x: hi, y: (below += count) / group.count }));
    return [{ x: x.min, y: 0 }, ...steps, { x: x.max, y: 1 }].map((point) => ({ ...keysOf(group), ...point }));
  });
  const encoding = {
    x: along('x', x, axisTitle(job, 'x', x.label)),
    y: amount('y', axisTitle(job, 'y', 'Share at or below'), { axis: { format: '.0%', tickCount: 5 } }),
  };
  const layers: Layer[] = [
    {
      rows,
      mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5 },
      encoding: { ...encoding, color: colors(data) },
    },
  ];
  const name = distributionOf(job.options.fit);
  if (!name) return { body: panels(job, data, layers), notes: data.notes };
  const { fits, notes } = await fitDistribution(data, name);
  const points = evenEdges(x, CURVE_POINTS);
  const curves = fits.map(async (fit) =>
    (await evaluate(data, fit, 'cdf', points)).map((y, index) => ({ ...keysOf(fit), x: points[index], y })),
  );
  layers.push({
    rows: (await Promise.all(curves)).flat(),
    mark: { type: 'line', strokeDash: [5, 3], strokeWidth: 1.5 },
    encoding: { ...encoding, color: colors(data, VERMILION) },
  });
  return { body: panels(job, data, layers), notes: [...data.notes, ...notes] };
}

async function stepsOf(data: Data): Promise<Steps[]> {
  const { x } = data.measures;
  if (x.min === x.max) return data.groups.map((group) => ({ ...group, steps: [{ hi: x.max, count: group.count }] }));
  if (data.count > MOST_STEPS) {
    const groups = await countBins(data, evenEdges(x, MOST_STEPS));
    return groups.map((group) => ({ ...group, steps: group.bins.filter(({ count }) => count > 0) }));
  }
  const groups = await perGroup<{ values: number[] }>(data, { values: expr`list(x ORDER BY x)` });
  return groups.map(({ values, ...group }) => ({
    ...group,
    steps: [...new Set(values)].map((hi) => ({ hi, count: values.lastIndexOf(hi) - values.indexOf(hi) + 1 })),
  }));
}
