import { OgiveError } from '../../grammar/errors.js';
import type { SqlType } from '../../planner/types.js';
import { allocatePlain } from './allocate.js';
import { type BytesColumn, bytesColumn, rangesOf } from './column.js';
import { copyInto } from './copy.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** Below this length a loop in JavaScript is quicker than a call into the runtime. */
const SHORT_TEXT = 24;

/** From this length a call into the runtime copies faster than a loop over words. */
export const LONG_TEXT = 256;

/** Offsets are 32 bits wide. */
const MAX_COLUMN_BYTES = 2 ** 31 - 1;

/** An array of each short length, to pass as the arguments of `String.fromCharCode`. */
const codeUnits = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => Array.from({ length }, () => 0));

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    const units = codeUnits[end - start];
    let seen = 0;
    for (let at = start; at < end; at++) {
      units[at - start] = bytes[at];
      seen |= bytes[at];
    }
    if (seen < 0x80) return String.fromCharCode.apply(null, units);
  }
  // Browsers refuse to decode shared memory.
  return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes.subarray(start, end) : bytes.slice(start, end));
}

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Writes a code point of up to 16 bits, and gives the position after it. */
export function writePoint(point: number, target: Uint8Array, start: number): number {
  let at = start;
  if (point < 0x80) {
    target[at] = point;
    return at + 1;
  }
  if (point < 0x800) target[at++] = 0xc0 | (point >> 6);
  else {
    target[at++] = 0xe0 | (point >> 12);
    target[at++] = 0x80 | ((point >> 6) & 0x3f);
  }
  target[at] = 0x80 | (point & 0x3f);
  return at + 1;
}

export function checkColumnBytes(size: number): void {
  if (size > MAX_COLUMN_BYTES) throw new OgiveError('limit', 'A column holds more than 2 GB of text in one piece.');
}

/** Builds a column of text or blobs row by row. A row is whatever was written before `endRow`. */
export class BytesBuilder {
  bytes: Uint8Array;
  size = 0;
  rows = 0;
  offsets: Int32Array;
  #view: DataView | undefined;

  constructor(expectedRows = 16, expectedBytes = expectedRows * 8, allocate = allocatePlain) {
    this.bytes = allocate(Uint8Array, expectedBytes);
    this.offsets = allocate(Int32Array, expectedRows + 1);
  }

  /** Makes room for this many more bytes. */
  reserve(extra: number): void {
    const needed = this.size + extra;
    if (needed <= this.bytes.length) return;
    checkColumnBytes(needed);
    const larger = new Uint8Array(Math.min(Math.max(needed, this.bytes.length * 2), MAX_COLUMN_BYTES));
    larger.set(this.bytes);
    this.bytes = larger;
    this.#view = undefined;
  }

  writeBytes(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { bytes } = this;
    if (end - start > 2 * SHORT_TEXT) copyInto(bytes, source.subarray(start, end), this.size);
    else for (let from = start, to = this.size; from < end; from++, to++) bytes[to] = source[from];
    this.size += end - start;
  }

  /** As `writeBytes`, four at a time. It is for many rows of one column, whose view is made once. */
  writeWords(source: Uint8Array, view: DataView, start: number, end: number): void {
    const last = end - start - 4;
    if (last < 0 || last > LONG_TEXT) return this.writeBytes(source, start, end);
    this.reserve(end - start);
    const { size, view: target } = this;
    for (let at = 0; at < last; at += 4) target.setInt32(size + at, view.getInt32(start + at, true), true);
    target.setInt32(size + last, view.getInt32(start + last, true), true);
    this.size += end - start;
  }

  /** Of `bytes`. It is made only when asked for, since a view takes a small array off the heap. */
  get view(): DataView {
    return (this.#view ??= new DataView(this.bytes.buffer));
  }

  writeText(text: string): void {
    if (text.length <= 2 * SHORT_TEXT && this.#writeAscii(text)) return;
    for (let rest = text; rest.length > 0; ) {
      this.reserve(rest.length + 3);
      const { read, written } = encoder.encodeInto(rest, this.bytes.subarray(this.size));
      this.size += written;
      rest = rest.slice(read);
    }
  }

  /** A safe integer that is not negative, with zeros before it up to `width`. The caller reserves the room. */
  writeDigits(value: number, width: number): void {
    if (value < 1e9) return this.#writeSmall(value | 0, width);
    const high = Math.floor(value / 1e9);
    this.#writeSmall(high | 0, width - 9);
    this.#writeSmall((value - high * 1e9) | 0, 9);
  }

  /** Division is several times quicker on 32-bit integers than on doubles. */
  #writeSmall(value: number, width: number): void {
    let count = 1;
    for (let bound = 10; bound <= value; bound *= 10) count++;
    const { bytes, size } = this;
    this.size += Math.max(count, width);
    for (let at = this.size - 1, rest = value; at >= size; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = 0x30 + rest - next * 10;
      rest = next;
    }
  }

  #writeAscii(text: string): boolean {
    this.reserve(text.length);
    const { bytes, size } = this;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit >= 0x80) return false;
      bytes[size + index] = unit;
    }
    this.size += text.length;
    return true;
  }

  endRow(): void {
    if (++this.rows === this.offsets.length) {
      const larger = new Int32Array(this.rows * 2);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    this.offsets[this.rows] = this.size;
  }

  /** The rows so far. The builder may go on: it never changes what it has written. */
  column(type: SqlType, validity: Uint8Array | null = null): BytesColumn {
    const ranges = rangesOf(this.offsets.subarray(0, this.rows + 1));
    return bytesColumn(type, this.bytes.subarray(0, this.size), ranges, validity);
  }
}
