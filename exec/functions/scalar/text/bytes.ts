// Walking and searching UTF-8 without decoding it. Positions are offsets into a column's bytes.

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function countCharacters(bytes: Uint8Array, start: number, end: number): number {
  let count = end - start;
  for (let at = start; at < end; at++) if (isContinuation(bytes[at])) count--;
  return count;
}

export const HIGH_BITS = 0x80808080 | 0;

/** Where the ASCII from `start` on ends, give or take the last three bytes. It looks at four at a time. */
export function skipAscii(view: DataView, start: number, end: number): number {
  let at = start;
  while (at + 4 <= end && (view.getInt32(at, true) & HIGH_BITS) === 0) at += 4;
  return at;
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

function hashPair(first: number, second: number): number {
  return ((first << 3) + first + second) & 0xff;
}

/** Bytes to search for. A search steps by nearly their length, and stops only at a pair of bytes that is among theirs. */
export class Needle {
  readonly length: number;
  readonly #hasPair = new Uint8Array(256);

  constructor(readonly bytes: Uint8Array) {
    this.length = bytes.length;
    for (let at = 1; at < bytes.length; at++) this.#hasPair[hashPair(bytes[at - 1], bytes[at])] = 1;
  }

  /** Where it first lies wholly between `start` and `end`, or -1. */
  find(text: Uint8Array, start: number, end: number): number {
    const { length, bytes } = this;
    if (length < SHORTEST_SKIPPING) return findBytes(text, start, end, bytes, 0, length);
    const hasPair = this.#hasPair;
    const step = length - 1;
    for (let at = start + step; at < end; at += step) {
      if (hasPair[hashPair(text[at - 1], text[at])] === 0) continue;
      const found = findBytes(text, at - step, Math.min(at + step, end), bytes, 0, length);
      if (found >= 0) return found;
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
