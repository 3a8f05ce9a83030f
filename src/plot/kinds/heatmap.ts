import { OgiveError } from '../../../grammar/errors.js';
import { col, expr, fn } from '../../frame/expression/constructors.js';
import type { Expr } from '../../frame/expression/expression.js';
import { aggregateOf, aggregateTitle } from '../categories.js';
import { isContinuous, type Job, loadColumns, numericNames } from '../columns.js';
import { type Data, type Keyed, labelledRows, observe, perGroup } from '../data.js';
import { countText, evenEdges, roundEdges } from '../numbers.js';
import { along, among, axisTitle, type Chart, INK, type Layer, type Part, panels, panelWidth, slant } from '../spec.js';
import { chosenAggregate } from './bar.js';

const MOST_BINS = 60;
const MOST_CATEGORIES = 100;
const MOST_NUMBERED = 14;

/** Keeps a value that is on an edge from falling into the bin below it by rounding. */
const NUDGE = 1e-9;

type Cell = Keyed & Record<'x' | 'y', string | number> & { value: number };

interface Dimension {
  readonly key: Expr;
  readonly encoding: Part;
  readonly count: number;
  /** The fields that put a cell in its place. */
  readonly place: (key: string | number) => Part;
}

export async function heatmap(job: Job): Promise<Chart> {
  if (job.columns.length === 0) return correlations(job);
  const { logColor } = job.options;
  const [x, y, value] = job.columns;
  const aggregate = chosenAggregate(job, value !== undefined, 'avg');
  const table = await loadColumns(job, { x, y, amount: value });
  const binned = ['x', 'y'].filter((part) => isContinuous(table.columns[part].type));
  const measured = value === undefined ? binned : [...binned, 'amount'];
  const data = await observe(job, table, Object.fromEntries(measured.map((part) => [part, false])));
  const [across, up] = [await dimensionOf(job, data, 'x'), await dimensionOf(job, data, 'y')];
  const grouped = data.frame
    .select({ x: across.key, y: up.key }, ...data.keys, ...(value === undefined ? [] : ['amount']))
    .groupBy(...data.keys, 'x', 'y')
    .agg({ value: aggregateOf(aggregate, 'amount') })
    .sort(...data.keys, 'x', 'y');
  const cells = await labelledRows<Cell>(
    grouped,
    [...data.keys, ...['x', 'y'].filter((part) => !binned.includes(part))],
    data,
  );
  if (logColor && cells.some((cell) => cell.value <= 0)) {
    throw new OgiveError('data', 'logColor needs every cell to be above 0.');
  }
  const rows = cells.map((cell) => ({
    facet: cell.facet,
    ...across.place(cell.x),
    ...up.place(cell.y),
    value: cell.value,
  }));
  const title = aggregateTitle(aggregate, data.columns.amount?.label, cells.length < data.count);
  const color = {
    field: 'value',
    type: 'quantitative',
    title,
    scale: { scheme: 'viridis', type: logColor ? 'log' : 'linear' },
  };
  const layer = { rows, mark: { type: 'rect' }, encoding: { ...across.encoding, ...up.encoding, color } };
  const size = binned.includes('y') ? {} : { height: Math.max(Math.min(280, 40 * up.count), 14 * up.count) };
  return { body: panels(job, data, [layer], size), notes: data.notes };
}

async function dimensionOf(job: Job, data: Data, axis: 'x' | 'y'): Promise<Dimension> {
  const { label } = data.columns[axis];
  const title = axisTitle(job, axis, label);
  const measure = data.measures[axis];
  if (!measure) {
    const distinct = await data.frame.select(axis).distinct().collect(data.run);
    const count = await distinct.count(data.run);
    if (count > MOST_CATEGORIES) {
      throw new OgiveError(
        'limit',
        `heatmap can show ${MOST_CATEGORIES} categories, but "${label}" has ${countText(count, 'value')}.`,
      );
    }
    const levels = (await labelledRows<Cell>(distinct.sort(axis), [axis], data)).map((row) => row[axis] as string);
    const encoding = { [axis]: among(axis, levels, title, axis === 'x' ? slant(levels, panelWidth(job, data)) : {}) };
    return { key: col(axis), encoding, count, place: (key) => ({ [axis]: key }) };
  }
  const { bins } = job.options;
  const usual = Math.min(MOST_BINS, Math.max(32, Math.ceil(Math.sqrt(data.count) / 2)));
  const edges = typeof bins === 'number' ? evenEdges(measure, bins) : roundEdges(measure, usual);
  const count = edges.length - 1;
  const [start, end] = [edges[0], edges[count]];
  const position = along(axis, measure, title, { domain: [start, end], nice: false });
  const scale = count / (end - start);
  const bin = expr`floor((${col(axis)} - ${start}) * ${scale} + ${NUDGE})::INTEGER`;
  const reachesEnd = (measure.max - start) * scale + NUDGE >= count;
  return {
    key: reachesEnd ? expr`least(${bin}, ${count - 1})` : bin,
    encoding: {
      [axis]: { ...position, axis: { ...(position.axis as Part), grid: false } },
      [`${axis}2`]: { field: `${axis}2` },
    },
    count,
    place: (key) => ({ [axis]: edges[key as number], [`${axis}2`]: edges[(key as number) + 1] }),
  };
}

/** Pearson's coefficients, from the rows that have every column. */
async function correlations(job: Job): Promise<Chart> {
  const stray = (['facet', 'aggregate', 'bins', 'logColor'] as const).find((name) => job.options[name] !== undefined);
  if (stray) throw new OgiveError('bind', `heatmap takes ${stray} only with the columns X and Y.`);
  const names = await numericNames(job);
  if (names.length > MOST_CATEGORIES) {
    throw new OgiveError(
      'limit',
      `heatmap can show ${MOST_CATEGORIES} columns, but there are ${names.length}. Select some.`,
    );
  }
  const parts = names.map((_, index) => `x${index}`);
  const table = await loadColumns(job, Object.fromEntries(parts.map((part, index) => [part, names[index]])));
  const data = await observe(job, table, Object.fromEntries(parts.map((part) => [part, false])));
  const [{ matrix }] = await perGroup<{ matrix: (number | null)[][] }>(data, { matrix: fn.corrMatrix(parts.map(col)) });
  const labels = parts.map((part) => data.columns[part].label);
  const rows = labels
    .flatMap((y, row) => labels.map((x, column) => ({ x, y, value: matrix[row][column] })))
    .filter(({ value }) => Number.isFinite(value));
  const side = labels.length * (labels.length > MOST_NUMBERED ? 16 : 44);
  const position = {
    x: among('x', labels, axisTitle(job, 'x', ''), slant(labels, job.options.width ?? side)),
    y: among('y', labels, axisTitle(job, 'y', '')),
  };
  const color = {
    field: 'value',
    type: 'quantitative',
    title: 'Correlation',
    scale: { scheme: 'blueorange', domain: [-1, 1] },
  };
  const layers: Layer[] = [{ rows, mark: { type: 'rect' }, encoding: { ...position, color } }];
  if (labels.length <= MOST_NUMBERED) {
    const ink = { condition: { test: 'abs(datum.value) > 0.7', value: 'white' }, value: INK };
    layers.push({
      rows,
      mark: { type: 'text' },
      encoding: { ...position, text: { field: 'value', format: '.2f' }, color: ink },
    });
  }
  return { body: panels(job, data, layers, { width: side, height: side }), notes: data.notes };
}
