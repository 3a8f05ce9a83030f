// Snappy's raw format: https://github.com/google/snappy/blob/main/format_description.txt
import { bytesOf, viewOf } from './buffers.js';
import { ByteReader, ByteWriter } from './byte-stream.js';
import { expect } from './damage.js';

const DAMAGED = 'its Snappy data is damaged';

/** The low two bits of an element's tag. */
const LITERAL = 0;
const NEAR_COPY = 1;
const FAR_COPY = 2;

/** From here up, a literal's tag says how many bytes hold its length. */
const LONG_LITERAL = 60;
const LONGEST_COPY = 64;

/** The quick loop moves whole words, so it stays this far from the end of both buffers. */
const MARGIN = LONGEST_COPY + 16;

export function decodeSnappy(input: Uint8Array, output: Uint8Array): void {
  const reader = new ByteReader(input);
  expect(reader.varint() === output.length, DAMAGED);
  let size = 0;
  while (reader.at < input.length) {
    size = decodeCommonElements(reader, output, size);
    size = decodeElement(reader, output, size);
  }
  expect(size === output.length, DAMAGED);
}

/** Decodes a word at a time, writing past each element's end, and stops at the first element that needs more care. */
function decodeCommonElements(reader: ByteReader, output: Uint8Array, start: number): number {
  const source = reader.view;
  const target = viewOf(output);
  const inputEnd = reader.bytes.length - MARGIN;
  const outputEnd = output.length - MARGIN;
  let from = reader.at;
  let to = start;
  while (from < inputEnd && to < outputEnd) {
    const word = source.getInt32(from, true);
    const kind = word & 3;
    let length = ((word >> 2) & 63) + 1;
    if (kind === LITERAL) {
      if (length > LONG_LITERAL) break;
      target.setInt32(to, source.getInt32(from + 1, true), true);
      target.setInt32(to + 4, source.getInt32(from + 5, true), true);
      for (let at = 8; at < length; at += 4) target.setInt32(to + at, source.getInt32(from + 1 + at, true), true);
      from += length + 1;
    } else {
      let distance = (word >> 8) & 0xffff;
      if (kind === NEAR_COPY) {
        length = ((word >> 2) & 7) + 4;
        distance = ((word & 0xe0) << 3) | (distance & 0xff);
      }
      if (kind > FAR_COPY || distance === 0 || distance > to) break;
      const match = to - distance;
      if (distance < 4) {
        for (let at = 0; at < length; at++) output[to + at] = output[match + at];
      } else {
        target.setInt32(to, target.getInt32(match, true), true);
        target.setInt32(to + 4, target.getInt32(match + 4, true), true);
        for (let at = 8; at < length; at += 4) target.setInt32(to + at, target.getInt32(match + at, true), true);
      }
      from += kind + 1;
    }
    to += length;
    // V8 compiles the loop in mid-run, and would bail out at a store after it, which it had not yet seen run.
    reader.at = from;
  }
  return to;
}

function decodeElement(reader: ByteReader, output: Uint8Array, start: number): number {
  const tag = reader.byte();
  const kind = tag & 3;
  const size = tag >> 2;
  if (kind === LITERAL) {
    const literal = reader.take((size < LONG_LITERAL ? size : reader.unsigned(size - LONG_LITERAL + 1)) + 1);
    expect(start + literal.length <= output.length, DAMAGED);
    output.set(literal, start);
    return start + literal.length;
  }
  const end = start + (kind === NEAR_COPY ? (size & 7) + 4 : size + 1);
  const distance = kind === NEAR_COPY ? ((tag >> 5) << 8) | reader.byte() : reader.unsigned(kind === FAR_COPY ? 2 : 4);
  expect(distance > 0 && distance <= start && end <= output.length, DAMAGED);
  for (let to = start; to < end; to++) output[to] = output[to - distance];
  return end;
}

const HASH_BITS = 14;
const FARTHEST_COPY = 0xffff;

/** Each time that 2 to this power more places have gone by without a match, the search takes longer steps. */
const PATIENCE_BITS = 5;

/** Greedy matching through a hash table of four-byte sequences. */
export function encodeSnappy(input: Uint8Array): Uint8Array {
  const header = new ByteWriter();
  header.varint(input.length);
  const output = new Uint8Array(MARGIN + input.length + Math.ceil(input.length / 6));
  output.set(header.finish());
  return output.subarray(0, encodeElements(viewOf(input), viewOf(output), header.finish().length));
}

function encodeElements(source: DataView, target: DataView, start: number): number {
  const lastSeen = new Int32Array(1 << HASH_BITS);
  const end = source.byteLength;
  const lastWord = end - 4;
  let to = start;
  let written = 0;
  let misses = 0;
  for (let at = 1; at <= lastWord; ) {
    const word = source.getInt32(at, true);
    const hash = Math.imul(word, 0x1e35a7bd) >>> (32 - HASH_BITS);
    const match = lastSeen[hash];
    lastSeen[hash] = at;
    if (at - match > FARTHEST_COPY || source.getInt32(match, true) !== word) {
      at += 1 + (misses++ >> PATIENCE_BITS);
      continue;
    }
    const length = matchLength(source, match, at, lastWord);
    if (at > written) to = writeLiteral(source, written, at, target, to);
    to = writeCopies(target, to, at - match, length);
    at += length;
    written = at;
    misses = 0;
  }
  return written < end ? writeLongLiteral(source, written, end, target, to) : to;
}

/** The first four bytes are known to match. The last few bytes of the input are left to a literal. */
function matchLength(source: DataView, match: number, at: number, lastWord: number): number {
  let length = 4;
  for (; at + length <= lastWord; length += 4) {
    const difference = source.getInt32(match + length, true) ^ source.getInt32(at + length, true);
    if (difference !== 0) return length + ((31 - Math.clz32(difference & -difference)) >> 3);
  }
  return length;
}

/** A match follows, so whole words can be read. */
function writeLiteral(source: DataView, start: number, end: number, target: DataView, to: number): number {
  const length = end - start;
  if (length > LONG_LITERAL) return writeLongLiteral(source, start, end, target, to);
  target.setUint8(to, (length - 1) << 2);
  for (let at = 0; at < length; at += 4) target.setInt32(to + 1 + at, source.getInt32(start + at, true), true);
  return to + 1 + length;
}

function writeLongLiteral(source: DataView, start: number, end: number, target: DataView, to: number): number {
  const size = end - start - 1;
  const sizeBytes = Math.max(1, (39 - Math.clz32(size)) >> 3);
  target.setUint8(to, (LONG_LITERAL + sizeBytes - 1) << 2);
  target.setUint32(to + 1, size, true);
  bytesOf(target).set(bytesOf(source).subarray(start, end), to + 1 + sizeBytes);
  return to + 1 + sizeBytes + end - start;
}

function writeCopies(target: DataView, start: number, distance: number, length: number): number {
  if (length < 12 && distance < 2048) {
    target.setInt32(start, NEAR_COPY | ((length - 4) << 2) | ((distance >> 8) << 5) | (distance << 8), true);
    return start + 2;
  }
  let to = start;
  for (let rest = length; rest > 0; rest -= LONGEST_COPY, to += 3) {
    target.setInt32(to, FAR_COPY | ((Math.min(rest, LONGEST_COPY) - 1) << 2) | (distance << 8), true);
  }
  return to;
}
