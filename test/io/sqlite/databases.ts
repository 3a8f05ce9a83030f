import initSqlJs from 'sql.js';
import { database } from '../../helpers.js';

export const sqlite = await initSqlJs();

/** The bytes of a database that these statements make. */
export function sqliteBytes(statements: string) {
  const made = new sqlite.Database();
  try {
    return made.run(statements).export();
  } finally {
    made.close();
  }
}

/** A database with that one attached as `s`. */
export async function attached(statements: string, options?: Parameters<typeof database>[0]) {
  const db = database(options);
  await db.attach(sqliteBytes(statements), 's');
  return db;
}

/** To go before a SELECT from `n`, whose `i` counts from 1. */
export const counting = (last: number) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ${last})`;
