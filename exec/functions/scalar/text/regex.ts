import type { CallShape } from '../../../../planner/signature.js';
import { BIGINT, BOOLEAN, INTEGER, listOf, type SqlType, VARCHAR } from '../../../../planner/types.js';
import type { Value } from '../../../../planner/values.js';
import type { Match } from '../../../regex/pattern.js';
import { Regex } from '../../../regex/regex.js';
import { type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, remembered } from '../arguments.js';
import { structOfFields } from '../nested/structs.js';

/** Puts a backslash before every ASCII character that is not a letter, a digit or an underscore. */
function escapePattern(text: string): string {
  return text.replace(/[^\w\P{ASCII}]/gu, (character) => (character === '\0' ? '\\x00' : `\\${character}`));
}

/** Of two letters that contradict each other, the later wins. As in DuckDB, `m`, `n` and `p` only undo `s`. */
function compile(source: string, letters: string, { name }: CallShape): Regex {
  const unknown = (name === 'regexp_replace' ? /[^cilmnpsg\s]/u : /[^cilmnps\s]/u).exec(letters);
  if (unknown) {
    invalid(`${name} has no option '${unknown[0]}'. The options are i, c, s and l, and g for regexp_replace.`);
  }
  return new Regex(letters.includes('l') ? escapePattern(source) : source, {
    ignoreCase: /i[^c]*$/.test(letters),
    dotAll: /s[^mnp]*$/.test(letters),
    multiline: false,
    isWhole: name === 'regexp_full_match',
  });
}

/** What a function does with the text, the pattern, the argument after it if there is one, and the options. */
type Apply = (regex: Regex, text: string, third: never, options: string) => Value;

/** A form with a text, a pattern and perhaps a third argument, and the same with options at the end. */
function withOptions(third: readonly SqlType[], returns: ScalarOverload['returns'], apply: Apply): ScalarOverload[] {
  const prepareRow = (call: CallShape): RowFunction => {
    const regexFor = remembered((letters) => remembered((source) => compile(source, letters, call)));
    if (third.length === 0) {
      return (text: string, source: string, options = '') =>
        apply(regexFor(options)(source), text, undefined as never, options);
    }
    return (text: string, source: string, value: never, options = '') =>
      apply(regexFor(options)(source), text, value, options);
  };
  const args = [VARCHAR, VARCHAR, ...third];
  const constant = third[0]?.kind === 'list' ? [2] : [];
  return [args, [...args, VARCHAR]].map((types) => ({ args: types, constant, returns, prepareRow }));
}

function checkGroup(regex: Regex, group: number): void {
  if (group < 0 || group > regex.groupCount) invalid(`The regular expression '${regex.source}' has no group ${group}.`);
}

function extract(regex: Regex, text: string, group = 0): string {
  if (group < 0 || group > 9) checkGroup(regex, group);
  return regex.first(text)?.groups[group] ?? '';
}

function extractAll(regex: Regex, text: string, group = 0): Value {
  checkGroup(regex, group);
  return regex.all(text).map((match) => match.groups[group] ?? null);
}

function namedGroups({ constants }: CallShape): SqlType {
  const names = (constants[2] ?? [null]) as readonly (string | null)[];
  return structOfFields(
    names.map((name) => ({ name: name ?? invalid("A group's name cannot be NULL."), type: VARCHAR })),
  );
}

function extractNamed(regex: Regex, text: string, names: readonly string[]): Value {
  checkGroup(regex, names.length);
  const match = regex.first(text);
  return names.map((_, index) => match?.groups[index + 1] ?? '');
}

function extractAllNamed(regex: Regex, text: string, names: readonly string[]): Value {
  checkGroup(regex, names.length);
  return regex.all(text).map((match) => names.map((_, index) => match.groups[index + 1] ?? null));
}

/** Literal text, and the numbers of the groups that go between. */
const templateOf = remembered((replacement) =>
  replacement.split(/(\\.?)/su).map((piece, index): string | number => {
    if (index % 2 === 0) return piece;
    if (/\d/.test(piece)) return Number(piece[1]);
    return piece === '\\\\'
      ? '\\'
      : invalid(`In the replacement '${replacement}', a \\ must come before a digit or a \\.`);
  }),
);

function replace(regex: Regex, text: string, replacement: string, options: string): string {
  const template = templateOf(replacement);
  const matches: (Match | undefined)[] = options.includes('g') ? regex.all(text) : [regex.first(text)];
  let result = '';
  let copied = -1;
  for (const match of matches) {
    // As in RE2, an empty match that touches the one before it is passed over.
    if (!match || match.end === copied) continue;
    result += text.slice(Math.max(copied, 0), match.start);
    for (const piece of template) {
      if (typeof piece === 'number') checkGroup(regex, piece);
      result += typeof piece === 'number' ? (match.groups[piece] ?? '') : piece;
    }
    copied = match.end;
  }
  return result + text.slice(Math.max(copied, 0));
}

