// What a database declares about its tables and views.
import { type Connection, queryRows, quoted } from './connection.js';

export interface SchemaEntry {
  readonly name: string;
  readonly kind: 'table' | 'view';
  /** 0 for a view or a virtual table. */
  readonly rootPage: number;
}

export type Affinity = 'integer' | 'text' | 'blob' | 'real' | 'numeric';

export interface DeclaredColumn {
  readonly name: string;
  /** The declared type, in capitals. */
  readonly declared: string;
  readonly affinity: Affinity;
  readonly notNull: boolean;
  readonly isKey: boolean;
  /** Its place in a stored row, or `ROWID`. It has none if only SQLite can compute it. */
  readonly field: number | undefined;
}

/** An INTEGER PRIMARY KEY is the row's key, and is not stored in the row. */
export const ROWID = -1;

export interface Declaration extends SchemaEntry {
  readonly columns: readonly DeclaredColumn[];
  /** How to spell the rowid, if there is one and a column does not hide it. */
  readonly rowid: string | undefined;
  /** What follows FROM. It keeps SQLite from scanning an index that has another order than the table. */
  readonly from: string;
}

/** The values of `hidden` in `table_xinfo`. */
const HIDDEN = 1;
const VIRTUAL = 2;

export function listEntries(connection: Connection): SchemaEntry[] {
  const rows = queryRows(connection, "SELECT name, type, rootpage FROM sqlite_schema WHERE type IN ('table', 'view')");
  const entries = rows.map(([name, kind, rootPage]): SchemaEntry => {
    return { name: String(name), kind: kind === 'view' ? 'view' : 'table', rootPage: Number(rootPage) };
  });
  const catalogs = ['sqlite_schema', 'sqlite_master'].map((name) => ({ name, kind: 'table' as const, rootPage: 1 }));
  return [...entries, ...catalogs];
}

export function declarationOf(connection: Connection, entry: SchemaEntry): Declaration {
  const ask = (sql: string): ReturnType<typeof queryRows> => queryRows(connection, sql, [entry.name]);
  const rows = ask(`SELECT name, type, "notnull", pk, hidden FROM pragma_table_xinfo(?) WHERE hidden <> ${HIDDEN}`);
  const keyIndex = ask("SELECT name FROM pragma_index_list(?) WHERE origin = 'pk'")[0]?.[0];
  // Given a table's name, this describes its key only if it is WITHOUT ROWID.
  const hasRowid = entry.rootPage > 0 && ask('SELECT 1 FROM pragma_index_info(?)').length === 0;
  const taken = new Set(rows.map(([name]) => String(name).toLowerCase()));
  const rowid = hasRowid ? ['rowid', '_rowid_', 'oid'].find((name) => !taken.has(name)) : undefined;

  let storedCount = 0;
  const columns = rows.map(([name, type, notNull, keyPart, hidden]): DeclaredColumn => {
    const declared = String(type).toUpperCase();
    const isKey = Number(keyPart) > 0;
    const place = hidden === VIRTUAL ? undefined : storedCount++;
    // Every key but an alias of the rowid has an index.
    const field = isKey && keyIndex === undefined ? ROWID : place;
    const affinity = affinityOf(declared);
    return { name: String(name), declared, affinity, notNull: notNull === 1, isKey, field: rowid ? field : undefined };
  });
  const order = !hasRowid && keyIndex !== undefined ? ` INDEXED BY ${quoted(String(keyIndex))}` : '';
  return { ...entry, columns, rowid, from: quoted(entry.name) + order };
}

/** The rules of https://sqlite.org/datatype3.html#determination_of_column_affinity */
function affinityOf(declared: string): Affinity {
  if (declared.includes('INT')) return 'integer';
  if (/CHAR|CLOB|TEXT/.test(declared)) return 'text';
  if (declared === '' || declared.includes('BLOB')) return 'blob';
  return /REAL|FLOA|DOUB/.test(declared) ? 'real' : 'numeric';
}
