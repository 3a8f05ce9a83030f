import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { manyLines, readContent } from '../reading.js';

const day = (text: string) => new Date(text.length > 10 ? `${text}Z` : text);

async function readColumn(values: string[], options = {}) {
  const { rows, types, warnings } = await readContent(
    `n\tv\n${values.map((value) => `1\t${value}\n`).join('')}`,
    options,
  );
  return { type: types[1], values: rows.map((row) => row[1]), warnings };
}

test.each([
  [[' +1 ', '-2', '1234567890'], 'BIGINT', [1, -2, 1234567890]],
  [['9223372036854775807', '-9223372036854775808'], 'BIGINT', [2n ** 63n - 1n, -(2n ** 63n)]],
  [['9223372036854775808', '1'], 'VARCHAR', ['9223372036854775808', '1']],
  [['1', '.5', '1e3', '-inf'], 'DOUBLE', [1, 0.5, 1000, -Infinity]],
  [['\u22121.5', '\u22120.12345678901234567890123'], 'DOUBLE', [-1.5, Number('-0.12345678901234567890123')]],
  [['007', '12'], 'VARCHAR', ['007', '12']],
  [['1,234', '5,678,901'], 'BIGINT', [1234, 5678901]],
  [['1.234', '2,5'], 'DOUBLE', [1234, 2.5]],
  [['1\u00a0234,5', "1'000"], 'DOUBLE', [1234.5, 1000]],
  [['12,34,567.5'], 'DOUBLE', [1234567.5]],
  [['192.168.100.200'], 'VARCHAR', ['192.168.100.200']],
  [['1.2.10', '3.4.11'], 'VARCHAR', ['1.2.10', '3.4.11']],
  [['TRUE', 'false', 'NA'], 'BOOLEAN', [true, false, null]],
  [['1', 'N/A', 'NaN', 'NULL', 'None', '#N/A', '""'], 'BIGINT', [1, null, null, null, null, null, null]],
  [['ZA', 'NA', '', '""'], 'VARCHAR', ['ZA', 'NA', null, '']],
  [['"ash"', 'NA', '"NA"'], 'VARCHAR', ['ash', null, 'NA']],
  [['1.2.2021', '2021-03-04'], 'DATE', [day('2021-02-01'), day('2021-03-04')]],
  [['1/2/2021', '1/13/2021'], 'DATE', [day('2021-01-02'), day('2021-01-13')]],
  [['8 Dec 2022', 'Monday, May 2nd, 2022', '03-SEP-2020'], 'DATE', ['2022-12-08', '2022-05-02', '2020-09-03'].map(day)],
  [['2021-01-01', '13/1/2021 12:05 AM'], 'TIMESTAMP', [day('2021-01-01'), day('2021-01-13T00:05')]],
  [['9999-12-31 23:59:59'], 'TIMESTAMP', [day('9999-12-31T23:59:59')]],
  [
    ['2021-01-01T02:00:00+02:00', '2021-01-01T03:00:00.5Z'],
    'TIMESTAMP WITH TIME ZONE',
    [day('2021-01-01'), day('2021-01-01T03:00:00.5')],
  ],
  [['1:30 pm', '23:59:59.25'], 'TIME', ['13:30:00', '23:59:59.25']],
])('reads %j as %s', async (written, type, values) => {
  expect(await readColumn(written)).toEqual({ type, values, warnings: [] });
});

test.each([
  [['01/02/2021', '03/04/2021'], /"v".*dateformat => '%d\/%m\/%Y'/],
  [['13/01/2021', '01/13/2021'], /"v".*'01\/13\/2021' on line 3/],
  [['2021-02-28', '2021-03-01', '2021-02-30'], /"v".*'2021-02-30' on line 4/],
  [['1,234', '5,678'], /"v".*decimal_separator/],
  [['1.5', '2,5'], /"v".*'2,5' on line 3/],
  [['1.50', '2', 'pending'], /"v".*'pending' on line 4/],
])('keeps %j as text, with a warning', async (values, warning) => {
  expect(await readColumn(values)).toEqual({ type: 'VARCHAR', values, warnings: [expect.stringMatching(warning)] });
});

test('another column can settle the decimal mark', async () => {
  expect((await readContent('a;b\n1.234;2,5\n')).rows).toEqual([[1234, 2.5]]);
  expect((await readContent('a;b\n1,234;2.5\n')).rows).toEqual([[1234, 2.5]]);
});

