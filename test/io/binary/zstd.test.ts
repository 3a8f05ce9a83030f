import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeZstd } from '../../../src/io/binary/zstd/frames.js';
import { connectToDuckDB } from '../../duckdb.js';
import { database, temporaryFolder } from '../../helpers.js';
import { checkDamage, decode } from './tables.js';

const duck = await connectToDuckDB();

/** Columns of several blocks each, with many short copies, few long ones, none at all, and long runs. */
const sample = (rows: number) => `
  SELECT i, hash(i)::VARCHAR AS digits, (hash(i) >> 12)::BIGINT AS noise, (hash(i) % 100000)::DOUBLE / 100 AS price,
    i || repeat('ab', (hash(i) % 9)::INTEGER) || repeat('c', (i % 500 = 0)::INTEGER * 3000) AS runs,
    md5((i % 9000)::VARCHAR) || i AS distant
  FROM range(${rows}) t(i)`;

test.each([-5, 1, 3, 13])('what the reference library wrote at level %i is restored', async (level) => {
  const path = `${temporaryFolder()}/t.parquet`;
  await duck.run(`COPY (${sample(20_000)}) TO '${path}' (COMPRESSION zstd, COMPRESSION_LEVEL ${level})`);
  const query = `SELECT md5(string_agg(COLUMNS(*)::VARCHAR, ',')) FROM '${path}'`;
  expect(await database().sql(query).toRows()).toEqual((await duck.runAndReadAll(query)).getRows());
});

function decoded(size: number, ...bytes: number[]) {
  const output = new Uint8Array(size);
  decodeZstd(Uint8Array.from(bytes), output);
  return [...output];
}

const MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const RAW_FRAME = [...MAGIC, 0x20, 2, 0x11, 0, 0, 7, 8];
const REPEATED_FRAME = [...MAGIC, 0x20, 3, 0x1b, 0, 0, 9];
const SKIPPABLE_FRAME = [0x53, 0x2a, 0x4d, 0x18, 1, 0, 0, 0, 0xff];

/** One literal, 5, and one sequence whose codes each have a table of their own: a copy of 3 from `offset - 3` back. */
const copyFrame = (offset: number) => [...MAGIC, 0x20, 4, 0x45, 0, 0, 0x08, 5, 1, 0x54, 1, 2, 0, offset];

test('frames follow each other, and must fill the output exactly', () => {
  expect(decoded(5, ...RAW_FRAME, ...SKIPPABLE_FRAME, ...REPEATED_FRAME)).toEqual([7, 8, 9, 9, 9]);
  for (const size of [1, 3]) expect(() => decoded(size, ...RAW_FRAME)).toThrow('damaged');
});

test('a copy cannot reach back beyond its own frame', () => {
  expect(decoded(6, ...RAW_FRAME, ...copyFrame(4))).toEqual([7, 8, 5, 5, 5, 5]);
  expect(() => decoded(6, ...RAW_FRAME, ...copyFrame(5))).toThrow('damaged');
});

test('damaged blocks give rows or an OgiveError', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  await duck.run(`COPY (${sample(400)}) TO '${path}' (COMPRESSION zstd)`);
  await checkDamage([new Uint8Array(readFileSync(path))], (bytes) => decode('parquet', bytes), 150);
});
