// UPDATE and DELETE. Each runs a query for the ids of the rows to change, and for their new values.
import type { Batch } from '../../../exec/columns/column.js';
import { column } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Delete, Update } from '../../../grammar/statements.js';
import type { Expression, Query, TableReference } from '../../../grammar/tree.js';
import type { FunctionCatalog } from '../../../planner/signature.js';
import { deleteRows, selectRows, updateRows } from '../../storage/changes.js';
import type { StoredColumn, StoredTable } from '../../storage/stored-table.js';
import type { Planner } from '../planning.js';
import { rewriteTree, type TreeNode } from '../rewrite.js';
import type { Session } from '../session.js';
import type { Task } from '../task.js';
import { positionsOfNames } from './columns.js';

export async function update(statement: Update, session: Session, task: Task): Promise<number> {
  const { assignments, at } = statement;
  const table = session.schema.storedTable(statement.table, at);
  const names = assignments.map(({ name }) => name);
  const positions = positionsOfNames(table, names, at);
  for (const { value } of assignments) checkOneValue(value, session.functions);
  const targets = positions.map((position) => table.columns[position]);
  const values = assignments.map(({ value }) => value);
  const query = changeQuery(statement, table, values);
  const { count, changed } = await session.runStatement(task, async (planner) => {
    const chosen = await chosenRows(query, targets, table, planner);
    if (chosen.length === 0) return { count: 0, changed: table };
    const selection = await planner.context.run(selectRows(table, chosen));
    const updated = await planner.context.run(updateRows(table, selection, positions, chosen));
    return { count: selection.count, changed: updated };
  });
  session.replaceTable(table, changed);
  return count;
}

export async function deleteFrom(statement: Delete, session: Session, task: Task): Promise<number> {
  const table = session.schema.storedTable(statement.table, statement.at);
  const query = changeQuery(statement, table, []);
  const shorter = await session.runStatement(task, async (planner) => {
    const chosen = await chosenRows(query, [], table, planner);
    if (chosen.length === 0) return table;
    const selection = await planner.context.run(selectRows(table, chosen));
    return planner.context.run(deleteRows(table, selection));
  });
  session.replaceTable(table, shorter);
  return table.rows.rowCount - shorter.rows.rowCount;
}

/** These would be at home in the query that is run, but a row of the table takes exactly one value of its own. */
function checkOneValue(value: Expression, functions: FunctionCatalog): void {
  const check = (node: TreeNode): TreeNode => {
    const spansRows = node.kind === 'call' && !node.over && functions.find(node.name)?.kind === 'aggregate';
    if (!spansRows && !(node.kind === 'call' && node.name === 'unnest')) return node;
    throw new OgiveError('bind', `${node.name} cannot be used in UPDATE, except in a subquery.`, { at: node.at });
  };
  rewriteTree(value, check, (node) => 'query' in node);
  if (value.kind === 'star') throw new OgiveError('bind', 'A star cannot be assigned to a column.', { at: value.at });
}

function changeQuery(statement: Update | Delete, table: StoredTable, values: readonly Expression[]): Query {
  const { alias: name = table.name, where, at } = statement;
  const target: TableReference = { kind: 'table', path: statement.table, alias: { name }, at };
  const other = statement.kind === 'update' ? statement.from : statement.using;
  const from: TableReference = other ? { kind: 'join', type: 'cross', left: target, right: other } : target;
  const items = [...values, column(name, table.rowId.name)].map((expression) => ({ expression }));
  return { kind: 'select', items, from, where, at };
}

async function chosenRows(
  query: Query,
  targets: readonly StoredColumn[],
  table: StoredTable,
  planner: Planner,
): Promise<Batch[]> {
  return planner.collect(await planner.bind(query, [...targets, table.rowId]));
}
