// The casts that write digits into bytes spell each value as the plain formatter does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDouble } from '../../exec/casts/format.js';
import { spellColumn, spellerOf } from '../../exec/casts/spell.js';
import { numberColumn } from '../../exec/columns/column.js';
import { valuesOf } from '../../exec/columns/values.js';
import { BIGINT, DOUBLE, VARCHAR } from '../../planner/types.js';

function spelt(type, values) {
  return valuesOf(spellColumn(numberColumn(type, Float64Array.from(values)), spellerOf(type), VARCHAR));
}

const decimals = fc
  .tuple(fc.bigInt(-(10n ** 17n), 10n ** 17n), fc.nat(17), fc.integer({ min: -22, max: 3 }))
  .map(([digits, dropped, exponent]) => Number(`${digits / 10n ** BigInt(dropped)}e${exponent}`));

test('doubles', () => {
  const edges = [0, -0, 1e-4, 1, 0.1 + 0.2, 1 - 2 ** -53, 99999999999999.9, 1e14, 1e15, 1e16, NaN, -Infinity];
  expect(spelt(DOUBLE, edges)).toEqual(edges.map(formatDouble));
  fc.assert(
    fc.property(fc.array(fc.oneof(decimals, fc.double()), { minLength: 200, maxLength: 200 }), (values) => {
      expect(spelt(DOUBLE, values)).toEqual(values.map(formatDouble));
    }),
  );
});

test('integers', () => {
  const edges = [0, 999_999_999, 1e9, -1_000_000_001, 9_007_198_999_999_999, Number.MAX_SAFE_INTEGER];
  expect(spelt(BIGINT, edges)).toEqual(edges.map(String));
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.integer(), fc.maxSafeInteger()), { minLength: 50 }), (values) => {
      expect(spelt(BIGINT, values)).toEqual(values.map(String));
    }),
  );
});
