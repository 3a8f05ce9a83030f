import { allocatePlain, type Allocate } from '../../../exec/columns/allocate.js';
import { DEFAULT_BATCH_SIZE } from '../../../exec/runtime/context.js';
import type { Machine } from '../text/machine.js';

const BATCH_CELLS = 1 << 19;

/** Where the fields go: that of column c in row r is at `slots[c] + r`. */
export interface Grid {
  readonly slots: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly marks: Uint8Array;
  readonly capacity: number;
  rows: number;
  hasEscapes: boolean;
}

/** The columns that are not wanted share the first stretch of the grid, so the hot loop need not tell them apart. */
export function gridFor(width: number, positions: readonly number[], machine: Machine | undefined): Grid {
  const allocate: Allocate = machine ? machine.keep.bind(machine) : allocatePlain;
  const capacity = Math.max(1, Math.min(DEFAULT_BATCH_SIZE, Math.floor(BATCH_CELLS / (positions.length + 1))));
  // Stretches that are a power of two apart would compete for the same cache lines. Rows may be written in pairs.
  const stride = capacity + (capacity >= 1024 ? 80 : 1);
  const slots = new Int32Array(width);
  positions.forEach((position, index) => {
    slots[position] = (index + 1) * stride;
  });
  const size = (positions.length + 1) * stride;
  const [starts, ends, marks] = [allocate(Int32Array, size), allocate(Int32Array, size), allocate(Uint8Array, size)];
  return { slots, starts, ends, marks, capacity, rows: 0, hasEscapes: false };
}
