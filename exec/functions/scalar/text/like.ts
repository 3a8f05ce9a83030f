// LIKE, on bytes. A pattern is cut at each %, and its pieces are found from left to right, so nothing is tried twice.
import { BOOLEAN, VARCHAR } from '../../../../planner/types.js';
import { isNullAt } from '../../../casts/map-rows.js';
import { allValid, type BytesColumn, type Column, numberColumn } from '../../../columns/column.js';
import { asBytes } from '../../../columns/take.js';
import { encodeText } from '../../../columns/utf8.js';
import { valueAt } from '../../../columns/values.js';
import { type BatchKernel, type ScalarOverload, type SqlFunction, scalar, type TypedCall } from '../../definition.js';
import { invalid, remembered } from '../arguments.js';
import { characterWidth, Needle, skipBack } from './bytes.js';
import { asciiWise, simpleLowerCase } from './case.js';

/** Stands for `_`. No UTF-8 text has this byte. */
const ANY_CHARACTER = 0xff;

/** What lies between two % signs. */
interface Piece {
  readonly needle: Needle;
  readonly characters: number;
  readonly hasWildcard: boolean;
}

function parsePattern(pattern: string, escape: string, fold: (text: string) => string): Piece[] {
  if (Array.from(escape).length > 1) invalid(`The ESCAPE of LIKE must be one character, not '${escape}'.`);
  const pieces: Uint8Array[][] = [[]];
  let isEscaped = false;
  for (const character of pattern) {
    const piece = pieces[pieces.length - 1];
    if (isEscaped || !['%', '_', escape].includes(character)) piece.push(encodeText(fold(character)));
    else if (character !== escape && character === '%') pieces.push([]);
    else if (character !== escape) piece.push(Uint8Array.of(ANY_CHARACTER));
    isEscaped = !isEscaped && character === escape;
  }
  if (isEscaped) invalid(`The LIKE pattern '${pattern}' ends with its escape character.`);
  return pieces.map((characters) => {
    const bytes = Uint8Array.from(characters.flatMap((character) => Array.from(character)));
    return { needle: new Needle(bytes), characters: characters.length, hasWildcard: bytes.includes(ANY_CHARACTER) };
  });
}

/** Where the piece ends if it begins at `start`, or -1. */
function matchPiece({ needle }: Piece, text: Uint8Array, start: number, end: number): number {
  const { bytes } = needle;
  let at = start;
  for (let index = 0; index < bytes.length; index++) {
    if (at >= end) return -1;
    if (bytes[index] === text[at]) at++;
    else if (bytes[index] === ANY_CHARACTER) at += characterWidth(text[at]);
    else return -1;
  }
  return at;
}

/** Where the piece's first occurrence ends, or -1. */
function findPiece(piece: Piece, text: Uint8Array, start: number, end: number): number {
  if (!piece.hasWildcard) {
    const found = piece.needle.find(text, start, end);
    return found < 0 ? -1 : found + piece.needle.length;
  }
  for (let at = start; at < end; at += characterWidth(text[at])) {
    const after = matchPiece(piece, text, at, end);
    if (after >= 0) return after;
  }
  return -1;
}

function matches(pieces: readonly Piece[], text: Uint8Array, start: number, end: number): boolean {
  let at = matchPiece(pieces[0], text, start, end);
  if (pieces.length === 1) return at === end;
  for (let index = 1; index < pieces.length - 1 && at >= 0; index++) at = findPiece(pieces[index], text, at, end);
  if (at < 0) return false;
  const last = pieces[pieces.length - 1];
  const lastStart = last.hasWildcard ? skipBack(text, at, end, last.characters) : end - last.needle.length;
  return lastStart >= at && matchPiece(last, text, lastStart, end) === end;
}

function matchAll(pieces: readonly Piece[], { bytes, starts, ends }: BytesColumn, results: Uint8Array): void {
  for (let row = 0; row < results.length; row++) results[row] = matches(pieces, bytes, starts[row], ends[row]) ? 1 : 0;
}

const lowerColumn = asciiWise(simpleLowerCase);

function likeKernel({ constants }: TypedCall, ignoresCase: boolean): BatchKernel {
  const fold = ignoresCase ? simpleLowerCase : (text: string): string => text;
  const parserFor = remembered((escape) => remembered((pattern) => parsePattern(pattern, escape, fold)));
  const isConstant = constants.slice(1).every((constant) => typeof constant === 'string');
  return (args, length) => {
    const [subject, patterns, escapes] = args as readonly [Column, Column, Column?];
    const piecesAt = (row: number): Piece[] =>
      parserFor(escapes ? (valueAt(escapes, row) as string) : '')(valueAt(patterns, row) as string);
    const text = asBytes(ignoresCase ? lowerColumn(subject) : subject);
    const result = numberColumn(BOOLEAN, new Uint8Array(length), allValid(args));
    if (isConstant && length > 0) matchAll(piecesAt(0), text, result.values as Uint8Array);
    for (let row = 0; row < length && !isConstant; row++) {
      if (!isNullAt(result, row) && matches(piecesAt(row), text.bytes, text.starts[row], text.ends[row]))
        result.values[row] = 1;
    }
    return result;
  };
}

function likeOverloads(ignoresCase: boolean): ScalarOverload[] {
  return [
    [VARCHAR, VARCHAR],
    [VARCHAR, VARCHAR, VARCHAR],
  ].map((args) => ({ args, returns: BOOLEAN, prepareBatch: (call) => likeKernel(call, ignoresCase) }));
}

export const likeFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'like',
    aliases: ['like_escape'],
    parameters: ['text', 'pattern', 'escape'],
    description: 'Whether the whole text fits a pattern in which `%` is any text and `_` is any one character.',
    example: { sql: "'banana' LIKE 'b_n%'", result: 'true' },
    overloads: likeOverloads(false),
  }),
  scalar({
    name: 'ilike',
    aliases: ['ilike_escape'],
    parameters: ['text', 'pattern', 'escape'],
    description: 'LIKE, ignoring case.',
    example: { sql: "'Żółw' ILIKE 'żÓ%'", result: 'true' },
    overloads: likeOverloads(true),
  }),
];
