// Drops every column, and every computation, that nothing above reads.
import { type ColumnId, type ColumnRef, columnsRead } from '../expression.js';
import type { Materialize, Plan, Reference, Relation, Scan, Union } from '../plan.js';
import { mapInputs, scalarsOf } from '../plan-walk.js';
import { estimateRows } from './estimate.js';
import type { Rule } from './rule.js';

/**
 * Ids are unique in a plan, so one set serves all of it: by the time a node is visited,
 * everything that could read its columns has been.
 */
interface Needs {
  readonly columns: Set<ColumnId>;
  /** For each shared relation, the positions that its references read. */
  readonly positions: Map<number, Set<number>>;
}

export const pruneColumns: Rule = (relation) => pruneRelation(relation, { columns: new Set(), positions: new Map() });

function pruneRelation({ plan, columns }: Relation, needs: Needs): Relation {
  for (const { id } of columns) needs.columns.add(id);
  return { plan: prune(plan, needs), columns };
}

function prune(plan: Plan, needs: Needs): Plan {
  const isNeeded = ({ column }: { column: ColumnRef }): boolean => needs.columns.has(column.id);
  switch (plan.kind) {
    case 'scan':
      return pruneLeaf(plan, needs);
    case 'reference':
      return pruneReference(plan, needs);
    case 'values':
      return plan;
    case 'project': {
      const items = plan.items.filter(isNeeded);
      const onlyPasses = items.every(({ column, value }) => value.kind === 'column' && value.id === column.id);
      return onlyPasses ? prune(plan.input, needs) : pruneInputs({ ...plan, items }, needs);
    }
    case 'aggregate':
      return pruneInputs({ ...plan, calls: plan.calls.filter(isNeeded) }, needs);
    case 'window': {
      const calls = plan.calls.filter(isNeeded);
      return calls.length > 0 ? pruneInputs({ ...plan, calls }, needs) : prune(plan.input, needs);
    }
    case 'join':
      return plan.mark && !isNeeded(plan.mark) ? prune(plan.left, needs) : pruneInputs(plan, needs);
    case 'union':
      return pruneUnion(plan, needs);
    case 'setOperation':
      return { ...plan, left: pruneRelation(plan.left, needs), right: pruneRelation(plan.right, needs) };
    case 'recursive':
      return { ...plan, anchor: pruneRelation(plan.anchor, needs), step: pruneRelation(plan.step, needs) };
    case 'materialize':
      return pruneMaterialize(plan, needs);
    default:
      return pruneInputs(plan, needs);
  }
}

function pruneInputs(plan: Plan, needs: Needs): Plan {
  for (const { id } of columnsRead(scalarsOf(plan))) needs.columns.add(id);
  return mapInputs(plan, (input) => prune(input, needs));
}

function pruneLeaf<Leaf extends Scan | Reference>(plan: Leaf, needs: Needs): Leaf {
  const isNeeded = (_: unknown, at: number): boolean => needs.columns.has(plan.columns[at].id);
  return { ...plan, columns: plan.columns.filter(isNeeded), positions: plan.positions.filter(isNeeded) };
}

function pruneReference(plan: Reference, needs: Needs): Plan {
  const pruned = pruneLeaf(plan, needs);
  needs.positions.set(plan.id, new Set([...(needs.positions.get(plan.id) ?? []), ...pruned.positions]));
  return pruned;
}

function pruneUnion(plan: Union, needs: Needs): Plan {
  const isNeeded = (_: unknown, at: number): boolean => needs.columns.has(plan.columns[at].id);
  const inputs = plan.inputs.map((input) =>
    pruneRelation({ ...input, columns: input.columns.filter(isNeeded) }, needs),
  );
  return { ...plan, inputs, columns: plan.columns.filter(isNeeded) };
}

function pruneMaterialize(plan: Materialize, needs: Needs): Plan {
  const input = prune(plan.input, needs);
  const read = needs.positions.get(plan.id);
  if (!read) return input;
  const kept = [...read].sort((a, b) => a - b);
  const estimatedRows = estimateRows(plan.definition.plan);
  const renumber = (node: Plan): Plan =>
    node.kind === 'reference' && node.id === plan.id
      ? { ...node, positions: node.positions.map((position) => kept.indexOf(position)), estimatedRows }
      : mapInputs(node, renumber);
  const columns = kept.map((position) => plan.definition.columns[position]);
  return { ...plan, definition: pruneRelation({ plan: plan.definition.plan, columns }, needs), input: renumber(input) };
}
