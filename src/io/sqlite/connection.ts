// SQLite itself, through sql.js. The package is loaded when the first database is attached or written.
import type { Database, SqlJsStatic, SqlValue } from 'sql.js';
import { explainFailure } from '../failures.js';

export type Connection = Database;
export type Row = readonly SqlValue[];

/** Opens a database over an image that it may change, or an empty one. The caller closes it. */
export type Connect = (image?: Uint8Array) => Connection;

/** sql.js keeps a `slice` of what it is given. With this it shares the image, so a connection costs no copy. */
class SharedBytes extends Uint8Array<ArrayBufferLike> {
  override slice(start?: number, end?: number): Uint8Array<ArrayBuffer> {
    return this.subarray(start, end) as Uint8Array<ArrayBuffer>;
  }
}

let library: SqlJsStatic | undefined;

export async function loadSqlite(): Promise<Connect> {
  library ??= await explainFailure('Cannot load sql.js', async () => (await import('./library.js')).startLibrary());
  const { Database } = library;
  return (image) => new Database(image && new SharedBytes(image.buffer, image.byteOffset, image.length));
}

export function using<Result>(connection: Connection, work: (connection: Connection) => Result): Result {
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

export function queryRows(connection: Connection, sql: string, parameters: readonly SqlValue[] = []): Row[] {
  return connection.exec(sql, [...parameters])[0]?.values ?? [];
}

/** Names are the only text that enters a statement. Values are always parameters. */
export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
