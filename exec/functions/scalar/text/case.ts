import { VARCHAR } from '../../../../planner/types.js';
import type { Column } from '../../../columns/column.js';
import { coveredSize } from '../../../columns/concat.js';
import { asBytes } from '../../../columns/take.js';
import { BytesBuilder, decodeText } from '../../../columns/utf8.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';

/** A change of text that takes each ASCII character to one other, whatever stands beside it. */
export function asciiWise(change: (text: string) => string): (column: Column) => Column {
  let table: Uint8Array | undefined;
  return (column) => {
    table ??= Uint8Array.from({ length: 128 }, (_, code) => change(String.fromCharCode(code)).charCodeAt(0));
    const source = asBytes(column);
    const { bytes, starts, ends, length, validity } = source;
    const builder = new BytesBuilder(length, coveredSize(source));
    for (let row = 0; row < length; row++) {
      if ((validity === null || validity[row] === 1) && !writeMapped(builder, bytes, starts[row], ends[row], table)) {
        builder.writeText(change(decodeText(bytes, starts[row], ends[row])));
      }
      builder.endRow();
    }
    return builder.column(VARCHAR, validity);
  };
}

/** Writes nothing and gives false unless the text is all ASCII. */
function writeMapped(builder: BytesBuilder, bytes: Uint8Array, start: number, end: number, table: Uint8Array): boolean {
  builder.reserve(end - start);
  const target = builder.bytes;
  const shift = builder.size - start;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte >= 0x80) return false;
    target[at + shift] = table[byte];
  }
  builder.size = end + shift;
  return true;
}

export function changingText(change: (text: string) => string): ScalarOverload[] {
  const changeColumn = asciiWise(change);
  return [
    {
      args: [VARCHAR],
      returns: VARCHAR,
      prepareBatch:
        () =>
        ([text]) =>
          changeColumn(text),
    },
  ];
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
