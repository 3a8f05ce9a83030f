import fc from 'fast-check';
import { expect, test } from 'vitest';
import { valuesOf } from '../../../exec/columns/values.js';
import { csvMachine } from '../../../src/io/csv/file.js';
import { quickIntegers } from '../../../src/io/csv/quick-numbers.js';
import {
  vectorDates,
  vectorDecimals,
  vectorSmallIntegers,
  vectorTimestamps,
} from '../../../src/io/csv/vector-values.js';
import { TextPacker } from '../../../src/io/text/packer.js';

const machine = csvMachine(Infinity)!;

/** The texts in the machine, with digits between them that a loop must not read. */
function cellsOf(texts: string[]) {
  machine.takeBack();
  const content = Buffer.from(`${texts.map((text) => `77${text}`).join('')}${'7'.repeat(16)}`);
  const bytes = machine.lend(Uint8Array, content.length);
  bytes.set(content);
  const [starts, ends] = [machine.lend(Int32Array, texts.length), machine.lend(Int32Array, texts.length)];
  texts.forEach((text, row) => {
    starts[row] = (ends[row - 1] ?? 0) + 2;
    ends[row] = starts[row] + Buffer.byteLength(text);
  });
  return { machine, bytes, starts, ends, marks: new Uint8Array(texts.length), base: 0 };
}

/** What the loop makes of the text in each row of a pair, or undefined if it stops. */
function readerOf(Type, loop, other: string) {
  const readAt = (text: string, row: number) => {
    const cells = cellsOf(row === 0 ? [text, other] : [other, text]);
    const values = machine.lend(Type, 2);
    return loop(cells, values, 0) === 2 ? values[row] : undefined;
  };
  return (text: string) => (Object.is(readAt(text, 0), readAt(text, 1)) ? readAt(text, 0) : 'differs by row');
}

function misread(texts: string[], read, expected) {
  return texts.filter((text) => !Object.is(read(text), expected(text)));
}

function allTexts(letters: string, longest: number) {
  const texts = [['']];
  while (texts.length <= longest)
    texts.push(texts.at(-1)!.flatMap((text) => letters.split('').map((last) => text + last)));
  return texts.flat();
}

const digitTexts = fc.string({ unit: fc.constantFrom(...'0123456789'.split('')), maxLength: 17, size: 'max' });
const numberTexts = [
  ...allTexts('019-./:', 5),
  ...fc.sample(
    fc.tuple(fc.constantFrom('', '-'), digitTexts, fc.nat(24)).map(([sign, digits, place]) => {
      return sign + (place > digits.length ? digits : `${digits.slice(0, place)}.${digits.slice(place)}`);
    }),
    5000,
  ),
];
const digitCount = (text: string) => text.replace(/\D/g, '').length;
const integerOf = (text: string) => (/^-?(0|[1-9]\d*)$/.test(text) ? Number(text) + 0 : undefined);

test.each([
  ['eight characters', Int32Array, vectorSmallIntegers, (text) => text.length <= 8],
  ['nine digits', Int32Array, quickIntegers, (text) => digitCount(text) <= 9],
  ['fifteen digits', Float64Array, vectorDecimals, (text) => digitCount(text) <= 15],
])('the loop for integers of %s reads just those that are as JavaScript writes them', (_, Type, loop, fits) => {
  const expected = (text: string) => (fits(text) ? integerOf(text) : undefined);
  expect(misread(numberTexts, readerOf(Type, loop, '-45'), expected)).toEqual([]);
});

test.each(['.', ','])('the loop for decimals with "%s" rounds as JavaScript does, and keeps -0', (mark) => {
  const read = readerOf(Float64Array, (cells, values) => vectorDecimals(cells, values, 0, mark.charCodeAt(0)), '4');
  const expected = (text: string) =>
    /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && digitCount(text) <= 15 ? Number(text) : undefined;
  expect(misread(numberTexts, (text) => read(text.replace('.', mark)), expected)).toEqual([]);
});

/** Moments from around the table's years, each also with one character changed, added or dropped. */
function momentTexts(spell: (iso: string) => string) {
  const dates = fc.date({ min: new Date('1690-01-01'), max: new Date('2260-01-01'), noInvalidDate: true });
  const changes = fc.tuple(dates, fc.nat(20), fc.nat(1), fc.constantFrom('', ...'01236 9-:TZ/'.split('')));
  const edges = ['1699-12-31', '1700-01-01', '2249-12-31', '2250-01-01', '1900-02-29', '2000-02-29', '2021-04-31'];
  return [
    ...edges.map((day) => spell(`${day}T23:59:59`)),
    ...fc.sample(changes, 6000).flatMap(([date, at, dropped, added]) => {
      const text = spell(date.toISOString().slice(0, 19));
      return [text, text.slice(0, at) + added + text.slice(at + dropped)];
    }),
  ];
}

function millisecondsOf(iso: string) {
  const date = new Date(`${iso}Z`);
  const isReal = date.toJSON()?.slice(0, 19) === iso;
  return isReal && iso >= '1700' && iso < '2250' ? date.getTime() : Number.NaN;
}

const unlessNaN = (value: number) => (Number.isNaN(value) ? undefined : value);

test('the loop for dates reads just the real ones', () => {
  const texts = momentTexts((iso) => iso.slice(0, 10));
  const expected = (text: string) => unlessNaN(millisecondsOf(`${text}T00:00:00`) / 86_400_000);
  expect(misread(texts, readerOf(Int32Array, vectorDates, '2020-02-29'), expected)).toEqual([]);
});

test.each(['', 'Z'])('the loop for timestamps that end in "%s" reads just the real ones', (zone) => {
  const texts = momentTexts((iso) => `${iso}${zone}`);
  const loop = (cells, values) => vectorTimestamps(cells, values, 0, zone === 'Z');
  const expected = (text: string) =>
    text.slice(19) === zone ? unlessNaN(1000 * millisecondsOf(text.slice(0, 19).replace(' ', 'T'))) : undefined;
  expect(misread(texts, readerOf(Float64Array, loop, `2020-02-29 01:02:03${zone}`), expected)).toEqual([]);
});

test('text keeps its values and gets one code for each, whatever its length', () => {
  const text = fc.string({ unit: fc.constantFrom('a', '\0', 'aaaaa', 'ż'), maxLength: 9 });
  fc.assert(
    fc.property(fc.array(fc.array(text, { minLength: 1, maxLength: 60, size: 'max' }), { minLength: 1 }), (batches) => {
      machine.release();
      const packer = new TextPacker();
      const columns = batches.map((texts) => {
        const cells = cellsOf(texts);
        const column = packer.pack(cells.bytes, cells, machine);
        return machine.copyOut({ length: texts.length, columns: [column] }).columns[0];
      });
      expect(columns.map(valuesOf)).toEqual(batches);
      expect(columns[0].dictionary.entries.length).toBe(new Set(batches.flat()).size);
    }),
  );
});

test('text that never repeats is copied out whole', () => {
  const packer = new TextPacker();
  const texts = Array.from({ length: 9000 }, (_, row) => `${row}${'ż'.repeat(row % 50)}`).concat('');
  const forms = [1, 2].map(() => {
    const cells = cellsOf(texts);
    const column = packer.pack(cells.bytes, cells, machine);
    expect(valuesOf(column)).toEqual(texts);
    return column.form;
  });
  expect(forms).toEqual(['dictionary', 'bytes']);
});
