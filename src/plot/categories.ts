// One number for each category of x, in each group.
import type { DataFrame } from '../frame/data-frame.js';
import { col, expr, fn } from '../frame/expression/constructors.js';
import { callFunction, type Expr } from '../frame/expression/expression.js';
import { type Data, type Keyed, labelledRows } from './data.js';
import { countText } from './numbers.js';
import type { AggregateName } from './request.js';

export type Cell = Keyed & Readonly<{ x: string; value: number }>;

export interface CategorySummary {
  readonly categories: readonly string[];
  /** In the order of the categories. */
  readonly cells: readonly Cell[];
  /** Whether any cell stands for several rows. */
  readonly isCombined: boolean;
  readonly notes: readonly string[];
}

interface Request {
  readonly aggregate: AggregateName;
  readonly limit: number;
  /** Whether text that has no order of its own goes from the largest value down. */
  readonly isBySize: boolean;
}

const TITLES = { sum: 'Sum', avg: 'Mean', median: 'Median', min: 'Minimum', max: 'Maximum' };

export function aggregateOf(name: AggregateName, part: string): Expr {
  return (name === 'count' ? fn.count() : callFunction(name, [col(part)])).cast('DOUBLE');
}

/** Where each cell is one row, the value is simply the column's. */
export function aggregateTitle(name: AggregateName, label: string | undefined, isCombined: boolean): string {
  if (name === 'count') return 'Count';
  return isCombined ? `${TITLES[name]} of ${label}` : label!;
}

/** A frame with one row for each cell has been put in order by its maker, and keeps that order. */
export async function summarizeCategories(
  data: Data,
  { aggregate, limit, isBySize }: Request,
): Promise<CategorySummary> {
  const keys = ['x', ...data.keys];
  const cells = await data.frame
    .groupBy(...keys)
    .agg({ value: aggregateOf(aggregate, 'y') })
    .collect(data.run);
  const isCombined = (await cells.count(data.run)) < data.count;
  const size = aggregateOf(aggregate === 'count' || aggregate === 'sum' ? 'sum' : 'avg', 'value');
  const totals = cells.groupBy('x').agg({ size });
  const count = await totals.count(data.run);
  const kept = count > limit ? totals.sort(isBySize ? col('size').abs().desc() : 'x', 'x').head(limit) : totals;
  const isText = data.columns.x.type.kind === 'varchar';
  let ordered: DataFrame = isText && isBySize ? kept.sort(col('size').desc(), 'x') : kept.sort('x');
  if (isText && !isCombined && aggregate !== 'count' && count <= limit) ordered = data.frame.select('x').distinct('x');
  const names = await labelledRows<{ x: string }>(ordered.select('x'), ['x'], data);
  const places = new Map(names.map(({ x }, place) => [x, place]));
  const wanted = count > limit ? cells.filter(expr`x IS NULL OR ${col('x').isIn(kept.select('x'))}`) : cells;
  const rows = await labelledRows<Cell>(wanted.sort(...keys), keys, data);
  const which = isBySize ? 'largest' : 'first';
  return {
    categories: [...places.keys()],
    cells: rows.filter(({ x }) => places.has(x)).sort((a, b) => places.get(a.x)! - places.get(b.x)!),
    isCombined,
    notes: count > limit ? [`The ${which} ${limit} of ${countText(count, 'value')} of ${data.columns.x.label}`] : [],
  };
}
