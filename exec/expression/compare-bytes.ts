import type { BytesColumn } from '../columns/column.js';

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
