// What FROM can read: tables, views, WITH queries, files, table functions and subqueries.
import { OgiveError } from '../../../grammar/errors.js';
import type { Join, TableReference } from '../../../grammar/tree.js';
import type { Table } from '../../catalog.js';
import { newColumn } from '../../expression.js';
import type { Plan, Relation } from '../../plan.js';
import { columnLike, referenceTo, withRowNumbers } from '../../plan-rewrite.js';
import { bindAll, type CommonRelation, type Context, plainContext, type Surroundings } from '../context.js';
import { bindConstant } from '../expressions/constants.js';
import { applyFunction } from '../expressions/functions.js';
import { bindUnnest, elementsOf } from '../expressions/unnest.js';
import type { NamedScalar } from '../overloads.js';
import { entryOf, renamed, Scope, type ScopeEntry } from '../scope.js';
import { findParts } from '../syntax.js';
import { project } from './projection.js';

/** Rows, and the names by which their columns are known. */
export type Source = Readonly<{ plan: Plan; scope: Scope }>;

type Leaf = Exclude<TableReference, Join>;
type TableCall = Extract<Leaf, { kind: 'tableCall' }>;

/** The `data` of an embedded table that is bound already. It may be read only once. */
export class BoundRelation {
  readonly relation: Relation;

  constructor(relation: Relation) {
    this.relation = relation;
  }
}

export function bindTable(node: Leaf, surroundings: Surroundings): Source {
  const { binder } = surroundings;
  const { catalog } = binder.environment;
  switch (node.kind) {
    case 'table':
      return bindNamed(node, surroundings);
    case 'file': {
      const table = binder.wait(() => catalog.file(node.path, node.at));
      return scanOf(table, node, fileStem(node.path));
    }
    case 'tableCall':
      return bindTableCall(node, surroundings);
    case 'derived':
      return sourceOf(binder.query(node.query, node.isolated ? { binder } : surroundings), node, 'unnamed_subquery');
    case 'embedded': {
      if (node.data instanceof BoundRelation) return sourceOf(node.data.relation, node, node.name);
      const table = binder.wait(() => catalog.embedded(node.data));
      return scanOf(table, node, node.name);
    }
  }
}

function fileStem(path: string): string {
  return path.replace(/^.*[/\\]/s, '').replace(/(?<=.)\..*$/s, '');
}

function bindNamed(node: Extract<Leaf, { kind: 'table' }>, { binder, common }: Surroundings): Source {
  const { path, at } = node;
  const name = path[path.length - 1];
  const shared = path.length === 1 ? findCommon(name, common) : undefined;
  if (shared) {
    shared.used = true;
    const columns = shared.columns.map(columnLike);
    return sourceOf({ plan: referenceTo(shared.id, columns), columns }, node, name);
  }
  const found = binder.wait(() => binder.environment.catalog.relation(path, at));
  if (!('query' in found)) return scanOf(found, node, name);
  const { plan, columns } = binder.query(found.query, { binder });
  return sourceOf({ plan, columns: renamed(columns, found.columns, name, at) }, node, name);
}

function findCommon(name: string, latest: CommonRelation | undefined): CommonRelation | undefined {
  const key = name.toLowerCase();
  let table = latest;
  while (table && table.name !== key) table = table.previous;
  return table;
}

function entriesOf({ columns }: Relation, node: Leaf, ownName: string): ScopeEntry[] {
  const name = node.alias?.name ?? ownName;
  const entries = renamed(columns, node.alias?.columns, name, node.at).map((column) => entryOf(column, name));
  if (node.kind !== 'table' || node.path.length === 1) return entries;
  return entries.map((entry) => ({ ...entry, database: node.path[0].toLowerCase() }));
}

function sourceOf(relation: Relation, node: Leaf, ownName: string): Source {
  return { plan: relation.plan, scope: new Scope(entriesOf(relation, node, ownName)) };
}

function scanOf(table: Table, node: Leaf, ownName: string): Source {
  const columns = table.columns.map(({ name, type }) => newColumn(name, type));
  const plan: Plan = { kind: 'scan', table, columns, positions: columns.map((_, position) => position), filters: [] };
  const shown = columns.filter((_, position) => !table.columns[position].hidden);
  const relation = numbered({ plan, columns: shown }, node);
  const entries = entriesOf(relation, node, ownName);
  for (const [position, column] of columns.entries()) {
    if (!table.columns[position].hidden || entries.some(({ key }) => key === column.name)) continue;
    entries.push({ ...entryOf(column, node.alias?.name ?? ownName), visibility: 'hidden' });
  }
  return { plan: relation.plan, scope: new Scope(entries) };
}

/** WITH ORDINALITY adds a last column, which counts the rows from 1. */
function numbered(relation: Relation, node: Leaf): Relation {
  if (node.kind !== 'tableCall' || !node.ordinality) return relation;
  const { plan, number } = withRowNumbers(relation.plan, [], []);
  return { plan, columns: [...relation.columns, { ...number, name: 'ordinality' }] };
}

function bindTableCall(node: TableCall, surroundings: Surroundings): Source {
  const { binder } = surroundings;
  const { name, at } = node;
  const readsColumns = node.args.some((argument) => findParts(argument, ({ kind }) => kind === 'column').length > 0);
  if (name === 'unnest' || (readsColumns && (name === 'range' || name === 'generate_series'))) {
    const context: Context = { ...plainContext(surroundings, 'FROM'), allows: ['unnest'] };
    const outputs = listElements(node, context);
    const values = context.stage.prepare(outputs.map(({ value }) => value));
    const prepared = outputs.map((output, index) => ({ name: output.name || name, value: values[index] }));
    return sourceOf(numbered(project(context.stage.plan, prepared), node), node, name);
  }
  const what = `An argument of ${name}`;
  const args = node.args.map((argument) => bindConstant(argument, surroundings, what));
  const named = new Map(
    node.named.map((item) => [item.name.toLowerCase(), bindConstant(item.value, surroundings, what)]),
  );
  const table = binder.wait(() => binder.environment.catalog.call(name, args, named, at));
  return scanOf(table, node, name);
}

/** A table function that may read the tables before it gives the elements of a list. */
function listElements({ name, args, named, at }: TableCall, context: Context): NamedScalar[] {
  if (name !== 'unnest') {
    if (named.length > 0) throw new OgiveError('bind', `${name} has no option "${named[0].name}".`, { at });
    return [{ name, value: elementsOf(applyFunction(name, bindAll(args, context), context.binder, at), context) }];
  }
  if (args.length === 0) throw new OgiveError('bind', 'unnest takes a list.', { at });
  return args.flatMap((list) => bindUnnest({ kind: 'call', name, args: [list], named, at }, context));
}
