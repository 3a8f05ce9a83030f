/** The fields of one column in a run of rows, without quotes or escapes. They last only until the next run is split. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** See `QUOTED`. */
  readonly marks: Uint8Array;
  /** The offset of `bytes` in the whole text. */
  readonly base: number;
}

export interface CellBatch {
  readonly length: number;
  readonly columns: readonly Cells[];
}
