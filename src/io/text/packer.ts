import {
  type BytesColumn,
  bytesColumn,
  type Column,
  type Dictionary,
  dictionaryColumn,
  type Ranges,
  rangesOf,
} from '../../../exec/columns/column.js';
import { coveredSize } from '../../../exec/columns/concat.js';
import { BytesEncoder } from '../../../exec/hash/bytes-encoder.js';
import { viewOf } from '../../../exec/hash/hashes.js';
import { VARCHAR } from '../../../planner/types.js';

/** These bound what a scan of a file of any size holds on to. */
const MOST_ENTRIES = 1 << 17;
const MOST_BYTES = 16 << 20;

/** So many values, nearly all different, show that a column does not repeat itself. */
const TRIAL_ROWS = 8000;
const NEARLY_ALL = 0.97;

/** Copies one column's text out of a parser's buffer, batch by batch: into a dictionary for as long as it repeats. */
export class TextPacker {
  #encoder: BytesEncoder | undefined = new BytesEncoder(VARCHAR, false);
  #dictionary: Dictionary | undefined;
  #rows = 0;

  /** Three more bytes must be readable after each range. */
  pack(bytes: Uint8Array, ranges: Ranges): Column {
    const encoder = this.#encoder;
    if (!encoder) return copyOut(bytes, ranges);
    const codes = encoder.insert(bytesColumn(VARCHAR, bytes, ranges));
    const entries = encoder.keys() as BytesColumn;
    this.#rows += codes.length;
    this.#dictionary ??= { entries, unique: true };
    if (entries.length > this.#dictionary.entries.length) this.#dictionary.entries = entries;
    const isDistinct = this.#rows >= TRIAL_ROWS && encoder.size > this.#rows * NEARLY_ALL;
    if (isDistinct || encoder.size > MOST_ENTRIES || encoder.bytes > MOST_BYTES) this.#encoder = undefined;
    return dictionaryColumn(VARCHAR, codes, this.#dictionary);
  }
}

/** Copies a word at a time. What is copied beyond a value is overwritten by the next. */
function copyOut(bytes: Uint8Array, ranges: Ranges): Column {
  const { starts, ends } = ranges;
  const size = coveredSize(ranges);
  const packed = new Uint8Array(size + 3);
  const source = viewOf(bytes);
  const target = new DataView(packed.buffer);
  const offsets = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) {
    const end = ends[row];
    for (let from = starts[row], to = offsets[row]; from < end; from += 4, to += 4) {
      target.setInt32(to, source.getInt32(from, true), true);
    }
    offsets[row + 1] = offsets[row] + end - starts[row];
  }
  return bytesColumn(VARCHAR, packed.subarray(0, size), rangesOf(offsets));
}
