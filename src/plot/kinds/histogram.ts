import { OgiveError } from '../../../grammar/errors.js';
import { expr } from '../../frame/expression/constructors.js';
import { isWhole, type Job, loadColumns } from '../columns.js';
import {
  type Data,
  fromPosition,
  type Group,
  type Keyed,
  keysOf,
  observe,
  perGroup,
  positionOf,
  toPosition,
} from '../data.js';
import { distributionOf, evaluate, type Fit, fitDistribution } from '../distributions.js';
import { MOST_BINS } from '../grammar.js';
import { countText, evenEdges, roundEdges, valueTexts } from '../numbers.js';
import { along, amount, axisTitle, type Chart, colors, type Layer, type Part, panels, VERMILION } from '../spec.js';
import { drawBars } from '../text/bars.js';
import { bySection } from '../text/sections.js';

export type Bin = Readonly<{ lo: number; hi: number; count: number }>;

const CURVE_POINTS = 120;

/** Each group's counts between the same edges. */
export function countBins(
  data: Data,
  edges: readonly number[],
  values = expr`x`,
): Promise<(Group & { bins: Bin[] })[]> {
  return perGroup<{ bins: Bin[] }>(data, { bins: expr`hist(${values}, ${edges})` });
}

export async function histogram(job: Job): Promise<Chart> {
  const { logX, logY, bins, fit } = job.options;
  const data = await observe(job, await loadColumns(job, { x: job.columns[0] }), { x: logX });
  const { x } = data.measures;
  const edges = await edgesOf(job, data);
  const widths = edges.slice(1).map((edge, index) => toPosition(x, edge) - toPosition(x, edges[index]));
  // Counts in bins of different widths would mislead.
  const isDensity =
    job.options.density ?? (Array.isArray(bins) && widths.some((width) => Math.abs(width / widths[0] - 1) > 1e-6));
  const groups = await countBins(data, edges);
  const bars = groups.flatMap((group) => barsOf(group, widths, isDensity));
  const name = distributionOf(fit);
  const { fits, notes } = name ? await fitDistribution(data, name) : { fits: [], notes: [] };
  const curves = await Promise.all(fits.map((each) => curveOf(data, each, edges, isDensity)));
  const filled = bars.filter(({ count }) => count > 0);
  const floor = logY ? filled.reduce((least, { y }) => Math.min(least, y), Infinity) / 2 : 0;
  const measureTitle = isDensity ? `Density${logX ? ' per factor of 10' : ''}` : 'Count';
  const titles = [axisTitle(job, 'x', x.label), axisTitle(job, 'y', measureTitle)] as const;
  const yAxis = logY
    ? { scale: { type: 'log', domainMin: floor, nice: false } }
    : { axis: { tickCount: 6, tickMinStep: isDensity ? undefined : 1 } };
  const encoding = {
    x: along('x', x, titles[0], { domain: [edges[0], edges.at(-1)], nice: false }),
    y: amount('y', titles[1], yAxis),
  };
  const layers = [barLayer(data, filled, encoding, widths.length, floor)];
  if (name) {
    const rows = curves.flat().filter(({ y }) => y >= floor);
    layers.push({ rows, mark: { type: 'line' }, encoding: { ...encoding, color: colors(data, VERMILION) } });
  }
  const outside = data.count - bars.reduce((sum, { count }) => sum + count, 0);
  const labels = binLabels(data, edges);
  return {
    body: panels(job, data, layers),
    notes: [...data.notes, ...(outside > 0 ? [`${countText(outside, 'row')} outside the bins`] : []), ...notes],
    text: ({ width }) => {
      const rows = bars.map((bar, index) => ({ ...bar, label: labels[index % labels.length], value: bar.y }));
      return bySection(data, ['facet', 'color'], rows, (part) => drawBars(part, rows, titles, width, floor));
    },
  };
}

function barsOf(
  group: Group & { bins: Bin[] },
  widths: readonly number[],
  isDensity: boolean,
): (Keyed & Bin & { y: number })[] {
  return group.bins.map((bin, index) => ({
    ...keysOf(group),
    ...bin,
    y: isDensity ? bin.count / group.count / widths[index] : bin.count,
  }));
}

/** The bars rise from `floor`. */
function barLayer(
  data: Data,
  rows: Layer['rows'],
  { x, y }: Record<'x' | 'y', Part>,
  binCount: number,
  floor: number,
): Layer {
  const opacity = data.levels.color ? 0.55 : 0.85;
  return {
    rows,
    mark: { type: 'rect', opacity, stroke: 'white', strokeWidth: binCount > 100 ? 0 : 0.5 },
    encoding: { x: { ...x, field: 'lo' }, x2: { field: 'hi' }, y, y2: { datum: floor }, color: colors(data) },
  };
}

async function edgesOf({ options: { bins }, isText }: Job, data: Data): Promise<readonly number[]> {
  const { x } = data.measures;
  if (typeof bins === 'number') return evenEdges(x, bins);
  if (typeof bins === 'object') {
    if (x.isLog && bins[0] <= 0) throw new OgiveError('bind', 'On a logarithmic axis, the edges must be above 0.');
    return bins;
  }
  if (bins === undefined) return roundEdges(x, usualBinCount(data, isText ? 24 : 80));
  const [[count]] = await data.frame.agg(expr`len(hist(${positionOf(data, 'x')}, ${bins}))`).toRows(data.run);
  if ((count as number) <= MOST_BINS) return evenEdges(x, count as number);
  throw new OgiveError(
    'limit',
    `The rule '${bins}' gives ${String(count)} bins, and at most ${MOST_BINS} can be drawn.`,
  );
}

/** Rice's rule for a group of average size, and half as many again because rounding the edges widens the bins. */
function usualBinCount({ count, groups, measures: { x } }: Data, most: number): number {
  const usual = Math.min(most, Math.max(8, Math.ceil((x.isLog ? 2 : 3) * Math.cbrt(count / groups.length))));
  return isWhole(x.type) && !x.isLog && x.max - x.min <= 24 ? 24 : usual;
}

/** The height that the fitted distribution expects of a bar at each point. */
async function curveOf(
  data: Data,
  fit: Fit,
  edges: readonly number[],
  isDensity: boolean,
): Promise<{ x: number; y: number }[]> {
  const { x: measure } = data.measures;
  const [start, end] = [edges[0], edges.at(-1)!].map((edge) => toPosition(measure, edge));
  const points = Array.from({ length: CURVE_POINTS + 1 }, (_, index) =>
    fromPosition(measure, start + (index / CURVE_POINTS) * (end - start)),
  );
  const scale = isDensity ? 1 : (fit.count * (end - start)) / (edges.length - 1);
  const densities = await evaluate(data, fit, 'pdf', points);
  return points.map((x, index) => ({
    ...keysOf(fit),
    x,
    y: densities[index] * scale * (measure.isLog ? x * Math.LN10 : 1),
  }));
}

function binLabels({ measures: { x } }: Data, edges: readonly number[]): string[] {
  const isSingle =
    isWhole(x.type) && edges.every((edge, index) => edge - index === edges[0] && Math.abs(edge % 1) === 0.5);
  if (isSingle) {
    const centres = edges.slice(1).map((edge) => edge - 0.5);
    return valueTexts(x, centres);
  }
  const texts = valueTexts(x, edges);
  const holdsItsEnd = (index: number): boolean => index === edges.length - 2 && x.max >= edges.at(-1)!;
  return texts.slice(1).map((hi, index) => `[${texts[index]}, ${hi}${holdsItsEnd(index) ? ']' : ')'}`);
}
