// The direct route: a subquery that reads the outer row only in its filters gives those up as join conditions.
import {
  and,
  type ColumnRef,
  type Comparison,
  columnsRead,
  compare,
  conjunctsOf,
  idsOf,
  isVolatile,
  newColumn,
  type Scalar,
} from '../expression.js';
import type { Aggregate, Join, Plan } from '../plan.js';
import { outputsOf, passThrough } from '../plan-walk.js';
import type { Correlation } from './free-columns.js';
import { limitPerGroup } from './per-group.js';

/** For each outer row, the original plan's rows are those of `plan` that meet the conditions. */
export type Pulled = Readonly<{ plan: Plan; conditions: readonly Scalar[] }>;

export function pullUp(plan: Plan, outer: Correlation): Pulled | undefined {
  if (!outer.inPlan(plan)) return { plan, conditions: [] };
  if (plan.kind === 'join') return pullThroughJoin(plan, outer);
  if (!('input' in plan) || (plan.kind !== 'filter' && outer.inNode(plan))) return undefined;
  const below = pullUp(plan.input, outer);
  if (!below) return undefined;
  const { plan: input, conditions } = below;
  switch (plan.kind) {
    case 'filter': {
      const { kept, pulled } = split(plan.condition, outer);
      if (pulled.some(isVolatile)) return undefined;
      return {
        plan: kept.length > 0 ? { ...plan, input, condition: and(kept) } : input,
        conditions: [...conditions, ...pulled],
      };
    }
    case 'project': {
      const given = new Set(plan.items.map(({ column }) => column.id));
      const needed = ownColumns(conditions, input).filter(({ id }) => !given.has(id));
      return { plan: { ...plan, input, items: [...plan.items, ...passThrough(needed)] }, conditions };
    }
    case 'sort':
    case 'unnest':
      return { plan: { ...plan, input }, conditions };
    case 'materialize':
      return outer.inPlan(plan.definition.plan) ? undefined : { plan: { ...plan, input }, conditions };
    case 'aggregate':
      return plan.groups.length > 0 && !plan.grouping ? groupedByKeys(plan, below, outer) : undefined;
    default:
      return partitionedByKeys(plan, below, outer);
  }
}

function split(condition: Scalar, outer: Correlation): { kept: Scalar[]; pulled: Scalar[] } {
  const parts = conjunctsOf(condition);
  return { kept: parts.filter((part) => !outer.inScalar(part)), pulled: parts.filter((part) => outer.inScalar(part)) };
}

function ownColumns(scalars: readonly Scalar[], plan: Plan): ColumnRef[] {
  const offered = idsOf(outputsOf(plan));
  return columnsRead(scalars).filter(({ id }) => offered.has(id));
}

function pullThroughJoin(join: Join, outer: Correlation): Pulled | undefined {
  if (join.type === 'right' || join.type === 'full') return undefined;
  if (join.type !== 'inner' && (outer.inNode(join) || outer.inPlan(join.right))) return undefined;
  const [left, right] = [pullUp(join.left, outer), pullUp(join.right, outer)];
  const { kept, pulled } = split(join.condition, outer);
  if (!left || !right || pulled.some(isVolatile)) return undefined;
  return {
    plan: { ...join, left: left.plan, right: right.plan, condition: and(kept) },
    conditions: [...left.conditions, ...right.conditions, ...pulled],
  };
}

/** The conditions as equalities with an inner expression on the left, and others that read no inner column. */
function asKeys(
  { plan, conditions }: Pulled,
  outer: Correlation,
): { keys: Comparison[]; others: Scalar[] } | undefined {
  const isOuter = (scalar: Scalar): boolean => ownColumns([scalar], plan).length === 0;
  const keys: Comparison[] = [];
  for (const condition of conditions.filter((part) => !isOuter(part))) {
    if (condition.kind !== 'compare') return undefined;
    const { operator, left, right } = condition;
    const [inner, other] = isOuter(left) ? [right, left] : [left, right];
    if ((operator !== '=' && operator !== 'is not distinct from') || outer.inScalar(inner) || !isOuter(other)) {
      return undefined;
    }
    keys.push(compare(operator, inner, other));
  }
  return { keys, others: conditions.filter(isOuter) };
}

/** The aggregate over pulled rows, grouped also by what the conditions equate with the outer row. */
export function groupedByKeys(aggregate: Aggregate, below: Pulled, outer: Correlation): Pulled | undefined {
  const found = asKeys(below, outer);
  if (!found) return undefined;
  const added = found.keys.map(({ left }) => ({
    column: newColumn(left.kind === 'column' ? left.name : 'key', left.type),
    value: left,
  }));
  return {
    plan: { ...aggregate, input: below.plan, groups: [...aggregate.groups, ...added] },
    conditions: [...found.keys.map((key, index) => ({ ...key, left: added[index].column })), ...found.others],
  };
}

function partitionedByKeys(plan: Plan, below: Pulled, outer: Correlation): Pulled | undefined {
  const keys = asKeys(below, outer)?.keys.map(({ left }) => left);
  if (!keys) return undefined;
  const { plan: input, conditions } = below;
  switch (plan.kind) {
    case 'limit':
      return { plan: limitPerGroup(plan, input, keys), conditions };
    case 'distinct':
      return { plan: { ...plan, input, keys: [...plan.keys, ...keys] }, conditions };
    case 'window':
      return { plan: { ...plan, input, partitionBy: [...keys, ...plan.partitionBy] }, conditions };
    default:
      return undefined;
  }
}
