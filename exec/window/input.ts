import type { Column } from '../columns/column.js';

/** What a window function sees: all rows, sorted by partition and then by the window's ORDER BY. */
export interface WindowInput {
  readonly length: number;
  readonly args: readonly Column[];
  /** The values of the ORDER BY keys. */
  readonly orderKeys: readonly Column[];
  /** Partition p covers the rows from `partitions[p]` up to `partitions[p + 1]`. */
  readonly partitions: Int32Array;
  readonly ignoreNulls: boolean;
  /** The bounds, laid out as `partitions` is, of the runs of rows that tie within a partition. */
  peers(): Int32Array;
}
