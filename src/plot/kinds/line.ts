import { OgiveError } from '../../../grammar/errors.js';
import { DOUBLE, VARCHAR } from '../../../planner/types.js';
import { col, expr } from '../../frame/expression/constructors.js';
import { summarizeCategories } from '../categories.js';
import { isContinuous, type Job, loadColumns, numbersOf, type Table } from '../columns.js';
import { type Data, type Keyed, keysOf, observe, perGroup, positionOf, toPosition } from '../data.js';
import { countText } from '../numbers.js';
import { along, among, axisTitle, type Chart, colors, type Layer, panels, panelWidth, slant } from '../spec.js';
import { drawPoints, type Point } from '../text/points.js';

/** A line with more rows than this is summarised in this many steps along x. */
const MOST_POINTS = 2000;
const STEPS = 1000;

/** Few points are marked, since a lone one would otherwise not show. */
const MOST_MARKED = 30;

type Step = { first: number; last: number; mean: number; low: number; high: number };

export async function line(job: Job): Promise<Chart> {
  const { logX, logY } = job.options;
  const table = await loadSeries(job);
  if (!isContinuous(table.columns.x.type) && !logX) return categoryLine(job, await observe(job, table, { y: logY }));
  const data = await observe(job, table, { x: logX, y: logY });
  const { x, y } = data.measures;
  const steps = await stepsOf(data);
  const isBanded = steps.some(({ first, last }) => first < last);
  const rows = steps.map((step) => ({
    ...keysOf(step),
    x: (step.first + step.last) / 2,
    y: step.mean,
    ...(isBanded && { low: step.low, high: step.high }),
  }));
  const titles = [axisTitle(job, 'x', x.label), axisTitle(job, 'y', y.label)] as const;
  const encoding = { x: along('x', x, titles[0], { nice: false }), y: along('y', y, titles[1]), color: colors(data) };
  const layers: Layer[] = [{ rows, mark: lineMark(data, rows.length), encoding }];
  if (isBanded) {
    const band = { ...encoding, y: { ...encoding.y, field: 'low' }, y2: { field: 'high' } };
    layers.unshift({ rows, mark: { type: 'area', opacity: 0.3 }, encoding: band });
  }
  const summary = isBanded
    ? `The mean${job.isText ? '' : ' and range'} of ${countText(data.count, 'row')}, in ${STEPS.toLocaleString('en-US')} steps`
    : `The mean at each ${x.label}`;
  return {
    body: panels(job, data, layers),
    notes: [...data.notes, ...(rows.length < data.count ? [summary] : [])],
    text: (size) => drawPoints(data, { points: [], lines: rows, titles }, size),
  };
}

function lineMark({ groups }: Data, count: number): Layer['mark'] {
  const isSparse = count <= MOST_MARKED || groups.some((group) => group.count === 1);
  return { type: 'line', strokeWidth: 1.5, strokeJoin: 'round', point: isSparse };
}

/** Several columns of y are stacked into one, and coloured by their names. */
async function loadSeries(job: Job): Promise<Table> {
  const [x, ...series] = job.columns;
  if (series.length === 1) return loadColumns(job, { x, y: series[0] });
  if (job.options.color !== undefined) {
    throw new OgiveError('bind', 'line takes several columns of y or a color, not both.');
  }
  const table = await loadColumns(job, { x, ...Object.fromEntries(series.map((each, index) => [`y${index}`, each])) });
  const infos = series.map((_, index) => table.columns[`y${index}`]);
  const labels = infos.map(({ label }) => label);
  const kept = ['x', 'facet'].filter((part) => part in table.columns);
  const [first, ...others] = infos.map((info, index) =>
    table.frame.select(...kept, { y: numbersOf(`y${index}`, info, job.kind), color: expr`${labels[index]}` }),
  );
  const columns = {
    ...Object.fromEntries(kept.map((part) => [part, table.columns[part]])),
    y: { label: labels.join(', '), type: DOUBLE },
    color: { label: '', type: VARCHAR },
  };
  return { ...table, frame: first.concat(others), columns };
}

async function stepsOf(data: Data): Promise<(Step & Keyed)[]> {
  const { x } = data.measures;
  const [start, end] = [toPosition(x, x.min), toPosition(x, x.max)];
  const isShort = data.groups.every(({ count }) => count <= MOST_POINTS) || start === end;
  const step = expr`floor((${positionOf(data, 'x')} - ${start}) * ${(STEPS - 1e-6) / (end - start)})::INTEGER`;
  const aggregates = {
    first: expr`min(x)`,
    last: expr`max(x)`,
    mean: expr`avg(y)`,
    low: expr`min(y)`,
    high: expr`max(y)`,
  };
  return perGroup<Step>(data, aggregates, isShort ? col('x') : step);
}

async function categoryLine(job: Job, data: Data): Promise<Chart> {
  const { y } = data.measures;
  const summary = await summarizeCategories(data, { aggregate: 'avg', limit: STEPS, isBySize: false });
  const { categories, cells } = summary;
  const rows = cells.map((cell) => ({ ...keysOf(cell), x: cell.x, y: cell.value }));
  const titles = [axisTitle(job, 'x', data.columns.x.label), axisTitle(job, 'y', y.label)] as const;
  const encoding = {
    x: among('x', categories, titles[0], { ...slant(categories, panelWidth(job, data)), labelOverlap: true }),
    y: along('y', y, titles[1]),
    color: colors(data),
  };
  const lines: (Point & Keyed)[] = rows.map((row) => ({ ...row, x: categories.indexOf(row.x) }));
  return {
    body: panels(job, data, [{ rows, mark: lineMark(data, rows.length), encoding }]),
    notes: [
      ...data.notes,
      ...summary.notes,
      ...(summary.isCombined ? [`The mean at each ${data.columns.x.label}`] : []),
    ],
    text: (size) => drawPoints(data, { points: [], lines, titles, categories }, size),
  };
}
