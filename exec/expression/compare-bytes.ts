import type { BytesColumn } from '../columns/column.js';
import { areAlike, viewOf } from '../hash/hashes.js';

/** Orders a row of one column against a row of another, byte by byte. */
export function compareBytes(left: BytesColumn, leftRow: number, right: BytesColumn, rightRow: number): number {
  const leftStart = left.starts[leftRow];
  const rightStart = right.starts[rightRow];
  const leftLength = left.ends[leftRow] - leftStart;
  const rightLength = right.ends[rightRow] - rightStart;
  const shared = Math.min(leftLength, rightLength);
  for (let offset = 0; offset < shared; offset++) {
    const difference = left.bytes[leftStart + offset] - right.bytes[rightStart + offset];
    if (difference !== 0) return difference;
  }
  return leftLength - rightLength;
}

/** For each row, `ifSame` if the two columns agree there, and its opposite if not. */
export function equalityMask(left: BytesColumn, right: BytesColumn, ifSame: 0 | 1): Uint8Array {
  const [leftView, rightView] = [viewOf(left.bytes), viewOf(right.bytes)];
  const mask = new Uint8Array(left.length).fill(ifSame ^ 1);
  for (let row = 0; row < mask.length; row++) {
    const length = left.ends[row] - left.starts[row];
    if (length !== right.ends[row] - right.starts[row]) continue;
    if (areAlike(leftView, left.starts[row], rightView, right.starts[row], length)) mask[row] = ifSame;
  }
  return mask;
}
