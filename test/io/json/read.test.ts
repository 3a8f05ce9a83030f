import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJson } from '../../../src/io/json/source.js';
import { database, failure, temporaryFolder } from '../../helpers.js';
import { manyLines, readContent, readInChunks } from '../reading.js';

const read = (content: string | Uint8Array, options = {}) => readContent(content, { format: 'json', ...options });

test.each([
  ['an array', '[{"a":1,"b":"é"},{"b":null,"a":2}]'],
  ['lines', '{"a":1,"b":"\\u00e9"}\r\n\r\n{"a":2}'],
  ['objects over several lines', '{\n "a": 1,\n "b": "é"\n}\n{\n "\\u0061": 2\n}\n'],
  ['UTF-16', Buffer.from('\ufeff[{"a":1,"b":"é"},{"a":2}]', 'utf16le')],
])('reads %s, and knows it by its content', async (_, content) => {
  expect(await readContent(content)).toMatchObject({
    names: ['a', 'b'],
    rows: [
      [1, 'é'],
      [2, null],
    ],
    warnings: [],
  });
});

test('gives nested values their types', async () => {
  const { types, rows } = await read(
    '{"s":{"x":1},"l":[[1],[]],"d":"2021-01-02","i":9007199254740993}\n{"s":{"y":[0.5]},"l":[null]}',
  );
  expect(types).toEqual(['STRUCT(x BIGINT, y DOUBLE[])', 'BIGINT[][]', 'DATE', 'BIGINT']);
  expect(rows).toEqual([
    [{ x: 1, y: null }, [[1], []], new Date('2021-01-02'), 9007199254740993n],
    [{ x: null, y: [0.5] }, [null], null, null],
  ]);
});

test('keeps a mixture as text, with a warning', async () => {
  expect(await read('{"a":1.50}{"a":"x"}{"a":[1]}')).toMatchObject({
    rows: [['1.50'], ['x'], ['[1]']],
    warnings: [expect.stringContaining('"a" mixes numbers and strings and arrays')],
  });
});

test('reads dates in other spellings, where the values settle the order', async () => {
  expect(await read('{"a":"5 Jan 2021","b":"1/5/2021","c":"1/5/2021"}{"b":"2/14/2021"}')).toMatchObject({
    rows: [
      [new Date('2021-01-05'), new Date('2021-01-05'), '1/5/2021'],
      [null, new Date('2021-02-14'), null],
    ],
    warnings: [expect.stringContaining('"c" has dates')],
  });
});

test('records that are not objects are one column', async () => {
  expect(await read('[1, 2]')).toMatchObject({ names: ['json'], rows: [[1], [2]] });
  expect((await read('[1, 2]\n[3]\n')).rows).toEqual([[[1, 2]], [[3]]]);
});

test('declared types are cast from the spelling', async () => {
  const columns = { b: 'DECIMAL(5,2)', c: 'INTEGER' };
  expect(await read('{"a":1,"b":1.005}', { columns })).toMatchObject({ names: ['b', 'c'], rows: [[1.01, null]] });
});

test.each([
  ['{"a":1,"b":true}', { a: 1, b: true }],
  ['{"a":2.5}', { a: 2.5 }],
  ['{"a":"x"}', { a: 'x' }],
  ['{"a":1,"s":{"late":1}}', { a: 1, s: { late: 1 } }],
])('a last line of %s widens the table', async (last, expected) => {
  const folder = temporaryFolder({ 'a.ndjson': `${manyLines(() => '{"a":0,"s":{}}')}${last}` });
  const found = await database().sql(`FROM '${folder}/a.ndjson' OFFSET 80000`).toArray();
  expect(found).toMatchObject([expected]);
});

test.each([
  '[{"a":1},\n{"a":2}',
  '[{"a":1},\n]',
  '{"a":1}\n{"a":01}',
  '{"a":1}\n{a:1}',
  '[{"a":1}]\nx',
  '\n{"a":"\\x"}',
])('names the line of the fault in %j', async (content) => {
  expect(await failure(read(content))).toMatchObject({ code: 'data', message: expect.stringMatching(/^Line 2 /) });
});

test('skips bad lines only when asked', async () => {
  expect(await read('{"a":1}\n{"a":\n{"a":3}\n{"a', { on_error: 'skip' })).toMatchObject({
    rows: [[1], [3]],
    warnings: [expect.stringMatching(/2 lines.*line 2/)],
  });
});

test('limits the depth', async () => {
  const deep = await failure(read(`{"a":${'['.repeat(100_000)}`));
  expect(deep).toMatchObject({ code: 'limit', message: expect.stringContaining('max_depth') });
});

test('any records read back the same, at any chunk boundary', async () => {
  const text = fc.string({ unit: 'grapheme' }).map((each) => `"\\\n${each}`);
  const record = fc.tuple(fc.maxSafeInteger(), fc.option(text), fc.array(fc.option(fc.boolean())));
  const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(fc.array(record, { minLength: 1 }), fc.boolean(), sizes, async (rows, isArray, chunkSizes) => {
      const objects = rows.map(([id, words, flags]) => ({ id, words, flags }));
      const content = isArray
        ? JSON.stringify(objects, null, 1)
        : objects.map((each) => JSON.stringify(each)).join('\n');
      expect((await readInChunks(readJson, Buffer.from(content), chunkSizes)).rows).toEqual(rows);
    }),
  );
});
