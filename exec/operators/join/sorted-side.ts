// The right side of a join in the order of one value, so that an inequality holds for a stretch of it.
import { compareValues } from '../../../planner/values.js';
import type { Column, NumberArray, Ranges } from '../../columns/column.js';
import { asBytes, rowRange, rowsWhere, takeInt32 } from '../../columns/take.js';
import { valueAt } from '../../columns/values.js';
import { compareBytes } from '../../expression/compare-bytes.js';
import { groupOffsets } from '../../hash/buckets.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { arrayKind, specialise } from '../../runtime/specialise.js';
import type { Work } from '../../runtime/work.js';
import { SORT_BYTES_PER_ROW } from '../../sort/sort-rows.js';
import { type Grouping, sortWithinGroups } from '../../window/arrangement.js';
import { takeInSteps } from '../../window/steps.js';

/** Read as `left operator right`. */
export type Inequality = '<' | '<=' | '>' | '>=';

const BYTES_PER_ROW = 12;

export class SortedSide {
  /** `rows` and `values` are by place: by group, and then by value. Group g begins at place `offsets[g]`. */
  private constructor(
    readonly rows: Int32Array,
    readonly values: Column,
    readonly offsets: Int32Array,
  ) {}

  /** Only the rows that are `usable` get a place, and none of those may be NULL. */
  static *of(column: Column, usable: Uint8Array | null, groups: Grouping, context: ExecutionContext): Work<SortedSide> {
    context.memory.reserve(column.length * BYTES_PER_ROW);
    context.memory.check(column.length * SORT_BYTES_PER_ROW);
    const kept = usable?.includes(0) ? rowsWhere(usable) : undefined;
    const values = kept ? yield* takeInSteps(column, kept) : column;
    const ids = kept ? takeInt32(groups.ids, kept) : groups.ids;
    const key = { column: values, descending: false, nullsFirst: false };
    const order = yield* sortWithinGroups({ ids, count: groups.count }, [key]);
    const sorted = order ? yield* takeInSteps(values, order) : values;
    const rows = order && kept ? takeInt32(kept, order) : (order ?? kept ?? rowRange(0, column.length));
    const searchable = sorted.form === 'dictionary' ? asBytes(sorted) : sorted;
    return new SortedSide(rows, searchable, groupOffsets([ids], groups.count));
  }

  /** For each probe row, the places of its group. */
  stretchesOf(groups: Int32Array): Ranges {
    const { offsets } = this;
    const starts = new Int32Array(groups.length);
    const ends = new Int32Array(groups.length);
    for (let row = 0; row < groups.length; row++) {
      if (groups[row] < 0) continue;
      starts[row] = offsets[groups[row]];
      ends[row] = offsets[groups[row] + 1];
    }
    return { starts, ends };
  }

  /** Cuts each stretch down, in place, to the values for which `probe operator value` holds. */
  narrow(stretches: Ranges, probe: Column, operator: Inequality): void {
    const { values } = this;
    const { starts, ends } = stretches;
    const { validity } = probe;
    if (validity) for (let row = 0; row < validity.length; row++) if (validity[row] === 0) ends[row] = starts[row];
    const edges = operator === '<' || operator === '<=' ? starts : ends;
    const pastTies = operator === '<' || operator === '>=';
    if (values.form === 'numbers' && probe.form === 'numbers') {
      const search = specialise(searchNumbers, arrayKind(values.values) * 4 + arrayKind(probe.values));
      search(values.values, probe.values, pastTies, stretches, edges);
    } else {
      searchBy(comparatorOf(values, probe), pastTies, stretches, edges);
    }
  }
}

/**
 * Finds in each stretch the first value that is not below the target or, with `pastTies`, that is above it.
 * All the searches take each step together and without a branch, so that their waits for memory overlap.
 */
function searchNumbers(
  values: NumberArray,
  targets: NumberArray,
  pastTies: boolean,
  { starts, ends }: Ranges,
  edges: Int32Array,
): void {
  const sizes = new Int32Array(targets.length);
  const lows = starts.slice();
  let sizeBits = 0;
  for (let row = 0; row < sizes.length; row++) {
    sizes[row] = ends[row] - starts[row];
    sizeBits |= sizes[row];
  }
  for (; sizeBits > 0; sizeBits >>= 1) {
    for (let row = 0; row < sizes.length; row++) {
      const size = sizes[row];
      if (size === 0) continue;
      const value = values[lows[row] + (size >> 1)];
      const target = targets[row];
      // NaN equals itself and is above every number.
      const passes = pastTies
        ? +(value <= target) | +Number.isNaN(target)
        : (+(value >= target) | +Number.isNaN(value)) ^ 1;
      lows[row] += ((size >> 1) + 1) & -passes;
      sizes[row] = (size - passes) >> 1;
    }
  }
  edges.set(lows);
}

type Comparator = (place: number, row: number) => number;

function comparatorOf(values: Column, probe: Column): Comparator {
  if (values.form !== 'bytes') return (place, row) => compareValues(valueAt(values, place), valueAt(probe, row));
  const texts = asBytes(probe);
  return (place, row) => compareBytes(values, place, texts, row);
}

function searchBy(compare: Comparator, pastTies: boolean, { starts, ends }: Ranges, edges: Int32Array): void {
  for (let row = 0; row < edges.length; row++) {
    let low = starts[row];
    let high = ends[row];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compare(middle, row);
      if (order < 0 || (pastTies && order === 0)) low = middle + 1;
      else high = middle;
    }
    edges[row] = low;
  }
}
