// Aggregates that list the n best rows of each group.
import { OgiveError } from '../../../../grammar/errors.js';
import type { CallShape } from '../../../../planner/signature.js';
import { BIGINT, isExact, listOf, type SqlType } from '../../../../planner/types.js';
import { compareValues, type Value } from '../../../../planner/values.js';
import type { Column } from '../../../columns/column.js';
import { asDoubles } from '../../../columns/doubles.js';
import { grown } from '../../../columns/grow.js';
import { columnOf, valueAt } from '../../../columns/values.js';
import type { MemoryAccount } from '../../../runtime/memory.js';
import { type Accumulator, type AggregateOverload } from '../../definition.js';
import { TopNumbers } from './top-numbers.js';

/** What a comparison is multiplied by, so that the better key comes first. */
export type Direction = 1 | -1;
export const SMALLEST: Direction = 1;
export const LARGEST: Direction = -1;

const ENTRY_BYTES = 64;
/** Up to this n, it is quicker to keep a group's entries in order. */
const FEW = 16;

type Entry = Readonly<{ key: Value; value: Value }>;
type TopState = (Entry[] | undefined)[];

/**
 * A group gathers up to 2n entries, and is then cut back to its n best, which costs O(log n) an entry.
 * The sort is stable, so the earlier row wins a tie. The key is the last argument before n.
 */
class TopAccumulator implements Accumulator<TopState> {
  readonly #entries: TopState = [];
  /** For numeric keys: the directed key that a row must beat once its group has been cut back, and NaN before. */
  #bars: Float64Array = new Float64Array(0);

  constructor(
    readonly direction: Direction,
    readonly size: number,
    readonly type: SqlType,
    readonly memory: MemoryAccount,
  ) {}

  grow(groupCount: number): void {
    while (this.#entries.length < groupCount) this.#entries.push(undefined);
    this.#bars = grown(this.#bars, groupCount, Number.NaN);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const [values] = args;
    const keys = args[args.length - 2];
    const { direction } = this;
    const numbers = keys.form === 'numbers' ? asDoubles(keys) : undefined;
    const bars = this.#bars;
    for (let row = 0; row < groups.length; row++) {
      if (numbers && direction * numbers[row] >= bars[groups[row]]) continue;
      const key = valueAt(keys, row);
      this.#add(groups[row], { key, value: keys === values ? key : valueAt(values, row) });
    }
  }

  #add(group: number, entry: Entry): void {
    const entries = (this.#entries[group] ??= []);
    if (entries.length < this.size) this.memory.reserve(2 * ENTRY_BYTES);
    if (this.size <= FEW) this.#insert(entries, entry);
    else if (entries.push(entry) === 2 * this.size) this.#cutBack(entries);
    else return;
    const worst = entries.length === this.size ? entries[this.size - 1].key : null;
    if (typeof worst === 'number') this.#bars[group] = this.direction * worst;
  }

  #insert(entries: Entry[], entry: Entry): void {
    let place = entries.length;
    for (; place > 0 && this.direction * compareValues(entry.key, entries[place - 1].key) < 0; place--) {
      if (place < this.size) entries[place] = entries[place - 1];
    }
    if (place < this.size) entries[place] = entry;
  }

  #cutBack(entries: Entry[]): Entry[] {
    entries.sort((a, b) => this.direction * compareValues(a.key, b.key));
    entries.length = Math.min(entries.length, this.size);
    return entries;
  }

  state(): TopState {
    return this.#entries;
  }

  merge(state: TopState, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      for (const entry of state[from[index]]?.slice() ?? []) this.#add(into[index], entry);
    }
  }

  finish(groupCount: number): Column {
    const groups = this.#entries.slice(0, groupCount);
    const lists = groups.map((entries) => (entries ? this.#cutBack(entries).map((entry) => entry.value) : null));
    return columnOf(this.type, lists);
  }
}

/** The call's last argument, n. */
export function sizeOf({ name, constants }: CallShape): number {
  const size = Number(constants.at(-1));
  if (size >= 1) return size;
  throw new OgiveError('data', `The number of values that ${name} lists must be at least 1.`);
}

export function listOfFirst(call: CallShape): SqlType {
  sizeOf(call);
  return listOf(call.types[0]);
}

function topOverload(direction: Direction, parameters: readonly string[]): AggregateOverload {
  return {
    args: parameters.map((name) => (name === 'n' ? BIGINT : 'any')),
    parameters,
    constant: [parameters.length - 1],
    returns: listOfFirst,
    prepareAccumulator(call, { memory }) {
      const general = (): Accumulator => new TopAccumulator(direction, sizeOf(call), call.returns, memory);
      const [type] = call.types;
      const isNumber = isExact(type) || type.kind === 'double' || type.kind === 'integer' || type.kind === 'date';
      if (parameters.includes('key') || !isNumber) return general();
      return new TopNumbers(-direction, sizeOf(call), type, call.returns, memory, general);
    },
  };
}

/** `min(x, n)`. */
export const smallestOverload = topOverload(SMALLEST, ['x', 'n']);

/** `max(x, n)`. */
export const largestOverload = topOverload(LARGEST, ['x', 'n']);

/** `arg_min(x, key, n)` and `arg_max(x, key, n)`. */
export function topArgumentsOverload(direction: Direction): AggregateOverload {
  return topOverload(direction, ['x', 'key', 'n']);
}
