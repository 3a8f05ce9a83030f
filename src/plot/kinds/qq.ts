// The i-th of n sorted values stands at the probability (i − ½) / n, after Hazen.
import { expr } from '../../frame/expression/constructors.js';
import { DOUBLE } from '../../../planner/types.js';
import { isTime, type Job, loadColumns } from '../columns.js';
import { type Data, type Group, keysOf, observe, perGroup, sameGroup } from '../data.js';
import { distributionTitle, evaluate, fitDistribution } from '../distributions.js';
import { along, axisTitle, type Chart, colors, INK, type Layer, panels } from '../spec.js';

/** Beyond this many rows, only some quantiles are drawn. */
const MOST_POINTS = 1000;
const QUANTILES = 128;

type Quantiles = Group & { values: number[]; probabilities: number[] };

export async function qq(job: Job): Promise<Chart> {
  const { distribution = 'norm', logX = false, logY = false } = job.options;
  const data = await observe(job, await loadColumns(job, { x: job.columns[0] }), { x: logX || logY });
  const { x: measure } = data.measures;
  const { fits, notes } = await fitDistribution(data, distribution);
  const groups = await quantilesOf(data);
  const parts = fits.map(async (fit) => {
    const { values, probabilities } = groups.find((group) => sameGroup(group, fit))!;
    const expected = await evaluate(data, fit, 'ppf', probabilities);
    return expected.map((x, index) => ({ ...keysOf(fit), x, y: values[index] }));
  });
  const rows = (await Promise.all(parts)).flat().filter(({ x }) => x > 0 || !(logX || logY));
  const start = rows.reduce((least, { x }) => Math.min(least, x), Infinity);
  const end = rows.reduce((most, { x }) => Math.max(most, x), -Infinity);
  // With one logarithmic axis the line of equality is a curve.
  const places =
    logX === logY ? [start, end] : Array.from({ length: 65 }, (_, step) => start * (end / start) ** (step / 64));
  const equality = (data.levels.facet ?? [undefined]).flatMap((facet) => places.map((x) => ({ facet, x, y: x })));
  const fitted = { ...measure, type: isTime(measure.type) ? measure.type : DOUBLE, isLog: logX };
  const encoding = {
    x: along('x', fitted, axisTitle(job, 'x', `${distributionTitle(distribution)} quantiles`)),
    y: along('y', { ...measure, isLog: logY }, axisTitle(job, 'y', measure.label)),
  };
  const layers: Layer[] = [
    { rows: equality, mark: { type: 'line', color: INK, strokeWidth: 1, strokeDash: [5, 3] }, encoding },
    { rows, mark: { type: 'circle', size: 22, opacity: 0.7 }, encoding: { ...encoding, color: colors(data) } },
  ];
  const thinned =
    data.count > MOST_POINTS ? [`At most ${QUANTILES} quantiles, from the least value to the greatest`] : [];
  return {
    body: panels(job, data, layers, data.levels.facet ? {} : { width: 320, height: 320 }),
    notes: [...data.notes, ...notes, ...thinned],
  };
}

async function quantilesOf(data: Data): Promise<Quantiles[]> {
  if (data.count <= MOST_POINTS) {
    const groups = await perGroup<{ values: number[] }>(data, { values: expr`list(x ORDER BY x)` });
    return groups.map((group) => ({
      ...group,
      probabilities: group.values.map((_, rank) => (rank + 0.5) / group.count),
    }));
  }
  // Even steps in log-odds keep the tails, which are what this plot is for.
  const reach = Math.log(2 * data.count);
  const grid = Array.from(
    { length: QUANTILES },
    (_, step) => 1 / (1 + Math.exp(reach * (1 - (2 * step) / (QUANTILES - 1)))),
  );
  const groups = await perGroup<{ values: number[] }>(data, {
    values: expr`quantile(x, ${grid}, method => 'inverted_cdf')`,
  });
  return groups.map((group) => {
    const ranks = grid.map((probability) => Math.max(0, Math.ceil(group.count * probability) - 1));
    const isNew = (_: number, step: number): boolean => ranks[step] !== ranks[step - 1];
    const probabilities = ranks.filter(isNew).map((rank) => (rank + 0.5) / group.count);
    return { ...group, values: group.values.filter(isNew), probabilities };
  });
}
