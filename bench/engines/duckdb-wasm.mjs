import { createRequire } from 'node:module';
import { sqlEngine } from './sql.mjs';

const require = createRequire(import.meta.url);

/** Its build for Node has one thread. */
export async function open() {
  const duckdb = require('@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs');
  const bundle = (name) => ({ mainModule: require.resolve(`@duckdb/duckdb-wasm/dist/duckdb-${name}.wasm`) });
  const bundles = { mvp: bundle('mvp'), eh: bundle('eh') };
  const database = await duckdb.createDuckDB(bundles, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await database.instantiate();
  const connection = database.connect();
  connection.query('SET autoinstall_known_extensions = false');
  return sqlEngine({
    run: (text) => connection.query(text),
    rows: (text) => Array.from(connection.query(text), (row) => row.toArray()),
  });
}
