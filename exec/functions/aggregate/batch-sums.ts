// Sums of one batch over few groups. WebAssembly checks no bounds, so it takes half the time even with the copy in.
import { copyInto } from '../../columns/copy.js';
import { exportsOf, moduleOf, newMemory } from '../../runtime/web-assembly.js';
import code from './batch-sums.wat';

/** The addresses in batch-sums.wat. */
const GROUPS = 0x10000;
const VALUES = 0x20000;

const MOST_ROWS = 1 << 14;
const LEAST_ROWS = 1 << 10;

/** Each group's cell is cleared and read for every batch. */
const LEAST_ROWS_PER_GROUP = 32;

interface Summer {
  readonly loops: Readonly<Record<'integers' | 'doubles', (size: number) => void>>;
  readonly cellWords: Uint32Array;
  readonly cells: Float64Array;
  readonly groups: Int32Array;
  readonly integers: Int32Array;
  readonly doubles: Float64Array;
}

/** One serves a whole thread, as nothing stays in it between calls. Null if there can be none. */
let summer: Summer | null | undefined;

function newSummer(): Summer | null {
  const module = moduleOf(code);
  const memory = module && newMemory(VALUES + 8 * MOST_ROWS);
  if (!module || !memory) return null;
  const { buffer } = memory;
  return {
    loops: exportsOf(module, memory) as Summer['loops'],
    cellWords: new Uint32Array(buffer),
    cells: new Float64Array(buffer),
    groups: new Int32Array(buffer, GROUPS),
    integers: new Int32Array(buffer, VALUES),
    doubles: new Float64Array(buffer, VALUES),
  };
}

function summerFor(groups: Int32Array, groupCount: number): Summer | null {
  const { length } = groups;
  if (length < LEAST_ROWS || length > MOST_ROWS || length < groupCount * LEAST_ROWS_PER_GROUP) return null;
  if (summer === undefined) summer = newSummer();
  if (!summer) return null;
  summer.cells.fill(0, 0, 3 * groupCount);
  copyInto(summer.groups, groups, 0);
  return summer;
}

/** Calls `add` for each group that has rows. False if the batch is left to the caller. */
export function sumIntegerBatch(
  groups: Int32Array,
  values: Int32Array,
  groupCount: number,
  add: (group: number, sum: number, count: number) => void,
): boolean {
  const ready = summerFor(groups, groupCount);
  if (!ready) return false;
  copyInto(ready.integers, values, 0);
  ready.loops.integers(4 * groups.length);
  const { cellWords } = ready;
  for (let group = 0; group < groupCount; group++) {
    const high = cellWords[2 * group + 1];
    const count = high >>> 16;
    if (count > 0) add(group, (high & 0xffff) * 2 ** 32 + cellWords[2 * group] - count * 2 ** 31, count);
  }
  return true;
}

/** For each group the sum, its rounding error and the count, until the next call. Undefined if the batch is left to the caller. */
export function sumDoubleBatch(groups: Int32Array, values: Float64Array, groupCount: number): Float64Array | undefined {
  const ready = summerFor(groups, groupCount);
  if (!ready) return undefined;
  copyInto(ready.doubles, values, 0);
  ready.loops.doubles(4 * groups.length);
  return ready.cells;
}
