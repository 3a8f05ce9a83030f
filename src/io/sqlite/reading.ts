// The two ways to read a table or view: from its pages, or by a SELECT.
import { Pages } from './b-tree.js';
import { Cells, type Cursor } from './cells.js';
import { type Connection, queryRows, quoted, using } from './connection.js';
import type { Condition } from './filters.js';
import { PageCursor } from './page-cursor.js';
import type { Declaration, DeclaredColumn } from './schema.js';
import { statementCursor } from './statement-cursor.js';

/** Where the header of the file has the last byte of its text encoding. */
const ENCODING_BYTE = 59;
const UTF8 = 1;

/** A table or view in one state of a database. */
export interface StoredRelation {
  readonly declaration: Declaration;
  readonly bytes: Uint8Array;
  readonly connect: () => Connection;
}

export function canReadPages({ declaration, bytes }: StoredRelation, columns: readonly DeclaredColumn[]): boolean {
  const isPlain = declaration.rowid !== undefined && bytes[ENCODING_BYTE] === UTF8;
  return isPlain && columns.every((column) => column.field !== undefined);
}

export function estimateRows(stored: StoredRelation): number | undefined {
  return canReadPages(stored, []) ? new Pages(stored.bytes).estimateRows(stored.declaration.rootPage) : undefined;
}

export function openCursor(stored: StoredRelation, columns: readonly DeclaredColumn[], where?: Condition): Cursor {
  const { declaration, bytes, connect } = stored;
  if (where || !canReadPages(stored, columns)) {
    return statementCursor(connect(), selectText(declaration, columns, where), where?.parameters ?? []);
  }
  return new PageCursor(new Pages(bytes), declaration.rootPage, columns, (column, rowid) => {
    const cells = new Cells(1);
    const sql = `${declaration.rowid} = CAST(? AS INTEGER)`;
    const cursor = openCursor(stored, [column], { sql, parameters: [String(rowid)] });
    try {
      cursor.fill([cells], 1);
      return cells;
    } finally {
      cursor.close();
    }
  });
}

/** Whether SQLite should be given the condition. Without an index to search, it is slower than reading the pages. */
export function isWorthPushing(stored: StoredRelation, columns: readonly DeclaredColumn[], where: Condition): boolean {
  try {
    const sql = `EXPLAIN QUERY PLAN ${selectText(stored.declaration, columns, where)}`;
    const steps = using(stored.connect(), (connection) => queryRows(connection, sql, where.parameters));
    if (!canReadPages(stored, columns)) return true;
    return steps.every((step) => !String(step.at(-1)).startsWith('SCAN')) && isSelective(stored, where);
  } catch {
    // The column has a collation that its application supplied, say. The rows can still be read.
    return false;
  }
}

/** A row from SQLite costs about as much as this many from the pages. */
const STATEMENT_ROW_COST = 20;

/** The most rows that are counted to find that out. */
const LARGEST_PROBE = 100_000;

function isSelective(stored: StoredRelation, where: Condition): boolean {
  const most = Math.min(LARGEST_PROBE, Math.ceil(estimateRows(stored)! / STATEMENT_ROW_COST));
  const sql = `SELECT 1 FROM ${stored.declaration.from} WHERE ${where.sql} LIMIT 1 OFFSET ?`;
  return using(stored.connect(), (connection) => queryRows(connection, sql, [...where.parameters, most]).length === 0);
}

function selectText({ from, rowid }: Declaration, columns: readonly DeclaredColumn[], where?: Condition): string {
  const list = columns.map((column) => quoted(column.name)).join() || 'NULL';
  if (!where) return `SELECT ${list} FROM ${from}${rowid ? ' NOT INDEXED' : ''}`;
  // The plus keeps SQLite from giving up an index for the sake of this order.
  return `SELECT ${list} FROM ${from} WHERE ${where.sql}${rowid ? ` ORDER BY +${rowid}` : ''}`;
}
