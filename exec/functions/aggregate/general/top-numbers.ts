// `min(x, n)` and `max(x, n)` of numbers: a binary heap for each group, all in one array.
import type { SqlType } from '../../../../planner/types.js';
import { type Column, listColumn, type NumberArray, numberColumn, rangesOf } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { arrayFor } from '../../../columns/values.js';
import type { MemoryAccount } from '../../../runtime/memory.js';
import { arrayKind, specialise } from '../../../runtime/specialise.js';
import type { Accumulator } from '../../definition.js';

/** A heap has room for this many at first, or for n if that is less, and moves to twice the room when it is full. */
const FIRST_ROOM = 8;

/** Values are kept times a sign that makes the greatest the best, so a heap has its worst at its root. */
interface Heaps {
  values: Float64Array;
  starts: Int32Array;
  counts: Int32Array;
  /** What a value must exceed to enter a full heap, and NaN before. */
  bars: Float64Array;
}

type TopNumbersState = Readonly<{ heaps: Heaps; others: unknown }>;

/** NaN, and a batch with a value beyond 2^53, go to `others`, which can compare anything. */
export class TopNumbers implements Accumulator<TopNumbersState> {
  readonly #heaps: Heaps = {
    values: new Float64Array(0),
    starts: new Int32Array(0),
    counts: new Int32Array(0),
    bars: new Float64Array(0),
  };
  #used = 0;
  #groupCount = 0;
  #others: Accumulator | undefined;

  constructor(
    readonly sign: number,
    readonly size: number,
    readonly element: SqlType,
    readonly type: SqlType,
    readonly memory: MemoryAccount,
    readonly prepareOthers: () => Accumulator,
  ) {}

  grow(groupCount: number): void {
    const heaps = this.#heaps;
    heaps.starts = grown(heaps.starts, groupCount);
    heaps.counts = grown(heaps.counts, groupCount);
    heaps.bars = grown(heaps.bars, groupCount, Number.NaN);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
    this.#others?.grow(groupCount);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const [column] = args;
    if (column.form !== 'numbers') return this.#needOthers().update(groups, args);
    const { values } = column;
    const { sign } = this;
    const { bars } = this.#heaps;
    const next = specialise(nextCandidate, arrayKind(values));
    for (
      let row = next(groups, values, sign, bars, 0);
      row < groups.length;
      row = next(groups, values, sign, bars, row + 1)
    ) {
      if (Number.isNaN(values[row])) this.#addToOthers(groups.subarray(row, row + 1), values.subarray(row, row + 1));
      else this.#add(groups[row], sign * values[row]);
    }
  }

  state(): TopNumbersState {
    return { heaps: this.#heaps, others: this.#others?.state() };
  }

  merge({ heaps, others }: TopNumbersState, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      const start = heaps.starts[from[index]];
      const count = heaps.counts[from[index]];
      const isSame = heaps === this.#heaps && from[index] === into[index];
      if (isSame) for (const value of heaps.values.slice(start, start + count)) this.#add(into[index], value);
      else for (let at = start; at < start + count; at++) this.#add(into[index], heaps.values[at]);
    }
    if (others !== undefined) this.#needOthers().merge(others, from, into);
  }

  finish(groupCount: number): Column {
    this.grow(groupCount);
    const { counts } = this.#heaps;
    const offsets = new Int32Array(groupCount + 1);
    for (let group = 0; group < groupCount; group++) offsets[group + 1] = offsets[group] + counts[group];
    const values = this.#inOrder(offsets);
    if (this.#others) return this.#joinedWithOthers(offsets, values);
    const validity = new Uint8Array(counts.subarray(0, groupCount).map(Math.sign));
    return listColumn(
      this.type,
      numberColumn(this.element, values),
      rangesOf(offsets),
      validity.includes(0) ? validity : null,
    );
  }

  #add(group: number, value: number): void {
    const heaps = this.#heaps;
    const count = heaps.counts[group];
    if (count < this.size) {
      if (count === 0 || (count >= FIRST_ROOM && (count & (count - 1)) === 0)) this.#makeRoom(group, count);
      siftUp(heaps.values, heaps.starts[group], count, value);
      if (++heaps.counts[group] < this.size) return;
    } else if (value > heaps.bars[group]) {
      siftDown(heaps.values, heaps.starts[group], count, value);
    }
    heaps.bars[group] = heaps.values[heaps.starts[group]];
  }

  #makeRoom(group: number, count: number): void {
    const heaps = this.#heaps;
    const room = Math.min(this.size, Math.max(FIRST_ROOM, 2 * count));
    this.memory.reserve(room * Float64Array.BYTES_PER_ELEMENT);
    heaps.values = grown(heaps.values, this.#used + room);
    if (count > 0) heaps.values.copyWithin(this.#used, heaps.starts[group], heaps.starts[group] + count);
    heaps.starts[group] = this.#used;
    this.#used += room;
  }

  /** Heapsort, on a copy. */
  #inOrder(offsets: Int32Array): NumberArray {
    const { starts, counts } = this.#heaps;
    const heaps = this.#heaps.values.slice(0, this.#used);
    const values = arrayFor(this.element, offsets[offsets.length - 1]);
    for (let group = 0; group < offsets.length - 1; group++) {
      const start = starts[group];
      for (let last = counts[group] - 1; last >= 0; last--) {
        values[offsets[group] + last] = this.sign * heaps[start];
        siftDown(heaps, start, last, heaps[start + last]);
      }
    }
    return values;
  }

  #joinedWithOthers(offsets: Int32Array, values: NumberArray): Column {
    const all = Int32Array.from({ length: offsets.length - 1 }, (_, group) => group);
    const groups = new Int32Array(values.length);
    for (const group of all) groups.fill(group, offsets[group], offsets[group + 1]);
    const joined = this.prepareOthers();
    const column = numberColumn(this.element, values);
    joined.grow(all.length);
    joined.update(groups, [column, column]);
    joined.merge(this.#needOthers().state(), all, all);
    return joined.finish(all.length) as Column;
  }

  #addToOthers(groups: Int32Array, values: NumberArray): void {
    const column = numberColumn(this.element, values);
    this.#needOthers().update(groups, [column, column]);
  }

  #needOthers(): Accumulator {
    if (this.#others) return this.#others;
    this.#others = this.prepareOthers();
    this.#others.grow(this.#groupCount);
    return this.#others;
  }
}

/** The first row from `start` on that its group's bar does not rule out. */
function nextCandidate(
  groups: Int32Array,
  values: NumberArray,
  sign: number,
  bars: Float64Array,
  start: number,
): number {
  // A double, so that an integer 0 times -1 does not send V8 off its integer path.
  const factor = Math.fround(sign);
  let row = start;
  while (row < groups.length && values[row] * factor <= bars[groups[row]]) row++;
  return row;
}

/** Adds a value to the heap of `count` that begins at `start`. */
function siftUp(values: Float64Array, start: number, count: number, value: number): void {
  let place = count;
  while (place > 0 && values[start + ((place - 1) >> 1)] > value) {
    values[start + place] = values[start + ((place - 1) >> 1)];
    place = (place - 1) >> 1;
  }
  values[start + place] = value;
}

/** Replaces the root. */
function siftDown(values: Float64Array, start: number, count: number, value: number): void {
  let place = 0;
  for (let child = 1; child < count; child = 2 * place + 1) {
    if (child + 1 < count && values[start + child + 1] < values[start + child]) child++;
    if (values[start + child] >= value) break;
    values[start + place] = values[start + child];
    place = child;
  }
  values[start + place] = value;
}
