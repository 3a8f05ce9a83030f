// Random chains, against the same steps done on an array.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { col, expr, fn, when } from '../../src/index.js';
import { database, failure } from '../helpers.js';

const small = fc.integer({ min: -3, max: 3 });
const text = fc.constantFrom('a', "it's", 'b"c', '');
const orNull = (values) => fc.option(values, { freq: 4 });
const table = fc.array(fc.record({ a: orNull(small), b: orNull(small), s: orNull(text) }), { maxLength: 12 });
const numeric = fc.constantFrom('a', 'b');
const anyName = fc.constantFrom('a', 'b', 's');

const compare = (x, y, sign = 1) => (x === y ? 0 : x === null ? 1 : y === null ? -1 : x < y ? -sign : sign);
const byAll = (x, y) => compare(x.a, y.a) || compare(x.b, y.b) || compare(x.s, y.s);
const firstOfEach = (rows, keyOf) =>
  rows.filter((row, index) => rows.findIndex((other) => keyOf(other) === keyOf(row)) === index);
const sum = (values) => values.reduce((total, value) => (value === null ? total : (total ?? 0) + value), null);

/** A step, on a frame and on rows. Each leaves the columns a, b and s, and rows in a promised order. */
function step(name, values, onFrame, onRows) {
  return fc.tuple(...values).map((args) => ({
    onFrame: (frame) => onFrame(frame, ...args),
    onRows: (rows) => onRows(rows, ...args),
    [fc.toStringMethod]: () => `${name}${JSON.stringify(args)}`,
  }));
}

// biome-ignore format: a table
const anyStep = fc.oneof(
  step('filter', [numeric, small], (f, n, v) => f.filter(col(n).gte(v)), (rows, n, v) => rows.filter((r) => r[n] !== null && r[n] >= v)),
  step('isIn', [fc.array(text, { maxLength: 2 })], (f, v) => f.filter(col('s').isIn(v).not().or(col('s').isNull())), (rows, v) => rows.filter((r) => !v.includes(r.s))),
  step('subtract', [numeric, small], (f, n, v) => f.withColumns({ [n]: expr`${v} - ${col('a').sub(v)}` }), (rows, n, v) => rows.map((r) => ({ ...r, [n]: r.a === null ? null : 2 * v - r.a }))),
  step('swap', [], (f) => f.withColumns({ a: 'b', b: 'a' }), (rows) => rows.map((r) => ({ ...r, a: r.b, b: r.a }))),
  step('rename', [], (f) => f.rename({ a: 'b', b: 'a' }), (rows) => rows.map((r) => ({ ...r, a: r.b, b: r.a }))),
  step('select', [text], (f, v) => f.select({ s: when(col('a').gt(0)).then(v) }, 'b', 'a'), (rows, v) => rows.map((r) => ({ ...r, s: r.a > 0 ? v : null }))),
  step('index', [], (f) => f.drop('a').withRowIndex('a'), (rows) => rows.map((r, a) => ({ ...r, a }))),
  step('sort', [anyName, fc.constantFrom(1, -1)], (f, n, sign) => f.sort(sign > 0 ? n : col(n).desc()), (rows, n, sign) => rows.toSorted((x, y) => compare(x[n], y[n], sign))),
  step('head', [fc.nat(8)], (f, n) => f.head(n), (rows, n) => rows.slice(0, n)),
  step('tail', [fc.nat(8)], (f, n) => f.tail(n), (rows, n) => rows.slice(Math.max(0, rows.length - n))),
  step('slice', [small, fc.integer({ min: -3, max: 9 })], (f, from, to) => f.slice(from, to), (rows, from, to) => rows.slice(from, to)),
  step('distinct', [anyName], (f, n) => f.distinct(n).sort(n), (rows, n) => firstOfEach(rows, (r) => r[n]).sort((x, y) => compare(x[n], y[n]))),
  step('dropNulls', [anyName], (f, n) => f.dropNulls(n), (rows, n) => rows.filter((r) => r[n] !== null)),
  step('fillNulls', [small], (f, v) => f.fillNulls(v), (rows, v) => rows.map((r) => ({ ...r, a: r.a ?? v, b: r.b ?? v }))),
  step('rolling', [], (f) => f.withColumns({ a: col('a').rolling(2).sum() }), (rows) => rows.map((r, i) => ({ ...r, a: sum([rows[i - 1]?.a ?? null, r.a]) }))),
  step('groupHead', [anyName], (f, n) => f.groupBy(n).head(1), (rows, n) => firstOfEach(rows, (r) => r[n])),
  step('agg', [], (f) => f.groupBy('s').agg({ a: fn.count(), b: fn.sum('b') }).sort('a', 'b', 's'), (rows) =>
    firstOfEach(rows, (r) => r.s).map(({ s }) => rows.filter((r) => r.s === s)).map((g) => ({ s: g[0].s, a: g.length, b: sum(g.map((r) => r.b)) })).sort(byAll)),
  step('concat', [], (f) => f.concat(f.select('s', 'b').head(2)), (rows) => [...rows, ...rows.slice(0, 2).map((r) => ({ ...r, a: null }))]),
  step('union', [], (f) => f.union(f.select('s', 'b', 'a')).sort('a', 'b', 's'), (rows) => firstOfEach(rows, (r) => JSON.stringify([r.a, r.b, r.s])).sort(byAll)),
  step('join', [], (f) => f.drop('b').join(f.groupBy('s').count('b'), { on: 's', how: 'left' }), (rows) =>
    rows.map((r) => ({ ...r, b: r.s === null ? null : rows.filter(({ s }) => s === r.s).length }))),
);

test('a chain gives the rows that its steps do, and so does its SQL', async () => {
  const db = database();
  const property = fc.asyncProperty(table, fc.array(anyStep, { maxLength: 6 }), async (rows, steps) => {
    const typed = db.from([{ a: 0, b: 0, s: '' }, ...rows]).slice(1);
    const frame = steps.reduce((current, { onFrame }) => onFrame(current), typed);
    const expected = steps.reduce((current, { onRows }) => onRows(current), rows);
    expect(await frame.toArray()).toEqual(expected);
    expect(await db.sql(await frame.toSQL()).toArray()).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 60 });
});

const repeat = (start, count, next) => Array.from({ length: count }).reduce(next, start);
const addOne = (frame) => frame.withColumns({ x: col('x').add(1) });

test('a chain of 499 steps runs, and one of 500 is a limit', async () => {
  const start = database().from([{ x: 0 }]);
  expect(await repeat(start, 499, addOne).toRows()).toEqual([[499]]);
  expect((await failure(repeat(start, 500, addOne).toRows())).message).toMatch(/fewer than 500 steps/);
});

test('an expression of 20,000 steps is a limit', async () => {
  const deep = repeat(col('x'), 20_000, (sum) => sum.add(1));
  expect(
    (
      await failure(() =>
        database()
          .from([{ x: 0 }])
          .select(deep)
          .toRows(),
      )
    ).code,
  ).toBe('limit');
});
