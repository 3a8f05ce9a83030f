import { DuckDBInstance } from '@duckdb/node-api';
import { sqlEngine } from './sql.mjs';

export async function open(threads) {
  const instance = await DuckDBInstance.create(':memory:', { threads: String(threads) });
  const connection = await instance.connect();
  return sqlEngine({
    run: (text) => connection.run(text),
    rows: async (text) => (await connection.runAndReadAll(text)).getRows(),
  });
}
