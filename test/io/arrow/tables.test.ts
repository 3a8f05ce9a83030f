import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { database } from '../../helpers.js';

/** The CommonJS build shares no class with the module that is imported above. */
const otherCopy: typeof arrow = createRequire(import.meta.url)('apache-arrow');

test('a table from another copy of apache-arrow can be queried', async () => {
  const table = otherCopy.tableFromArrays({ city: ['Oslo', 'Rome', 'Oslo'], sold: Int32Array.of(1, 2, 4) });
  expect(otherCopy.Table).not.toBe(arrow.Table);
  const db = database();
  db.register('t', table);
  expect(await db.sql('SELECT city, sum(sold) FROM t GROUP BY city ORDER BY city').toRows()).toEqual([
    ['Oslo', 5],
    ['Rome', 2],
  ]);
});

test('values pass through without a copy', async () => {
  const x = Float64Array.of(1.5, 2.5);
  const result = await database().from(arrow.tableFromArrays({ x })).toArrow();
  expect(result.getChild('x')!.data[0].values.buffer).toBe(x.buffer);
});

const nanoseconds = arrow.makeVector(
  arrow.makeData({ type: new arrow.TimestampNanosecond('Asia/Tokyo'), data: BigInt64Array.of(-1n, 1_234_567n, 5n) }),
);
const FOREIGN = {
  int8: arrow.vectorFromArray([-1, null, 3], new arrow.Int8()),
  uint64: arrow.vectorFromArray([2n ** 64n - 1n, null, 3n], new arrow.Uint64()),
  half: arrow.vectorFromArray([0.5, null, -2], new arrow.Float16()),
  large: arrow.vectorFromArray(['a', null, 'é'], new arrow.LargeUtf8()),
  dictionary: arrow.vectorFromArray(['a', null, 'b'], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8())),
  fixed: arrow.vectorFromArray([Uint8Array.of(1, 2), null, Uint8Array.of(3, 4)], new arrow.FixedSizeBinary(2)),
  pairs: arrow.vectorFromArray(
    [[1, 2], null, [3, 4]],
    new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Float32(), true)),
  ),
  duration: arrow.vectorFromArray([1n, null, -1001n], new arrow.DurationNanosecond()),
};

test.each([
  'SELECT x FROM t ORDER BY id DESC',
  'SELECT a.x FROM t a JOIN t b USING (id) WHERE b.id >= 0 ORDER BY id DESC LIMIT 3',
  'WITH s AS (SELECT *, row_number() OVER (ORDER BY id DESC) AS place FROM t) SELECT x FROM s ORDER BY place',
])('a type that SQL lacks passes unchanged through %s', async (query) => {
  async function passed(x: arrow.Vector) {
    const db = database();
    db.register('t', new arrow.Table({ id: arrow.makeVector(Int32Array.of(0, 1, 2)), x }));
    const result = (await db.sql(query).toArrow()).getChild('x')!;
    expect(String(result.type)).toBe(String(x.type));
    return result;
  }
  for (const x of Object.values(FOREIGN)) {
    expect(Array.from(await passed(x), String)).toEqual(Array.from(x, String).reverse());
  }
  expect((await passed(nanoseconds)).toArray()).toEqual(BigInt64Array.of(5n, 1_234_567n, -1n));
});

test('a type that SQL lacks widens when it is computed on', async () => {
  const db = database();
  db.register('t', new arrow.Table(FOREIGN));
  const result = await db.sql('SELECT int8 * 200 AS n, half / 4 AS x FROM t').toArrow();
  expect(result.schema.fields.map(String)).toEqual(['n: Int64', 'x: Float64']);
  expect([...result.getChild('n')!]).toEqual([-200n, null, 600n]);
});

test('a result has Arrow types, and its batches make a stream that apache-arrow reads', async () => {
  const query = `SELECT i, 'k' || i % 2 AS text, [i] AS list, {a: true} AS struct, DATE '2020-01-01' AS day,
    'b'::ENUM('a', 'b') AS label FROM range(5) t(i)`;
  const frame = database({ tuning: { batchSize: 2 } }).sql(query);
  const batches = [];
  for await (const batch of frame.batches()) batches.push(batch);
  const table = arrow.tableFromIPC(arrow.tableToIPC(new arrow.Table(batches)));
  expect(table.schema.fields.map((field) => String(field.type))).toEqual([
    'Int64',
    'Utf8',
    'List<Int64>',
    'Struct<{a:Bool}>',
    'Date32<DAY>',
    'Dictionary<Int32, Utf8>',
  ]);
  expect(await database().from(table).toRows()).toEqual(await frame.toRows());
});
