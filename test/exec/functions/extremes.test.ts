import fc from 'fast-check';
import { expect, test } from 'vitest';
import { database } from '../../helpers.js';

const db = database({ tuning: { batchSize: 16 } });

const texts = (values: fc.Arbitrary<unknown>) =>
  fc.array(fc.option(values.map(String)), { minLength: 1, maxLength: 150, size: 'max' });
const small = fc.integer({ min: -50, max: 50 });

test.each([
  ['INTEGER', small],
  ['DOUBLE', fc.oneof({ weight: 20, arbitrary: small }, fc.constantFrom('nan', 'inf', '-inf', 0.5))],
  ['BIGINT', fc.oneof({ weight: 40, arbitrary: small }, fc.constantFrom(2n ** 62n, 2n ** 62n + 1n, -(2n ** 62n)))],
  ['VARCHAR', fc.string({ unit: fc.constantFrom('a', 'b', 'ż', '\uffee', '😀'), maxLength: 3 })],
])('the extremes of %s, and lists of them, are the ends of the sorted values', async (type, values) => {
  const property = fc.asyncProperty(texts(values), fc.constantFrom(1, 3, 8, 20), async (given, n) => {
    await db.exec(`CREATE OR REPLACE TABLE t AS SELECT unnest(?::VARCHAR[])::${type} AS x`, [given]);
    for (const [name, order] of [
      ['min', 'ASC'],
      ['max', 'DESC'],
    ]) {
      const sorted = `(list(x ORDER BY x ${order}) FILTER (x IS NOT NULL))`;
      const query = `SELECT ${name}(x, ${n}), ${name}(x), ${sorted}[:${n}], ${sorted}[1] FROM t GROUP BY ROLLUP (rowid % 3)`;
      for (const row of await db.sql(query).toRows()) expect(row.slice(0, 2)).toEqual(row.slice(2));
    }
  });
  await fc.assert(property, { numRuns: 30 });
});
