import type { NumberArray } from './column.js';

/** The array itself if it has `length` elements or more, or else a copy at least twice as long, padded with `filler`. */
export function grown<Kind extends NumberArray>(array: Kind, length: number, filler = 0): Kind {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Kind)(Math.max(length, array.length * 2));
  larger.set(array);
  if (!Object.is(filler, 0)) larger.fill(filler, array.length);
  return larger;
}
