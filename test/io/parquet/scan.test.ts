import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 as nodeCrc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { valuesOf } from '../../../exec/columns/values.js';
import { decimalOf } from '../../../planner/types.js';
import { exact } from '../../../planner/values.js';
import { nodeFiles } from '../../../src/host/node-files.js';
import { crc32 } from '../../../src/io/binary/crc32.js';
import { PHYSICAL } from '../../../src/io/parquet/codes.js';
import { fixedColumn } from '../../../src/io/parquet/read/convert.js';
import { connectToDuckDB } from '../../duckdb.js';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { decode, PYARROW_ROWS, pyarrowFile } from '../binary/tables.js';

const duck = await connectToDuckDB();

/** Over a megabyte, so that it is read in parts. */
const LARGE = `SELECT i, sin(i) AS x, md5(i::VARCHAR) AS text, 'k' || nullif(i * 7 % 3000, 7) AS few FROM range(40000) t(i)`;

test.each(['uncompressed', 'snappy'])('rows of %s groups outlive the buffers that were read into', async (codec) => {
  const path = `${temporaryFolder()}/t.parquet`;
  const db = database({ threads: 1 });
  await db.exec(`COPY (${LARGE}) TO '${path}' (COMPRESSION ${codec}, ROW_GROUP_SIZE 9000)`);
  for (const columns of ['*', 'i, x']) {
    const query = `FROM (SELECT ${columns} FROM '${path}' ORDER BY i DESC) EXCEPT ALL SELECT ${columns} FROM (${LARGE})`;
    expect(await db.sql(query).toRows()).toEqual([]);
  }
  expect(await db.sql(`SELECT count(text) FROM '${path}'`).toRows()).toEqual([[40_000]]);
});

test('a scan closes its file, whether it ends, stops early or fails', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const db = database({ threads: 1 });
  await db.exec(`COPY (${LARGE}) TO '${path}' (ROW_GROUP_SIZE 1000)`);
  const open = nodeFiles.open.bind(nodeFiles);
  let held = 0;
  const spy = vi.spyOn(nodeFiles, 'open').mockImplementation(async (name) => {
    const file = await open(name);
    held++;
    return { ...file, close: () => file.close().finally(() => held--) };
  });
  onTestFinished(() => spy.mockRestore());
  await db.exec(`SELECT sum(x) FROM '${path}'`);
  expect(spy.mock.calls.length).toBeLessThan(10);
  await db.exec(`FROM '${path}' WHERE x > 0 LIMIT 1`);
  await failure(db.exec(`SELECT text::INTEGER FROM '${path}'`));
  expect(held).toBe(0);
});

test('codes of every narrow width are unpacked, around NULLs', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const columns = Array.from(
    { length: 13 },
    (_, width) => `CASE WHEN hash(i, ${width}) % 7 > 0 THEN (hash(i) % ${1 << width})::BIGINT END AS c${width}`,
  );
  await duck.run(`COPY (SELECT i, ${columns.join()} FROM range(9001) t(i)) TO '${path}' (DICTIONARY_SIZE_LIMIT 5000)`);
  const query = `SELECT sum(coalesce(COLUMNS('c.*'), -1) * i)::DOUBLE FROM '${path}'`;
  expect(await database().sql(query).toRows()).toEqual((await duck.runAndReadAll(query)).getRows());
});

test('big-endian decimals of any width keep their digits', () => {
  const samples = fc.tuple(
    fc.integer({ min: 1, max: 16 }),
    fc.array(fc.tuple(fc.nat(127), fc.bigInt()), { maxLength: 3 }),
  );
  const property = fc.property(samples, ([width, parts]) => {
    const digits = parts.map(([bits, value]) => BigInt.asIntN(Math.min(bits, 8 * width), value));
    const hex = digits.map((value) =>
      BigInt.asUintN(8 * width, value)
        .toString(16)
        .padStart(2 * width, '0'),
    );
    const meaning = { kind: 'decimal', scale: 0, isBigEndian: true } as const;
    const leaf = { type: decimalOf(38, 0), physical: PHYSICAL.fixedBytes, width, meaning };
    expect(valuesOf(fixedColumn(leaf, Buffer.from(hex.join(''), 'hex')))).toEqual(digits.map(exact));
  });
  fc.assert(property, { numRuns: 2000 });
});

test('the checksum is that of zlib', () => {
  fc.assert(fc.property(fc.uint8Array({ size: 'large' }), (bytes) => crc32(bytes) >>> 0 === nodeCrc32(bytes)));
});

test('a page that does not match its checksum is refused', async () => {
  const bytes = pyarrowFile('checksums.parquet');
  expect((await decode('parquet', bytes)).rows).toEqual(PYARROW_ROWS);
  bytes[Buffer.from(bytes).indexOf('twelve')] ^= 1;
  expect((await failure(decode('parquet', bytes))).message).toMatch(/column "s".*checksum/);
});

const EXTREMES = `SELECT (i - 3000)::INTEGER AS n, CASE WHEN i > 2100 THEN i * 1000000000000007 END AS big, NULL::INTEGER AS none,
  (i / 8)::DECIMAL(9, 3) AS price, make_timestamp(i * 123456789 - 999) AS moment, 'k' || i AS text, i % 2 = 0 AS flag,
  CASE WHEN i = 5 THEN 'nan'::DOUBLE ELSE i END AS x FROM range(5000) t(i)`;

test.each([
  'min(COLUMNS(*)), max(COLUMNS(*)), count(*) FROM t',
  'max(n), min(big) FROM t',
  'max(n) FILTER (n < 5), max(n, 2), max(-n) FROM t',
  'max(n) FROM t WHERE flag',
  'max(n) FROM t GROUP BY flag ORDER BY flag',
  'max(n) FROM (FROM t LIMIT 3)',
])('statistics do not change the answer to SELECT %s', async (query) => {
  const path = `${temporaryFolder()}/t.parquet`;
  await duck.run(`COPY (${EXTREMES}) TO '${path}' (ROW_GROUP_SIZE 2048)`);
  const db = database();
  await db.exec(`CREATE TABLE t AS FROM '${path}'`);
  const expected = await db.sql(`SELECT ${query}`).toRows();
  expect(await db.sql(`SELECT ${query.replace('FROM t', `FROM '${path}'`)}`).toRows()).toEqual(expected);
});

test('the extremes of a whole column need none of its pages', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const db = database();
  await db.exec(`COPY (FROM range(100) t(i)) TO '${path}' (ROW_GROUP_SIZE 40)`);
  writeFileSync(path, readFileSync(path).fill(0xff, 4, 40));
  expect(await db.sql(`SELECT min(i), max(i), count(*) FROM '${path}'`).toRows()).toEqual([[0, 99, 100]]);
  expect((await failure(`SELECT sum(i) FROM '${path}'`)).code).toBe('data');
});
