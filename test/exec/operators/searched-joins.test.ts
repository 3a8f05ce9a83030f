// Joins that search a sorted side or a k-d tree, against the same condition checked on all pairs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { database, failure } from '../../helpers.js';

const orNull = (values: fc.Arbitrary<string | number>) => fc.option(values, { freq: 10 });
const doubles = fc.oneof(
  { weight: 12, arbitrary: fc.integer({ min: -6, max: 6 }).map((step) => `'${step / 2}'`) },
  { weight: 1, arbitrary: fc.constantFrom("'nan'", "'inf'", "'-inf'", "'-0.0'") },
);
const COLUMNS = 'id INT, k INT, i INT, j INT, x DOUBLE, y DOUBLE, s VARCHAR, big BIGINT';
const tables = fc.array(
  fc.tuple(
    orNull(fc.nat(1)),
    orNull(fc.nat(9)),
    orNull(fc.nat(9)),
    orNull(doubles),
    orNull(doubles),
    orNull(fc.constantFrom("''", "'a'", "'ab'", "'b'", "'é'")),
    orNull(fc.constantFrom('1', '2', '9007199254740993', '9007199254740994')),
  ),
  { maxLength: 70, size: 'max' },
);

async function databaseOf(left: unknown[][], right: unknown[][]) {
  const db = database({ tuning: { batchSize: 32 } });
  for (const [name, rows] of Object.entries({ a: left, b: right })) {
    await db.exec(`CREATE TABLE ${name} (${COLUMNS})`);
    const tuples = rows.map((row, id) => `(${id}, ${row.map(String).join()})`);
    if (rows.length > 0) await db.exec(`INSERT INTO ${name} VALUES ${tuples.join()}`);
  }
  return db;
}

/** No way of matching can see into this. */
const hidden = (condition: string) => `(${condition})::INT + 0 * (a.id + b.id) = 1`;

const compared = fc.constantFrom('i', 'j', 'x', 'y', 's', 'big');
const keys = fc.constantFrom('true', 'a.k = b.k', 'a.k IS NOT DISTINCT FROM b.k', 'a.i = b.j');
const inequalities = fc
  .tuple(compared, fc.constantFrom('<', '<=', '>', '>=', '<>'), fc.boolean())
  .map(([name, operator, swap]) => (swap ? `b.${name} ${operator} a.${name}` : `a.${name} ${operator} b.${name}`));
const balls = fc
  .tuple(fc.constantFrom('<', '<='), fc.constantFrom('0', '1.5', 'a.y', 'b.y', 'b.j / 2', "'inf'::DOUBLE"))
  .map(([operator, radius]) => `distance([a.x, a.i], [b.x, b.i]) ${operator} ${radius}`);

test.each([
  ['inequalities', fc.array(inequalities, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(' AND '))],
  ['a radius', balls],
])('a join on %s finds the pairs for which the condition holds', async (_, conditions) => {
  const property = fc.asyncProperty(tables, tables, keys, conditions, async (left, right, key, condition) => {
    const db = await databaseOf(left, right);
    for (const [columns, type] of [
      ['a.id, b.id', 'FULL'],
      ['a.id', 'SEMI'],
    ]) {
      const on = (text: string) => db.sql(`SELECT ${columns} FROM a ${type} JOIN b ON ${text} ORDER BY ALL`).toRows();
      expect(await on(`${key} AND ${condition}`)).toEqual(await on(hidden(`${key} AND ${condition}`)));
    }
  });
  await fc.assert(property, { numRuns: 30 });
});

test('an ASOF join takes the closest row: the last of a tie looking back, and the first looking ahead', async () => {
  const operators = fc.constantFrom('<', '<=', '>', '>=');
  const property = fc.asyncProperty(tables, tables, compared, operators, async (left, right, name, operator) => {
    const db = await databaseOf(left, right);
    const condition = `a.k = b.k AND a.${name} ${operator} b.${name}`;
    const direction = operator.startsWith('>') ? 'DESC' : 'ASC';
    const expected = db.sql(`SELECT a.id, first(b.id ORDER BY b.${name} ${direction}, b.id ${direction})
      FROM a LEFT JOIN b ON ${hidden(condition)} GROUP BY a.id ORDER BY a.id`);
    const actual = db.sql(`SELECT a.id, b.id FROM a ASOF LEFT JOIN b ON ${condition}`);
    expect(await actual.toRows()).toEqual(await expected.toRows());
  });
  await fc.assert(property, { numRuns: 25 });
});

test('a NEAREST join lists the nearest rows first, and the earlier row on a tie', async () => {
  const property = fc.asyncProperty(tables, tables, fc.constantFrom(1, 3, 100), async (left, right, count) => {
    const db = await databaseOf(left, right);
    const distance = 'distance([a.i, a.j], [b.i, b.j])';
    const expected = db.sql(`SELECT a.id, b.id FROM a LEFT JOIN b ON ${distance} IS NOT NULL
      QUALIFY row_number() OVER (PARTITION BY a.id ORDER BY ${distance}, b.id) <= ${count}
      ORDER BY a.id, ${distance}, b.id`);
    const actual = db.sql(`SELECT a.id, b.id FROM a LEFT JOIN b NEAREST ${count} BY ${distance}`);
    expect(await actual.toRows()).toEqual(await expected.toRows());
  });
  await fc.assert(property, { numRuns: 30 });
});

test.each([
  ["[1, 'nan'::DOUBLE]", 'NEAREST 1 BY distance(a.p, b.p)', 'finite'],
  ['[1, 2, 3]', 'NEAREST 1 BY distance(a.p, b.p)', 'same length'],
  ['[1, 2, 3]', 'ON distance(a.p, b.p) < 1', 'same length'],
])('the point %s is refused by a join %s', async (point, clause, cause) => {
  const error = await failure(`FROM (VALUES (${point})) a(p) JOIN (VALUES ([0, 0]), ([1, 1])) b(p) ${clause}`);
  expect(error).toMatchObject({ code: 'data', message: expect.stringContaining(cause) });
});

test.each([
  ['a.x BETWEEN b.x - 1 AND b.x + 1', 299_998],
  ['a.x % 2 = b.x % 2 AND b.x > a.x AND b.x <= a.x + 2', 99_998],
  ['distance([a.x, 0], [b.x, 0]) <= 1', 299_998],
])('ten billion pairs are not all tried for %s', async (condition, count) => {
  const query = `SELECT count(*) FROM range(100000) a(x) JOIN range(100000) b(x) ON ${condition}`;
  expect(await database().sql(query).toRows()).toEqual([[count]]);
});
