import { OgiveError } from '../../../grammar/errors.js';
import { isNumeric, typeName } from '../../../planner/types.js';
import { aggregateTitle, type Cell, summarizeCategories } from '../categories.js';
import { type Job, loadColumns } from '../columns.js';
import { type Data, observe } from '../data.js';
import type { AggregateName } from '../request.js';
import { among, amount, axisTitle, type Chart, colors, panels, panelWidth, slant, within } from '../spec.js';
import { drawBars } from '../text/bars.js';
import { bySection } from '../text/sections.js';

const LIMIT = 40;
const BAR_THICKNESS = 20;

/** Categories of x, with the amounts in y if there is one. */
export async function observeAmounts(job: Job): Promise<Data> {
  const table = await loadColumns(job, { x: job.columns[0], y: job.columns[1] });
  const { y } = table.columns;
  if (y && !isNumeric(y.type) && y.type.kind !== 'boolean') {
    throw new OgiveError(
      'type',
      `${job.kind} takes categories and then numbers, but "${y.label}" is ${typeName(y.type)}.`,
    );
  }
  return observe(job, table, y ? { y: false } : {});
}

export function chosenAggregate(
  { kind, options: { aggregate } }: Job,
  hasValues: boolean,
  usual: AggregateName,
): AggregateName {
  if (hasValues) return aggregate ?? usual;
  if (aggregate === undefined || aggregate === 'count') return 'count';
  throw new OgiveError('bind', `${kind} needs a column of numbers to take the ${aggregate} of.`);
}

export async function bar(job: Job): Promise<Chart> {
  const { limit = LIMIT, horizontal = false, stack = false } = job.options;
  const aggregate = chosenAggregate(job, job.columns.length > 1, 'sum');
  const data = await observeAmounts(job);
  const { categories, cells, isCombined, notes } = await summarizeCategories(data, {
    aggregate,
    limit,
    isBySize: true,
  });
  const [across, up] = horizontal ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const titles = [
    axisTitle(job, across, data.columns.x.label),
    axisTitle(job, up, aggregateTitle(aggregate, data.columns.y?.label, isCombined)),
  ] as const;
  const sharesCategory = new Set(cells.map(({ x, facet }) => JSON.stringify([x, facet]))).size < cells.length;
  const slots = sharesCategory && !stack ? data.levels.color : undefined;
  const encoding = {
    [across]: among('x', categories, titles[0], horizontal ? {} : slant(categories, panelWidth(job, data))),
    [`${across}Offset`]: slots && within('color', 'nominal', slots),
    [up]: amount('end', titles[1], { axis: { tickCount: 6, tickMinStep: aggregate === 'count' ? 1 : undefined } }),
    [`${up}2`]: { field: 'start' },
    color: colors(data),
  };
  const rows = stack ? stacked(cells) : cells.map((cell) => ({ ...cell, start: 0, end: cell.value }));
  const size = horizontal
    ? { height: Math.max(60, categories.length * BAR_THICKNESS * Math.max(1, (slots?.length ?? 1) * 0.6)) }
    : {};
  const bars = cells.map((cell) => ({ ...cell, label: sharesCategory ? `${cell.x}, ${cell.color}` : cell.x }));
  return {
    body: panels(job, data, [{ rows, mark: { type: 'bar' }, encoding }], size),
    notes: [...data.notes, ...notes],
    text: ({ width }) => bySection(data, ['facet'], bars, (part) => drawBars(part, bars, titles, width)),
  };
}

/** Positive values pile up from zero, and negative ones down. */
function stacked(cells: readonly Cell[]): (Cell & { start: number; end: number })[] {
  const tops = new Map<string, number>();
  return cells.map((cell) => {
    const pile = JSON.stringify([cell.x, cell.facet, cell.value < 0]);
    const start = tops.get(pile) ?? 0;
    tops.set(pile, start + cell.value);
    return { ...cell, start, end: start + cell.value };
  });
}
