import type { Batch, Column } from '../../../exec/columns/column.js';
import { concatBatches, totalLength } from '../../../exec/columns/concat.js';
import { slice } from '../../../exec/columns/take.js';
import { repeatValue } from '../../../exec/columns/values.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Insert } from '../../../grammar/statements.js';
import type { TableReference } from '../../../grammar/tree.js';
import { batchSource, pickColumns } from '../../storage/batch-source.js';
import { appendRows } from '../../storage/changes.js';
import type { StoredColumn, StoredTable } from '../../storage/stored-table.js';
import type { Planner } from '../planning.js';
import type { Session } from '../session.js';
import type { Task } from '../task.js';
import { positionsOfNames } from './columns.js';

/** What DEFAULT VALUES gives. */
const ONE_EMPTY_ROW: readonly Batch[] = [{ length: 1, columns: [] }];

export async function insert(statement: Insert, session: Session, task: Task): Promise<number> {
  const table = session.schema.storedTable(statement.table, statement.at);
  const longer = await session.runStatement(task, async (planner) => {
    const positions = await targetPositions(statement, table, planner);
    const targets = positions.map((position) => table.columns[position]);
    const { query } = statement;
    const given = query ? await planner.collect(await planner.bind(query, targets)) : ONE_EMPTY_ROW;
    return planner.context.run(appendRows(table, await wholeRows(table, positions, given, planner)));
  });
  session.replaceTable(table, longer);
  return longer.rows.rowCount - table.rows.rowCount;
}

async function targetPositions(statement: Insert, table: StoredTable, planner: Planner): Promise<number[]> {
  const { columns, byName, query, at } = statement;
  if (columns && (byName || !query)) {
    throw new OgiveError('bind', `INSERT … ${byName ? 'BY NAME' : 'DEFAULT VALUES'} takes no list of columns.`, { at });
  }
  if (!query) return [];
  const names = byName ? (await planner.bind(query)).columns.map((column) => column.name) : columns;
  return names ? positionsOfNames(table, names, at) : table.columns.map((_, position) => position);
}

/** Puts the given columns in the table's order, and fills the others with their defaults or NULL. */
async function wholeRows(
  table: StoredTable,
  positions: readonly number[],
  given: readonly Batch[],
  planner: Planner,
): Promise<Batch[]> {
  const indexes = new Map(positions.map((position, index) => [position, index]));
  const defaulted = table.columns.filter((column, position) => column.default && !indexes.has(position));
  const defaults = defaulted.length > 0 ? await defaultsFor(defaulted, given, planner) : [];
  const othersCount = table.columns.length - positions.length;
  planner.context.memory.reserve(totalLength(given) * othersCount * Float64Array.BYTES_PER_ELEMENT);
  let end = 0;
  return given.map(({ length, columns }) => {
    end += length;
    const whole = table.columns.map((column, position) => {
      if (indexes.has(position)) return columns[indexes.get(position)!];
      if (!column.default) return repeatValue(column.type, null, length);
      return slice(defaults[defaulted.indexOf(column)], end - length, end);
    });
    return { length, columns: whole };
  });
}

/** A default is computed for each row, since it may be `random()`. */
async function defaultsFor(
  targets: readonly StoredColumn[],
  rows: readonly Batch[],
  planner: Planner,
): Promise<readonly Column[]> {
  const lengthsOnly = rows.map((batch) => pickColumns(batch, []));
  const blank = batchSource('rows', [], lengthsOnly);
  const from: TableReference = { kind: 'embedded', name: blank.name, data: () => blank };
  const items = targets.map((column) => ({ expression: column.default! }));
  const batches = await planner.collect(await planner.bind({ kind: 'select', items, from }, targets));
  const types = targets.map((column) => column.type);
  return concatBatches(types, batches).columns;
}
