import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeName } from '../../../planner/types.js';
import { ByteReader } from '../../../src/io/binary/byte-stream.js';
import { CONVERTED, PHYSICAL, REPETITION } from '../../../src/io/parquet/codes.js';
import { schemaOf } from '../../../src/io/parquet/read/schema.js';
import { encodeStruct, type OutgoingStruct, readStruct } from '../../../src/io/parquet/thrift.js';
import { connectToDuckDB } from '../../duckdb.js';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { checkDamage, decode, PYARROW_ROWS, pyarrowFile } from '../binary/tables.js';

const duck = await connectToDuckDB();
const duckRows = async (sql: string) => (await duck.runAndReadAll(sql)).getRows();

const sample = (rows: number) => `
  SELECT i % 3 = 0 AS flag, (i % 100)::TINYINT AS tiny, hash(i)::UBIGINT AS huge, i::UBIGINT AS unsigned,
    (hash(i) >> 1)::BIGINT * (1 - i % 3) AS big, (hash(i) >> 32)::UINTEGER AS word, (i / 4)::FLOAT AS single,
    nullif(i, 5) / 7 AS x, (i / 8)::DECIMAL(9, 3) AS small, hash(i)::DECIMAL(30, 4) * -1 AS wide,
    'é' || nullif(hash(i), hash(3)) AS text, 'k' || nullif(i % 4, 0) AS few, encode('b' || i) AS bytes,
    DATE '1969-01-01' + i::INTEGER AS day, TIME '01:02:03.456789' AS clock, to_days(i::INTEGER) AS span,
    make_timestamp(i * 123456789012 - 999) AS moment, md5(i::VARCHAR)::UUID AS id,
    CASE WHEN i % 5 > 0 THEN [{a: range(i % 3), b: nullif(i % 2, 0)}, NULL] END AS nested
  FROM range(${rows}) t(i)`;

const CODECS = ['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4'];
const WRITINGS = CODECS.map((codec, index) => `COMPRESSION ${codec}, PARQUET_VERSION V${1 + (index % 2)}`);

test.each(WRITINGS)('DuckDB reads back what it wrote with %s, after Ogive has copied it', async (options) => {
  const folder = temporaryFolder();
  await duck.run(`COPY (${sample(2500)}) TO '${folder}/theirs.parquet' (${options}, ROW_GROUP_SIZE 2048)`);
  await database().exec(`COPY (FROM '${folder}/theirs.parquet') TO '${folder}/ours.parquet' (ROW_GROUP_SIZE 900)`);
  const asText = (name: string) => duckRows(`SELECT md5(string_agg(COLUMNS(*)::VARCHAR)) FROM '${folder}/${name}'`);
  expect(await asText('ours.parquet')).toEqual(await asText('theirs.parquet'));
});

test('narrow, unsigned and foreign types widen', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const columns = `200::UTINYINT, 4000000000::UINTEGER, 1::UBIGINT, 18446744073709551615::UBIGINT, MAP {'k': 1},
    TIMESTAMP_NS '2020-01-02 03:04:05.123456789', TIMESTAMP_MS '2020-01-02 03:04:05.678', TIMESTAMPTZ '2020-01-02 00:00:00Z'`;
  await duck.run(`COPY (SELECT ${columns}) TO '${path}'`);
  const { fields, rows } = await decode('parquet', readFileSync(path));
  expect(fields.map((field, position) => [typeName(field.type), rows[0][position]])).toEqual([
    ['INTEGER', 200],
    ['BIGINT', 4_000_000_000],
    ['BIGINT', 1],
    ['DECIMAL(20,0)', 2n ** 64n - 1n],
    ['STRUCT(key VARCHAR, value INTEGER)[]', [['k', 1]]],
    ['TIMESTAMP', 1_577_934_245_123_456],
    ['TIMESTAMP', 1_577_934_245_678_000],
    ['TIMESTAMP WITH TIME ZONE', 1_577_923_200_000_000],
  ]);
});

const PYARROW_FILES = ['int96.parquet', 'small-pages.parquet', 'encodings.parquet'];

test.each(PYARROW_FILES)('%s from pyarrow', async (name) => {
  expect((await decode('parquet', pyarrowFile(name))).rows).toEqual(PYARROW_ROWS);
});

const { optional, repeated } = REPETITION;
const leaf = (name: string, repetition: number) => ({ 1: PHYSICAL.int32, 3: repetition, 4: name });
const group = (name: string, repetition: number, size: number, converted?: number) => ({
  3: repetition,
  4: name,
  5: size,
  6: converted,
});
const list = group('x', optional, 1, CONVERTED.list);

test.each<[string, OutgoingStruct[]]>([
  ['INTEGER[]', [leaf('x', repeated)]],
  ['INTEGER[]', [list, leaf('array', repeated)]],
  ['INTEGER[]', [list, group('bag', repeated, 1), leaf('a', optional)]],
  ['STRUCT(a INTEGER)[]', [list, group('array', repeated, 1), leaf('a', optional)]],
  ['STRUCT(a INTEGER)[]', [list, group('x_tuple', repeated, 1), leaf('a', optional)]],
  ['INTEGER[][]', [list, group('array', repeated, 1, CONVERTED.list), leaf('array', repeated)]],
  ['INTEGER[]', [group('x', optional, 1, CONVERTED.map), group('key_value', repeated, 1), leaf('key', optional)]],
])('an older spelling of %s', (expected, elements) => {
  const structs = [{ 4: 'schema', 5: 1 }, ...elements].map((each) => readStruct(new ByteReader(encodeStruct(each))));
  const [{ node }] = schemaOf(structs, { binaryAsString: false, fitsBigint: () => true });
  expect(typeName(node.type)).toBe(expected);
});

test('a file that is cut short, or is not Parquet, is named', async () => {
  const folder = temporaryFolder({ 'cut.parquet': pyarrowFile('int96.parquet').subarray(0, 500), 'no.parquet': '' });
  for (const name of ['cut.parquet', 'no.parquet']) {
    expect(await failure(`FROM '${folder}/${name}'`)).toMatchObject({
      code: 'data',
      message: expect.stringContaining(name),
    });
  }
});

test('a damaged file gives rows or an OgiveError', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const files = PYARROW_FILES.map(pyarrowFile);
  for (const options of WRITINGS) {
    await duck.run(`COPY (${sample(40)}) TO '${path}' (${options})`);
    files.push(new Uint8Array(readFileSync(path)));
  }
  await checkDamage(files, (bytes) => decode('parquet', bytes), 300);
});
