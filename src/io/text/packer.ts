import {
  bytesColumn,
  type Column,
  type Dictionary,
  dictionaryColumn,
  type Ranges,
  rangesOf,
} from '../../../exec/columns/column.js';
import { viewOf } from '../../../exec/hash/hashes.js';
import { VARCHAR } from '../../../planner/types.js';
import type { Machine } from './machine.js';
import { TextTable } from './text-table.js';
import { packInMachine } from './vector-texts.js';

/** How many bytes a parser's buffer must have after its text, so that words can be read at any place in it. */
export const PADDING = 16;

/** These bound what a scan of a file of any size holds on to. */
const MOST_ENTRIES = 1 << 17;
const MOST_BYTES = 16 << 20;

/** So many values, nearly all different, show that a column does not repeat itself. */
const TRIAL_ROWS = 8000;
const NEARLY_ALL = 0.97;

/** Copies one column's text out of a parser's buffer, batch by batch: into a dictionary for as long as it repeats. */
export class TextPacker {
  #table: TextTable | undefined = new TextTable();
  #dictionary: Dictionary | undefined;
  #rows = 0;

  /** A machine holds the bytes and the ranges, and the column may be in arrays that it has lent. */
  pack(bytes: Uint8Array, ranges: Ranges, machine?: Machine): Column {
    const table = this.#table;
    if (!table) return (machine && packInMachine(machine, bytes, ranges)) ?? copyOut(bytes, ranges);
    const codes = table.encode(bytes, ranges, machine);
    const entries = table.entries();
    this.#rows += codes.length;
    this.#dictionary ??= { entries, unique: true };
    if (entries.length > this.#dictionary.entries.length) this.#dictionary.entries = entries;
    const isDistinct = this.#rows >= TRIAL_ROWS && table.size > this.#rows * NEARLY_ALL;
    if (isDistinct || table.size > MOST_ENTRIES || table.bytes > MOST_BYTES) this.#table = undefined;
    return dictionaryColumn(VARCHAR, codes, this.#dictionary);
  }
}

/** Copies eight bytes at a time. What is copied beyond a value is overwritten by the next. */
function copyOut(bytes: Uint8Array, { starts, ends }: Ranges): Column {
  const offsets = new Int32Array(starts.length + 1);
  let size = 0;
  for (let row = 0; row < starts.length; row++) {
    size += ends[row] - starts[row];
    offsets[row + 1] = size;
  }
  const packed = new Uint8Array(size + 7);
  const source = viewOf(bytes);
  const target = new DataView(packed.buffer);
  for (let row = 0; row < starts.length; row++) {
    const end = ends[row];
    for (let from = starts[row], to = offsets[row]; from < end; from += 8, to += 8) {
      target.setInt32(to, source.getInt32(from, true), true);
      target.setInt32(to + 4, source.getInt32(from + 4, true), true);
    }
  }
  return bytesColumn(VARCHAR, packed.subarray(0, size), rangesOf(offsets));
}
