import type { NumberArray } from './column.js';

/** The array itself if it has `length` elements or more, or else a copy at least twice as long, padded with `filler`. */
export function grown<Kind extends NumberArray>(array: Kind, length: number, filler = 0): Kind {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Kind)(Math.max(length, array.length * 2));
  larger.set(array);
  // Zeros are written only as far as they are needed: see `touchedZeros`.
  larger.fill(filler, array.length, Object.is(filler, 0) ? length : undefined);
  return larger;
}

/**
 * Zeros that will be read before they are written. Fresh memory that is read first costs the system two page faults,
 * so this writes it once.
 */
export function touchedZeros(length: number): Int32Array<ArrayBuffer> {
  return new Int32Array(length).fill(0);
}