test('options settle the types', async () => {
  expect((await readColumn(['01/02/2021'], { dateformat: '%m/%d/%Y' })).values).toEqual([day('2021-01-02')]);
  expect((await readColumn(['20210102 3h'], { timestampformat: '%Y%m%d %Hh' })).values).toEqual([
    day('2021-01-02T03:00'),
  ]);
  expect((await readColumn(['1,234'], { decimal_separator: ',' })).values).toEqual([1.234]);
  expect((await readColumn(['1,234'], { thousands: ',' })).values).toEqual([1234]);
  expect((await readColumn(['1.50'], { all_varchar: true })).values).toEqual(['1.50']);
  expect((await readColumn(['-999', '1'], { nullstr: '-999' })).values).toEqual([null, 1]);
  expect((await readColumn(['007', 'NA'], { types: { v: 'INTEGER' } })).values).toEqual([7, null]);
  expect(await readColumn(['1.234,50'], { types: { v: 'DECIMAL(8,2)' } })).toMatchObject({
    type: 'DECIMAL(8,2)',
    values: [1234.5],
  });
  const bad = await failure(readColumn(['1', 'x'], { types: { v: 'INTEGER' } }));
  expect(bad).toMatchObject({ code: 'conversion', message: expect.stringMatching(/Line 3 .*'x'/) });
  expect((await readColumn(['1', 'x'], { types: { v: 'INTEGER' }, on_error: 'skip' })).values).toEqual([1]);
});

describe.each([1, 2])('on %i threads', (threads) => {
  const open = () => database({ threads, tuning: { parallelRows: 1 } });

  test.each([
    ['1', '2.5', [1, 2.5]],
    ['1.50', 'pending', ['1.50', 'pending']],
    ['1', '007', ['1', '007']],
    ['', '5', [null, 5]],
    ['1.234', '"1.234,5"', [1234, 1234.5]],
    ['01/02/2021', '13/02/2021', [day('2021-02-01'), day('2021-02-13')]],
    ['2021-01-01', '2021-01-01 10:00', [day('2021-01-01'), day('2021-01-01T10:00')]],
    ['a', '\xe9', ['a', 'é']],
  ])('a column of %j that ends with %j is read as one type', async (usual, last, expected) => {
    const content = Buffer.from(`id,v\n${manyLines((row) => `${row},${usual}`)}-1,${last}\n`, 'latin1');
    const file = `${temporaryFolder({ 'a.csv': content })}/a.csv`;
    expect((await open().sql(`SELECT v FROM '${file}' WHERE id <= 0`).toRows()).flat()).toEqual(expected);
  });

  test('a late value after a trailing delimiter adds a column', async () => {
    const folder = temporaryFolder({ 'a.csv': `id,\n${manyLines((row) => `${row},`)}-1,x\n` });
    expect(await open().sql(`FROM '${folder}/a.csv' WHERE id < 0`).toRows()).toEqual([[-1, 'x']]);
  });

  test('line ends inside quotes do not mislead the reading of ranges', async () => {
    const folder = temporaryFolder({ 'a.csv': `n,t\n${manyLines((row) => `${row},"1,a\n2,b\n3,c"`, 9000)}7\n` });
    const db = open();
    const rows = await db.sql(`SELECT count(*), sum(n), count(DISTINCT t) FROM '${folder}/a.csv'`).toRows();
    expect(rows).toEqual([[9001, (8999 * 9000) / 2 + 7, 1]]);
    expect(db.warnings).toEqual([expect.stringContaining('line 27002')]);
  });

  test('a late fault has its line', async () => {
    const folder = temporaryFolder({ 'a.csv': `a,b\n${manyLines((row) => `${row},1`)}1,2,3\n4,5\n` });
    expect((await failure(open().sql(`SELECT sum(a) FROM '${folder}/a.csv'`).toRows())).message).toMatch(
      /^Line 80002 /,
    );
  });
});

test('a file that changes at once, and keeps its size, is not served stale', async () => {
  const file = `${temporaryFolder({ 'a.csv': 'a,b\n1,2\n' })}/a.csv`;
  const db = database();
  expect(await db.sql(`FROM '${file}'`).toArray()).toEqual([{ a: 1, b: 2 }]);
  writeFileSync(file, 'c;d\nx;2\n');
  expect(await db.sql(`FROM '${file}'`).toArray()).toEqual([{ c: 'x', d: 2 }]);
});

test('a query that a LIMIT ends early has the types of the whole file', async () => {
  const folder = temporaryFolder({ 'late.csv': `price,n\n${'1.50,1\n'.repeat(400_000)}free,2\n` });
  const rows = await database().sql(`SELECT price FROM '${folder}/late.csv' WHERE n > 0 LIMIT 1`).toRows();
  expect(rows).toEqual([['1.50']]);
});
