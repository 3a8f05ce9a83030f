// Past a few hundred rows, objects go in and come out through loops of their own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { database, failure } from '../helpers.js';

const COUNT = 1500;
const rowAt = (id) => ({
  id,
  half: id % 7 ? id / 2 : null,
  flag: id % 5 ? id % 2 === 0 : null,
  text: id % 3 ? `t${id % 9}` : null,
  late: null,
});

test('odd rows among regular ones are read as they are', async () => {
  const oddity = fc.constantFrom(
    (row) => ({ ...row, id: 5n }),
    (row) => ({ ...row, flag: undefined }),
    (row) => ({ ...row, late: 'at last' }),
    (row) => ({ ...row, extra: 1 }),
    (row) => Object.fromEntries(Object.entries(row).filter(([key]) => key !== 'text')),
    (row) => Object.fromEntries(Object.entries(row).reverse()),
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.integer({ min: 1, max: COUNT - 1 }), oddity), { maxLength: 3 }),
    async (changes) => {
      const rows = Array.from({ length: COUNT }, (_, id) => rowAt(id));
      for (const [index, change] of changes) rows[index] = change(rows[index]);
      const keys = [...new Set(rows.flatMap(Object.keys))];
      const plain = (value) => (typeof value === 'bigint' ? Number(value) : (value ?? null));
      const expected = rows.map((row) => Object.fromEntries(keys.map((key) => [key, plain(row[key])])));
      expect(JSON.stringify(await database().from(rows).toArray())).toBe(JSON.stringify(expected));
    },
  );
  await fc.assert(property, { numRuns: 20 });
});

test('a late value of another kind is refused by its index', async () => {
  const rows = Array.from({ length: COUNT }, (_, id) => ({ id: id === 1200 ? 'x' : id }));
  expect((await failure(() => database().from(rows))).message).toContain('a string at index 1200');
});

test.each(['plain', '__proto__', 'toString', '"]; throw 1; //', '0'])(
  'the column %s is a field of a plain object',
  async (name) => {
    const rows = Array.from({ length: COUNT }, (_, id) => ({ [name]: { id } }));
    const last = (await database().from(rows).toArray()).at(-1);
    expect(Object.getPrototypeOf(last)).toBe(Object.prototype);
    expect(Object.entries(last)).toEqual([[name, { id: COUNT - 1 }]]);
  },
);
