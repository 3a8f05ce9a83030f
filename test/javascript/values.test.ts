import { tableFromArrays } from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { from, sql } from '../../src/index.js';
import { database, failure, rows, value } from '../helpers.js';

describe('values on the way out', () => {
  test.each([
    ['9007199254740991', 9007199254740991],
    ['-9007199254740992', -9007199254740992],
    ["'infinity'::DATE", new Date(8.64e15)],
    ["'-infinity'::TIMESTAMP", new Date(-8.64e15)],
    ['9007199254740993', 9007199254740993n],
    ["'1.25'::DECIMAL(5, 2)", 1.25],
    ["DATE '1960-01-02'", new Date('1960-01-02')],
    ["TIMESTAMP '1969-12-31 23:59:59.9995'", new Date(-1)],
    ["TIME '03:04:05'", '03:04:05'],
    ['INTERVAL 2 DAYS', '2 days'],
    ["'b'::ENUM('a', 'b')", 'b'],
    ["'ab'::BLOB", Uint8Array.of(97, 98)],
    ["{ a: [1, NULL], b: { c: 'ż' } }", { a: [1, null], b: { c: 'ż' } }],
  ])('%s, which can be bound again', async (expression, expected) => {
    const result = await value(expression);
    expect(result).toEqual(expected);
    expect(await value('?', [result])).toEqual(expected);
  });

  test('keep their meaning at the ends of their range', async () => {
    const ends = [2 ** 53, new Date(8.64e15)];
    expect(await rows('SELECT 9007199254740993 = ?, ?::TEXT', ends)).toEqual([[false, 'infinity']]);
    expect((await failure(rows("SELECT DATE '300000-01-01'"))).message).toContain("temporal: 'string'");
  });

  test('can be exact', async () => {
    const frame = sql`SELECT 1, ['0.10'::DECIMAL(5, 2)], TIMESTAMPTZ '2020-01-02 03:04:05.000006', DATE '2020-01-02'`;
    expect(await frame.toRows({ bigint: true, decimal: 'string', temporal: 'string' })).toEqual([
      [1n, ['0.10'], '2020-01-02T03:04:05.000006Z', '2020-01-02'],
    ]);
  });

  test('a count can be stringified', async () => {
    expect(JSON.stringify(await sql`SELECT count(*) AS n FROM range(3)`.toArray())).toBe('[{"n":3}]');
  });

  test.each([1, 1000])('a column may be called __proto__, in %i rows', async (count) => {
    const frame = sql`SELECT { polluted: 1 } AS __proto__ FROM range(${count})`;
    const objects = await frame.toArray();
    expect(Object.entries(objects[0])).toEqual([['__proto__', { polluted: 1 }]]);
    expect(Object.keys(await frame.toColumns())).toEqual(['__proto__']);
    expect(await from(objects).toRows()).toEqual(await frame.toRows());
  });
});

describe('values on the way in', () => {
  test('rows come back as they went', async () => {
    const row = fc.record(
      {
        number: fc.option(fc.oneof(fc.double(), fc.integer())),
        text: fc.option(fc.string({ unit: 'grapheme' })),
        flag: fc.option(fc.boolean()),
        date: fc.option(fc.date({ noInvalidDate: true })),
        bytes: fc.option(fc.uint8Array()),
        lists: fc.option(fc.array(fc.option(fc.array(fc.string())))),
        point: fc.option(fc.record({ x: fc.option(fc.maxSafeInteger()) })),
      },
      { noNullPrototype: true },
    );
    await fc.assert(
      fc.asyncProperty(fc.array(row, { minLength: 1 }), async (data) => {
        expect(await from(data).toArray()).toEqual(data);
      }),
      { seed: 1 },
    );
  });

  test('undefined and a missing key are NULL', async () => {
    expect(await from([{ a: undefined }, { b: [] }, { b: [2] }]).toArray()).toEqual([
      { a: null, b: null },
      { a: null, b: [] },
      { a: null, b: [2] },
    ]);
  });

  test('no rows make a frame without columns', async () => {
    expect([await from([]).toArray(), await from([]).count(), await from([]).schema()]).toEqual([[], 0, []]);
    expect(await from([{}, {}]).head(1).toArray()).toEqual([{}]);
  });

  test('a column of mixed kinds is refused by name', async () => {
    expect((await failure(() => from([{ a: 1 }, { a: 'x' }]))).message).toContain('"a" has a string at index 1');
    expect((await failure(() => from({ a: [1], b: [] }))).message).toContain('"b" has 0 values');
    expect((await failure(rows('SELECT ?', [new Map()]))).code).toBe('type');
  });

  test('typed arrays and Arrow tables are not copied', async () => {
    const x = Float64Array.of(1, 2, 3);
    for (const frame of [from({ x }), from(tableFromArrays({ x }))]) {
      expect((await frame.toArrow()).getChild('x')!.data[0].values.buffer).toBe(x.buffer);
    }
  });

  test('a table does not change with the array that filled it', async () => {
    const x = Float64Array.of(1, 2);
    const db = database().register('given', { x });
    await db.exec('CREATE TABLE t AS FROM given');
    x.fill(0);
    expect(await db.table('t').toRows()).toEqual([[1], [2]]);
  });
});
