import {
  type BytesColumn,
  type Column,
  type Dictionary,
  type DictionaryColumn,
  dictionaryColumn,
} from '../../exec/columns/column.js';
import { concat, totalLength } from '../../exec/columns/concat.js';
import { asBytes, rowsWhere, take, takeInt32 } from '../../exec/columns/take.js';
import { KeyTable } from '../../exec/hash/key-table.js';
import { Random } from '../../exec/numeric/random.js';
import type { Work } from '../../exec/runtime/work.js';
import { VARCHAR } from '../../planner/types.js';

/** A dictionary with fewer entries than this is always worth keeping. */
const FEW_ENTRIES = 4096;

/** If more than this share of a sixteenth of the rows is distinct, then over a quarter of all rows will be. */
const MOSTLY_NEW = 0.88;
const TRIAL_SHARE = 1 / 16;

/** With fewer rows, the trial costs little. */
const LEAST_SAMPLED_ROWS = 1 << 18;

const MOST_BYTES = 2 ** 30;

/** For each code of another dictionary, the code here. */
type Translation = Int32Array | 'same';

/**
 * The one dictionary of a stored text column. It only grows, so every version of the table can share it.
 * Once the text proves not to repeat, it gives up, and later rows are stored as they come.
 */
export class TextDictionary {
  #keys: KeyTable | undefined = new KeyTable([VARCHAR]);
  #dictionary: Dictionary | undefined;
  #rowsSeen = 0;

  /** The same parts over this dictionary, or unchanged. `tableRows` is the table's length with them in it. */
  *encode(parts: readonly Column[], tableRows: number): Work<readonly Column[]> {
    if (this.#keys?.size === 0 && looksDistinct(parts)) this.#keys = undefined;
    const encoded: Column[] = [];
    const translations = new Map<Dictionary, Translation>();
    const mostEntries = totalLength(parts) / 4;
    for (const part of parts) {
      if (!this.#keys) return parts;
      const isSmall = part.form === 'dictionary' && part.dictionary.entries.length <= mostEntries;
      encoded.push(isSmall ? this.#translatePart(part, this.#keys, translations) : this.#encodePart(part, this.#keys));
      if (this.#repeatsAreRare(tableRows)) {
        this.#keys = undefined;
        this.#dictionary = undefined;
        return parts;
      }
      yield;
    }
    return encoded;
  }

  #encodePart(part: Column, keys: KeyTable): Column {
    const { validity, length } = part;
    const rows = validity && rowsWhere(validity);
    const present = rows ? take(part, rows) : part;
    // A key table that begins with a dictionary would refer to it, and not hold text of its own.
    const ids = keys.insert([keys.size === 0 ? asBytes(present) : present], present.length);
    if (keys.size === 0) return part;
    this.#rowsSeen += present.length;
    return dictionaryColumn(VARCHAR, rows ? scatter(ids, rows, length) : ids, this.#dictionaryOf(keys), validity);
  }

  /** Takes in all of the part's dictionary at once. If its entries keep their codes, the rows need no copy. */
  #translatePart(part: DictionaryColumn, keys: KeyTable, translations: Map<Dictionary, Translation>): Column {
    const { dictionary, codes, validity } = part;
    let translation = translations.get(dictionary);
    if (!translation) {
      const ids = keys.insert([dictionary.entries], dictionary.entries.length);
      translation = ids.every((id, code) => id === code) ? 'same' : ids;
      translations.set(dictionary, translation);
      this.#rowsSeen += 2 * ids.length;
    }
    this.#rowsSeen += part.length;
    const ownCodes = translation === 'same' ? codes : takeInt32(translation, codes);
    return dictionaryColumn(VARCHAR, ownCodes, this.#dictionaryOf(keys), validity);
  }

  #dictionaryOf(keys: KeyTable): Dictionary {
    if (keys.size === this.#dictionary?.entries.length) return this.#dictionary;
    const entries = keys.keys()[0] as BytesColumn;
    this.#dictionary ??= { entries, unique: true };
    this.#dictionary.entries = entries;
    return this.#dictionary;
  }

  #repeatsAreRare(tableRows: number): boolean {
    if (!this.#dictionary) return false;
    const { length, bytes } = this.#dictionary.entries;
    if (bytes.length > MOST_BYTES) return true;
    if (length < FEW_ENTRIES) return false;
    const trialIsOver = this.#rowsSeen >= tableRows * TRIAL_SHARE;
    return length * 2 > tableRows || (trialIsOver && length > this.#rowsSeen * MOSTLY_NEW);
  }
}

/**
 * Whether a random sample shows that a value has fewer than about four rows. If it has four, each sampled row has three
 * twins that may be sampled too, and 8√length rows hold some 96 such pairs.
 */
function looksDistinct(parts: readonly Column[]): boolean {
  const length = totalLength(parts);
  if (length < LEAST_SAMPLED_ROWS || parts.every((part) => part.form === 'dictionary')) return false;
  const share = 8 / Math.sqrt(length);
  const random = new Random(0);
  const samples = parts.map((part) => asBytes(take(part, sampledRows(part, share, random))));
  const sample = concat(VARCHAR, samples);
  const keys = new KeyTable([VARCHAR]);
  keys.insert([sample], sample.length);
  return sample.length - keys.size < (3 * share * sample.length) / 2;
}

/** Each row that is not NULL, with a chance of `share`. A fixed stride would miss the repeats in sorted text. */
function sampledRows({ length, validity }: Column, share: number, random: Random): Int32Array {
  const skipped = (): number => Math.floor(Math.log1p(-random.next()) / Math.log1p(-share));
  const rows: number[] = [];
  for (let row = skipped(); row < length; row += 1 + skipped()) if (validity?.[row] !== 0) rows.push(row);
  return Int32Array.from(rows);
}

function scatter(values: Int32Array, rows: Int32Array, length: number): Int32Array {
  const scattered = new Int32Array(length);
  for (let index = 0; index < rows.length; index++) scattered[rows[index]] = values[index];
  return scattered;
}
