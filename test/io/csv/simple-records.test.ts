import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvMachine } from '../../../src/io/csv/file.js';
import type { Grid } from '../../../src/io/csv/grid.js';
import { RecordReader } from '../../../src/io/csv/record.js';
import { SimpleSplitter } from '../../../src/io/csv/simple-records.js';
import { readCsv } from '../../../src/io/csv/source.js';
import { manyLines, readInChunks } from '../reading.js';

const PUNCTUATION = { delimiter: 0x2c, quote: 0x22, escape: 0x22, comment: 0x23 };
const DIALECT = { delimiter: ',', quote: '"', escape: '"', isSpaced: false, isPadded: false };
const CAPACITY = 5;
const STRIDE = CAPACITY + 1;

function cellsOf({ slots, starts, ends, marks, rows }: Grid) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from(slots, (slot) => [starts[slot + row], ends[slot + row], marks[slot + row]]),
  );
}

/** What follows the text must make no difference. */
function splitWithVectors(text: Uint8Array, width: number, from: number) {
  const machine = csvMachine(Infinity)!;
  const size = (width + 1) * STRIDE;
  const grid = {
    slots: Int32Array.from({ length: width }, (_, column) => (column + 1) * STRIDE),
    starts: machine.keep(Int32Array, size),
    ends: machine.keep(Int32Array, size),
    marks: machine.keep(Uint8Array, size).fill(0),
    capacity: CAPACITY,
    rows: 0,
    hasEscapes: false,
  };
  const bytes = machine.keep(Uint8Array, text.length + 64);
  bytes.set(Buffer.concat([text, Buffer.from('\na,"",b\n'.repeat(8))]));
  const reached = new SimpleSplitter(machine, PUNCTUATION, grid).split(bytes, from, text.length);
  const cells = cellsOf(grid);
  const markCount = grid.marks.filter(Boolean).length;
  machine.release();
  return { cells, reached, markCount, hasEscapes: grid.hasEscapes };
}

/** The full reader reads as many records as the vector loops took, and finds nothing odd in them. */
function splitBothWays(text: string, width: number, from: number) {
  const bytes = new TextEncoder().encode(`${'"'.repeat(from)}${text}`);
  const { cells, reached, markCount, hasEscapes } = splitWithVectors(bytes, width, from);
  const reader = new RecordReader(DIALECT);
  let at = from;
  for (const row of cells) {
    expect(bytes[at]).not.toBe(PUNCTUATION.comment);
    at = reader.read(bytes, at, bytes.length);
    const { starts, ends, marks, count } = reader;
    expect(row).toEqual(starts.slice(0, count).map((start, field) => [start, ends[field], marks[field]]));
    expect([reader.isEmpty(bytes), reader.hasStrayQuote]).toEqual([false, false]);
  }
  expect(reached).toBe(at);
  expect(markCount).toBe(cells.flat().filter(([, , mark]) => mark > 0).length);
  expect(hasEscapes).toBe(cells.flat().some(([, , mark]) => mark === 3));
  return cells.length;
}

const stringOf = (units: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const field = fc.oneof(
  stringOf(['a', 'ż', 'a b', 'long'.repeat(20)], 3),
  stringOf(['a', ',', '""', '\n', '\r', ' '], 5).map((content) => `"${content}"`),
);
const tables = fc.integer({ min: 1, max: 4 }).chain((width) => {
  const record = fc
    .tuple(fc.array(field, { minLength: width, maxLength: width }), fc.constantFrom('\n', '\r\n'))
    .filter(([fields]) => fields.join('') !== '')
    .map(([fields, lineEnd]) => fields.join() + lineEnd);
  return fc.record({ width: fc.constant(width), records: fc.array(record, { maxLength: 8 }), from: fc.nat(70) });
});

test('the vector loops take every simple record', () => {
  fc.assert(
    fc.property(tables, ({ width, records, from }) => {
      expect(splitBothWays(records.join(''), width, from)).toBe(Math.min(CAPACITY, records.length));
    }),
    { numRuns: 300 },
  );
});

test('the vector loops take no damaged record that the full reader would read otherwise', () => {
  const damage = stringOf([',', '"', '\n', '\r', ' ', '#', 'a'], 3);
  fc.assert(
    fc.property(tables, fc.nat(), fc.nat(2), damage, ({ width, records, from }, place, dropped, inserted) => {
      const text = records.join('');
      const at = place % (text.length + 1);
      splitBothWays(text.slice(0, at) + inserted + text.slice(at + dropped), width, from);
    }),
    { numRuns: 4000 },
  );
});

test('a file reads the same in long chunks as in those too short for the vector loop', async () => {
  const line = (row: number) => (row % 7001 === 7000 ? `${row}, odd"one,` : `${row},"say ""${row % 9}"", twice",x\r`);
  const bytes = Buffer.from(`id,words,mark\n${manyLines(line, 20_000)}`);
  const { rows } = await readInChunks(readCsv, bytes, [1 << 20]);
  expect(rows[19_999]).toEqual([19_999, 'say "1", twice', 'x']);
  expect(rows).toEqual((await readInChunks(readCsv, bytes, [5000])).rows);
});

test('a long file is read where WebAssembly is refused, which is asked only once', () => {
  const script = `
    let refusals = 0;
    WebAssembly.Module = function () { refusals++; throw new WebAssembly.CompileError('Refused'); };
    const { Database, fn } = await import(${JSON.stringify(new URL('../../../dist/node/index.js', import.meta.url))});
    const frame = new Database().read(Buffer.from('id,n\\n' + 'a,2\\n'.repeat(200000)));
    console.log(...(await frame.agg({ total: fn.sum('n') }).toRows())[0], refusals);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe(
    '400000 1\n',
  );
});
