// Moves each condition as near to its source as it can go. Conditions keep their order, so a guard still guards.
import type { PlanningEnvironment } from '../catalog.js';
import {
  type ColumnRef,
  columnsRead,
  conjunctsOf,
  idsOf,
  isVolatile,
  type Scalar,
  scalarKey,
  substitute,
} from '../expression.js';
import type { Assignment, Filter, Plan, Relation } from '../plan.js';
import { mapInputs, outputsOf, scalarsOf } from '../plan-walk.js';
import { pushIntoJoin } from './joins/push-into-join.js';
import { computableFrom, filtered, partition, type Rule, readsOnly, sizeOf } from './rule.js';
import { simplify } from './simplify.js';

/** Gives the plan's rows that pass all the conjuncts. None of them is volatile. */
export type Push = (plan: Plan, conjuncts: readonly Scalar[]) => Plan;

/** A condition is not rewritten over expressions larger than this, or a chain of them could double it at each step. */
const MAX_COPIED_SIZE = 40;

export const pushFilters: Rule = ({ plan, columns }, environment) => {
  const push: Push = (node, conjuncts) => {
    if (conjuncts.some((part) => part.kind === 'constant')) {
      return { kind: 'values', columns: outputsOf(node), rows: [] };
    }
    return pushInto(node, withoutRepeats(conjuncts), push, environment);
  };
  return { plan: push(plan, []), columns };
};

function pushInto(plan: Plan, conjuncts: readonly Scalar[], push: Push, environment: PlanningEnvironment): Plan {
  /** Passes on the conjuncts that `canPass`, to the node's first input, and applies the others above the node. */
  function through(canPass: (part: Scalar) => boolean, items: readonly Assignment[] = []): Plan {
    const isBarrier = conjuncts.length > 0 && plan.kind !== 'values' && scalarsOf(plan).some(isVolatile);
    const [below, above] = partition(conjuncts, (part) => !isBarrier && canPass(part));
    let passed = rewritten(below, items, environment);
    const changed = mapInputs(plan, (input) => {
      const own = passed;
      passed = [];
      return push(input, own);
    });
    return filtered(changed, above);
  }

  function intoRelation({ plan: input, columns }: Relation, outputs: readonly ColumnRef[]): Relation {
    const items = outputs.map((column, position) => ({ column, value: columns[position] }));
    return { plan: push(input, rewritten(conjuncts, items, environment)), columns };
  }

  switch (plan.kind) {
    case 'filter':
      return pushFilter(plan, conjuncts, push);
    case 'join':
      return pushIntoJoin(plan, conjuncts, push);
    case 'project':
      return through(readsSmall(plan.items), plan.items);
    case 'aggregate':
      return through(plan.grouping || plan.groups.length === 0 ? () => false : readsSmall(plan.groups), plan.groups);
    case 'window':
      return through(readsKeys(plan.partitionBy));
    case 'distinct':
      return through(readsKeys(plan.keys));
    case 'sort':
      return through(() => true);
    case 'unnest':
      return through(computableFrom(plan.input));
    case 'asofJoin':
    case 'nearestJoin':
      return through(computableFrom(plan.left));
    case 'union':
      return { ...plan, inputs: plan.inputs.map((input) => intoRelation(input, plan.columns)) };
    case 'setOperation':
      return { ...plan, left: intoRelation(plan.left, plan.columns), right: intoRelation(plan.right, plan.columns) };
    case 'materialize': {
      const definition = { ...plan.definition, plan: push(plan.definition.plan, []) };
      return { ...plan, definition, input: push(plan.input, conjuncts) };
    }
    default:
      return through(() => false);
  }
}

/** Nothing from above passes a volatile condition, so that a seeded one sees the same rows whatever follows it. */
function pushFilter(plan: Filter, conjuncts: readonly Scalar[], push: Push): Plan {
  const [volatile, stable] = partition(conjunctsOf(plan.condition), isVolatile);
  if (volatile.length === 0) return push(plan.input, [...stable, ...conjuncts]);
  return filtered(push(plan.input, stable), [...volatile, ...conjuncts]);
}

function withoutRepeats(conjuncts: readonly Scalar[]): readonly Scalar[] {
  if (conjuncts.length < 2) return conjuncts;
  return [...new Map(conjuncts.map((part) => [scalarKey(part), part])).values()];
}

function readsSmall(items: readonly Assignment[]): (part: Scalar) => boolean {
  return (part) =>
    columnsRead([part]).every(({ id }) => {
      const item = items.find(({ column }) => column.id === id);
      return item !== undefined && sizeOf(item.value) <= MAX_COPIED_SIZE && canGrow(part, item.value);
    });
}

function canGrow(part: Scalar, replacement: Scalar): boolean {
  return replacement.kind === 'column' || sizeOf(part) <= MAX_COPIED_SIZE;
}

function readsKeys(keys: readonly Scalar[]): (part: Scalar) => boolean {
  const ids = idsOf(keys.filter((key) => key.kind === 'column'));
  return (part) => readsOnly(part, ids);
}

function rewritten(
  conjuncts: readonly Scalar[],
  items: readonly Assignment[],
  environment: PlanningEnvironment,
): readonly Scalar[] {
  if (conjuncts.length === 0 || items.length === 0) return conjuncts;
  const values = new Map(items.map(({ column, value }) => [column.id, value]));
  return conjuncts.flatMap((part) => conjunctsOf(simplify(substitute(part, values), environment)));
}
