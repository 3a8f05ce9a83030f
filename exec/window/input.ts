import type { Column } from '../columns/column.js';
import type { Work } from '../runtime/work.js';
import type { SortColumn } from '../sort/sort-rows.js';
import type { Frames } from './frames.js';

/** What a window function sees: all rows, sorted by partition and then by the window's ORDER BY. */
export interface WindowInput {
  readonly length: number;
  readonly args: readonly Column[];
  /** Partition p covers the rows from `partitions[p]` up to `partitions[p + 1]`. */
  readonly partitions: Int32Array;
  readonly ignoreNulls: boolean;
  /** The ORDER BY written inside the call. It orders the rows of each frame. */
  readonly innerKeys: readonly SortColumn[];
  /** The values of the window's ORDER BY keys. */
  orderKeys(): Work<readonly Column[]>;
  /** The bounds, laid out as `partitions` is, of the runs of rows that tie within a partition. */
  peers(): Work<Int32Array>;
  frames(): Work<Frames>;
}
