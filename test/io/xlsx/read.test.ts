import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { failure } from '../../helpers.js';
import { readContent } from '../reading.js';
import { workbook } from './workbook.js';

const book = workbook({
  Sales: [
    [null, 'Sales by day'],
    [],
    [null, 'code', 'amount', 'day', 'at', 'opens', 'paid'],
    [null, '007', 1.234, { serial: 44197 }, { serial: 44197 + 1 / 3 }, { serial: 0.375 }, true],
    [],
    [null, 'NA', { error: '#N/A' }, { serial: 44198 }, { serial: 44198 }, null, false],
  ],
  Other: [['n'], [1], [2]],
});

test('reads the first sheet, below its title', async () => {
  expect(await readContent(book)).toEqual({
    names: ['code', 'amount', 'day', 'at', 'opens', 'paid'],
    types: ['VARCHAR', 'DOUBLE', 'DATE', 'TIMESTAMP', 'TIME', 'BOOLEAN'],
    rows: [
      ['007', 1.234, new Date('2021-01-01'), new Date('2021-01-01T08:00Z'), '09:00:00', true],
      ['NA', null, new Date('2021-01-02'), new Date('2021-01-02'), null, false],
    ],
    warnings: [],
  });
});

test.each(['Other', 2])('reads the sheet %j', async (sheet) => {
  expect((await readContent(book, { sheet })).rows).toEqual([[1], [2]]);
});

test('numbers typed in with decimal commas leave the real ones as they are', async () => {
  const { rows } = await readContent(
    workbook({
      Typed: [
        ['typed', 'real'],
        ['1.234,5', 1.234],
      ],
    }),
  );
  expect(rows).toEqual([[1234.5, 1.234]]);
});

test('reads a sheet that is large enough to be unpacked in pieces', async () => {
  const rows = Array.from({ length: 8000 }, (_, row) => [row, `name ${row}`]);
  expect((await readContent(workbook({ Large: [['n', 'name'], ...rows] }))).rows.at(-1)).toEqual([7999, 'name 7999']);
});

test('says what is wrong', async () => {
  expect((await failure(readContent(book, { sheet: 'Nope' }))).message).toMatch(/Nope.*Sales/);
  expect((await failure(readContent(zipSync({ 'a.csv': strToU8('a\n1\n') })))).message).toContain('Unpack');
  expect((await failure(readContent(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0)))).message).toContain('.xls');
});

test('failed formulas are NULL, with a warning for the sheet that is read', async () => {
  const failed = workbook({
    Clean: [['n'], [1]],
    'P&amp;L': [
      ['n', 'share'],
      [1, 0.5],
      [2, { error: '#DIV/0!' }],
      [3, { error: '#N/A' }],
      [4, { error: '#REF!' }],
    ],
  });
  expect((await readContent(failed)).warnings).toEqual([]);
  const { rows, warnings } = await readContent(failed, { sheet: 'P&L' });
  expect(rows.map((row) => row[1])).toEqual([0.5, null, null, null]);
  expect(warnings).toEqual([expect.stringMatching(/2 cells with a failed formula.*#DIV\/0! in B3/)]);
});
