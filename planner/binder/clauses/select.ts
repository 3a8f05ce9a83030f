// A SELECT, clause by clause.
import { literal } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, QueryClauses, Sample, Select, SelectItem } from '../../../grammar/tree.js';
import { and, columnsRead, conjunctsOf, type Scalar } from '../../expression.js';
import type { Plan, Relation, SortKey } from '../../plan.js';
import { DOUBLE } from '../../types.js';
import { type Context, plainContext, type Surroundings, type Target } from '../context.js';
import { collatedLike, collationKey } from '../expressions/collation.js';
import { bindCondition } from '../expressions/conditionals.js';
import { bindConstant } from '../expressions/constants.js';
import { hintAmong } from '../expressions/names.js';
import { Stage } from '../stage.js';
import { bindFrom } from './from.js';
import { bindGroupBy, NO_GROUPS, planGroups } from './group-by.js';
import { lateBinder } from './late-names.js';
import { countOf, planLimit } from './limit.js';
import { bindOrderBy, bindOutputOrExpression } from './order-by.js';
import { project, storedAs } from './projection.js';
import { type Output, SelectList } from './select-list.js';
import { expandExpression } from './star.js';

export function bindSelect(
  query: Select & QueryClauses,
  surroundings: Surroundings,
  targets?: readonly Target[],
): Relation {
  const from = query.from && bindFrom(query.from, surroundings);
  const stage = new Stage(from?.plan);
  if (query.sample) stage.plan = planSample(stage.plan, query.sample, surroundings);
  if (query.groupBy) stage.twins = [];
  const base: Context = {
    ...plainContext(surroundings, 'SELECT', from?.scope, stage),
    allows: ['aggregate', 'window', 'unnest'],
    windows: query.windows,
  };
  const list = new SelectList(withDefaults(query.items, targets), base);
  const context = { ...base, aliases: list.aliases() };
  if (query.where) filterRows(bindPredicate(query.where, { ...context, place: 'WHERE', allows: [] }), stage);

  const outputs = list.outputs();
  const groups = query.groupBy ? bindGroupBy(query.groupBy, outputs, { ...context, place: 'GROUP BY' }) : NO_GROUPS;
  const isGrouped = (): boolean =>
    Boolean(query.having ?? (query.groupBy !== 'all' && query.groupBy)) ||
    groups.keys.length + stage.aggregates.size + stage.groupings.length > 0;
  const late = lateBinder(list, groups, isGrouped, base);
  const predicate = (written: Expression | undefined, place: string, allows: Context['allows']): Scalar | undefined =>
    written && late((inner) => [{ value: bindPredicate(written, { ...inner, place, allows }) }])[0].value;
  const having = predicate(query.having, 'HAVING', ['aggregate']);
  const qualify = predicate(query.qualify, 'QUALIFY', ['aggregate', 'window']);
  const order = (query.orderBy ?? []).flatMap((item) =>
    late((inner) => bindOrderBy([item], outputs, { ...inner, place: 'ORDER BY' })),
  );
  const distinctOn = query.distinctOn
    ?.flatMap((key) => expandExpression(key, base))
    .map(
      (key) =>
        late((inner) => [{ value: bindOutputOrExpression(key, outputs, { ...inner, place: 'DISTINCT ON' }) }])[0].value,
    );

  if (isGrouped()) planGroups(groups, context);
  if (having) {
    refuseWindows(having, stage, query);
    filterRows(having, stage);
  }
  if (qualify) {
    stage.prepareWindows();
    stage.filter(qualify);
  }
  return planResult(query, { outputs: stored(outputs, targets, query, context), order, distinctOn }, context);
}

function withDefaults(items: readonly SelectItem[], targets?: readonly Target[]): readonly SelectItem[] {
  if (targets?.length !== items.length) return items;
  return items.map((item, index) =>
    item.expression.kind === 'default' ? { expression: targets[index].default ?? literal(null) } : item,
  );
}

function bindPredicate(expression: Expression, context: Context): Scalar {
  return and(expandExpression(expression, context).map((condition) => bindCondition(condition, context)));
}