function split(regex: Regex, text: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const match of regex.all(text)) {
    if (match.start === match.end && (match.start === start || match.start === text.length)) continue;
    pieces.push(text.slice(start, match.start));
    start = match.end;
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** As with `string_split`, a NULL pattern cuts nowhere. */
function splittingNowhereAtNull(overload: ScalarOverload): ScalarOverload {
  if (!('prepareRow' in overload)) return overload;
  return {
    ...overload,
    takesNulls: true,
    prepareRow: (call, context) => {
      const compute = overload.prepareRow(call, context) as (...texts: string[]) => Value;
      return (text: string | null, source: string | null, options: string | null = '') => {
        if (text === null || options === null) return null;
        return source === null ? [text] : compute(text, source, options);
      };
    },
  };
}

const TEXTS = listOf(VARCHAR);
const matching = withOptions([], BOOLEAN, (regex, text) => regex.test(text));

function naming(overloads: readonly ScalarOverload[]): ScalarOverload[] {
  return overloads.map((overload) => ({ ...overload, parameters: ['text', 'pattern', 'names', 'options'] }));
}

export const regexFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'regexp_matches',
    parameters: ['text', 'pattern', 'options'],
    description: 'Whether a regular expression matches somewhere in a text.',
    example: { sql: "regexp_matches('Banana', 'ba(na)+', 'i')", result: 'true' },
    overloads: matching,
  }),
  scalar({
    name: 'regexp_full_match',
    parameters: ['text', 'pattern', 'options'],
    description: 'Whether a regular expression matches the whole text. Also written `text SIMILAR TO pattern`.',
    example: { sql: "regexp_full_match('banana', 'an')", result: 'false' },
    overloads: matching,
  }),
  scalar({
    name: 'regexp_extract',
    parameters: ['text', 'pattern', 'group', 'options'],
    description: 'The first match, or a group of it, or empty text. A list of names gives a struct of the groups.',
    example: { sql: "regexp_extract('on 2024-03', '(\\d+)-(\\d+)', 2)", result: '03' },
    overloads: [
      withOptions([], VARCHAR, extract)[0],
      ...withOptions([INTEGER], VARCHAR, extract),
      ...naming(withOptions([TEXTS], namedGroups, extractNamed)),
    ],
  }),
  scalar({
    name: 'regexp_extract_all',
    parameters: ['text', 'pattern', 'group', 'options'],
    description: 'Every match, or a group of each. A list of names gives a struct of the groups for each.',
    example: { sql: "regexp_extract_all('a1 b22', '\\d+')", result: '[1, 22]' },
    overloads: [
      withOptions([], TEXTS, extractAll)[0],
      ...withOptions([INTEGER], TEXTS, extractAll),
      ...naming(withOptions([TEXTS], (call) => listOf(namedGroups(call)), extractAllNamed)),
    ],
  }),
  scalar({
    name: 'regexp_count',
    parameters: ['text', 'pattern', 'options'],
    description: 'The number of matches that do not overlap.',
    example: { sql: "regexp_count('banana', 'an')", result: '2' },
    overloads: withOptions([], BIGINT, (regex, text) => regex.all(text).length),
  }),
  scalar({
    name: 'regexp_replace',
    parameters: ['text', 'pattern', 'replacement', 'options'],
    description:
      "Replaces the first match, or with the option `'g'` every match. `\\1` in the replacement is the first group.",
    example: { sql: "regexp_replace('Doe, Jo', '(\\w+), (\\w+)', '\\2 \\1')", result: 'Jo Doe' },
    overloads: withOptions([VARCHAR], VARCHAR, replace),
  }),
  scalar({
    name: 'regexp_split_to_array',
    aliases: ['string_split_regex', 'str_split_regex'],
    parameters: ['text', 'pattern', 'options'],
    description: 'Cuts a text at each match.',
    example: { sql: "regexp_split_to_array('a, b;c', '[,;] ?')", result: '[a, b, c]' },
    overloads: withOptions([], TEXTS, split).map(splittingNowhereAtNull),
  }),
  scalar({
    name: 'regexp_escape',
    parameters: ['text'],
    description: 'A regular expression that matches exactly this text.',
    example: { sql: "regexp_escape('1+1')", result: '1\\+1' },
    overloads: [{ args: [VARCHAR], returns: VARCHAR, row: escapePattern }],
  }),
];
