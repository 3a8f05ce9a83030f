// The rows that can be drawn, their ranges and groups, and queries over those groups.
import { OgiveError } from '../../grammar/errors.js';
import type { SqlType } from '../../planner/types.js';
import { escapeControls } from '../display/text.js';
import type { DataFrame } from '../frame/data-frame.js';
import { col, expr, fn } from '../frame/expression/constructors.js';
import type { Expr } from '../frame/expression/expression.js';
import { categoryText, isTime, type Job, numbersOf, type Table } from './columns.js';
import { countText } from './numbers.js';

export type Key = 'color' | 'facet' | 'by';

/** The categories that a row of a result belongs to. */
export type Keyed = { readonly [Name in Key]?: string };

export type Group = Keyed & { readonly count: number };

/** A column of numbers or times. */
export type Measure = Readonly<{ label: string; type: SqlType; isLog: boolean; min: number; max: number }>;

export interface Data extends Table {
  readonly count: number;
  readonly measures: Readonly<Record<string, Measure>>;
  readonly keys: readonly Key[];
  /** Each key's categories, in the order in which SQL sorts them. */
  readonly levels: { readonly [Name in Key]?: readonly string[] };
  readonly groups: readonly Group[];
  /** What the reader should know of rows that are not shown. */
  readonly notes: readonly string[];
}

type Survey = Group & Readonly<Record<string, number>>;

const MOST_LEVELS: Readonly<Record<Key, number>> = { color: 24, facet: 24, by: 100 };

/** `scales` names the parts that are measures, and says of each whether its axis is logarithmic. */
export async function observe(
  job: Job,
  table: Table,
  scales: Readonly<Record<string, boolean | undefined>>,
): Promise<Data> {
  const parts = Object.keys(scales);
  const keys = (['facet', 'by', 'color'] as const).filter((key) => key in table.columns);
  const timed = parts.find((part) => scales[part] && isTime(table.columns[part].type));
  if (timed) throw new OgiveError('type', `"${table.columns[timed].label}" holds times, which have no logarithm.`);
  const numbers = Object.keys(table.columns).map((part) =>
    parts.includes(part) ? numbersOf(part, table.columns[part], job.kind).as(part) : col(part),
  );
  let frame: DataFrame = table.frame.select(numbers);
  // Times are dear to convert, and every plot makes several passes.
  if (parts.some((part) => isTime(table.columns[part].type))) frame = await frame.collect(table.run);
  let groups = await survey({ ...table, frame }, keys, parts);
  const total = countOf(groups);
  // Most data has nothing to leave out, and is spared the filter.
  const spoilt = parts.filter((part) => !groups.every((group) => isDrawable(group, part, scales[part])));
  if (spoilt.length > 0) {
    frame = frame.filter(...spoilt.map((part) => drawable(part, scales[part])));
    groups = await survey({ ...table, frame }, keys, parts);
  }
  const count = countOf(groups);
  const reason = spoilt.some((part) => scales[part]) ? 'missing, infinite or not above 0' : 'missing or infinite';
  if (count === 0) {
    const labels = spoilt.map((part) => table.columns[part].label);
    throw nothingToDraw(total, labels, reason);
  }
  const measures = parts.map((part) => [
    part,
    { ...table.columns[part], isLog: !!scales[part], ...rangeOf(groups, part) },
  ]);
  return {
    ...table,
    frame,
    count,
    measures: Object.fromEntries(measures),
    keys,
    levels: Object.fromEntries(keys.map((key) => [key, levelsOf(groups, key)])),
    groups: groups.map((group) => ({ ...keysOf(group), count: group.count })),
    notes: count < total ? [`${countText(total - count, 'row')} left out: ${reason}`] : [],
  };
}

async function survey(table: Table, keys: readonly Key[], parts: readonly string[]): Promise<Survey[]> {
  const aggregates = parts.flatMap((part) => [
    col(part).count().as(`${part}_count`),
    col(part).min().as(`${part}_min`),
    col(part).max().as(`${part}_max`),
  ]);
  const groups = await table.frame
    .groupBy(...keys)
    .agg(fn.count().as('count'), ...aggregates)
    .collect(table.run);
  for (const key of keys) {
    const count = await groups.select(key).distinct().count(table.run);
    if (count <= MOST_LEVELS[key]) continue;
    const has = `"${table.columns[key].label}" has ${countText(count, 'value')}`;
    throw new OgiveError(
      'limit',
      `${key} can show ${MOST_LEVELS[key]} values, but ${has}. Filter it, or bin it with cut().`,
    );
  }
  if (keys.length === 0) return groups.toArray(table.run) as Promise<Survey[]>;
  const ranks = keys.map((key) => expr`dense_rank() OVER (ORDER BY ${col(key)})`.as(`${key}_rank`));
  return labelledRows(groups.withColumns(...ranks).sort(...keys), keys, table);
}

