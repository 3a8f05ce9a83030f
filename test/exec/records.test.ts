import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dictionaryColumn } from '../../exec/columns/column.js';
import { packRecords, RecordLayout } from '../../exec/columns/records.js';
import { columnOf, valuesOf } from '../../exec/columns/values.js';
import { complete } from '../../exec/runtime/work.js';
import { BIGINT, BOOLEAN, DOUBLE, INTEGER, listOf, VARCHAR } from '../../planner/types.js';
import { exact } from '../../planner/values.js';

const WORDS = ['', 'a', 'żółw', 'four', 'a longer one'];
const DICTIONARY = { entries: columnOf(VARCHAR, WORDS) };

function coded(type, words) {
  const codes = Int32Array.from(words, (word) => Math.max(0, WORDS.indexOf(word)));
  return dictionaryColumn(type, codes, DICTIONARY, columnOf(type, words).validity);
}

const KINDS = [
  { type: BOOLEAN, value: fc.boolean() },
  { type: INTEGER, value: fc.integer() },
  { type: DOUBLE, value: fc.double() },
  { type: BIGINT, value: fc.oneof({ arbitrary: fc.integer(), weight: 20 }, fc.maxSafeInteger()) },
  { type: BIGINT, value: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(exact) },
  { type: VARCHAR, value: fc.string({ unit: fc.constantFrom('a', '\0', 'é'), maxLength: 4 }) },
  { type: VARCHAR, value: fc.string({ minLength: 27, maxLength: 32 }) },
  { type: VARCHAR, value: fc.constantFrom(...WORDS), make: coded },
  {
    type: VARCHAR,
    value: fc.constantFrom(...WORDS),
    make: (type, words) => (words.length % 2 ? coded : columnOf)(type, words),
  },
  { type: listOf(INTEGER), value: fc.array(fc.integer(), { maxLength: 2 }) },
];

const tables = fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 6 }).chain((kinds) => {
  const row = fc.tuple(...kinds.map(({ value }) => fc.option(value, { freq: 12 })));
  return fc.record({
    kinds: fc.constant(kinds),
    parts: fc.array(fc.array(row, { minLength: 1 }), { minLength: 1, maxLength: 4 }),
  });
});

const valuesAt = (rows, position: number) => rows.map((row) => row[position]);

test('records give back the rows that were put in, in any order', () => {
  fc.assert(
    fc.property(tables, fc.array(fc.nat(), { maxLength: 1200, size: 'max' }), ({ kinds, parts }, picks) => {
      const batches = parts.map((rows) => ({
        length: rows.length,
        columns: kinds.map(({ type, make = columnOf }, position) => make(type, valuesAt(rows, position))),
      }));
      const types = kinds.map(({ type }) => type);
      const take = complete(packRecords(new RecordLayout(types, batches), batches));
      const all = parts.flat();
      const rows = picks.map((pick) => pick % all.length);
      const chosen = rows.map((row) => all[row]);
      expect(take(Int32Array.from(rows)).map(valuesOf)).toEqual(kinds.map((_, position) => valuesAt(chosen, position)));
    }),
    { numRuns: 200 },
  );
});
