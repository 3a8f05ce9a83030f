import type { SqlType } from '../../planner/types.js';
import {
  type BytesColumn,
  type Column,
  type Dictionary,
  type DictionaryColumn,
  dictionaryColumn,
} from '../columns/column.js';
import { grown } from '../columns/grow.js';
import { asBytes } from '../columns/take.js';
import { BytesBuilder } from '../columns/utf8.js';
import { type Encoder, validityWithout } from './encoder.js';
import { areAlike, hashBytes, hashRanges, viewOf } from './hashes.js';
import { Slots } from './slots.js';
import { sweep } from './sweep.js';

/** In a translation, ids are stored plus this, so that 0 is a code not yet looked up and 1 is an absent value. */
const ID_SHIFT = 2;

/** A dictionary much larger than the rows that use it is not worth a translation. */
const TRANSLATION_SPREAD = 256;

/** Keys of text or blobs. A dictionary's entry is hashed once, and then known by its code. */
export class BytesEncoder implements Encoder {
  size = 0;
  #nullId = -1;
  readonly #slots = new Slots();
  readonly #stored = new BytesBuilder();
  #translations = new WeakMap<Dictionary, Int32Array>();
  #remembersAbsences = false;
  /**
   * While every key has come from one dictionary without repeats, codes tell keys apart and no text is hashed or
   * copied. `codes` then has the code of each id.
   */
  #borrowed: { dictionary: Dictionary; codes: Int32Array } | undefined;

  constructor(
    readonly type: SqlType,
    readonly collide: boolean,
  ) {}

  get bytes(): number {
    const { bytes, offsets } = this.#stored;
    return this.#slots.entries.byteLength + bytes.length + offsets.byteLength + (this.#borrowed ? this.size * 8 : 0);
  }

  expect(count: number): void {
    if (!this.#borrowed) this.#slots.reserve(count);
  }

  insert(column: Column): Int32Array {
    if (this.#remembersAbsences) this.#forgetAbsences();
    if (this.size === 0 && column.form === 'dictionary' && column.dictionary.unique) {
      this.#borrowed = { dictionary: column.dictionary, codes: new Int32Array(16) };
    }
    return this.#encode(column, true);
  }

  find(column: Column): Int32Array {
    this.#remembersAbsences = true;
    return this.#encode(column, false);
  }

  keys(): Column {
    const validity = validityWithout(this.#nullId, this.size);
    if (!this.#borrowed) return this.#stored.column(this.type, validity);
    const { dictionary, codes } = this.#borrowed;
    return dictionaryColumn(this.type, codes.slice(0, this.size), dictionary, validity);
  }

  #forgetAbsences(): void {
    this.#stopBorrowing();
    this.#translations = new WeakMap();
    this.#remembersAbsences = false;
  }

  #encode(column: Column, insert: boolean): Int32Array {
    if (column.form !== 'dictionary') return this.#encodeBytes(column as BytesColumn, insert);
    const { dictionary, length } = column;
    const sparse = dictionary.entries.length > length * TRANSLATION_SPREAD && !this.#translations.has(dictionary);
    if (sparse) return this.#encodeBytes(asBytes(column), insert);
    if (dictionary !== this.#borrowed?.dictionary) this.#stopBorrowing();
    return this.#encodeCodes(column, insert);
  }

  #encodeCodes({ codes, dictionary, validity, length }: DictionaryColumn, insert: boolean): Int32Array {
    const translation = grown(this.#translations.get(dictionary) ?? new Int32Array(0), dictionary.entries.length);
    this.#translations.set(dictionary, translation);
    sweep(translation, length);
    const ids = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      if (validity !== null && validity[row] === 0) {
        ids[row] = this.#idOfNull(insert);
        continue;
      }
      const code = codes[row];
      if (translation[code] === 0) translation[code] = this.#idOfEntry(dictionary, code, insert) + ID_SHIFT;
      ids[row] = translation[code] - ID_SHIFT;
    }
    return ids;
  }

  #idOfEntry({ entries }: Dictionary, code: number, insert: boolean): number {
    if (this.#borrowed) return insert ? this.#borrow(code) : -1;
    const view = viewOf(entries.bytes);
    const hash = this.collide ? 0 : hashBytes(view, entries.starts[code], entries.ends[code]);
    if (insert) this.#slots.reserve(this.size + 1);
    return this.#probe(entries, view, code, hash, insert);
  }

  #borrow(code: number): number {
    const borrowed = this.#borrowed!;
    borrowed.codes = grown(borrowed.codes, this.size + 1);
    borrowed.codes[this.size] = code;
    return this.size++;
  }

  #stopBorrowing(): void {
    if (!this.#borrowed) return;
    const keys = asBytes(this.keys());
    this.#borrowed = undefined;
    this.size = 0;
    this.#nullId = -1;
    this.#encodeBytes(keys, true);
  }

  #idOfNull(insert: boolean): number {
    if (this.#nullId >= 0 || !insert) return this.#nullId;
    if (this.#borrowed) {
      this.#nullId = this.#borrow(0);
    } else {
      this.#stored.endRow();
      this.#nullId = this.size++;
    }
    return this.#nullId;
  }

  #encodeBytes(column: BytesColumn, insert: boolean): Int32Array {
    this.#stopBorrowing();
    const { validity, length } = column;
    const view = viewOf(column.bytes);
    const hashes = this.collide ? new Int32Array(length) : hashRanges(column);
    if (insert) this.#slots.reserve(this.size + length);
    const ids = new Int32Array(length);
    for (let row = 0, warmed = 0; row < length; row++) {
      if (row === warmed) warmed = this.#slots.warm(hashes, row);
      const isNull = validity !== null && validity[row] === 0;
      ids[row] = isNull ? this.#idOfNull(insert) : this.#probe(column, view, row, hashes[row], insert);
    }
    return ids;
  }

  #probe(column: BytesColumn, view: DataView, row: number, hash: number, insert: boolean): number {
    const { entries, mask } = this.#slots;
    const start = column.starts[row];
    const end = column.ends[row];
    let at = (hash << 1) & mask;
    for (; entries[at + 1] !== 0; at = (at + 2) & mask) {
      if (entries[at] === hash && this.#isStoredAs(entries[at + 1] - 1, view, start, end)) return entries[at + 1] - 1;
    }
    if (!insert) return -1;
    this.#stored.writeWords(column.bytes, view, start, end);
    this.#stored.endRow();
    entries[at] = hash;
    entries[at + 1] = ++this.size;
    return this.size - 1;
  }

  #isStoredAs(id: number, view: DataView, start: number, end: number): boolean {
    const { offsets } = this.#stored;
    const length = end - start;
    return offsets[id + 1] - offsets[id] === length && areAlike(view, start, this.#stored.view, offsets[id], length);
  }
}