function countOf(groups: readonly Group[]): number {
  return groups.reduce((sum, { count }) => sum + count, 0);
}

/** NaN sorts above every number, so it shows in the maximum. */
function isDrawable(group: Survey, part: string, isLog: boolean | undefined): boolean {
  const isComplete = group[`${part}_count`] === group.count;
  return isComplete && group[`${part}_min`] > (isLog ? 0 : -Infinity) && group[`${part}_max`] < Infinity;
}

function drawable(part: string, isLog: boolean | undefined): Expr<boolean> {
  return expr`${col(part)} > ${isLog ? 0 : -Infinity} AND ${col(part)} < ${Infinity}`;
}

function nothingToDraw(total: number, labels: readonly string[], reason: string): OgiveError {
  const cause = total === 0 ? 'the frame has no rows' : `in every row, "${labels.join('" or "')}" is ${reason}`;
  return new OgiveError('data', `There is nothing to plot: ${cause}.`);
}

function rangeOf(groups: readonly Survey[], part: string): { min: number; max: number } {
  return {
    min: groups.reduce((least, group) => Math.min(least, group[`${part}_min`]), Infinity),
    max: groups.reduce((most, group) => Math.max(most, group[`${part}_max`]), -Infinity),
  };
}

function levelsOf(groups: readonly Survey[], key: Key): string[] {
  const sorted = groups.toSorted((a, b) => a[`${key}_rank`] - b[`${key}_rank`]);
  return [...new Set(sorted.map((group) => group[key]!))];
}

export function keysOf({ color, facet, by }: Keyed): Keyed {
  return Object.fromEntries(Object.entries({ color, facet, by }).filter(([, label]) => label !== undefined));
}

export function sameGroup(a: Keyed, b: Keyed): boolean {
  return a.color === b.color && a.facet === b.facet && a.by === b.by;
}

/** The frame's rows, with these columns as the text that is shown for them. */
export async function labelledRows<Row>(frame: DataFrame, parts: readonly string[], { run }: Table): Promise<Row[]> {
  const labelled = parts.length > 0 ? frame.withColumns(...parts.map((part) => categoryText(part).as(part))) : frame;
  const rows: Record<string, unknown>[] = await labelled.toArray(run);
  for (const row of rows) for (const part of parts) row[part] = escapeControls(row[part] as string);
  return rows as Row[];
}

/** Aggregates for each group, and within it for each value of `within`, in order. */
export function perGroup<Row>(
  data: Data,
  aggregates: Readonly<Record<keyof Row, Expr>>,
  within?: Expr,
): Promise<(Row & Group & { within: number })[]> {
  const keys = [...data.keys.map((key) => col(key).as(key)), ...(within ? [within.as('within')] : [])];
  const order = [...data.keys, ...(within ? ['within'] : [])];
  const result: DataFrame = data.frame.groupBy(...keys).agg({ count: fn.count() }, aggregates as Record<string, Expr>);
  return labelledRows(order.length > 0 ? result.sort(...order) : result, data.keys, data);
}

/** The same rows at each run, so that a picture changes only when its data does. */
export async function sampleRows<Row>(data: Data, size: number): Promise<{ rows: (Row & Keyed)[]; notes: string[] }> {
  if (data.count <= size) return { rows: await labelledRows(data.frame, data.keys, data), notes: [] };
  const rows = await labelledRows<Row & Keyed>(data.frame.sample(size, { seed: 1 }), data.keys, data);
  return { rows, notes: [`A random sample of ${size.toLocaleString('en-US')} of ${countText(data.count, 'row')}`] };
}

/** A measure as its axis spaces it: the logarithm, if the axis is logarithmic. */
export function positionOf(data: Data, part: string): Expr {
  return data.measures[part].isLog ? expr`log10(${col(part)})` : col(part);
}

export function toPosition({ isLog }: Pick<Measure, 'isLog'>, value: number): number {
  return isLog ? Math.log10(value) : value;
}

export function fromPosition({ isLog }: Pick<Measure, 'isLog'>, position: number): number {
  return isLog ? 10 ** position : position;
}
