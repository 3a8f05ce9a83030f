// Gaussian kernel density estimates, from counts in narrow bins (Silverman, 1986, section 3.5).
import { expr } from '../../frame/expression/constructors.js';
import { type Job, loadColumns } from '../columns.js';
import { type Data, fromPosition, type Group, keysOf, observe, perGroup, positionOf } from '../data.js';
import { evenEdges } from '../numbers.js';
import { along, amount, axisTitle, type Chart, colors, panels } from '../spec.js';
import { type Bin, countBins } from './histogram.js';

const BINS = 2048;
const CURVE_POINTS = 160;

/** In bandwidths: how far a curve goes past its data, and how far the kernel is taken to reach. */
const TAIL = 3;
const REACH = 6;

type Spread = { deviation: number | null; quartiles: number[]; least: number; most: number };

export type Estimate = Group & Readonly<{ quartiles: number[]; curve: readonly Readonly<{ x: number; y: number }>[] }>;

export async function density(job: Job): Promise<Chart> {
  const { logX, bandwidth } = job.options;
  const data = await observe(job, await loadColumns(job, { x: job.columns[0] }), { x: logX });
  const { x } = data.measures;
  const estimates = await estimateDensities(data, bandwidth, TAIL);
  const rows = estimates.flatMap((group) => group.curve.map((point) => ({ ...keysOf(group), ...point })));
  const encoding = {
    x: along('x', x, axisTitle(job, 'x', x.label), { domain: undefined, nice: false }),
    y: amount('y', axisTitle(job, 'y', logX ? 'Density per factor of 10' : 'Density')),
    color: colors(data),
  };
  const mark = { type: 'area', fillOpacity: 0.25, opacity: 1, line: { strokeWidth: 1.5 } };
  return { body: panels(job, data, [{ rows, mark, encoding }]), notes: data.notes };
}

/** On a logarithmic axis the estimate is of the logarithms. Each curve goes `tail` bandwidths past its data. */
export async function estimateDensities(data: Data, given: number | undefined, tail: number): Promise<Estimate[]> {
  const { x } = data.measures;
  const values = positionOf(data, 'x');
  const spreads = await perGroup<Spread>(data, {
    deviation: expr`stddev(${values})`,
    quartiles: expr`quantile(${values}, [0.25, 0.5, 0.75])`,
    least: expr`min(${values})`,
    most: expr`max(${values})`,
  });
  const range = {
    min: Math.min(...spreads.map(({ least }) => least)),
    max: Math.max(...spreads.map(({ most }) => most)),
  };
  const edges = evenEdges({ ...range, isLog: false }, BINS);
  const counted = await countBins(data, edges, values);
  return spreads.map((spread, index) => {
    // A group that does not vary has no bandwidth of its own, and a kernel narrower than a bin would show the bins.
    const usual = silverman(spread) || (edges.at(-1)! - edges[0]) / 20;
    const bandwidth = Math.max(given ?? usual, (edges.at(-1)! - edges[0]) / BINS);
    const bins = counted[index].bins.filter(({ count }) => count > 0);
    const [start, end] = [spread.least - tail * bandwidth, spread.most + tail * bandwidth];
    // Far outliers make the range wide, and the peak must not fall between two points.
    const count = Math.max(CURVE_POINTS, Math.min(BINS, Math.ceil((end - start) / bandwidth)));
    const curve = Array.from({ length: count + 1 }, (_, step) => {
      const position = start + (step / count) * (end - start);
      return { x: fromPosition(x, position), y: kernelSum(bins, position, bandwidth) / spread.count };
    });
    const quartiles = spread.quartiles.map((position) => fromPosition(x, position));
    return { ...keysOf(spread), count: spread.count, quartiles, curve };
  });
}

/** Silverman's rule of thumb (1986, equation 3.31). */
function silverman({ deviation, quartiles, count }: Spread & Group): number {
  const spread = Math.min(deviation ?? 0, (quartiles[2] - quartiles[0]) / 1.34 || Infinity);
  return 0.9 * spread * count ** -0.2;
}

function kernelSum(bins: readonly Bin[], position: number, bandwidth: number): number {
  let sum = 0;
  for (const { lo, hi, count } of bins) {
    const distance = ((lo + hi) / 2 - position) / bandwidth;
    if (Math.abs(distance) < REACH) sum += count * Math.exp(-0.5 * distance * distance);
  }
  return sum / (bandwidth * Math.sqrt(2 * Math.PI));
}
