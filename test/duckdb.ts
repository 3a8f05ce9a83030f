import { DuckDBInstance } from '@duckdb/node-api';

/** A connection to a new native DuckDB, which tests take as the reference. */
export async function connectToDuckDB() {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  return instance.connect();
}