/** Plain conditions go first, and then each subquery sees only the rows that are left. */
function filterRows(condition: Scalar, stage: Stage): void {
  if (!stage.hasPending) return stage.filter(condition);
  const conditions = conjunctsOf(condition);
  const waiting = conditions.filter((part) => columnsRead([part]).some((column) => stage.pendingFor(column)));
  if (waiting.length < conditions.length) stage.filter(and(conditions.filter((part) => !waiting.includes(part))));
  for (const part of waiting) stage.filter(part);
}

/** An alias can bring one in. */
function refuseWindows(having: Scalar, stage: Stage, query: Select): void {
  if (!stage.reach([having]).some((column) => stage.pendingFor(column)?.kind === 'window')) return;
  throw new OgiveError('bind', 'A window function cannot be used in HAVING. Use QUALIFY.', { at: query.having?.at });
}

/** Casting here, rather than over the finished query, lets a literal be read as its target's type. */
function stored(
  outputs: Output[],
  targets: readonly Target[] | undefined,
  query: Select,
  { binder }: Context,
): Output[] {
  if (targets?.length !== outputs.length || query.distinct) return outputs;
  return outputs.map((output, index) => ({ ...output, value: storedAs(output.value, targets[index].type, binder) }));
}

interface Result {
  readonly outputs: readonly Output[];
  readonly order: readonly SortKey[];
  readonly distinctOn?: readonly Scalar[];
}

/** The projection, DISTINCT, ORDER BY and LIMIT. Keys that are not in the result ride along as further columns. */
function planResult(query: Select & QueryClauses, { outputs, order, distinctOn }: Result, context: Context): Relation {
  const { stage, binder } = context;
  const values = outputs.map(({ value }) => value);
  const keep = (key: Scalar): number => (values.includes(key) ? values.indexOf(key) : values.push(key) - 1);
  const orderPositions = order.map(({ value }) => keep(value));
  const distinctKeys = distinctOn ?? (query.distinct ? outputs.map(({ value }) => value) : undefined);
  const distinctPositions = distinctKeys?.map((key) => keep(collationKey(key, binder)));
  const prepared = stage.prepare(values).map((value, index) => ({ name: outputs[index]?.name ?? 'key', value }));
  const { plan: projected, columns } = project(stage.plan, prepared);

  const keys = order.map((key, index) => ({ ...key, value: columns[orderPositions[index]] }));
  const sort = (input: Plan): Plan => (keys.length > 0 ? { kind: 'sort', input, keys } : input);
  const distinct = (input: Plan): Plan =>
    distinctPositions ? { kind: 'distinct', input, keys: distinctPositions.map((index) => columns[index]) } : input;
  const plan = distinctOn ? distinct(sort(projected)) : sort(distinct(projected));
  return {
    plan: planLimit(plan, query, context),
    columns: outputs.map(({ value }, index) => collatedLike(columns[index], [value])),
  };
}

const SAMPLE_METHODS = ['reservoir', 'bernoulli', 'system'];

function planSample(input: Plan, { size, unit, method, seed }: Sample, surroundings: Surroundings): Plan {
  const { value } = bindConstant(size, surroundings, "A sample's size", DOUBLE);
  if (typeof value !== 'number' || !(value >= 0 && value <= (unit === 'percent' ? 100 : Infinity))) {
    const message = "A sample's size must be a number of rows, or a percentage from 0 to 100.";
    throw new OgiveError('bind', message, { at: size.at });
  }
  if (method !== undefined && !SAMPLE_METHODS.includes(method)) {
    throw new OgiveError('bind', `There is no sampling method "${method}".${hintAmong(method, SAMPLE_METHODS)}`, {
      at: size.at,
    });
  }
  const amount = unit === 'rows' ? Math.round(value) : value;
  const exact = method === 'reservoir';
  return { kind: 'sample', input, size: amount, unit, exact, seed: countOf(seed, "A sample's seed", surroundings) };
}
