// The standard's views of what a database holds, with the columns that are commonly asked for.
import { OgiveError, type Span } from '../../grammar/errors.js';
import { parseStatements } from '../../grammar/parse.js';
import { quoteIdentifier, quoteText } from '../../grammar/printer/names.js';
import type { StatementOf } from '../../grammar/statements.js';
import type { View } from '../../planner/catalog.js';
import { MEMORY, type Schema } from './schema.js';

type Listed = Readonly<{ database: string; name: string; isView: boolean }>;

interface Definition {
  readonly columns: readonly string[];
  /** The query for a table's rows of the view. */
  readonly rowsOf: (table: Listed) => string;
  /** The types of the columns, as a query without rows. */
  readonly nothing: string;
}

const PLACE = ['table_catalog', 'table_schema', 'table_name'];

function placeOf({ database, name }: Listed): string {
  return [database, 'main', name].map(quoteText).join(', ');
}

const TABLES: Definition = {
  columns: [...PLACE, 'table_type'],
  rowsOf: (table) => `SELECT ${placeOf(table)}, '${table.isView ? 'VIEW' : 'BASE TABLE'}'`,
  nothing: "SELECT '', '', '', '' WHERE false",
};

const COLUMNS: Definition = {
  columns: [...PLACE, 'column_name', 'ordinal_position', 'column_default', 'is_nullable', 'data_type'],
  rowsOf: (table) =>
    `SELECT ${placeOf(table)}, column_name, row_number() OVER (), "default", "null", column_type
     FROM (DESCRIBE ${quoteIdentifier(table.database)}.${quoteIdentifier(table.name)})`,
  nothing: "SELECT '', '', '', '', 0::BIGINT, '', '', '' WHERE false",
};

const VIEWS = new Map([
  ['tables', TABLES],
  ['columns', COLUMNS],
]);

function tablesOf({ entries, attachments }: Schema): Listed[] {
  const own = Array.from(entries.values(), ({ name, kind }) => ({ database: MEMORY, name, isView: kind !== 'table' }));
  const attached = Array.from(attachments.values(), ({ name: database, database: { relations } }) =>
    relations.map(({ name, kind }) => ({ database, name, isView: kind === 'view' })),
  );
  return [own, ...attached].flat();
}

export function informationView(name: string, schema: Schema, at?: Span): View {
  const view = VIEWS.get(name.toLowerCase());
  if (!view) throw new OgiveError('bind', `information_schema has tables and columns, but no "${name}".`, { at });
  const [statement] = parseStatements([view.nothing, ...tablesOf(schema).map(view.rowsOf)].join(' UNION ALL '));
  return { query: (statement as StatementOf<'query'>).query, columns: view.columns };
}
