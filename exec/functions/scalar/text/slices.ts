// Functions that give a part of a text. The result is a narrower range of the same bytes, so nothing is copied.
import { BIGINT, VARCHAR } from '../../../../planner/types.js';
import { loopFor } from '../../../casts/map-rows.js';
import { allValid, type BytesColumn, bytesColumn, type Column, type Ranges } from '../../../columns/column.js';
import { asBytes } from '../../../columns/take.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { numbersOf } from '../arguments.js';
import { characterWidth, codePointAt, countCharacters, findBytes, skipBack, skipForward } from './bytes.js';

/** Moves `starts[row]` and `ends[row]` inward. */
type Narrow = (bytes: Uint8Array, ranges: Ranges, row: number) => void;

function narrowRows(bytes: Uint8Array, ranges: Ranges, validity: Uint8Array | null, narrow: Narrow): void {
  for (let row = 0; row < ranges.starts.length; row++) {
    if (validity === null || validity[row] === 1) narrow(bytes, ranges, row);
  }
}

function narrowing(args: ScalarOverload['args'], narrowerFor: (args: readonly Column[]) => Narrow): ScalarOverload {
  return {
    args,
    returns: VARCHAR,
    prepareBatch: (call) => (columns, length) => {
      const { bytes, starts, ends } = asBytes(columns[0]);
      const ranges = { starts: starts.slice(), ends: ends.slice() };
      const validity = allValid(columns);
      loopFor(narrowRows, `${call.name}${args.length}`, length)(bytes, ranges, validity, narrowerFor(columns));
      return bytesColumn(VARCHAR, bytes, ranges, validity);
    },
  };
}

/** Keeps the characters from `from` up to `to`, counted from 0. Either may lie outside the text. */
function keepCharacters(bytes: Uint8Array, { starts, ends }: Ranges, row: number, from: number, to: number): void {
  starts[row] = skipForward(bytes, starts[row], ends[row], from);
  ends[row] = skipForward(bytes, starts[row], ends[row], to - Math.max(from, 0));
}

/** A position that counts from 1, or back from -1, as one that counts from 0. */
function fromZero(bytes: Uint8Array, { starts, ends }: Ranges, row: number, position: number): number {
  return position < 0 ? countCharacters(bytes, starts[row], ends[row]) + position : position - 1;
}

function substring(args: readonly Column[]): Narrow {
  const positions = numbersOf(args[1]);
  const lengths = args.length > 2 ? numbersOf(args[2]) : null;
  return (bytes, ranges, row) => {
    const from = fromZero(bytes, ranges, row, positions[row]);
    const to = lengths === null ? Infinity : from + lengths[row];
    keepCharacters(bytes, ranges, row, Math.min(from, to), Math.max(from, to));
  };
}

/** `text[position]`. */
export const characterAt = narrowing([VARCHAR, BIGINT], (args) => {
  const positions = numbersOf(args[1]);
  return (bytes, ranges, row) => {
    const from = fromZero(bytes, ranges, row, positions[row]);
    keepCharacters(bytes, ranges, row, from, from + 1);
  };
});

/** `text[first:last]`. */
export const textSlice = narrowing([VARCHAR, BIGINT, BIGINT], (args) => {
  const [firsts, lasts] = [numbersOf(args[1]), numbersOf(args[2])];
  return (bytes, ranges, row) => {
    const from = fromZero(bytes, ranges, row, firsts[row]);
    keepCharacters(bytes, ranges, row, from, fromZero(bytes, ranges, row, lasts[row]) + 1);
  };
});

function left(args: readonly Column[]): Narrow {
  const counts = numbersOf(args[1]);
  return (bytes, { starts, ends }, row) => {
    const skip = counts[row] < 0 ? skipBack : skipForward;
    ends[row] = skip(bytes, starts[row], ends[row], Math.abs(counts[row]));
  };
}

function right(args: readonly Column[]): Narrow {
  const counts = numbersOf(args[1]);
  return (bytes, { starts, ends }, row) => {
    const skip = counts[row] < 0 ? skipForward : skipBack;
    starts[row] = skip(bytes, starts[row], ends[row], Math.abs(counts[row]));
  };
}

const SPACE = 0x20;

function isSpace(bytes: Uint8Array, at: number): boolean {
  return bytes[at] < 0x80 ? bytes[at] === SPACE : /\p{Zs}/u.test(String.fromCodePoint(codePointAt(bytes, at)));
}

function isAmong({ bytes, starts, ends }: BytesColumn, row: number, text: Uint8Array, at: number): boolean {
  return findBytes(bytes, starts[row], ends[row], text, at, at + characterWidth(text[at])) >= 0;
}

