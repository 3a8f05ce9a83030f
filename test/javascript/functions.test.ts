import { expect, test } from 'vitest';
import { database, failure } from '../helpers.js';

const DOUBLES = { args: ['DOUBLE'], returns: 'DOUBLE' };

test('a scalar function sees JavaScript values, and no NULL', async () => {
  const db = database().createFunction(
    'Stamp',
    { args: ['DATE', 'INT[]'], returns: 'STRUCT(year INT, n INT)' },
    (day: Date, items: number[]) => ({ year: day.getUTCFullYear(), n: items.length }),
  );
  expect(await db.sql`SELECT stamp(d, [1, 2]) FROM (VALUES (NULL), (DATE '2020-05-06')) t(d)`.toRows()).toEqual([
    [null],
    [{ year: 2020, n: 2 }],
  ]);
});

test('it sees NULL if it asks to', async () => {
  const db = database().createFunction('or_zero', { ...DOUBLES, takesNulls: true }, (x: number | null) => x ?? 0);
  expect(await db.sql`SELECT or_zero(NULL), or_zero(2)`.toRows()).toEqual([[0, 2]]);
});

test('one without arguments is called for every row', async () => {
  let count = 0;
  const db = database().createFunction('next_id', { args: [], returns: 'INT' }, () => ++count);
  expect(await db.sql`SELECT next_id() FROM range(3)`.toRows()).toEqual([[1], [2], [3]]);
});

test('text that a filter removed cannot make it fail, and never reaches a volatile one', async () => {
  const db = database().register('t', { s: Array.from({ length: 2000 }, (_, n) => (n % 2 ? '7' : 'bad')) });
  const seen: string[] = [];
  db.createFunction('parse', { args: ['TEXT'], returns: 'INT' }, (s: string) => JSON.parse(s));
  db.createFunction('note', { args: ['TEXT'], returns: 'INT', volatile: true }, (s: string) => seen.push(s));
  expect(await db.sql`SELECT sum(parse(s)), max(note(s)) FROM t WHERE s <> 'bad'`.toRows()).toEqual([[7000, 1000]]);
  expect(seen).not.toContain('bad');
});

test('what it throws comes out with its name and the cause', async () => {
  const cause = new TypeError('no good');
  const db = database().createFunction('risky', DOUBLES, () => {
    throw cause;
  });
  const error = await failure(db.sql`SELECT risky(range) FROM range(2)`.toRows());
  expect(error.message).toContain('"risky" failed: no good');
  expect(error.cause).toBe(cause);
});

test('a result of the wrong kind is refused', async () => {
  const db = database()
    .createFunction('word', DOUBLES, () => 'many')
    .createFunction('later', DOUBLES, async () => 1);
  expect((await failure(db.sql`SELECT word(1)`.toRows())).message).toContain('"word" must return DOUBLE');
  expect((await failure(db.sql`SELECT later(1)`.toRows())).message).toContain('Promise');
});

test('an aggregate is a function of arrays or a fold, in groups and in windows', async () => {
  const db = database().register('t', { g: [1, 1, 1, 2], x: [2, null, 5, null] });
  db.createAggregate('spread', DOUBLES, (xs: number[]) => Math.max(...xs) - Math.min(...xs));
  db.createAggregate('squares', DOUBLES, { init: () => 0, step: (sum, x: number) => sum + x * x });
  expect(await db.sql`SELECT spread(x), squares(x) FROM t GROUP BY g ORDER BY g`.toRows()).toEqual([
    [3, 29],
    [null, null],
  ]);
  expect(await db.sql`SELECT squares(x) OVER (ROWS 1 PRECEDING) FROM t`.toRows()).toEqual([[4], [4], [25], [25]]);
});

test('functions belong to one database', async () => {
  database().createFunction('mine', DOUBLES, Math.abs);
  expect((await failure('SELECT mine(1)')).code).toBe('bind');
});

test('a literal with a point is exact as a DECIMAL argument', async () => {
  const options = { args: ['DECIMAL(30, 20)'], returns: 'VARCHAR', decimal: 'string' } as const;
  const db = database().createFunction('digits', options, (text: string) => text);
  expect(await db.sql`SELECT digits(1.00000000000000000001)`.toRows()).toEqual([['1.00000000000000000001']]);
});

test('a wrong choice for how values arrive is refused', async () => {
  const error = await failure(() => database().createFunction('f', { ...DOUBLES, decimal: 'text' as never }, Math.abs));
  expect(error.message).toMatch(/"decimal" takes one of/);
});
