// Box and violin plots. The values run along x, and each category has a lane, so that its name can be read.
import { expr } from '../../frame/expression/constructors.js';
import { type Job, loadColumns } from '../columns.js';
import { type Data, type Keyed, keysOf, type Measure, observe, perGroup, toPosition } from '../data.js';
import { countText } from '../numbers.js';
import { along, among, axisTitle, type Chart, colors, INK, type Layer, type Part, panels, within } from '../spec.js';
import { type Box, drawBoxes } from '../text/boxes.js';
import { bySection } from '../text/sections.js';
import { estimateDensities } from './density.js';

/** Of outliers that are within this share of the axis of each other, one is drawn. */
const RESOLUTION = 1 / 500;

interface Lanes {
  /** Where a group goes. Its offset is from -1 to 1 across the lane. */
  readonly place: (group: Keyed) => Keyed & { lane: string; offset: number };
  /** Half the room of one group, in the units of the offset. */
  readonly reach: number;
  readonly encoding: (field: string) => Part;
  readonly color: Part;
  readonly height: number;
}

async function observeLanes(job: Job): Promise<Data> {
  return observe(job, await loadColumns(job, { x: job.columns[0] }), { x: job.options.logX });
}

/** The lanes are those of `by`, or else of `color`. With both, the colours lie side by side in each lane. */
function lanesOf(job: Job, data: Data, groupHeight: number): Lanes {
  const { by, color } = data.levels;
  const { x } = data.measures;
  const slots = by && color && job.options.by !== job.options.color ? color : [undefined];
  const lanes = by ?? color ?? [''];
  const named = data.columns.by ?? data.columns.color;
  return {
    place: (group) => ({
      ...keysOf(group),
      lane: group.by ?? group.color ?? '',
      offset: slots.length === 1 ? 0 : (2 * slots.findIndex((slot) => slot === group.color) + 1) / slots.length - 1,
    }),
    reach: 1 / slots.length,
    encoding: (field) => ({
      x: along(field, x, axisTitle(job, 'x', x.label)),
      y: among(
        'lane',
        lanes,
        named ? axisTitle(job, 'y', named.label) : null,
        named ? { ticks: false, domain: false, labelPadding: 8 } : null,
      ),
      yOffset: within('offset', 'quantitative', [-1, 1]),
    }),
    color: { ...colors(data), ...(color && { legend: slots.length === 1 ? null : { symbolType: 'square' } }) },
    height: Math.max(
      80,
      lanes.length * (slots.length === 1 && lanes.length <= 8 ? groupHeight : groupHeight * 0.55 * slots.length),
    ),
  };
}

export async function box(job: Job): Promise<Chart> {
  const data = await observeLanes(job);
  const { x } = data.measures;
  const lanes = lanesOf(job, data, 44);
  const groups = await perGroup<{ box: Box }>(data, { box: expr`boxplot(x)` });
  const boxes = groups.map((group) => ({ ...lanes.place(group), ...group.box, outliers: undefined }));
  const outliers = groups.map((group) => distinguishable(group.box.outliers, x));
  const points = outliers.flatMap((values, index) => values.map((value) => ({ ...lanes.place(groups[index]), value })));
  const laneCount = (data.levels.by ?? data.levels.color ?? ['']).length;
  const size = Math.min(28, (0.6 * lanes.reach * (job.options.height ?? lanes.height)) / laneCount);
  const layers: Layer[] = [
    {
      rows: boxes,
      mark: { type: 'rule', color: INK },
      encoding: { ...lanes.encoding('lower'), x2: { field: 'upper' } },
    },
    {
      rows: boxes,
      mark: { type: 'rule', strokeWidth: size },
      encoding: { ...lanes.encoding('q1'), x2: { field: 'q3' }, color: lanes.color },
    },
    {
      rows: boxes,
      mark: { type: 'point', shape: 'stroke', angle: 90, size: size ** 2, stroke: INK, strokeWidth: 2, opacity: 1 },
      encoding: lanes.encoding('median'),
    },
    {
      rows: points,
      mark: { type: 'circle', size: 18, opacity: 0.6 },
      encoding: { ...lanes.encoding('value'), color: lanes.color },
    },
  ];
  const total = groups.reduce((sum, group) => sum + group.box.outliers.length, 0);
  const rows = groups.map((group, index) => ({
    ...group.box,
    ...keysOf(group),
    outliers: outliers[index],
    label: [...new Set([group.by, group.color])].filter((label) => label !== undefined).join(', '),
  }));
  return {
    body: panels(job, data, layers, { height: lanes.height }),
    notes: [
      ...data.notes,
      ...(total > 2 * points.length ? [`${countText(total, 'outlier')}; those that overlap are drawn once`] : []),
    ],
    text: ({ width }) =>
      bySection(data, ['facet'], rows, (part) => drawBoxes(part, x, axisTitle(job, 'x', x.label), width)),
  };
}

function distinguishable(sorted: readonly number[], measure: Measure): number[] {
  const gap = (toPosition(measure, measure.max) - toPosition(measure, measure.min)) * RESOLUTION;
  let last = -Infinity;
  return sorted.filter((value, index) => {
    const position = toPosition(measure, value);
    if (position - last < gap && index < sorted.length - 1) return false;
    last = position;
    return true;
  });
}

export async function violin(job: Job): Promise<Chart> {
  const data = await observeLanes(job);
  const lanes = lanesOf(job, data, 80);
  const estimates = await estimateDensities(data, job.options.bandwidth, 0);
  const outlines = estimates.flatMap((group, path) => {
    const place = lanes.place(group);
    const scale = (0.9 * lanes.reach) / Math.max(...group.curve.map(({ y }) => y));
    const side = (sign: number): object[] =>
      group.curve.map(({ x, y }) => ({ x, offset: place.offset + sign * y * scale }));
    return [...side(1), ...side(-1).reverse()].map((point, order) => ({ ...place, ...point, path, order }));
  });
  const boxes = estimates.map(({ quartiles: [q1, median, q3], ...group }) => ({
    ...lanes.place(group),
    q1,
    median,
    q3,
  }));
  const layers: Layer[] = [
    {
      rows: outlines,
      mark: { type: 'line', interpolate: 'linear-closed', filled: true, opacity: 0.75 },
      encoding: {
        ...lanes.encoding('x'),
        color: lanes.color,
        order: { field: 'order', type: 'quantitative' },
      },
    },
    {
      rows: boxes,
      mark: { type: 'rule', color: INK, strokeWidth: 4 },
      encoding: { ...lanes.encoding('q1'), x2: { field: 'q3' } },
    },
    {
      rows: boxes,
      mark: { type: 'circle', color: 'white', stroke: INK, strokeWidth: 1, size: 36, opacity: 1 },
      encoding: lanes.encoding('median'),
    },
  ];
  return { body: panels(job, data, layers, { height: lanes.height }), notes: data.notes };
}
