// Turns each dependent join into ordinary ones, innermost first, so that nothing is run again for each row.
import {
  and,
  conjunctsOf,
  constant,
  isNull,
  isVolatile,
  newColumn,
  type Scalar,
  sameKeys,
  substitute,
  TRUE,
} from '../expression.js';
import type { Aggregate, Join, Plan, Project } from '../plan.js';
import { columnLike, extended, joinOf, newRelationId, referenceTo, withNewOutputs } from '../plan-rewrite.js';
import { mapInputs, mapScalars, outputsOf } from '../plan-walk.js';
import type { FunctionCatalog } from '../signature.js';
import { BOOLEAN } from '../types.js';
import { Correlation } from './free-columns.js';
import { emptyGroupRepairs } from './per-group.js';
import { groupedByKeys, pullUp } from './pull-up.js';
import { DomainPusher, type Keyed } from './push-down.js';

export function decorrelate(root: Plan, functions: FunctionCatalog): Plan {
  const plan = mapInputs(root, (input) => decorrelate(input, functions));
  if (plan.kind !== 'join' || !plan.dependent) return plan;
  const join: Join = { ...plan, dependent: false };
  return flatten(join.mark ? forExistence(join) : join, functions);
}

/** Takes the cheapest route that applies. */
function flatten(join: Join, functions: FunctionCatalog): Plan {
  const outer = new Correlation(join.left, join.right);
  if (outer.columns.length === 0) return join;
  return (
    continuedFromLeft(join, outer, functions) ??
    withPulledConditions(join, outer) ??
    withProjectionAbove(join, outer, functions) ??
    throughDomain(join, outer, functions, (pusher) => pusher.push(join.right))
  );
}

/** Drops what cannot change whether there is a match. */
function forExistence(join: Join): Join {
  const { right, mark } = join;
  const anyRowWillDo = mark?.test.kind === 'constant';
  const keepsARow = right.kind === 'distinct' || (right.kind === 'limit' && right.count > 0 && right.offset === 0);
  if (right.kind === 'sort' || (anyRowWillDo && keepsARow)) return forExistence({ ...join, right: right.input });
  if (right.kind !== 'project' || (!anyRowWillDo && right.items.some(({ value }) => isVolatile(value)))) return join;
  return forExistence(readingThrough(join, right));
}

/** The join over the projection's input, with its expressions restated. */
function readingThrough(join: Join, { input, items }: Project): Join {
  const values = new Map(items.map(({ column, value }) => [column.id, value]));
  return mapScalars({ ...join, right: input }, (scalar) => substitute(scalar, values)) as Join;
}

/**
 * A right side that starts from a single row, of VALUES or of totals, can carry on from the left side's rows.
 * This is the route of `FROM t, unnest(t.list)` and of `(SELECT count(*) FROM u WHERE u.key = t.key)`.
 */
function continuedFromLeft(join: Join, outer: Correlation, functions: FunctionCatalog): Plan | undefined {
  const { type, left, condition, mark } = join;
  const isUnconditional = conjunctsOf(condition).length === 0;
  if (type === 'semi' || type === 'anti' || (type !== 'inner' && !isUnconditional)) return undefined;
  const graft = (plan: Plan): Plan | undefined => {
    if (plan.kind === 'values' && plan.rows.length === 1) {
      const items = plan.columns.map((column, index) => ({ column, value: plan.rows[0][index] }));
      return extended(left, items);
    }
    if (plan.kind === 'aggregate' && plan.groups.length === 0 && !plan.grouping) {
      return withTotals(left, plan, outer, functions);
    }
    if (plan.kind === 'project') {
      const input = graft(plan.input);
      return input && extended(input, newItems(plan));
    }
    if (type !== 'inner' || (plan.kind !== 'filter' && plan.kind !== 'unnest')) return undefined;
    const input = graft(plan.input);
    return input && { ...plan, input };
  };
  const plan = graft(join.right);
  if (plan && mark) return extended(plan, [{ column: mark.column, value: mark.test }]);
  return plan && !isUnconditional ? { kind: 'filter', input: plan, condition } : plan;
}

/** Each left row with the results of an aggregate that has no groups of its own. */
function withTotals(left: Plan, totals: Aggregate, outer: Correlation, functions: FunctionCatalog): Plan {
  if (!outer.inPlan(totals)) return joinOf('single', left, totals);
  const { calls, repairs } = emptyGroupRepairs(totals, functions);
  const aggregate = { ...totals, calls };
  const below = outer.inNode(totals) ? undefined : pullUp(totals.input, outer);
  const grouped = below && groupedByKeys(aggregate, below, outer);
  if (grouped) return extended(joinOf('left', left, grouped.plan, and(grouped.conditions)), repairs);
  const join = joinOf('left', left, aggregate);
  const joined = throughDomain(join, new Correlation(left, aggregate), functions, (pusher) => pusher.group(aggregate));
  return extended(joined, repairs);
}

function newItems({ items }: Project): Project['items'] {
  return items.filter(({ column, value }) => value.kind !== 'column' || value.id !== column.id);
}

function withPulledConditions(join: Join, outer: Correlation): Plan | undefined {
  const pulled = pullUp(join.right, outer);
  return pulled && { ...join, right: pulled.plan, condition: and([join.condition, ...pulled.conditions]) };
}

/** A select list that reads the outer row is computed after the join, for the rows that found a match. */
function withProjectionAbove(join: Join, outer: Correlation, functions: FunctionCatalog): Plan | undefined {
  const { right, type } = join;
  if (right.kind !== 'project' || join.mark || !outer.inNode(right)) return undefined;
  if (right.items.some(({ value }) => isVolatile(value))) return undefined;
  const inner = readingThrough(join, right);
  if (type === 'semi' || type === 'anti') return flatten(inner, functions);
  if (type === 'inner') return extended(flatten(inner, functions), newItems(right));
  const matched = newColumn('matched', BOOLEAN);
  const items = newItems(right).map(({ column, value }) => {
    const branches = [{ when: isNull(matched), result: constant(null, column.type) }];
    return { column, value: { kind: 'case', type: column.type, branches, otherwise: value } satisfies Scalar };
  });
  const marked = extended(inner.right, [{ column: matched, value: TRUE }]);
  return extended(flatten({ ...inner, right: marked }, functions), items);
}

/** The left side is computed once, and read both for its domain and for the join. */
function throughDomain(
  join: Join,
  outer: Correlation,
  functions: FunctionCatalog,
  pushRight: (pusher: DomainPusher) => Keyed,
): Plan {
  const id = newRelationId();
  const leftColumns = outputsOf(join.left);
  const positions = outer.columns.map((key) => leftColumns.findIndex((column) => column.id === key.id));
  const domain = (): Keyed => {
    const keys = outer.columns.map(columnLike);
    return { plan: { kind: 'distinct', input: { kind: 'reference', id, columns: keys, positions }, keys }, keys };
  };
  const { plan: right, keys } = pushRight(new DomainPusher(outer, domain, functions));
  const condition = and([join.condition, ...sameKeys(outer.columns, keys)]);
  const input: Plan = { ...join, left: referenceTo(id, leftColumns), right, condition };
  return { kind: 'materialize', id, definition: withNewOutputs(join.left), input };
}
