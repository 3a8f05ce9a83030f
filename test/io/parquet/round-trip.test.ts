import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ScanFilter } from '../../../planner/catalog.js';
import { DOUBLE, INTEGER, type SqlType } from '../../../planner/types.js';
import { compareValues, type Value } from '../../../planner/values.js';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { decode, encode, open, presentValues, scanRows, simpleTypes, tables, values } from '../binary/tables.js';

test('any table reads back the same, in any batches, row groups and codec', async () => {
  const options = fc.record({
    compression: fc.constantFrom('snappy', 'snappy', 'gzip', 'uncompressed'),
    row_group_size: fc.constantFrom(7, 50, 1000),
  });
  await fc.assert(
    fc.asyncProperty(tables, options, fc.integer({ min: 1, max: 100 }), async (table, chosen, batchSize) => {
      expect(await decode('parquet', await encode('parquet', table, chosen, batchSize))).toEqual(table);
    }),
  );
});

const ORDERS = { '=': [0], '<>': [-1, 1], '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };

function passes(filter: ScanFilter, value: Value) {
  if (value === null) return filter.operator === 'is null';
  if ('values' in filter) return filter.values.some((each) => compareValues(value, each) === 0);
  if ('value' in filter) return ORDERS[filter.operator].includes(Math.sign(compareValues(value, filter.value)));
  return filter.operator === 'is not null';
}

function filtersOf(type: SqlType, column: Value[]) {
  const present = column.filter((value) => value !== null);
  const value = present.length > 0 ? fc.oneof(fc.constantFrom(...present), presentValues(type)) : presentValues(type);
  const position = fc.constant(0);
  return fc.oneof(
    { weight: 6, arbitrary: fc.record({ position, value, operator: fc.constantFrom(...Object.keys(ORDERS)) }) },
    fc.record({ position, values: fc.array(value, { minLength: 1 }), operator: fc.constant('in') }),
    fc.record({ position, operator: fc.constantFrom('is null', 'is not null') }),
  ) as fc.Arbitrary<ScanFilter>;
}

test('statistics never cost a row that passes the filter', async () => {
  const cases = simpleTypes.chain((type) =>
    fc.array(values(type)).chain((column) => filtersOf(type, column).map((filter) => ({ type, column, filter }))),
  );
  await fc.assert(
    fc.asyncProperty(cases, async ({ type, column, filter }) => {
      const table = { fields: [{ name: 'x', type }], rows: column.map((value) => [value]) };
      const source = await open('parquet', await encode('parquet', table, { row_group_size: 2 }));
      const scanned = (await scanRows(source, { filters: [filter] })).map(([value]) => value);
      const kept = (all: Value[]) => all.filter((value) => passes(filter, value));
      expect(kept(scanned)).toEqual(kept(column));
    }),
    { numRuns: 400 },
  );
});

test('only the needed columns and row groups are read', async () => {
  const fields = [
    { name: 'id', type: INTEGER },
    { name: 'x', type: DOUBLE },
  ];
  const rows = Array.from({ length: 100_000 }, (_, id) => [id, id / 4]);
  const bytes = await encode('parquet', { fields, rows }, { row_group_size: 10_000, compression: 'none' });
  let read = 0;
  const source = await open('parquet', bytes, (size) => (read += size));

  async function cost(request: Parameters<typeof scanRows>[1]) {
    read = 0;
    const { length } = await scanRows(source, request);
    return { rows: length, kilobytes: Math.floor(read / 10_000) * 10 };
  }

  expect(await cost({ positions: [] })).toEqual({ rows: 100_000, kilobytes: 0 });
  expect(await cost({ positions: [0] })).toEqual({ rows: 100_000, kilobytes: 400 });
  expect(await cost({ limit: 5 })).toEqual({ rows: 10_000, kilobytes: 120 });
  const filters: ScanFilter[] = [{ position: 1, operator: '>', value: 24_000 }];
  expect(await cost({ positions: [1], filters })).toEqual({ rows: 10_000, kilobytes: 80 });
});

test('several threads give the rows that one gives, in order', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const query = "SELECT i, 'a' || i AS text, 'b' || i % 3 AS few, [i, NULL] AS list FROM range(3000) t(i)";
  const db = database({ threads: 2, tuning: { parallelRows: 1 } });
  await db.exec(`COPY (${query}) TO '${path}' (ROW_GROUP_SIZE 100, COMPRESSION uncompressed)`);
  const expected = await db.sql(query).toRows();
  for (let round = 0; round < 3; round++) expect(await db.sql(`FROM '${path}'`).toRows()).toEqual(expected);
});

test('an ENUM is written as text, a NULL as an integer, and a repeated name is numbered', async () => {
  const path = `${temporaryFolder()}/t.parquet`;
  const db = database();
  await db.exec(`COPY (SELECT 'b'::ENUM('a', 'b') AS x, NULL AS x, [NULL] AS y) TO '${path}'`);
  expect(await db.sql(`FROM '${path}'`).toArray()).toEqual([{ x: 'b', x_1: null, y: [null] }]);
});

test.each([
  ["(SELECT INTERVAL '-1 day' AS wait)", '', 'in column "wait"'],
  ["(SELECT INTERVAL '1 microsecond' AS wait)", '', 'whole milliseconds'],
  ['(SELECT 1)', '(COMPRESSION lzo)', "'snappy'"],
  ['(SELECT 1)', '(ROW_GROUP_SIZE 0)', 'row_group_size'],
])('COPY %s %s is refused', async (query, options, mention) => {
  expect((await failure(`COPY ${query} TO '${temporaryFolder()}/t.parquet' ${options}`)).message).toContain(mention);
});
