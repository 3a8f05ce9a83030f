// The key table and the sort, against a Map and a comparator.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitBatch } from '../../exec/columns/take.js';
import { columnOf, valuesOf } from '../../exec/columns/values.js';
import { KeyTable } from '../../exec/hash/key-table.js';
import { complete } from '../../exec/runtime/work.js';
import { sortRows } from '../../exec/sort/sort-rows.js';
import { BIGINT, BOOLEAN, DOUBLE, INTEGER, listOf, VARCHAR } from '../../planner/types.js';
import { compareValues, exact, valueKey } from '../../planner/values.js';

const small = fc.integer({ min: -5, max: 40 });
const KINDS = [
  { type: BOOLEAN, value: fc.boolean() },
  { type: INTEGER, value: small },
  { type: INTEGER, value: fc.oneof(small, fc.integer()) },
  { type: BIGINT, value: fc.oneof(small, fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(exact)) },
  { type: DOUBLE, value: fc.oneof(small, fc.double(), fc.constantFrom(NaN, -0, Infinity)) },
  { type: VARCHAR, value: fc.string({ unit: fc.constantFrom('a', 'b', '\0', 'é', '\uffff', '😀'), maxLength: 9 }) },
  { type: listOf(INTEGER), value: fc.array(small, { maxLength: 2 }) },
];

const tables = fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 3 }).chain((kinds) => {
  const row = fc.tuple(...kinds.map(({ value }) => fc.option(value)));
  const batches = fc.array(fc.array(row, { maxLength: 120, size: 'max' }), { minLength: 2, maxLength: 4 });
  return fc.record({ types: fc.constant(kinds.map(({ type }) => type)), batches });
});

function columnsOf(types, rows) {
  return types.map((type, at) =>
    columnOf(
      type,
      rows.map((row) => row[at]),
    ),
  );
}

test('keys are numbered in order of first appearance, and found again', () => {
  fc.assert(
    fc.property(tables, ({ types, batches: [probe, ...batches] }) => {
      const table = new KeyTable(types);
      const ids = new Map();
      const idOf = (row) => ids.get(valueKey(row)) ?? ids.set(valueKey(row), ids.size).size - 1;
      for (const rows of batches) {
        expect([...table.insert(columnsOf(types, rows), rows.length)]).toEqual(rows.map(idOf));
      }
      const sought = [...probe, ...batches[0]];
      const found = table.find(columnsOf(types, sought), sought.length);
      expect([...found]).toEqual(sought.map((row) => ids.get(valueKey(row)) ?? -1));
      const keys = table.keys().map(valuesOf);
      expect(keys[0].map((_, id) => valueKey(keys.map((values) => values[id])))).toEqual([...ids.keys()]);
    }),
  );
});

test('the radix sort is the stable sort by comparison', () => {
  const orders = fc.array(fc.record({ descending: fc.boolean(), nullsFirst: fc.boolean() }), {
    minLength: 3,
    maxLength: 3,
  });
  fc.assert(
    fc.property(tables, orders, ({ types, batches }, order) => {
      const rows = batches.flat();
      const compareAt = (a, b, at) => {
        const { descending, nullsFirst } = order[at];
        const sign = (a === null || b === null ? nullsFirst : descending) ? -1 : 1;
        return sign * compareValues(a, b);
      };
      const compare = (a, b) => types.reduce((result, _, at) => result || compareAt(rows[a][at], rows[b][at], at), 0);
      const keys = columnsOf(types, rows).map((column, at) => ({ column, ...order[at] }));
      expect([...complete(sortRows(keys, rows.length))]).toEqual([...rows.keys()].sort(compare));
    }),
  );
});

test('a long sort pauses often, and is still right', () => {
  const length = 300_000;
  const values = Array.from({ length }, (_, row) => ((row * 7919) % 1000) / 8);
  const work = sortRows([{ column: columnOf(DOUBLE, values), descending: false, nullsFirst: false }], length);
  let pauses = 0;
  let step = work.next();
  for (; !step.done; step = work.next()) pauses++;
  expect(pauses).toBeGreaterThan(9);
  expect([...step.value].join()).toBe([...values.keys()].sort((a, b) => values[a] - values[b]).join());
});

test('thousands of short ties are each settled by deeper words and later keys', () => {
  const rows = Array.from({ length: 9000 }, (_, row) => [`key ${(row * 7919) % 2500}`, (row * 31) % 7]);
  const keys = columnsOf([VARCHAR, INTEGER], rows).map((column) => ({ column, descending: false, nullsFirst: false }));
  const compare = (a, b) => compareValues(rows[a][0], rows[b][0]) || compareValues(rows[a][1], rows[b][1]);
  expect([...complete(sortRows(keys, rows.length))]).toEqual([...rows.keys()].sort(compare));
});

test('keys of several columns are found again, and read back in any stretch, across the pages that hold them', () => {
  const length = 150_000;
  const rows = Array.from({ length }, (_, row) => row);
  const values = [rows.map((row) => row % 1000), rows.map((row) => `t${Math.floor(row / 7)}`)];
  const columns = [columnOf(INTEGER, values[0]), columnOf(VARCHAR, values[1])];
  const table = new KeyTable([INTEGER, VARCHAR]);
  for (const batch of splitBatch({ length, columns }, 10_000)) table.insert(batch.columns, batch.length);
  expect(Array.from(table.find(columns, length))).toEqual(rows);
  expect(table.keys().map(valuesOf)).toEqual(values);
  expect(table.keyReader()(65_530, 131_080).map(valuesOf)).toEqual(values.map((all) => all.slice(65_530, 131_080)));
});
