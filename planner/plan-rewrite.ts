// Building and rewriting whole plans.
import { type ColumnId, type ColumnRef, newColumn, type Scalar, substitute, TRUE } from './expression.js';
import type { Assignment, Join, JoinType, Plan, Reference, Relation, SortKey, WindowCall } from './plan.js';
import { inputsOf, mapInputs, mapScalars, outputsOf, passThrough } from './plan-walk.js';
import { BIGINT } from './types.js';

/** What a query without FROM reads. */
export const ONE_ROW: Plan = { kind: 'values', columns: [], rows: [[]] };

export function joinOf(type: JoinType, left: Plan, right: Plan, condition: Scalar = TRUE): Join {
  return { kind: 'join', type, left, right, condition };
}

/** The plan with more columns. */
export function extended(input: Plan, items: readonly Assignment[]): Plan {
  if (items.length === 0) return input;
  return { kind: 'project', input, items: [...passThrough(outputsOf(input)), ...items] };
}

/** The plan with each row's `number` in its partition, from 1. */
export function withRowNumbers(
  input: Plan,
  partitionBy: readonly Scalar[],
  orderBy: readonly SortKey[],
): { plan: Plan; number: ColumnRef } {
  const column = newColumn('row_number', BIGINT);
  const call: WindowCall = {
    name: 'row_number',
    overload: 0,
    args: [],
    names: [],
    options: {},
    column,
    distinct: false,
    orderBy: [],
    frame: { unit: 'rows', start: { kind: 'unbounded preceding' }, end: { kind: 'current row' } },
    ignoreNulls: false,
  };
  return { plan: { kind: 'window', input, partitionBy, orderBy, calls: [call] }, number: column };
}

/** A new column with the name and type of this one. */
export function columnLike(column: ColumnRef): ColumnRef {
  return { ...column, id: newColumn(column.name, column.type).id };
}

/** An id for a `materialize` or `recursive` node. */
export function newRelationId(): number {
  return newColumn('', BIGINT).id;
}

/** Reads all the columns of the relation with this id. */
export function referenceTo(id: number, columns: readonly ColumnRef[]): Reference {
  return { kind: 'reference', id, columns, positions: columns.map((_, position) => position) };
}

/** Changes the expressions of every node. */
export function mapAllScalars(plan: Plan, change: (scalar: Scalar) => Scalar): Plan {
  const overChangedInputs = mapInputs(plan, (input) => mapAllScalars(input, change));
  return mapScalars(overChangedInputs, change);
}

/** The length of the longest path to a leaf. */
export function heightOf(plan: Plan): number {
  let height = 0;
  for (let level = [plan]; level.length > 0; level = level.flatMap(inputsOf)) height++;
  return height;
}

/** The same plan with new ids for the columns that it gives, which frees the old ones for another node to make. */
export function withNewOutputs(plan: Plan): Relation {
  const replacements = new Map(outputsOf(plan).map((column) => [column.id, columnLike(column)]));
  return { plan: replaceColumns(plan, replacements), columns: outputsOf(plan).map(({ id }) => replacements.get(id)!) };
}

function replaceColumns(plan: Plan, replacements: ReadonlyMap<ColumnId, ColumnRef>): Plan {
  const inputs = mapInputs(plan, (input) => replaceColumns(input, replacements));
  const node = mapScalars(inputs, (scalar) => substitute(scalar, replacements));
  return mapOwnColumns(node, (column) => replacements.get(column.id) ?? column);
}

/** Changes the columns that a node makes, and those that its relations list. */
function mapOwnColumns(plan: Plan, change: (column: ColumnRef) => ColumnRef): Plan {
  const made = <Item extends { column: ColumnRef }>(item: Item): Item => ({ ...item, column: change(item.column) });
  const listed = <Item extends { columns: readonly ColumnRef[] }>(item: Item): Item => ({
    ...item,
    columns: item.columns.map(change),
  });
  switch (plan.kind) {
    case 'scan':
    case 'values':
    case 'reference':
      return listed(plan);
    case 'project':
      return { ...plan, items: plan.items.map(made) };
    case 'aggregate': {
      const grouping = plan.grouping && made(plan.grouping);
      return { ...plan, groups: plan.groups.map(made), calls: plan.calls.map(made), grouping };
    }
    case 'window':
      return { ...plan, calls: plan.calls.map(made) };
    case 'unnest':
      return { ...plan, lists: plan.lists.map(made) };
    case 'join':
      return { ...plan, mark: plan.mark && made(plan.mark) };
    case 'union':
      return { ...listed(plan), inputs: plan.inputs.map(listed) };
    case 'setOperation':
      return { ...listed(plan), left: listed(plan.left), right: listed(plan.right) };
    case 'recursive':
      return { ...listed(plan), anchor: listed(plan.anchor), step: listed(plan.step) };
    case 'materialize':
      return { ...plan, definition: listed(plan.definition) };
    default:
      return plan;
  }
}
