// The top-level `sql`, `read` and `from`, which share one database. It is made when it is first used.
import { Database } from './database.js';

let shared: Database | undefined;

function forward<Name extends 'sql' | 'read' | 'from'>(name: Name): Database[Name] {
  const method = (...args: unknown[]): unknown => {
    shared ??= new Database();
    return Reflect.apply(shared[name], shared, args);
  };
  return method as Database[Name];
}

/** A lazy frame of one query, as `Database.sql` gives. */
export const sql: Database['sql'] = forward('sql');

/** A lazy frame of a path, glob, URL, bytes, Blob or stream, as `Database.read` gives. */
export const read: Database['read'] = forward('read');

/** A frame of row objects, columns or an Arrow table, as `Database.from` gives. */
export const from: Database['from'] = forward('from');
