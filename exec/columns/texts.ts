// Decodes a whole column of text with one call into the runtime, which costs more than the decoding of a short text.
import type { BytesColumn } from './column.js';
import { coveredSize, isContiguous, packBytes } from './concat.js';
import { decodeText } from './utf8.js';

/**
 * The rows as slices of one string, any of which may keep all of it alive.
 * Undefined if the column has more than `mostBytes`, or is not well-formed UTF-8.
 */
export function decodeTogether(column: BytesColumn, mostBytes: number): (string | null)[] | undefined {
  const { type, validity, length } = column;
  if (type.kind !== 'varchar' || length === 0 || coveredSize(column) > mostBytes) return undefined;
  const packed = isContiguous(column) ? column : packBytes(type, [column], validity);
  const [first, last] = [packed.starts[0], packed.ends[length - 1]];
  const whole = decodeText(packed.bytes, first, last);
  if (whole.includes('\uFFFD')) return undefined;
  const isAscii = whole.length === last - first;
  const texts = new Array<string | null>(length);
  for (let row = 0, start = 0; row < length; row++) {
    const end = isAscii ? packed.ends[row] - first : start + countUnits(packed, row);
    texts[row] = validity !== null && validity[row] === 0 ? null : whole.slice(start, end);
    start = end;
  }
  return texts;
}

/** By a byte's high four bits: the UTF-16 units of the character that it begins. */
const UNITS = Uint8Array.of(1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 2);

function countUnits({ bytes, starts, ends }: BytesColumn, row: number): number {
  const units = UNITS;
  const end = ends[row];
  let count = 0;
  for (let at = starts[row]; at < end; at++) count += units[bytes[at] >> 4];
  return count;
}
