import { VARCHAR } from '../../../../planner/types.js';
import type { Column } from '../../../columns/column.js';
import { coveredSize } from '../../../columns/concat.js';
import { asBytes } from '../../../columns/take.js';
import { BytesBuilder } from '../../../columns/utf8.js';
import { viewOf } from '../../../hash/hashes.js';
import { type BatchKernel, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { HIGH_BITS } from './bytes.js';
import { CharacterMap } from './character-map.js';

/** A change of text that does nothing to ASCII but turn all its letters to one case, or nothing at all. */
export function asciiWise(change: (text: string) => string): (column: Column) => Column {
  const firstLetter = ['a', 'A'].find((letter) => change(letter) !== letter)?.charCodeAt(0);
  const characters = new CharacterMap(change);
  return (column) => {
    const source = asBytes(column);
    const { bytes, starts, ends, length, validity } = source;
    const view = viewOf(bytes);
    const builder = new BytesBuilder(length, coveredSize(source));
    for (let row = 0; row < length; row++) {
      const size = validity === null || validity[row] === 1 ? ends[row] - starts[row] : 0;
      builder.reserve(size);
      if (copyFlipped(view, starts[row], size, builder.view, builder.size, firstLetter)) builder.size += size;
      else characters.write(bytes, starts[row], ends[row], builder);
      builder.endRow();
    }
    return builder.column(VARCHAR, validity);
  };
}

const EACH_BYTE = 0x01010101;

/**
 * Copies bytes four at a time, flipping the case of the 26 from `firstLetter`. Gives whether they were all ASCII.
 * Adding to an ASCII byte sets its high bit just when it is past a bound, and never carries into the next.
 */
function copyFlipped(
  source: DataView,
  from: number,
  size: number,
  target: DataView,
  to: number,
  firstLetter = 0,
): boolean {
  const toFirst = firstLetter === 0 ? 0 : (0x80 - firstLetter) * EACH_BYTE;
  const pastLast = firstLetter === 0 ? 0 : (0x80 - firstLetter - 26) * EACH_BYTE;
  let seen = 0;
  let at = 0;
  for (; at + 4 <= size; at += 4) {
    const word = source.getInt32(from + at, true);
    seen |= word;
    target.setInt32(to + at, word ^ (((word + toFirst) & ~(word + pastLast) & HIGH_BITS) >>> 2), true);
  }
  for (; at < size; at++) {
    const byte = source.getUint8(from + at);
    seen |= byte;
    target.setUint8(to + at, byte ^ (((byte + toFirst) & ~(byte + pastLast) & 0x80) >>> 2));
  }
  return (seen & HIGH_BITS) === 0;
}

export function changingText(change: (text: string) => string): ScalarOverload[] {
  let changeColumn: ReturnType<typeof asciiWise> | undefined;
  const kernel: BatchKernel = ([text]) => (changeColumn ??= asciiWise(change))(text);
  return [{ args: [VARCHAR], returns: VARCHAR, prepareBatch: () => kernel }];
}

/** Lower case that takes each character to just one, and takes no notice of its neighbours. */
export function simpleLowerCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ');
}

/** Unicode's full case folding is lower case of upper case, but for the dotless i, the final sigma and Cherokee. */
function foldCase(text: string): string {
  return text
    .replace(/[^ı]+/g, (run) => run.toLowerCase().toUpperCase().toLowerCase())
    .replaceAll('ς', 'σ')
    .replace(/\p{Script=Cherokee}+/gu, (run) => run.toUpperCase());
}

export const caseFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'upper',
    aliases: ['ucase'],
    parameters: ['text'],
    description: 'Upper case, by the full Unicode mappings.',
    example: { sql: "upper('Straße')", result: 'STRASSE' },
    overloads: changingText((text) => text.toUpperCase()),
  }),
  scalar({
    name: 'lower',
    aliases: ['lcase'],
    parameters: ['text'],
    description: 'Lower case, by the full Unicode mappings.',
    example: { sql: "lower('ŻÓŁW')", result: 'żółw' },
    overloads: changingText((text) => text.toLowerCase()),
  }),
  scalar({
    name: 'casefold',
    parameters: ['text'],
    description: 'Removes all differences of case, for comparing texts.',
    example: { sql: "casefold('Straße')", result: 'strasse' },
    overloads: changingText(foldCase),
  }),
];
