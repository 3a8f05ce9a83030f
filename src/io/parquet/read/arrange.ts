// The loops that put decoded values in their rows: from a dictionary, and around the NULLs.
import { type Column, dictionaryColumn, type NumberArray, numberColumn } from '../../../../exec/columns/column.js';
import { take } from '../../../../exec/columns/take.js';
import { arrayKind, specialise } from '../../../../exec/runtime/specialise.js';
import { expect } from '../../binary/damage.js';

const STRAY_CODE = 'a code points outside its dictionary';

/** Text stays a dictionary, and keeps the codes. Any other type copies its entries. */
export function lookUp(entries: Column, codes: Int32Array): Column {
  if (entries.form === 'numbers' && !entries.residue) {
    const values = new (entries.values.constructor as new (length: number) => NumberArray)(codes.length);
    expect(specialise(gather, arrayKind(values))(entries.values, codes, values), STRAY_CODE);
    return numberColumn(entries.type, values);
  }
  expect(areBelow(codes, entries.length), STRAY_CODE);
  const isText = entries.form === 'bytes' && entries.type.kind === 'varchar';
  return isText ? dictionaryColumn(entries.type, codes, { entries }) : take(entries, codes);
}

/** False if a code has no entry. */
function gather(entries: NumberArray, codes: Int32Array, values: NumberArray): boolean {
  const entryCount = entries.length;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0 || code >= entryCount) return false;
    values[row] = entries[code];
  }
  return true;
}

function areBelow(codes: Int32Array, limit: number): boolean {
  for (let row = 0; row < codes.length; row++) if (codes[row] < 0 || codes[row] >= limit) return false;
  return true;
}

/** Writes the entry of each code, as it is stored. An entry has `stride` words. */
export function copyEntries(entries: Int32Array, stride: number, codes: Int32Array, words: Int32Array): void {
  expect(areBelow(codes, entries.length / stride), STRAY_CODE);
  if (stride === 1) specialise(gather, arrayKind(words))(entries, codes, words);
  else gatherPairs(entries, codes, words);
}

function gatherPairs(entries: Int32Array, codes: Int32Array, words: Int32Array): void {
  for (let row = 0; row < codes.length; row++) {
    const from = codes[row] << 1;
    words[row << 1] = entries[from];
    words[(row << 1) | 1] = entries[from | 1];
  }
}

/**
 * Moves the first `count` values, of one or two words each, to the rows that are valid. Some rows are, and some are not.
 * A NULL gets the value after it, which takes no branch and converts as well as the others do.
 */
export function spreadInPlace(words: Int32Array, stride: number, count: number, validity: Uint8Array): void {
  words.copyWithin(count * stride, 0, stride);
  (stride === 1 ? spreadWords : spreadPairs)(words, count, validity);
}

function spreadWords(words: Int32Array, count: number, validity: Uint8Array): void {
  for (let row = validity.length - 1, next = count; row >= 0; row--) {
    next -= validity[row];
    words[row] = words[next];
  }
}

function spreadPairs(words: Int32Array, count: number, validity: Uint8Array): void {
  for (let row = validity.length - 1, next = count; row >= 0; row--) {
    next -= validity[row];
    words[row << 1] = words[next << 1];
    words[(row << 1) | 1] = words[(next << 1) | 1];
  }
}
