import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { LinearMatcher } from '../../../exec/regex/linear.js';
import { parsePattern } from '../../../exec/regex/parse.js';
import { Regex } from '../../../exec/regex/regex.js';
import { failure, value } from '../../helpers.js';

const PLAIN = { ignoreCase: false, dotAll: false, multiline: false, isWhole: false };

const { pattern: patterns } = fc.letrec<{ pattern: string; atom: string }>((tie) => ({
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', 'A', '.', '[^a]', '[\\Wb]', '[^\\W_a]', '\\w', '😀', '(?i:a)', '(?i:[^a])'),
    fc.tuple(fc.constantFrom('(', '(?:'), tie('pattern')).map(([opening, body]) => `${opening}${body})`),
  ),
  pattern: fc
    .array(
      fc.oneof(
        {
          weight: 5,
          arbitrary: fc
            .tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}'))
            .map((parts) => parts.join('')),
        },
        { weight: 1, arbitrary: fc.constantFrom('|', '^', '$', '\\b', '(?m:^)') },
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((parts) => parts.join('')),
}));

const texts = fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'A', ' ', '\n', '😀'), maxLength: 8 });

function matchesOfRe2(source: string, text: string) {
  const matcher = RE2JS.compile(source).matcher(text);
  const matches = [];
  while (matcher.find()) matches.push([matcher.start(), matcher.end()]);
  return matches;
}

test('it finds the matches that RE2 finds', () => {
  fc.assert(
    fc.property(patterns, texts, (source, text) => {
      const matches = new Regex(source, PLAIN).all(text).map(({ start, end }) => [start, end]);
      expect(matches).toEqual(matchesOfRe2(source, text));
    }),
    { numRuns: Number(process.env.SWEEP ?? 400), seed: 1 },
  );
});

test('the linear matcher and a RegExp capture the same groups', () => {
  fc.assert(
    fc.property(patterns, texts, (source, text) => {
      const { pattern, groupCount } = parsePattern(source, PLAIN);
      const linear = new LinearMatcher(pattern, groupCount).searchIn(text)(0);
      expect(Array.from(new Regex(source, PLAIN).first(text)?.groups ?? [])).toEqual(linear?.groups ?? []);
    }),
    { numRuns: Number(process.env.SWEEP ?? 400), seed: 2 },
  );
});

// A backtracking engine would not finish any of these.
test.each([
  ['(a+)+$', "repeat('a', 10000) || 'b'"],
  ['(a|aa)*c', "repeat('a', 10000)"],
  ['^(\\b\\w+\\s?)*$', "repeat('żółw ', 2000) || '!'"],
  ['.*.*.*.*.*.*x', "repeat('a', 3000)"],
  [`${'a?'.repeat(60)}${'a'.repeat(60)}b`, "repeat('a', 60)"],
  ['\\s+$', "repeat(' ', 500000) || 'x'"],
])('%s fails in linear time', async (pattern, text) => {
  expect(await value(`regexp_matches(${text}, ?)`, [pattern])).toBe(false);
});

test('finding every match is linear too', async () => {
  expect(await value("regexp_count(repeat('a', 200000), 'a*b|a')")).toBe(200_000);
});

test.each([
  ["regexp_extract('un été chaud', '\\b(?:\\w|-)+é\\b')", 'été'],
  ["regexp_extract('xAb AB', '(?<= )(?i:a)B')", 'AB'],
  ["regexp_extract('abab', '(?P<x>ab)(?P=x)')", 'abab'],
  ["regexp_extract('a]b', '[]a]+')", 'a]'],
  ["regexp_extract('1+1{', '\\Q1+\\E1{')", '1+1{'],
  ["regexp_extract('abγδ', '\\p{Greek}+')", 'γδ'],
  ["regexp_replace('a' || chr(10) || 'b', '(?m)^', '>', 'g')", '>a\n>b'],
  ["regexp_split_to_array('camelCaseName', '(?=[A-Z])')", ['camel', 'Case', 'Name']],
])('%s', async (expression, result) => {
  expect(await value(expression)).toEqual(result);
});

test.each(['(a', 'a)', '[a', '*a', 'a**', 'a{1001}', '[b-a]', '\\q', '\\2(a)', '\\p{Nope}', '(?x)a', '('.repeat(300)])(
  'the pattern %s is refused',
  async (pattern) => {
    const error = await failure(value("regexp_matches('a', ?)", [pattern]));
    expect([error.code, error.message]).toEqual(['data', expect.stringContaining(pattern.slice(0, 20))]);
  },
);

test('a pattern that expands too far is refused', async () => {
  expect((await failure("SELECT regexp_matches('a', '((a|b){1000}){1000}')")).code).toBe('limit');
});
