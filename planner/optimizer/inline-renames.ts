import { type ColumnId, type ColumnRef, substitute } from '../expression.js';
import type { Assignment, Plan, Relation } from '../plan.js';
import { mapInputs, mapScalars } from '../plan-walk.js';
import type { Rule } from './rule.js';

/** Reads a column itself wherever a copy of it was read, so that later rules see through subqueries and aliases. */
export const inlineRenames: Rule = (root) => {
  const originals = new Map<ColumnId, ColumnRef>();

  function renamed({ plan, columns }: Relation): Relation {
    return { plan, columns: columns.map((column) => ({ ...column, id: (originals.get(column.id) ?? column).id })) };
  }

  function withoutCopies(items: readonly Assignment[]): Assignment[] {
    const kept = new Map<ColumnId, Assignment>();
    for (const item of items) {
      const { column, value } = item;
      if (value.kind !== 'column') kept.set(column.id, item);
      else kept.set(value.id, { column: value, value });
      if (value.kind === 'column' && value.id !== column.id) originals.set(column.id, value);
    }
    return [...kept.values()];
  }

  function visit(node: Plan): Plan {
    const plan = mapInputs(node, visit);
    if (plan.kind === 'values') return plan;
    const changed = originals.size > 0 ? mapScalars(plan, (scalar) => substitute(scalar, originals)) : plan;
    if (changed.kind !== 'project') return mapRelations(changed, renamed);
    const items = withoutCopies(changed.items);
    return items.every((item) => item.value.kind === 'column') ? changed.input : { ...changed, items };
  }

  return renamed({ plan: visit(root.plan), columns: root.columns });
};

function mapRelations(plan: Plan, change: (relation: Relation) => Relation): Plan {
  switch (plan.kind) {
    case 'union':
      return { ...plan, inputs: plan.inputs.map(change) };
    case 'setOperation':
      return { ...plan, left: change(plan.left), right: change(plan.right) };
    case 'materialize':
      return { ...plan, definition: change(plan.definition) };
    case 'recursive':
      return { ...plan, anchor: change(plan.anchor), step: change(plan.step) };
    default:
      return plan;
  }
}
