import type { NumberArray } from '../../../columns/column.js';

/** The array itself if it is long enough, or else a copy with room to spare, padded with zeros. */
export function grown<Kind extends NumberArray>(array: Kind, length: number): Kind {
  if (length <= array.length) return array;
  const ArrayType = array.constructor as new (length: number) => Kind;
  const larger = new ArrayType(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}
