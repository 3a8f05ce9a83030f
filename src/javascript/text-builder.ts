import { type Column, dictionaryColumn } from '../../exec/columns/column.js';
import { asBytes } from '../../exec/columns/take.js';
import { BytesBuilder } from '../../exec/columns/utf8.js';
import type { SqlType } from '../../planner/types.js';

/** Repeats are looked for until this many different strings have been seen, and then for as long as they turn up. */
const TRIAL_ENTRIES = 2 ** 14;
const MOST_ENTRIES = 2 ** 22;
const MOSTLY_NEW = 0.95;

/** Two strings with different halves of a surrogate pair have the same UTF-8. */
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Numbers strings or blobs as they come, and stores a string that repeats only once. */
export class TextBuilder {
  readonly #entries = new BytesBuilder();
  #codes: Map<string, number> | undefined = new Map();
  #added = 0;

  addText(text: string): number {
    this.#added++;
    const known = this.#codes?.get(text);
    if (known !== undefined) return known;
    const code = this.#entries.rows;
    const start = this.#entries.size;
    this.#entries.writeText(text);
    this.#entries.endRow();
    if (this.#codes) {
      this.#codes.set(text, code);
      const malformed = this.#entries.size - start !== text.length && LONE_SURROGATE.test(text);
      if (malformed || this.#repeatsAreRare()) this.#codes = undefined;
    }
    return code;
  }

  addBytes(bytes: Uint8Array): number {
    this.#codes = undefined;
    this.#entries.writeBytes(bytes, 0, bytes.length);
    this.#entries.endRow();
    return this.#entries.rows - 1;
  }

  finish(type: SqlType, codes: Int32Array, validity: Uint8Array | null): Column {
    const entries = this.#entries.column(type);
    const column = dictionaryColumn(type, codes, { entries, unique: true }, validity);
    return this.#codes && entries.length * 2 <= this.#added ? column : asBytes(column);
  }

  #repeatsAreRare(): boolean {
    const { rows } = this.#entries;
    return rows >= TRIAL_ENTRIES && (rows > this.#added * MOSTLY_NEW || rows >= MOST_ENTRIES);
  }
}
