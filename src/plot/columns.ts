// The columns that a plot uses. They are read once and renamed, so that later queries agree with each other and
// neither they nor the specification hold a user's names.
import { OgiveError } from '../../grammar/errors.js';
import { printExpression } from '../../grammar/print.js';
import { isIntegral, isNumeric, type SqlType, typeName } from '../../planner/types.js';
import { escapeControls } from '../display/text.js';
import type { DataFrame } from '../frame/data-frame.js';
import { col, expr } from '../frame/expression/constructors.js';
import type { Expr } from '../frame/expression/expression.js';
import type { RunOptions } from '../session/task.js';
import type { PlotKind, PlotOptions, Variable } from './request.js';

/** A request, with what it is drawn from. */
export interface Job {
  readonly frame: DataFrame;
  readonly kind: PlotKind;
  readonly columns: readonly Variable[];
  readonly options: PlotOptions;
  readonly run: RunOptions;
  /** Text has room for fewer bins and bars. */
  readonly isText: boolean;
}

export type ColumnInfo = Readonly<{ label: string; type: SqlType }>;

export interface Table {
  readonly frame: DataFrame;
  /** By the part that each plays: `x`, `y`, `color`, `facet` and so on. */
  readonly columns: Readonly<Record<string, ColumnInfo>>;
  /** For the queries after the first, whose progress is not worth telling. */
  readonly run: RunOptions;
}

const TIME_KINDS: readonly SqlType['kind'][] = ['date', 'timestamp', 'timestamptz', 'time'];

/** The columns of the `color`, `facet` and `by` options come along. */
export async function loadColumns(job: Job, parts: Readonly<Record<string, Variable | undefined>>): Promise<Table> {
  const { color, facet, by } = job.options;
  const used = Object.entries({ color, facet, by, ...parts }).filter(
    (entry): entry is [string, Variable] => entry[1] !== undefined,
  );
  const frame = await job.frame.select(Object.fromEntries(used)).collect(job.run);
  const fields = await frame.session.fields(frame.buildQuery);
  const columns = used.map(([part, variable], index) => [part, { label: labelOf(variable), type: fields[index].type }]);
  return { frame, columns: Object.fromEntries(columns), run: { signal: job.run.signal } };
}

export function labelOf(variable: Variable): string {
  if (typeof variable === 'string') return escapeControls(variable);
  const { node, attached } = variable;
  return escapeControls(attached.alias ?? (node.kind === 'column' ? node.path.at(-1)! : printExpression(node)));
}

export async function numericNames({ frame, kind, run, options }: Job): Promise<string[]> {
  const fields = await frame.session.fields(frame.buildQuery, run);
  const names = fields.filter(({ name, type }) => isNumeric(type) && name !== options.color).map(({ name }) => name);
  if (names.length < 2) {
    throw new OgiveError('type', `${kind} needs two numeric columns, but there are ${names.length}.`);
  }
  return names;
}

export function isTime({ kind }: SqlType): boolean {
  return TIME_KINDS.includes(kind);
}

export function isWhole(type: SqlType): boolean {
  return isIntegral(type) || type.kind === 'boolean';
}

export function isContinuous(type: SqlType): boolean {
  return isNumeric(type) || isTime(type);
}

/** The column as doubles. A time is the milliseconds since 1970 on the clock of the database's time zone. */
export function numbersOf(part: string, { label, type }: ColumnInfo, kind: PlotKind): Expr {
  if (type.kind === 'time') return expr`epoch(${col(part)}) * 1000`;
  if (isTime(type)) return expr`epoch(${col(part)}::TIMESTAMP) * 1000`;
  if (isNumeric(type) || type.kind === 'boolean' || type.kind === 'null') return col(part).cast('DOUBLE');
  const advice = kind === 'histogram' ? 'A bar plot counts categories.' : 'Cast it first.';
  throw new OgiveError('type', `${kind} needs numbers or times, but "${label}" is ${typeName(type)}. ${advice}`);
}

/** A category as it is shown. */
export function categoryText(part: string): Expr {
  return expr`coalesce(nullif(coalesce(${col(part)}::VARCHAR, '(missing)'), ''), '(empty)')`;
}