function trimming(sides: 'left' | 'right' | 'both'): ScalarOverload[] {
  const narrowerFor = (args: readonly Column[]): Narrow => {
    const unwanted = args.length > 1 ? asBytes(args[1]) : null;
    const isUnwanted = (bytes: Uint8Array, at: number, row: number): boolean =>
      unwanted === null ? isSpace(bytes, at) : isAmong(unwanted, row, bytes, at);
    return (bytes, { starts, ends }, row) => {
      while (sides !== 'right' && starts[row] < ends[row] && isUnwanted(bytes, starts[row], row)) {
        starts[row] = skipForward(bytes, starts[row], ends[row], 1);
      }
      while (sides !== 'left' && starts[row] < ends[row]) {
        const last = skipBack(bytes, starts[row], ends[row], 1);
        if (!isUnwanted(bytes, last, row)) break;
        ends[row] = last;
      }
    };
  };
  return [narrowing([VARCHAR], narrowerFor), narrowing([VARCHAR, VARCHAR], narrowerFor)];
}

/** Where the piece that begins at `start` ends. An empty separator lies between every two characters. */
export function pieceEnd(bytes: Uint8Array, start: number, end: number, separators: BytesColumn, row: number): number {
  const from = separators.starts[row];
  const to = separators.ends[row];
  if (from === to) return skipForward(bytes, start, end, 1);
  const found = findBytes(bytes, start, end, separators.bytes, from, to);
  return found < 0 ? end : found;
}

function splitPart(args: readonly Column[]): Narrow {
  const separators = asBytes(args[1]);
  const positions = numbersOf(args[2]);
  return (bytes, { starts, ends }, row) => {
    const end = ends[row];
    const width = separators.ends[row] - separators.starts[row];
    let wanted = positions[row];
    if (wanted < 0) wanted += countPieces(bytes, starts[row], end, separators, row) + 1;
    let start = wanted > 0 ? starts[row] : end;
    for (; wanted > 1 && start < end; wanted--) start = pieceEnd(bytes, start, end, separators, row) + width;
    starts[row] = Math.min(start, end);
    ends[row] = pieceEnd(bytes, starts[row], end, separators, row);
  };
}

function countPieces(bytes: Uint8Array, start: number, end: number, separators: BytesColumn, row: number): number {
  const width = separators.ends[row] - separators.starts[row];
  let count = 1;
  for (let at = pieceEnd(bytes, start, end, separators, row); at < end; count++) {
    at = pieceEnd(bytes, at + width, end, separators, row);
  }
  return count;
}

export const sliceFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'substring',
    aliases: ['substr'],
    parameters: ['text', 'start', 'length'],
    description: 'The characters from a position on. The first is 1, and the last is −1.',
    example: { sql: "substring('Hello', 2, 3)", result: 'ell' },
    overloads: [narrowing([VARCHAR, BIGINT], substring), narrowing([VARCHAR, BIGINT, BIGINT], substring)],
  }),
  scalar({
    name: 'left',
    parameters: ['text', 'count'],
    description: 'The first characters. A negative count drops that many from the end.',
    example: { sql: "left('Hello', 2)", result: 'He' },
    overloads: [narrowing([VARCHAR, BIGINT], left)],
  }),
  scalar({
    name: 'right',
    parameters: ['text', 'count'],
    description: 'The last characters. A negative count drops that many from the start.',
    example: { sql: "right('Hello', 3)", result: 'llo' },
    overloads: [narrowing([VARCHAR, BIGINT], right)],
  }),
  scalar({
    name: 'trim',
    parameters: ['text', 'characters'],
    description: 'Removes spaces, or any of the given characters, from both ends.',
    example: { sql: "trim('>>test<', '<>')", result: 'test' },
    overloads: trimming('both'),
  }),
  scalar({
    name: 'ltrim',
    parameters: ['text', 'characters'],
    description: 'Removes spaces, or any of the given characters, from the start.',
    example: { sql: "ltrim('00120', '0')", result: '120' },
    overloads: trimming('left'),
  }),
  scalar({
    name: 'rtrim',
    parameters: ['text', 'characters'],
    description: 'Removes spaces, or any of the given characters, from the end.',
    example: { sql: "rtrim('1.500', '0')", result: '1.5' },
    overloads: trimming('right'),
  }),
  scalar({
    name: 'split_part',
    parameters: ['text', 'separator', 'position'],
    description: 'One piece of a text cut at a separator, or empty text if there is none. The last piece is −1.',
    example: { sql: "split_part('a/b/c', '/', 2)", result: 'b' },
    overloads: [narrowing([VARCHAR, VARCHAR, BIGINT], splitPart)],
  }),
];
