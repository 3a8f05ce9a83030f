// The SQL that every build must answer alike.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseRecords } from '../sql/records.js';
import type { Scripts } from './answers.js';

const folder = join(import.meta.dirname, '../sql');
const files = readdirSync(folder).filter((name) => name.endsWith('.txt'));

const SYNTAX_ERRORS = ['SELEC 1', 'SELECT * FORM t', 'SELECT (1))', 'SELECT 1 +', 'SELECT CASE WHEN a THEN 1', 'FROM'];

/** With enough rows for the loops to be compiled from their own source. */
const LARGE_TABLE = `CREATE TABLE t AS SELECT i, (i * 7919 % 1009)::INTEGER AS k, nullif(i % 7, 3) AS g,
  (i * 31 % 1000) / 8 AS v, 'word ' || i % 53 AS word FROM range(5000) r(i)`;
const LARGE_QUERIES = [
  'SELECT g, k % 3, sum(k), min(v), max(i), arg_max(i, v), bit_xor(k), median(v) FROM t GROUP BY ALL ORDER BY ALL',
  'SELECT sum(abs(v - k)), sum(v::INTEGER), count(*) FILTER (v > k), max(upper(word)) FROM t WHERE k < 900',
  'SELECT count(*), sum(b.k) FROM t a JOIN t b ON a.v = b.v AND a.k = b.k',
  'SELECT sum(b.i) FROM t a ASOF JOIN t b ON a.k >= b.i',
  'SELECT sum(r), sum(s) FROM (SELECT rank() OVER w AS r, sum(v) OVER w AS s FROM t WINDOW w AS (PARTITION BY g ORDER BY k))',
];

export const SCRIPTS: Scripts = {
  ...Object.fromEntries(files.map((name) => [name, parseRecords(readFileSync(join(folder, name), 'utf8'))])),
  'syntax errors': SYNTAX_ERRORS.map((sql) => ({ sql, flags: ['error'] })),
  large: [{ sql: LARGE_TABLE }, ...LARGE_QUERIES.map((sql) => ({ sql, flags: [] }))],
};
