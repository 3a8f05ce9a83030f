import { MILLIS_PER_DAY } from '../../../exec/temporal/calendar.js';
import { isNumeric } from '../../../planner/types.js';
import { expr } from '../../frame/expression/constructors.js';
import { isTime, type Job, loadColumns, type Table } from '../columns.js';
import {
  type Data,
  fromPosition,
  type Keyed,
  keysOf,
  type Measure,
  observe,
  perGroup,
  positionOf,
  sampleRows,
  toPosition,
} from '../data.js';
import { fitNotes } from '../distributions.js';
import { numberText } from '../numbers.js';
import { along, axisTitle, type Chart, colors, type Layer, PALETTE, type Part, panels, VERMILION } from '../spec.js';
import { drawPoints, type Point } from '../text/points.js';

const SAMPLE = 5000;

type Line = { slope: number | null; intercept: number; r2: number | null; least: number; most: number };

export async function scatter(job: Job): Promise<Chart> {
  const { logX, logY, fit, sample = SAMPLE } = job.options;
  const table = await withShades(await loadColumns(job, { x: job.columns[0], y: job.columns[1] }));
  const data = await observe(job, table, { x: logX, y: logY, ...(table.columns.shade && { shade: false }) });
  const { x, y, shade } = data.measures;
  const { rows, notes } = await sampleRows<Point>(data, sample);
  const titles = [axisTitle(job, 'x', x.label), axisTitle(job, 'y', y.label)] as const;
  const encoding = { x: along('x', x, titles[0]), y: along('y', y, titles[1]) };
  const color = shade
    ? { field: 'shade', type: 'quantitative', title: shade.label, scale: { scheme: 'viridis' } }
    : colors(data);
  const layers: Layer[] = [{ rows, mark: pointMark(rows.length), encoding: { ...encoding, color } }];
  const fitted = fit ? await fitLines(data) : { ends: [], notes: [] };
  if (fit) {
    layers.push({
      rows: fitted.ends,
      mark: { type: 'line' },
      encoding: { ...encoding, color: colors(data, VERMILION) },
    });
  }
  return {
    body: panels(job, data, layers),
    notes: [...data.notes, ...notes, ...fitted.notes],
    text: (size) => drawPoints(data, { points: rows, lines: fitted.ends, titles }, size),
  };
}

/** The more points there are, the smaller and fainter each is. */
export function pointMark(count: number, scale = 1): Part {
  const crowding = Math.min(1, Math.sqrt(300 / count));
  return {
    type: 'circle',
    size: Math.round(scale * (8 + 24 * crowding)),
    opacity: Number((0.25 + 0.5 * crowding).toFixed(2)),
  };
}

/** A number with more values than there are colours is shown as a shade. */
async function withShades(table: Table): Promise<Table> {
  const { color, ...others } = table.columns;
  if (!color || !isNumeric(color.type)) return table;
  const count = await table.frame
    .select('color')
    .distinct()
    .head(PALETTE.length + 1)
    .count(table.run);
  if (count <= PALETTE.length) return table;
  return { ...table, frame: table.frame.rename({ color: 'shade' }), columns: { ...others, shade: color } };
}

/** The line is straight on the axes as drawn, so a logarithmic axis fits the logarithms. */
async function fitLines(data: Data): Promise<{ ends: (Point & Keyed)[]; notes: string[] }> {
  const { x, y } = data.measures;
  const [across, up] = [positionOf(data, 'x'), positionOf(data, 'y')];
  const groups = await perGroup<Line>(data, {
    slope: expr`regr_slope(${up}, ${across})`,
    intercept: expr`regr_intercept(${up}, ${across})`,
    r2: expr`regr_r2(${up}, ${across})`,
    least: expr`min(x)`,
    most: expr`max(x)`,
  });
  const ends = groups.filter(isFitted).flatMap((line) =>
    [line.least, line.most].map((value) => ({
      ...keysOf(line),
      x: value,
      y: fromPosition(y, line.intercept + line.slope! * toPosition(x, value)),
    })),
  );
  return { ends, notes: fitNotes('Least squares', groups, (line) => equationOf(line, x, y)) };
}

function isFitted({ slope, least, most }: Line): boolean {
  return least < most && Number.isFinite(slope);
}

function equationOf(line: Line, x: Measure, y: Measure): string {
  if (!isFitted(line)) return `no line, as ${x.label} does not vary`;
  const slope = line.slope!;
  const quality = `R² = ${numberText(line.r2 ?? 1, 3)}`;
  if (isTime(y.type)) return quality;
  const [right, left] = [x.isLog ? 'log₁₀ x' : 'x', y.isLog ? 'log₁₀ y' : 'y'];
  if (isTime(x.type)) return `${left} changes by ${numberText(slope * MILLIS_PER_DAY)} a day, ${quality}`;
  const term = `${slope < 0 ? '−' : '+'} ${numberText(Math.abs(slope))} ${right}`;
  return `${left} = ${numberText(line.intercept)} ${term}, ${quality}`;
}
