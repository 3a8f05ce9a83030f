// Walking and searching UTF-8 without decoding it. Positions are offsets into a column's bytes.
import type { BytesColumn } from '../../../columns/column.js';
import { decodeText } from '../../../columns/utf8.js';

export function textAt({ bytes, starts, ends }: BytesColumn, row: number): string {
  return decodeText(bytes, starts[row], ends[row]);
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let count = end - start;
  for (let at = start; at < end; at++) if (isContinuation(bytes[at])) count--;
  return count;
}

/** The position `count` characters after `start`, or `end` if there are fewer. */
export function skipForward(bytes: Uint8Array, start: number, end: number, count: number): number {
  if (count >= end - start) return end;
  let at = start;
  for (let left = count; left > 0 && at < end; left--) {
    at++;
    while (at < end && isContinuation(bytes[at])) at++;
  }
  return at;
}

/** The position `count` characters before `end`, or `start` if there are fewer. */
export function skipBack(bytes: Uint8Array, start: number, end: number, count: number): number {
  if (count >= end - start) return start;
  let at = end;
  for (let left = count; left > 0 && at > start; left--) {
    at--;
    while (at > start && isContinuation(bytes[at])) at--;
  }
  return at;
}

/** The length of the character that begins with this byte. */
export function characterWidth(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const width = characterWidth(bytes[at]);
  if (width === 1) return bytes[at];
  let point = bytes[at] & (0xff >> (width + 1));
  for (let next = 1; next < width; next++) point = (point << 6) | (bytes[at + next] & 0x3f);
  return Math.min(point, 0x10ffff);
}

export function sameBytes(bytes: Uint8Array, at: number, other: Uint8Array, start: number, end: number): boolean {
  for (let offset = 0; offset < end - start; offset++) if (bytes[at + offset] !== other[start + offset]) return false;
  return true;
}

/** Below this length, skipping ahead costs more than looking at every byte. */
const SHORTEST_SKIPPING = 3;

/** Bytes to search for, by Horspool's method. */
export class Needle {
  readonly length: number;
  readonly #skips = new Uint8Array(256);

  constructor(readonly bytes: Uint8Array) {
    this.length = bytes.length;
    this.#skips.fill(Math.min(bytes.length, 255));
    for (let at = 0; at < bytes.length - 1; at++) this.#skips[bytes[at]] = Math.min(bytes.length - 1 - at, 255);
  }

  isAt(text: Uint8Array, at: number): boolean {
    return sameBytes(text, at, this.bytes, 0, this.length);
  }

  /** Where it first lies wholly between `start` and `end`, or -1. */
  find(text: Uint8Array, start: number, end: number): number {
    const { length, bytes } = this;
    if (length < SHORTEST_SKIPPING) return findBytes(text, start, end, bytes, 0, length);
    const skips = this.#skips;
    const last = bytes[length - 1];
    for (let at = start + length - 1; at < end; ) {
      const byte = text[at];
      if (byte === last && sameBytes(text, at - length + 1, bytes, 0, length - 1)) return at - length + 1;
      at += skips[byte];
    }
    return -1;
  }
}

/** As `Needle.find`, for a needle that is used once. */
export function findBytes(
  text: Uint8Array,
  start: number,
  end: number,
  needle: Uint8Array,
  from: number,
  to: number,
): number {
  if (from === to) return start;
  const first = needle[from];
  for (let at = start, last = end - (to - from); at <= last; at++) {
    if (text[at] === first && sameBytes(text, at + 1, needle, from + 1, to)) return at;
  }
  return -1;
}
