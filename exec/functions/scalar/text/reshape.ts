// Functions that build a new text out of the characters of another.
import { BIGINT, INTEGER, VARCHAR } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import {
  type FunctionContext,
  type RowFunction,
  type ScalarOverload,
  type SqlFunction,
  scalar,
} from '../../definition.js';
import { checkTextLength, invalid, remembered } from '../arguments.js';

function hasWideCharacters(text: string): boolean {
  return /[\ud800-\udfff]/.test(text);
}

/** Text as something to index by code point. */
export function charactersOf(text: string): string | string[] {
  return hasWideCharacters(text) ? Array.from(text) : text;
}

export function firstCharacters(text: string, count: number): string {
  const kept = charactersOf(text).slice(0, count);
  return typeof kept === 'string' ? kept : kept.join('');
}

function padding(side: 'left' | 'right'): ScalarOverload[] {
  const prepareRow =
    (_: unknown, context: FunctionContext): RowFunction =>
    (text: string, width: number, filler = ' ') => {
      const missing = width - charactersOf(text).length;
      if (missing <= 0) return firstCharacters(text, Math.max(width, 0));
      if (filler === '') invalid(`Cannot pad '${text}' to ${width} characters with empty text.`);
      checkTextLength(width * 2, context);
      const unit = charactersOf(filler).length;
      const pad = filler.repeat(Math.floor(missing / unit)) + firstCharacters(filler, missing % unit);
      return side === 'left' ? pad + text : text + pad;
    };
  return [
    { args: [VARCHAR, INTEGER, VARCHAR], returns: VARCHAR, prepareRow },
    { args: [VARCHAR, INTEGER], returns: VARCHAR, prepareRow },
  ];
}

function repeatText(text: string, times: Exact, context: FunctionContext): string {
  if (times <= 0 || text === '') return '';
  checkTextLength(text.length * Number(times), context);
  return text.repeat(Number(times));
}

let segmenter: Intl.Segmenter | undefined;

/** Below U+0300 no two characters join, except for CR LF, which DuckDB too reverses in ASCII text. */
function reverseText(text: string): string {
  if (!/[\u0300-\uffff]/.test(text)) return Array.from(text).reverse().join('');
  segmenter ??= new Intl.Segmenter('en');
  return Array.from(segmenter.segment(text), ({ segment }) => segment)
    .reverse()
    .join('');
}

function translator(from: string, to: string): (text: string) => string {
  const targets = Array.from(to);
  const replacements = new Map<string, string>();
  Array.from(from).forEach((character, position) => {
    if (!replacements.has(character)) replacements.set(character, targets[position] ?? '');
  });
  return (text) => {
    let result = '';
    for (const character of text) result += replacements.get(character) ?? character;
    return result;
  };
}

export function character(point: number): string {
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  if (point < 0 || point > 0x10ffff || isSurrogate) invalid(`${point} is not the code point of a character.`);
  return String.fromCodePoint(point);
}

export const reshapeFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'lpad',
    parameters: ['text', 'width', 'filler'],
    description: 'Pads a text on the left to a width, with spaces by default. A longer text is cut.',
    example: { sql: "lpad('7', 3, '0')", result: '007' },
    overloads: padding('left'),
  }),
  scalar({
    name: 'rpad',
    parameters: ['text', 'width', 'filler'],
    description: 'Pads a text on the right to a width, with spaces by default. A longer text is cut.',
    example: { sql: "rpad('ab', 5, '.')", result: 'ab...' },
    overloads: padding('right'),
  }),
  scalar({
    name: 'repeat',
    parameters: ['text', 'times'],
    description: 'A text several times over.',
    example: { sql: "repeat('ab', 3)", result: 'ababab' },
    overloads: [
      {
        args: [VARCHAR, BIGINT],
        returns: VARCHAR,
        prepareRow: (_, context) => (text: string, times: Exact) => repeatText(text, times, context),
      },
    ],
  }),
  scalar({
    name: 'reverse',
    parameters: ['text'],
    description: 'A text backwards. Accents stay with their letters.',
    example: { sql: "reverse('żółw')", result: 'włóż' },
    overloads: [{ args: [VARCHAR], returns: VARCHAR, row: reverseText }],
  }),
  scalar({
    name: 'translate',
    parameters: ['text', 'from', 'to'],
    description:
      'Replaces each character in `from` with the one at its position in `to`, or removes it if there is none.',
    example: { sql: "translate('1,234.5', '.,', ',')", result: '1234,5' },
    overloads: [
      {
        args: [VARCHAR, VARCHAR, VARCHAR],
        returns: VARCHAR,
        prepareRow: () => {
          const translatorFor = remembered((from) => remembered((to) => translator(from, to)));
          return (text: string, from: string, to: string) => translatorFor(from)(to)(text);
        },
      },
    ],
  }),
  scalar({
    name: 'chr',
    parameters: ['code_point'],
    description: 'The character with a code point.',
    example: { sql: 'chr(380)', result: 'ż' },
    overloads: [{ args: [INTEGER], returns: VARCHAR, row: character }],
  }),
];
