// Reading and writing bytes in order. Integers are little-endian, and a varint has seven bits in each byte.
import { grown } from '../../../exec/columns/grow.js';
import { viewOf } from './buffers.js';
import { expect } from './damage.js';

const CUT_SHORT = 'a part of it ends too soon';
const LONGEST_VARINT = 10;

export class ByteReader {
  readonly view: DataView;

  /** `bytes` may go on beyond `end`, which lets a decoder read whole words up to there. */
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
    readonly end = bytes.length,
  ) {
    this.view = viewOf(bytes);
  }

  get remaining(): number {
    return this.end - this.at;
  }

  byte(): number {
    expect(this.at < this.end, CUT_SHORT);
    return this.bytes[this.at++];
  }

  /** Passes over some bytes, and gives where they began. */
  skip(size: number): number {
    expect(size >= 0 && size <= this.end - this.at, CUT_SHORT);
    this.at += size;
    return this.at - size;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.at);
  }

  /** A reader of the next `size` bytes, which this one passes over. */
  section(size: number): ByteReader {
    return new ByteReader(this.bytes, this.skip(size), this.at);
  }

  /** An integer of up to four bytes. */
  unsigned(size: number): number {
    let value = 0;
    for (let place = 0; place < size; place++) value |= this.byte() << (8 * place);
    return value >>> 0;
  }

  /** Rounded above 2^53. */
  varint(): number {
    let value = 0;
    for (let place = 0, unit = 1; ; place++, unit *= 128) {
      const byte = this.byte();
      expect(place < LONGEST_VARINT, 'a number in it is too long');
      value += (byte & 0x7f) * unit;
      if (byte < 0x80) return value;
    }
  }
}

export class ByteWriter {
  #bytes: Uint8Array;
  #size = 0;

  constructor(expectedSize = 256) {
    this.#bytes = new Uint8Array(expectedSize);
  }

  byte(value: number): void {
    this.#reserve(1)[this.#size++] = value;
  }

  /** An integer of up to four bytes. */
  unsigned(value: number, size: number): void {
    const bytes = this.#reserve(size);
    for (let place = 0; place < size; place++) bytes[this.#size++] = value >>> (8 * place);
  }

  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 128)) this.byte((rest % 128) | 0x80);
    this.byte(rest);
  }

  copy(source: Uint8Array): void {
    this.#reserve(source.length).set(source, this.#size);
    this.#size += source.length;
  }

  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.#size);
  }

  #reserve(extra: number): Uint8Array {
    if (this.#size + extra > this.#bytes.length) this.#bytes = grown(this.#bytes, this.#size + extra);
    return this.#bytes;
  }
}
