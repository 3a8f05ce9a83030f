import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Grid, splitPlainRecords } from '../../../src/io/csv/plain-records.js';
import { splitSimpleRecords } from '../../../src/io/csv/simple-records.js';
import { readCsv } from '../../../src/io/csv/source.js';
import { manyLines, readInChunks } from '../reading.js';

const PUNCTUATION = { delimiter: 0x2c, quote: 0x22, escape: 0x22, comment: 0x23 };
const CAPACITY = 6;

/** Makes the text long enough for the vector loop, and stops both loops. */
const PADDING = '\n'.repeat(1 << 15);

function emptyGrid(width: number): Grid {
  const size = (width + 1) * CAPACITY;
  return {
    slots: Int32Array.from({ length: width }, (_, column) => (column + 1) * CAPACITY),
    starts: new Int32Array(size),
    ends: new Int32Array(size),
    marks: new Uint8Array(size),
    capacity: CAPACITY,
    rows: 0,
    hasEscapes: false,
  };
}

function cellsOf({ slots, starts, ends, marks, rows }: Grid) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from(slots, (slot) => [starts[slot + row], ends[slot + row], marks[slot + row]]),
  );
}

/** The plain loop is stopped after as many rows as the vector loop took. */
function splitBothWays(text: string, width: number, from: number) {
  const bytes = new TextEncoder().encode(`${'x'.repeat(from)}${text}${PADDING}    `);
  const end = bytes.length - 4;
  const simple = emptyGrid(width);
  const reached = splitSimpleRecords(bytes, from, end, PUNCTUATION, simple);
  const plain = { ...emptyGrid(width), capacity: simple.rows };
  expect(reached).toBe(splitPlainRecords(new DataView(bytes.buffer), from, end, PUNCTUATION, plain));
  expect(cellsOf(simple)).toEqual(cellsOf(plain));
  expect(simple.hasEscapes || !plain.hasEscapes).toBe(true);
  return simple.rows;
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

test('the vector loop takes every simple record', () => {
  fc.assert(
    fc.property(tables, ({ width, records, from }) => {
      expect(splitBothWays(records.join(''), width, from)).toBe(Math.min(CAPACITY, records.length));
    }),
    { numRuns: 300 },
  );
});

test('the vector loop takes no damaged record that the plain loop would read otherwise', () => {
  const damage = stringOf([',', '"', '\n', '\r', ' ', '#', 'a'], 3);
  fc.assert(
    fc.property(tables, fc.nat(), fc.nat(2), damage, ({ width, records, from }, place, dropped, inserted) => {
      const text = records.join('');
      const at = place % (text.length + 1);
      splitBothWays(text.slice(0, at) + inserted + text.slice(at + dropped), width, from);
    }),
    { numRuns: 3000 },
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
