// LIKE, on bytes. A pattern is cut at each %, and its pieces are found from left to right, so nothing is tried twice.
import { BOOLEAN, VARCHAR } from '../../../../planner/types.js';
import { mapRows } from '../../../casts/map-rows.js';
import { type BytesColumn, type Column, numberColumn } from '../../../columns/column.js';
import { asBytes, flagFound, slice } from '../../../columns/take.js';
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

/** Where the bytes of a piece end if they begin at `start`, or -1. */
function matchAt(piece: Uint8Array, text: Uint8Array, start: number, end: number): number {
  let at = start;
  for (let index = 0; index < piece.length; index++) {
    if (at >= end) return -1;
    if (piece[index] === text[at]) at++;
    else if (piece[index] === ANY_CHARACTER) at += characterWidth(text[at]);
    else return -1;
  }
  return at;
}

// Each step moves every row's cursor past one piece. A cursor of -1 is a row that has failed.

function passFirst({ needle }: Piece, { bytes, ends }: BytesColumn, cursors: Int32Array): void {
  const piece = needle.bytes;
  for (let row = 0; row < cursors.length; row++) cursors[row] = matchAt(piece, bytes, cursors[row], ends[row]);
}

function passLiteral({ needle }: Piece, { bytes, ends }: BytesColumn, cursors: Int32Array): void {
  for (let row = 0; row < cursors.length; row++) {
    if (cursors[row] < 0) continue;
    const found = needle.find(bytes, cursors[row], ends[row]);
    cursors[row] = found < 0 ? -1 : found + needle.length;
  }
}

function passWildcards({ needle }: Piece, { bytes, ends }: BytesColumn, cursors: Int32Array): void {
  for (let row = 0; row < cursors.length; row++) {
    let after = -1;
    for (let at = cursors[row]; at >= 0 && at < ends[row] && after < 0; at += characterWidth(bytes[at])) {
      after = matchAt(needle.bytes, bytes, at, ends[row]);
    }
    cursors[row] = after;
  }
}

function passLast({ needle, hasWildcard, characters }: Piece, { bytes, ends }: BytesColumn, cursors: Int32Array): void {
  for (let row = 0; row < cursors.length; row++) {
    if (cursors[row] < 0) continue;
    const start = hasWildcard ? skipBack(bytes, cursors[row], ends[row], characters) : ends[row] - needle.length;
    cursors[row] = start < cursors[row] ? -1 : matchAt(needle.bytes, bytes, start, ends[row]);
  }
}

function matchAll(pieces: readonly Piece[], text: BytesColumn): Uint8Array {
  const { starts, ends } = text;
  const cursors = starts.slice();
  pieces.forEach((piece, index) => {
    if (piece.characters === 0) return;
    if (index === 0) passFirst(piece, text, cursors);
    else if (index === pieces.length - 1) passLast(piece, text, cursors);
    else (piece.hasWildcard ? passWildcards : passLiteral)(piece, text, cursors);
  });
  return pieces.length === 1 ? reaching(cursors, ends) : flagFound(cursors);
}

function reaching(cursors: Int32Array, ends: Int32Array): Uint8Array {
  const results = new Uint8Array(cursors.length);
  for (let row = 0; row < results.length; row++) results[row] = cursors[row] === ends[row] ? 1 : 0;
  return results;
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
    if (isConstant && length > 0) return numberColumn(BOOLEAN, matchAll(piecesAt(0), text), text.validity);
    return mapRows(BOOLEAN, args, (row) => matchAll(piecesAt(row), slice(text, row, row + 1) as BytesColumn)[0] === 1);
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
