// A table in memory. Each value is one version: a change gives a new one, and queries keep reading the old.
import { type Batch, type Column, numberColumn } from '../../exec/columns/column.js';
import { rowRange } from '../../exec/columns/take.js';
import type { Source } from '../../exec/source.js';
import type { Expression } from '../../grammar/tree.js';
import type { ColumnStatistics, TableColumn } from '../../planner/catalog.js';
import { BIGINT } from '../../planner/types.js';
import { distinctIdentifiers } from '../javascript/names.js';
import { RowStore } from './row-store.js';
import { sampleStatistics } from './statistics.js';
import { TextDictionary } from './text-dictionary.js';
import type { UniqueKey } from './unique-key.js';

export interface StoredColumn extends TableColumn {
  readonly default?: Expression;
}

export interface StoredTable {
  readonly name: string;
  readonly columns: readonly StoredColumn[];
  /** The hidden column that numbers the rows from 0. It follows the others. */
  readonly rowId: TableColumn;
  readonly keys: readonly UniqueKey[];
  readonly rows: RowStore;
  /** By position, for the text columns. */
  readonly dictionaries: readonly (TextDictionary | undefined)[];
  /** By position, each with the table's length when it was taken. Versions that differ by appends share these. */
  readonly samples: Map<number, Readonly<{ rowCount: number; statistics: ColumnStatistics | undefined }>>;
}

/** Statistics are taken again when the table has grown by this factor. */
const STALE_GROWTH = 1.25;

export function emptyTable(name: string, columns: readonly StoredColumn[], keys: readonly UniqueKey[]): StoredTable {
  const names = distinctIdentifiers([...columns.map((column) => column.name), 'rowid']);
  return {
    name,
    columns,
    rowId: { name: names[columns.length], type: BIGINT, hidden: true },
    keys,
    rows: new RowStore(columns.map((column) => column.type)),
    dictionaries: columns.map(({ type }) => (type.kind === 'varchar' ? new TextDictionary() : undefined)),
    samples: new Map(),
  };
}

export function sourceOfTable(table: StoredTable): Source {
  const { name, columns, rowId, rows } = table;
  return {
    name,
    columns: [...columns, rowId],
    estimatedRows: rows.rowCount,
    resident: () => rows.batches,
    statistics: (position) => statisticsOf(table, position),
    *scan({ positions }) {
      let start = 0;
      for (const { length, columns: stored } of rows.batches) {
        yield {
          length,
          columns: positions.map((position) => stored[position] ?? rowIds(start, length)),
        } satisfies Batch;
        start += length;
      }
    },
  };
}

function rowIds(start: number, length: number): Column {
  return numberColumn(BIGINT, rowRange(start, start + length));
}

function statisticsOf({ columns, rows, samples }: StoredTable, position: number): ColumnStatistics | undefined {
  const { rowCount } = rows;
  if (position === columns.length) return { distinct: rowCount, minimum: 0, maximum: rowCount };
  let sample = samples.get(position);
  if (!sample || rowCount > sample.rowCount * STALE_GROWTH) {
    sample = { rowCount, statistics: sampleStatistics(rows.batches, position) };
    samples.set(position, sample);
  }
  return sample.statistics;
}
