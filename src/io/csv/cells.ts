import type { Machine } from '../text/machine.js';

/** The fields of one column in a run of rows, without quotes or escapes. They last only until the next run is split. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** See `QUOTED`. */
  readonly marks: Uint8Array;
  /** The offset of `bytes` in the whole text. */
  readonly base: number;
  /** Present if it holds all four arrays. */
  readonly machine?: Machine;
}

export interface CellBatch {
  readonly length: number;
  /** How much text the rows took. */
  readonly textBytes: number;
  readonly columns: readonly Cells[];
}
