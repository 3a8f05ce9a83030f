// The part of FlatBuffers that Arrow's messages use. A field is known by its slot: its position in the .fbs table.
import { grown } from '../../../../exec/columns/grow.js';
import { decodeText, encodeText } from '../../../../exec/columns/utf8.js';
import { byteRange, bytesOf, NO_BYTES, viewOf } from '../../binary/buffers.js';

/** A table to read from. A read outside the buffer throws. */
export class FlatTable {
  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, view.getUint32(0, true));
  }

  constructor(
    readonly view: DataView,
    readonly start: number,
  ) {}

  uint8(slot: number, fallback = 0): number {
    const at = this.#locate(slot);
    return at ? this.view.getUint8(at) : fallback;
  }

  int16(slot: number, fallback = 0): number {
    const at = this.#locate(slot);
    return at ? this.view.getInt16(at, true) : fallback;
  }

  int32(slot: number, fallback = 0): number {
    const at = this.#locate(slot);
    return at ? this.view.getInt32(at, true) : fallback;
  }

  int64(slot: number): number {
    const at = this.#locate(slot);
    return at ? Number(this.view.getBigInt64(at, true)) : 0;
  }

  table(slot: number): FlatTable | undefined {
    const at = this.#locate(slot);
    return at ? new FlatTable(this.view, this.#follow(at)) : undefined;
  }

  text(slot: number): string {
    const bytes = this.vector(slot, 1);
    return decodeText(bytes, 0, bytes.length);
  }

  tables(slot: number): FlatTable[] {
    const pointers = this.vector(slot, 4);
    const first = pointers.byteOffset - this.view.byteOffset;
    return Array.from(
      { length: pointers.length / 4 },
      (_, at) => new FlatTable(this.view, this.#follow(first + 4 * at)),
    );
  }

  /** A vector of structs that are each `count` 64-bit integers, as one list of numbers. */
  int64s(slot: number, count: number): number[] {
    const view = viewOf(this.vector(slot, 8 * count));
    return Array.from({ length: view.byteLength / 8 }, (_, at) => Number(view.getBigInt64(8 * at, true)));
  }

  vector(slot: number, elementSize: number): Uint8Array {
    const at = this.#locate(slot);
    if (!at) return NO_BYTES;
    const start = this.#follow(at);
    return byteRange(bytesOf(this.view), start + 4, this.view.getUint32(start, true) * elementSize);
  }

  #follow(at: number): number {
    return at + this.view.getUint32(at, true);
  }

  /** Where a field is, or 0 if it is absent. */
  #locate(slot: number): number {
    const directory = this.start - this.view.getInt32(this.start, true);
    const entry = 4 + 2 * slot;
    const offset = entry < this.view.getUint16(directory, true) ? this.view.getUint16(directory + entry, true) : 0;
    return offset && this.start + offset;
  }
}

/** A table to write: its fields by slot. */
export type FlatFields = readonly (FlatValue | undefined)[];

export type FlatValue =
  /** An integer or a boolean. It is always given 8 bytes, of which a narrower field reads the first. */
  | number
  | string
  | Readonly<{ table: FlatFields }>
  | Readonly<{ tables: readonly FlatFields[] }>
  | Readonly<{ count: number; elements: Uint8Array }>;

/** The counterpart of `FlatTable.int64s`. */
export function int64Vector(values: readonly number[], count: number): FlatValue {
  return { count: values.length / count, elements: bytesOf(BigInt64Array.from(values, BigInt)) };
}

/** The size is a multiple of 8. */
export function buildFlatBuffer(root: FlatFields): Uint8Array {
  return new FlatWriter().finish(root);
}

/** Offsets must point forwards, so each object is written before what it refers to. Each write gives its position. */
class FlatWriter {
  #bytes = new Uint8Array(1024);
  #view = viewOf(this.#bytes);
  #size = 0;

  finish(root: FlatFields): Uint8Array {
    this.#link(this.#allocate(4, 0), this.#writeTable(root));
    const end = this.#allocate(0, 0);
    return this.#bytes.subarray(0, end);
  }

  /** Gives room that begins at `remainder` modulo 8. */
  #allocate(length: number, remainder: number): number {
    const start = this.#size + ((remainder - this.#size) & 7);
    this.#size = start + length;
    if (this.#size > this.#bytes.length) {
      this.#bytes = grown(this.#bytes, this.#size);
      this.#view = viewOf(this.#bytes);
    }
    return start;
  }

  #link(at: number, target: number): void {
    this.#view.setUint32(at, target - at, true);
  }

  #writeVector(count: number, elements: Uint8Array): number {
    // The extra byte ends a string.
    const start = this.#allocate(4 + elements.length + 1, 4);
    this.#view.setUint32(start, count, true);
    this.#bytes.set(elements, start + 4);
    return start;
  }

  #writeTable(fields: FlatFields): number {
    const directory = this.#allocate(4 + 2 * fields.length, 0);
    const start = this.#allocate(4 + 8 * fields.length, 4);
    this.#view.setUint16(directory, 4 + 2 * fields.length, true);
    this.#view.setUint16(directory + 2, 4 + 8 * fields.length, true);
    this.#view.setInt32(start, start - directory, true);
    fields.forEach((field, slot) => {
      if (field === undefined) return;
      const offset = 4 + 8 * slot;
      this.#view.setUint16(directory + 4 + 2 * slot, offset, true);
      if (typeof field === 'number') this.#view.setBigInt64(start + offset, BigInt(field), true);
      else this.#link(start + offset, this.#writeObject(field));
    });
    return start;
  }

  #writeObject(value: Exclude<FlatValue, number>): number {
    if (typeof value === 'string') {
      const text = encodeText(value);
      return this.#writeVector(text.length, text);
    }
    if ('table' in value) return this.#writeTable(value.table);
    if ('elements' in value) return this.#writeVector(value.count, value.elements);
    const start = this.#writeVector(value.tables.length, new Uint8Array(4 * value.tables.length));
    value.tables.forEach((table, index) => this.#link(start + 4 + 4 * index, this.#writeTable(table)));
    return start;
  }
}
