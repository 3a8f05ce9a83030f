import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { BytesColumn } from '../../exec/columns/column.js';
import { take } from '../../exec/columns/take.js';
import { decodeTogether } from '../../exec/columns/texts.js';
import { columnOf, valuesOf } from '../../exec/columns/values.js';
import { compareColumns } from '../../exec/expression/compare.js';
import { VARCHAR } from '../../planner/types.js';
import { database } from '../helpers.js';

const textOf = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...Array.from(characters)), maxLength, size: 'max' });

test('rows that are decoded together are the rows, in any order and of any width', () => {
  const texts = fc.array(fc.option(textOf('ab\0ż€😀\uFEFF', 9)), { minLength: 1 });
  fc.assert(
    fc.property(texts, fc.array(fc.nat(), { minLength: 1 }), (values, picks) => {
      const column = columnOf(VARCHAR, values) as BytesColumn;
      expect(decodeTogether(column, Infinity)).toEqual(values);
      const rows = Int32Array.from(picks, (pick) => pick % values.length);
      expect(decodeTogether(take(column, rows) as BytesColumn, Infinity)).toEqual(
        Array.from(rows, (row) => values[row]),
      );
    }),
  );
});

test('texts that differ in one byte are unequal, wherever it lies', () => {
  const lengths = Array.from({ length: 14 }, (_, length) => length);
  const pairs = lengths.flatMap((length) =>
    lengths.map((at) => ['a'.repeat(length), `${'a'.repeat(at)}b${'a'.repeat(length)}`.slice(0, length)]),
  );
  const [left, right] = [0, 1].map((side) =>
    columnOf(
      VARCHAR,
      pairs.map((pair) => pair[side]),
    ),
  );
  expect(valuesOf(compareColumns('=', left, right))).toEqual(pairs.map(([a, b]) => a === b));
  expect(valuesOf(compareColumns('<>', left, right))).toEqual(pairs.map(([a, b]) => a !== b));
});

test.each(['upper', 'lower', 'casefold', 'normalize', 'strip_accents', 'to_ascii'])(
  '%s gives the same a character at a time as on the whole text',
  async (name) => {
    const everyCharacter = Array.from({ length: 0xd800 }, (_, point) => String.fromCharCode(point));
    const mixtures = fc.sample(textOf('aeAZ .ßẞİıŉǅΣσςΑάЖжЯɐȿﬁKÅé\u0301\u0345\u1100\u1161가€', 6), 5000);
    const db = database();
    db.register('texts', { text: [...everyCharacter, ...mixtures] });
    // A character beyond 16 bits sends its whole text the slow way.
    const slowly = `${name}(text || ' 😀')`;
    const differing = db.sql(`SELECT text FROM texts WHERE ${name}(text) || ${name}(' 😀') <> ${slowly}`);
    expect(await differing.toRows()).toEqual([]);
  },
);
