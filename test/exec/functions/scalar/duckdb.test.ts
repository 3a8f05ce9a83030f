// Every scalar function and cast against native DuckDB. SWEEP=200 tries that many calls for each signature.
import { afterAll, expect, test } from 'vitest';
import { scalarFunctions } from '../../../../exec/functions/scalar/index.js';
import { argumentLists, callOf, EXTREME, merged, ORDINARY, sweepSize } from './edge-values.js';
import { isKnownDifference } from './known-differences.js';
import { openOracle } from './oracle.js';

const oracle = await openOracle('Europe/Warsaw');
afterAll(() => oracle.close());

const steady = scalarFunctions.filter(({ name, volatile }) => !volatile && name !== 'now' && name !== 'current_date');

/** A range from another century would be millions of elements long. */
function isBrief(name: string, args: readonly string[]) {
  return !['range', 'generate_series'].includes(name) || !/0001-|9999-|19\d\d-|2000-/.test(args.join());
}

test.each(steady)('$name agrees with DuckDB', async (info) => {
  const lists = info.overloads.flatMap((signature) => argumentLists(info, signature, ORDINARY, sweepSize(3)));
  const calls = lists.filter((args) => isBrief(info.name, args)).map((args) => callOf(info.name, args));
  const differences = await oracle.differences(calls);
  expect(differences.filter((answer) => !isKnownDifference(info.name, answer))).toEqual([]);
});

const NUMBERS = ['BOOLEAN', 'INTEGER', 'BIGINT', 'DOUBLE', 'DECIMAL(5,2)', 'DECIMAL(38,10)'];
const INSTANTS = ['DATE', 'TIMESTAMP', 'TIMESTAMPTZ'];

function casts(values: readonly string[], types: readonly string[]) {
  return values.flatMap((value) => types.map((type) => `(${value})::${type}`));
}

test('casts between numbers agree with DuckDB', async () => {
  const { BOOLEAN, INTEGER, BIGINT, DOUBLE, DECIMAL } = merged(ORDINARY, EXTREME);
  const differences = await oracle.differences(casts([BOOLEAN, INTEGER, BIGINT, DOUBLE, DECIMAL].flat(), NUMBERS));
  // DuckDB adds rounding error to a wide DECIMAL, and checks an INTEGER's range before it rounds.
  expect(differences.map(({ sql, ours }) => [sql, ours])).toEqual([
    ["('1e15'::DOUBLE)::DECIMAL(38,10)", '1000000000000000.0000000000'],
    ["('9.3e18'::DOUBLE)::DECIMAL(38,10)", '9300000000000000000.0000000000'],
    ["('-2147483648.5'::DOUBLE)::INTEGER", '-2147483648'],
    ["('-2147483648.5'::DOUBLE)::DECIMAL(38,10)", '-2147483648.5000000000'],
  ]);
});

test('casts between dates and times agree with DuckDB', async () => {
  const values = [ORDINARY.DATE, ORDINARY.TIMESTAMP, ORDINARY['TIMESTAMP WITH TIME ZONE']].flat();
  expect(await oracle.differences([...casts(values, INSTANTS), ...casts(ORDINARY.TIMESTAMP, ['TIME'])])).toEqual([]);
});

test('every type is spelt as DuckDB spells it', async () => {
  // DuckDB's JavaScript client drops a leading U+FEFF.
  const values = Object.values(merged(ORDINARY, EXTREME)).flat();
  expect(await oracle.differences(values.filter((value) => !value.includes('\ufeff')))).toEqual([]);
});

test.each([
  [NUMBERS, '| 1 |+1|-0|2.5|-1.5|.5|5.|1e2|1E+400|1_000|1__0|0x1F|1,000|1e|-Infinity|NaN|2147483648|0.005|T|yes|on'],
  [
    INSTANTS,
    '2024-2-9|2024/02/09|20240209|2024-02-30|2024-02-09T10:11:12Z|2024-02-09 10:11|2024-02-09 10:11:12.1234567|' +
      '2024-02-09 10:11:12-0330|2024-02-09 10:11:12 Asia/Tokyo|2024-02-09 24:00:00|2024-02-09 23:59:60|0044-03-15 (BC)',
  ],
  [
    ['TIME', 'INTERVAL'],
    '10:11|1:2:3.5|24:00:01|-01:30:00|1.5 days|1.5 months|1 year -2 mons|2 hours ago|1h 30m|P1D|1',
  ],
  [
    ['INTEGER[]', 'VARCHAR[]', 'STRUCT(a INTEGER, b VARCHAR)', 'BLOB'],
    `[1, 2]|[1,,2]|[ ]|[''a'', "b,c", null]|[[1],[2]]|[1|{a: 1}|{''a'': 1, ''b'': ''x y''}|(1, x)|{c: 1}|\\x4|\\x41`,
  ],
])('text is read as %s as DuckDB reads it', async (types, texts) => {
  const values = texts.split('|').map((text) => `'${text}'::VARCHAR`);
  expect(await oracle.differences(casts(values, types))).toEqual([]);
});
