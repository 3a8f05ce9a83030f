import { Database } from '../../dist/node/index.js';
import { sqlEngine } from './sql.mjs';

export function open(threads) {
  const database = new Database({ threads });
  return sqlEngine({ run: (text) => database.exec(text), rows: (text) => database.sql(text).toRows() });
}
