import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OgiveError } from '../../src/index.js';
import { database } from '../helpers.js';
import { workbook } from './xlsx/workbook.js';

const CSV = '# note\nid;name;day;x\n1;"a ""b""\nc";31.12.2021;1.234,5\n2;é;1 Jan 2022 10:00+01;NA\n';
const JSON_TEXT = '[{"a":1,"b":{"c":[1.5e3,null]},"d":"\\u00e9"},\n{"a":-2,"e":true,"d":"2021-01-01"}]';

test.each([
  ['csv', 'CSV', Buffer.from(CSV)],
  ['csv', 'UTF-16', Buffer.from(`\ufeff${CSV}`, 'utf16le')],
  ['csv', 'gzip', gzipSync(CSV)],
  ['json', 'JSON', Buffer.from(JSON_TEXT)],
  [
    'xlsx',
    'Excel',
    workbook({
      One: [
        ['a', 'b'],
        [1, { serial: 44197 }],
      ],
    }),
  ],
])('cut or corrupt %s (%s) gives rows or an error of its own', async (format, _, original) => {
  const place = fc.nat(original.length - 1);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...original));
  await fc.assert(
    fc.asyncProperty(
      fc.option(place, { freq: 2 }),
      fc.array(fc.tuple(place, byte), { maxLength: 4 }),
      async (cut, changes) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        const frame = database().read(bytes.subarray(0, cut ?? bytes.length), { format });
        const error = await frame.toRows().then(
          () => undefined,
          (thrown: unknown) => thrown,
        );
        if (error === undefined) return;
        expect(error).toBeInstanceOf(OgiveError);
        // The session would wrap a bare exception, but that message would not name the input.
        expect((error as OgiveError).message).toContain("'bytes'");
      },
    ),
  );
});

test('a cut gzip file is an error, and never a shorter table', async () => {
  const bytes = gzipSync(`a\n${'1\n'.repeat(1000)}`);
  for (let cut = 2; cut < bytes.length; cut++) {
    await expect(database().read(bytes.subarray(0, cut)).toRows()).rejects.toMatchObject({ code: 'io' });
  }
});
