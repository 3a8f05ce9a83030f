import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../../../src/io/csv/source.js';
import { readInChunks } from '../reading.js';

const chunkSizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 4 });
const awkwardText = fc
  .string({ unit: fc.constantFrom(...'ab é,;|\t"\'\\\n\r#'.split('')), maxLength: 18 })
  .map((text) => `x${text}`);
const date = fc.integer({ min: -200_000, max: 200_000 });
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => !Object.is(value, -0));
const nullable = <T>(values: fc.Arbitrary<T>) => fc.option(values, { freq: 6 });
const row = fc.tuple(
  fc.maxSafeInteger(),
  nullable(awkwardText),
  nullable(double),
  nullable(date),
  nullable(fc.boolean()),
);

const ENCODINGS = {
  utf8: (text: string) => Buffer.from(text),
  marked: (text: string) => Buffer.from(`\ufeff${text}`),
  utf16le: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text: string) => Buffer.from(text, 'utf16le').swap16(),
  windows: (text: string) => Buffer.from(text, 'latin1'),
};

const dialect = fc.record({
  delim: fc.constantFrom(',', ';', '\t', '|'),
  quote: fc.constantFrom('"', "'"),
  hasBackslashes: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  isEnded: fc.boolean(),
  encode: fc.constantFrom(...Object.values(ENCODINGS)),
});

type Of<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;

function write(rows: Of<typeof row>[], { delim, quote, hasBackslashes, lineEnd, isEnded, encode }: Of<typeof dialect>) {
  const escape = hasBackslashes ? '\\' : quote;
  const quoted = (text: string) =>
    quote + (hasBackslashes ? text.replaceAll('\\', '\\\\') : text).replaceAll(quote, escape + quote) + quote;
  const lines = rows.map(([id, text, number, days, flag]) => [
    id,
    text && quoted(text),
    number?.toExponential(),
    days === null ? null : new Date(days * 86_400_000).toISOString().slice(0, 10),
    flag,
  ]);
  const text = [['id', 'text', 'number', 'day', 'flag'], ...lines].map((cells) => cells.join(delim)).join(lineEnd);
  return { bytes: encode(isEnded ? text + lineEnd : text), options: { delim, quote, escape } };
}

test('any table in any dialect and encoding reads back the same, at any chunk boundary', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), dialect, chunkSizes, async (rows, style, sizes) => {
      const { bytes, options } = write(rows, style);
      expect((await readInChunks(readCsv, bytes, sizes, options)).rows).toEqual(rows);
    }),
    { numRuns: 150 },
  );
});

test('the usual dialects are detected, whatever the text holds', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1 }), dialect, async (rows, style) => {
      const { bytes } = write(rows, { ...style, quote: '"', hasBackslashes: false });
      expect((await readInChunks(readCsv, bytes, [1 << 20])).rows).toEqual(rows);
    }),
    { numRuns: 150 },
  );
});

test('the quick loop and the full reader split any text alike, at any chunk boundary', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'aa1 ,,,""\n\n\r#\\\t'.split('')), maxLength: 60, size: 'max' });
  const outcome = (content: string, sizes: number[], options: object) =>
    readInChunks(readCsv, Buffer.from(content), sizes, { delim: ',', header: true, skip: 0, ...options }).catch(String);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('p\n', 'p,q\n'), text, chunkSizes, async (header, body, sizes) => {
      // A block that is longer than the limit on a field goes to the full reader alone.
      const content = `${header}${body}\n${'z\n'.repeat(50)}`;
      const options = { on_error: 'skip' };
      const full = await outcome(content, [1 << 20], { ...options, max_field_size: content.length - 1 });
      expect(await outcome(content, sizes, options)).toEqual(full);
    }),
    { numRuns: 200 },
  );
});

test('doubles are correctly rounded', async () => {
  const digits = (most: number) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'.split('')), minLength: 1, maxLength: most, size: 'max' });
  const spelling = fc
    .tuple(fc.constantFrom('', '-'), digits(17), digits(24))
    .map(([sign, whole, fraction]) => `${sign}${BigInt(whole)}.${fraction}`);
  const ties = ['4503599627370496.5', '562949953421312.0625', '562949953421312.1875', '0.1', '0.30000000000000004'];
  const spellings = [...ties, ...fc.sample(spelling, { numRuns: 10_000, unbiased: true })];
  const { rows } = await readInChunks(readCsv, Buffer.from(`x\n${spellings.join('\n')}`), [1 << 20]);
  expect(rows.flat()).toEqual(spellings.map(Number));
});

test('integers of every length are exact', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc
        .integer({ min: 1, max: 15 })
        .chain((size) => fc.array(fc.integer({ min: -(10 ** size), max: 10 ** size }), { minLength: 1 })),
      async (values) => {
        const { rows } = await readInChunks(readCsv, Buffer.from(`x\n${values.join('\n')}`), [1 << 20]);
        expect(rows.flat()).toEqual(values);
      },
    ),
  );
});
