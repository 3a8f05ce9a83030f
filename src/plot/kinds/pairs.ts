import { OgiveError } from '../../../grammar/errors.js';
import { col } from '../../frame/expression/constructors.js';
import { type Job, loadColumns, numericNames } from '../columns.js';
import { type Data, keysOf, observe, sampleRows } from '../data.js';
import { MOST_PAIRED } from '../grammar.js';
import { roundEdges } from '../numbers.js';
import { along, amount, type Chart, colors, layerSpec, type Part } from '../spec.js';
import { countBins } from './histogram.js';
import { pointMark } from './scatter.js';

const SAMPLE = 1000;
const BINS = 24;
const SIDE = 120;

export async function pairs(job: Job): Promise<Chart> {
  const { sample = SAMPLE, width = SIDE, height = width } = job.options;
  if ((job.options.xLabel ?? job.options.yLabel) !== undefined) {
    throw new OgiveError('bind', 'pairs labels its axes by their columns, so rename those.');
  }
  const variables = job.columns.length > 0 ? job.columns : await numericNames(job);
  const parts = variables.slice(0, MOST_PAIRED).map((_, index) => `x${index}`);
  const table = await loadColumns(job, Object.fromEntries(parts.map((part, index) => [part, variables[index]])));
  const data = await observe(job, table, Object.fromEntries(parts.map((part) => [part, false])));
  const { rows, notes } = await sampleRows(data, sample);
  const concat: Part[] = [];
  for (const up of parts) {
    for (const across of parts) {
      const x = position(data, across, up === parts.at(-1));
      // The first row begins with a histogram, so its axis is at its other end.
      const isAtEnd = up === parts[0] && across === parts.at(-1);
      const y = position(data, up, across === parts[0] || isAtEnd, isAtEnd ? 'right' : undefined);
      const points = { mark: pointMark(rows.length, 0.5), encoding: { x, y, color: colors(data) } };
      const title = across === parts[0] ? data.measures[up].label : undefined;
      concat.push({ width, height, ...(up === across ? await diagonal(data, up, x, title) : points) });
    }
  }
  const chosen =
    variables.length > MOST_PAIRED ? [`The first ${MOST_PAIRED} of ${variables.length} numeric columns`] : [];
  const body = { data: { values: rows }, columns: parts.length, spacing: 16, bounds: 'flush', concat };
  return { body, notes: [...data.notes, ...chosen, ...notes] };
}

/** Only the outer panels have labels. */
function position(data: Data, part: string, isLabelled: boolean, orient?: 'right'): Part {
  const measure = data.measures[part];
  const edges = roundEdges(measure, BINS);
  const encoding = along(part, measure, isLabelled ? measure.label : null, {
    domain: [edges[0], edges.at(-1)],
    nice: false,
  });
  return {
    ...encoding,
    axis: { ...(encoding.axis as Part), tickCount: 3, labels: isLabelled, ticks: isLabelled, minExtent: 0, orient },
  };
}

/** The histogram of all the rows. Its heights have no axis, which would be mistaken for that of its neighbours. */
async function diagonal(data: Data, part: string, x: Part, title: string | undefined): Promise<Part> {
  const groups = await countBins(data, roundEdges(data.measures[part], BINS), col(part));
  const rows = groups.flatMap((group) =>
    group.bins.filter(({ count }) => count > 0).map((bin) => ({ ...keysOf(group), ...bin })),
  );
  const y = amount('count', title ?? '', { axis: { labels: false, ticks: false, grid: false } });
  return layerSpec({
    rows,
    mark: { type: 'rect', opacity: data.levels.color ? 0.55 : 0.85 },
    encoding: { x: { ...x, field: 'lo' }, x2: { field: 'hi' }, y, y2: { datum: 0 }, color: colors(data) },
  });
}
