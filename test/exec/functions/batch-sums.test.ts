import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumDoubleBatch, sumIntegerBatch } from '../../../exec/functions/aggregate/batch-sums.js';
import { database } from '../../helpers.js';

const lengths = fc.constantFrom(1024, 5001, 16_384);
const patternOf = (values) => fc.array(values, { minLength: 1, maxLength: 7 });
const repeated = (Type, pattern: number[], length: number) =>
  Type.from({ length }, (_, row) => pattern[row % pattern.length]);

test('a batch of integers is summed and counted exactly, up to the ends of their range', () => {
  const integers = fc.oneof(fc.integer(), fc.constantFrom(-(2 ** 31), 2 ** 31 - 1, 0));
  fc.assert(
    fc.property(lengths, patternOf(fc.nat(4)), patternOf(integers), (length, groupPattern, valuePattern) => {
      const [groups, values] = [groupPattern, valuePattern].map((pattern) => repeated(Int32Array, pattern, length));
      const expected = {};
      groups.forEach((group, row) => {
        const [sum, count] = expected[group] ?? [0, 0];
        expected[group] = [sum + values[row], count + 1];
      });
      const given = {};
      expect(sumIntegerBatch(groups, values, 5, (group, ...totals) => Object.assign(given, { [group]: totals }))).toBe(
        true,
      );
      expect(given).toEqual(expected);
    }),
  );
});

test('a batch of doubles keeps what rounding drops', () => {
  const cells = sumDoubleBatch(repeated(Int32Array, [2], 3000), repeated(Float64Array, [1e100, 1, -1e100], 3000), 3)!;
  expect(Array.from(cells.subarray(0, 9))).toEqual([0, 0, 0, 0, 0, 0, 0, 1000, 3000]);
});

test('long batches give the sums and means that short ones give', async () => {
  const text = `
    SELECT g, sum(n), avg(n), sum(x), avg(x) FROM (
      SELECT i % 6 AS g, CASE WHEN g > 0 THEN (i * 7919 % 2001 - 1000)::INTEGER END AS n,
        CASE WHEN i = 7 THEN 'inf'::DOUBLE WHEN i = 8 THEN 'nan'::DOUBLE WHEN g = 3 THEN 0 ELSE n / 8 END AS x
      FROM range(40000) r(i)
    ) GROUP BY g ORDER BY g`;
  const [long, short] = await Promise.all(
    [undefined, { batchSize: 500 }].map((tuning) => database({ tuning }).sql(text).toRows()),
  );
  expect(long).toEqual(short);
  expect(long.slice(0, 4).map((row) => row[3])).toEqual([null, Infinity, Number.NaN, 0]);
});
