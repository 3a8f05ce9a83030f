// Rows from a SELECT that SQLite runs.
import type { SqlValue, Statement } from 'sql.js';
import { type Cells, type Cursor, isFull, KIND } from './cells.js';
import type { Connection } from './connection.js';

/** How long SQLite may work on one run of rows, so that a slow view can be cancelled between rows. */
const RUN_MILLISECONDS = 20;

/** What sql.js documents and its type declarations leave out. */
interface RowReader {
  get(parameters: null, options: { useBigInt: true }): (SqlValue | bigint)[];
  getBlob(position: number): Uint8Array;
}

/** The cursor owns the connection. */
export function statementCursor(connection: Connection, sql: string, parameters: readonly SqlValue[]): Cursor {
  let statement: Statement | undefined;
  let isDone = false;
  return {
    fill(columns, capacity) {
      statement ??= connection.prepare(sql, [...parameters]);
      const deadline = performance.now() + RUN_MILLISECONDS;
      let row = 0;
      while (!isDone && row < capacity) {
        isDone = !statement.step();
        if (!isDone) readRow(statement as Statement & RowReader, columns, row++);
        if (row % 16 === 0 && (isFull(columns) || performance.now() > deadline)) break;
      }
      return row;
    },
    close: () => connection.close(),
  };
}

function readRow(statement: RowReader, columns: readonly Cells[], row: number): void {
  const values = statement.get(null, { useBigInt: true });
  for (let position = 0; position < columns.length; position++) {
    const value = values[position];
    if (typeof value === 'bigint') {
      columns[position].setBigint(row, value);
    } else if (typeof value === 'number') {
      columns[position].setReal(row, value);
    } else if (value !== null) {
      // The string would end at a NUL character, and hide bytes that are not UTF-8.
      const isText = typeof value === 'string';
      const bytes = isText ? statement.getBlob(position) : value;
      columns[position].setBytes(row, isText ? KIND.text : KIND.blob, bytes, 0, bytes.length);
    }
  }
}
