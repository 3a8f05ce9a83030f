import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { INTEGER } from '../../../planner/types.js';
import { sourceOfArrowTable } from '../../../src/io/arrow/table.js';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { checkDamage, decode, encode, PYARROW_ROWS, pyarrowFile, scanRows, tables } from '../binary/tables.js';

const batchSizes = fc.integer({ min: 5, max: 100 });

test.each(['arrow', 'arrows'])('any table reads back the same from .%s', async (format) => {
  await fc.assert(
    fc.asyncProperty(tables, batchSizes, async (table, batchSize) => {
      expect(await decode(format, await encode(format, table, {}, batchSize))).toEqual(table);
    }),
    { numRuns: 50 },
  );
});

test('apache-arrow reads what is written, and any slice of its table has the right rows', async () => {
  await fc.assert(
    fc.asyncProperty(tables, batchSizes, fc.nat(20), fc.nat(90), async (table, batchSize, start, count) => {
      const theirs = arrow.tableFromIPC(await encode('arrow', table, {}, batchSize));
      const [from, to] = [start, start + count].map((row) => Math.min(row, table.rows.length));
      expect(await scanRows(sourceOfArrowTable(theirs.slice(from, to)))).toEqual(table.rows.slice(from, to));
      expect((await decode('arrow', arrow.tableToIPC(theirs, 'stream'))).rows).toEqual(table.rows);
    }),
    { numRuns: 50 },
  );
});

test.each(['t.arrow', 't.arrows'])('a large %s is read in parts, the second time too', async (name) => {
  const path = `${temporaryFolder()}/${name}`;
  const db = database();
  await db.exec(
    `COPY (SELECT i, repeat('x', i % 200) AS text, nullif(i % 3, 0) AS n FROM range(20000) t(i)) TO '${path}'`,
  );
  const query = `SELECT count(n), sum(i), bool_and(length(text) = i % 200) FROM '${path}'`;
  for (let round = 0; round < 2; round++) expect(await db.sql(query).toRows()).toEqual([[13_333, 199_990_000, true]]);
});

const PYARROW_FILES = ['lz4.arrow', 'zstd.arrow', 'views.arrow'];

test.each(PYARROW_FILES)('%s from pyarrow', async (name) => {
  expect((await decode('arrow', pyarrowFile(name))).rows).toEqual(PYARROW_ROWS);
});

test.each(['t.arrow', 't.arrows'])('an ENUM keeps its order in %s, also without rows', async (name) => {
  const path = `${temporaryFolder()}/${name}`;
  const db = database();
  for (const count of [0, 2]) {
    await db.exec(`COPY (SELECT 'low'::ENUM('low', 'high') AS level FROM range(${count})) TO '${path}'`);
    expect(await db.sql(`FROM '${path}'`).schema()).toEqual([{ name: 'level', type: "ENUM('low', 'high')" }]);
    expect(await db.sql(`FROM '${path}' WHERE level < 'high'`).count()).toBe(count);
  }
});

test('an option that the writer would ignore is refused', async () => {
  const error = await failure(`COPY (SELECT 1) TO '${temporaryFolder()}/t.arrow' (COMPRESSION zstd)`);
  expect(error.message).toContain('compression');
});

test('a stream that is cut inside a message is an error, not a shorter table', async () => {
  const stream = await encode('arrows', { fields: [{ name: 'n', type: INTEGER }], rows: [[1], [2]] }, {}, 1);
  const rowCounts = [];
  for (let size = 0; size < stream.length; size++) {
    const table = await decode('arrow', stream.subarray(0, size)).catch(() => undefined);
    if (table) rowCounts.push(table.rows.length);
  }
  // The format lets a stream end after any whole message.
  expect(rowCounts).toEqual([0, 1, 2]);
});

test('a damaged file or stream gives rows or an OgiveError', async () => {
  const dictionary = arrow.tableFromArrays({ word: ['a', 'b', 'a'], flag: [true, false, true] });
  const stream = await encode('arrows', await decode('arrow', pyarrowFile('lz4.arrow')));
  const files = [...PYARROW_FILES.map(pyarrowFile), stream, arrow.tableToIPC(dictionary)];
  await checkDamage(files, (bytes) => decode('arrow', bytes), 500);
});
