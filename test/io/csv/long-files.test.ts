// Files that are long enough for the WebAssembly loops, whose memory is used again and again.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Machine } from '../../../src/io/text/machine.js';
import { database, temporaryFolder } from '../../helpers.js';
import { manyLines } from '../reading.js';

const ROWS = 30_000;

function valuesAt(row: number, salt: number) {
  const day = new Date(Date.UTC(2000, 0, 1 + ((row + salt) % 4000)));
  return [
    row - salt,
    row % 13 === 0 ? null : ((row * 37 + salt) % 9973) / 8,
    `kind ${(row + salt) % 700}`,
    row % 17 === 0 ? null : `note "${row}", ${salt}`,
    day.toISOString().slice(0, 10),
    row % 5000 === 4999 ? 2n ** 60n + BigInt(salt) : row * 1e9,
  ];
}

function fileOf(salt: number) {
  const spell = (value) => (String(value).includes('"') ? `"${value.replaceAll('"', '""')}"` : (value ?? ''));
  const lines = manyLines((row) => valuesAt(row, salt).map(spell).join(), ROWS);
  return join(temporaryFolder({ 'long.csv': `id,price,kind,note,day,large\n${lines}` }), 'long.csv');
}

const expectedRows = (salt: number) => Array.from({ length: ROWS }, (_, row) => valuesAt(row, salt));
const COLUMNS = 'id, price, kind, note, day::VARCHAR, large';

const MODES = [
  ['one thread', { threads: 1 }],
  ['two threads', { threads: 2, tuning: { parallelRows: 1 } }],
] as const;

test.each(MODES)('a table keeps its rows when another file is read after it, on %s', async (_, options) => {
  const db = database(options);
  await db.exec(`CREATE TABLE a AS FROM '${fileOf(1)}'; CREATE TABLE b AS FROM '${fileOf(2)}'`);
  expect(await db.sql(`SELECT ${COLUMNS} FROM a`).toRows()).toEqual(expectedRows(1));
  expect(await db.sql(`SELECT ${COLUMNS} FROM b`).toRows()).toEqual(expectedRows(2));
});

test.each(MODES)('scans that take turns do not disturb each other, on %s', async (_, options) => {
  const text = `SELECT a.id, a.note, b.id, b.note FROM '${fileOf(3)}' a POSITIONAL JOIN '${fileOf(4)}' b`;
  const other = `SELECT ${COLUMNS} FROM '${fileOf(5)}'`;
  const [joined, alone] = await Promise.all([text, other].map((query) => database(options).sql(query).toRows()));
  const idAndNote = (row: number, salt: number) => [valuesAt(row, salt)[0], valuesAt(row, salt)[3]];
  expect(joined).toEqual(Array.from({ length: ROWS }, (_, row) => [...idAndNote(row, 3), ...idAndNote(row, 4)]));
  expect(alone).toEqual(expectedRows(5));
});

test.each([
  ['keep', 1],
  ['keep', 4],
  ['keep', 6],
  ['keep', 9],
  ['lend', 0],
  ['lend', 5],
  ['scratch', 0],
] as const)('a file is read when the machine has no room to %s more than %i arrays', async (method, most) => {
  const original = Machine.prototype[method];
  let count = 0;
  const spy = vi.spyOn(Machine.prototype, method).mockImplementation(function (Type, length) {
    return count++ < most ? original.call(this, Type, length) : new Type(length);
  });
  onTestFinished(() => spy.mockRestore());
  expect(
    await database({ threads: 1 })
      .sql(`SELECT ${COLUMNS} FROM '${fileOf(6)}'`)
      .toRows(),
  ).toEqual(expectedRows(6));
  expect(count).toBeGreaterThan(most);
});

test('a record may be longer than the machine has room for', async () => {
  const long = 'x'.repeat(5 << 20);
  const content = `id,text\n${manyLines((row) => `${row},${row === 20_000 ? long : 'short'}`, 40_000)}`;
  const file = join(temporaryFolder({ 'long.csv': content }), 'long.csv');
  const totals = await database({ threads: 1 }).sql(`SELECT sum(id), sum(length(text)) FROM '${file}'`).toRows();
  expect(totals).toEqual([[(39_999 * 40_000) / 2, 39_999 * 5 + long.length]]);
});
