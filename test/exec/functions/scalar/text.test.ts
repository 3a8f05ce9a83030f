// The functions that work on bytes, against the same done on JavaScript strings.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { database, value } from '../../../helpers.js';

const db = database();

/** Distinct texts, so that the column is no dictionary. */
async function applied(expression: string, texts: readonly string[], ...parameters: string[]) {
  await db.exec("CREATE OR REPLACE TABLE t AS SELECT unnest(?::VARCHAR[]) || '' AS s", [texts]);
  return (await db.sql(`SELECT ${expression} FROM t`, parameters).toRows()).flat();
}

const textsOf = (...units: string[]) =>
  fc.uniqueArray(fc.string({ unit: fc.constantFrom(...units), maxLength: 14 }), { minLength: 20, maxLength: 30 });

test('LIKE matches as a regular expression does', async () => {
  const patterns = fc.string({ unit: fc.constantFrom('a', 'b', 'aab', 'ż', '%', '%', '_'), maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(textsOf('a', 'a', 'b', 'ż', '😀'), patterns, async (texts, pattern) => {
      const regex = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u');
      expect(await applied('s LIKE ?', texts, pattern)).toEqual(texts.map((text) => regex.test(text)));
    }),
  );
});

test('contains finds a constant wherever it lies', async () => {
  const parts = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(textsOf('a', 'b', 'c'), parts, async (texts, part) => {
      expect(await applied('contains(s, ?)', texts, part)).toEqual(texts.map((text) => text.includes(part)));
    }),
    { numRuns: 50 },
  );
});

test('case and length are right on each side of the letters', async () => {
  await fc.assert(
    fc.asyncProperty(textsOf(...Array.from('@AZ[`az{\x7f\0mMßŉ😀')), async (texts) => {
      expect(await applied("[upper(s), lower(s), normalize(s), length(s) || '']", texts)).toEqual(
        texts.map((text) => [text.toUpperCase(), text.toLowerCase(), text, String(Array.from(text).length)]),
      );
    }),
    { numRuns: 30 },
  );
});

test.each([
  ["to_ascii('Þór ÆON Щука, Ελλάδα “ﬁ½” 北')", 'Thor AEON Shchuka, Ellada "fi1/2" ?'],
  ["casefold('ẞ ς İ') = casefold('ss Σ i̇')", true],
  ["collation_compare('file9', 'file10', 'en-u-kn')", -1],
  ["printf('%.0f %.0f %.2f %.1e %g', 0.5, 1.5, 0.125, 1.25, 100000.0)", '0 2 0.12 1.2e+00 100000'],
  ["printf('%-4d|%*d|%#x|%,d', 7, 3, 5, 255, 1234567)", '7   |  5|0xff|1,234,567'],
  ["format('{1}{0} {{}} {2:*^7.1%}', 'a', 'b', 0.256)", 'ba {} *25.6%*'],
  ["strftime('%d.%m.%Y %H', '2024-02-29T23:30:00-02:00')", '01.03.2024 01'],
  ["list_reduce([1, 2, 3], (text, x) -> text || x, 'n')", 'n123'],
  ['list_reduce([1, 2], (total, x) -> total + x, 0.5)', 3.5],
])('%s', async (expression, result) => {
  expect(await value(expression)).toEqual(result);
});

test('concat of nothing but NULLs is empty text, unless one of them is a list', async () => {
  expect(await value('concat(NULL, NULL)')).toBe('');
  expect(await value('concat(a, a) FROM (SELECT NULL AS a)')).toBe('');
  expect(await value('concat(NULL, NULL::INTEGER[])')).toEqual([]);
});
