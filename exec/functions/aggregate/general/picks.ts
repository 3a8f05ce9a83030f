// Aggregates that pick one row of each group.
import type { SqlType } from '../../../../planner/types.js';
import { compareValues } from '../../../../planner/values.js';
import type { Column, NumberArray } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { valuesOf } from '../../../columns/values.js';
import type { MemoryAccount } from '../../../runtime/memory.js';
import { arrayKind, specialise } from '../../../runtime/specialise.js';
import { type Accumulator, type AggregateOverload, aggregate, firstType, type SqlFunction } from '../../definition.js';
import {
  BYTES_PER_SLOT,
  copySlot,
  createSlots,
  EMPTY,
  growSlots,
  NUMBER,
  type Slots,
  slotsColumn,
  slotValue,
  storeRow,
} from './slots.js';
import { type Direction, LARGEST, SMALLEST, topArgumentsOverload } from './top.js';

/** Keeps the first or the last value. */
class EndAccumulator implements Accumulator<Slots> {
  readonly #slots = createSlots();
  /** The update in which each group last took a value, so that it takes only one from each batch. */
  #updatedIn: Int32Array = new Int32Array(0);
  #updates = 0;

  constructor(
    readonly end: 'first' | 'last',
    readonly type: SqlType,
    readonly memory: MemoryAccount,
  ) {}

  grow(groupCount: number): void {
    if (groupCount <= this.#slots.kinds.length) return;
    this.memory.reserve(groupCount * BYTES_PER_SLOT);
    growSlots(this.#slots, groupCount);
    if (this.end === 'last') this.#updatedIn = grown(this.#updatedIn, groupCount);
  }

  update(groups: Int32Array, [values]: readonly Column[]): void {
    const slots = this.#slots;
    if (this.end === 'first') {
      const { kinds } = slots;
      for (let row = 0; row < groups.length; row++) {
        if (kinds[groups[row]] === EMPTY) storeRow(slots, groups[row], values, row);
      }
      return;
    }
    const updatedIn = this.#updatedIn;
    const update = ++this.#updates;
    for (let row = groups.length - 1; row >= 0; row--) {
      if (updatedIn[groups[row]] === update) continue;
      updatedIn[groups[row]] = update;
      storeRow(slots, groups[row], values, row);
    }
  }

  state(): Slots {
    return this.#slots;
  }

  merge(state: Slots, from: Int32Array, into: Int32Array): void {
    const slots = this.#slots;
    const replaces = this.end === 'last';
    for (let index = 0; index < from.length; index++) {
      if (state.kinds[from[index]] === EMPTY) continue;
      if (replaces || slots.kinds[into[index]] === EMPTY) copySlot(state, from[index], slots, into[index]);
    }
  }

  finish(groupCount: number): Column {
    return slotsColumn(this.#slots, this.type, groupCount);
  }
}

type ArgumentState = Readonly<{ keys: Slots; values: Slots }>;

/** Keeps the value beside the smallest or largest key. The earliest row wins a tie. */
class ArgumentAccumulator implements Accumulator<ArgumentState> {
  readonly #keys = createSlots();
  readonly #values = createSlots();
  /** For each group, one more than the batch's row that last improved it. */
  #winners: Int32Array = new Int32Array(0);

  constructor(
    readonly direction: Direction,
    readonly type: SqlType,
    readonly memory: MemoryAccount,
  ) {}

  grow(groupCount: number): void {
    if (groupCount <= this.#winners.length) return;
    this.memory.reserve(groupCount * (2 * BYTES_PER_SLOT + 4));
    growSlots(this.#keys, groupCount);
    growSlots(this.#values, groupCount);
    this.#winners = grown(this.#winners, groupCount);
  }

  update(groups: Int32Array, [values, keys]: readonly Column[]): void {
    const winners = this.#winners;
    const improved = new Int32Array(groups.length);
    const count = this.#improve(groups, keys, improved);
    for (let index = 0; index < count; index++) {
      const group = improved[index];
      storeRow(this.#values, group, values, winners[group] - 1);
      winners[group] = 0;
    }
  }

  #improve(groups: Int32Array, keys: Column, improved: Int32Array): number {
    const slots = this.#keys;
    if (keys.form === 'numbers' && keys.validity === null && slots.others.length === 0) {
      const loop = specialise(improveNumbers, arrayKind(keys.values));
      return loop(groups, keys.values, this.direction, slots, this.#winners, improved);
    }
    let count = 0;
    valuesOf(keys).forEach((value, row) => {
      const group = groups[row];
      const key = typeof value === 'boolean' ? Number(value) : value;
      if (key === null) return;
      if (slots.kinds[group] !== EMPTY && this.direction * compareValues(key, slotValue(slots, group)) >= 0) return;
      storeRow(slots, group, keys, row);
      if (this.#winners[group] === 0) improved[count++] = group;
      this.#winners[group] = row + 1;
    });
    return count;
  }

  state(): ArgumentState {
    return { keys: this.#keys, values: this.#values };
  }

  merge({ keys, values }: ArgumentState, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      if (!this.#beats(keys, from[index], into[index])) continue;
      copySlot(keys, from[index], this.#keys, into[index]);
      copySlot(values, from[index], this.#values, into[index]);
    }
  }

  #beats(keys: Slots, slot: number, group: number): boolean {
    const own = this.#keys;
    if (keys.kinds[slot] === EMPTY) return false;
    if (own.kinds[group] === EMPTY) return true;
    if (keys.kinds[slot] === NUMBER && own.kinds[group] === NUMBER) {
      const gap = this.direction * (keys.numbers[slot] - own.numbers[group]);
      if (!Number.isNaN(gap)) return gap < 0;
    }
    return this.direction * compareValues(slotValue(keys, slot), slotValue(own, group)) < 0;
  }

  finish(groupCount: number): Column {
    return slotsColumn(this.#values, this.type, groupCount);
  }
}

/** Lists in `improved` the groups that got a better key, and gives their number. NaN is above every number. */
function improveNumbers(
  groups: Int32Array,
  keys: NumberArray,
  direction: Direction,
  { kinds, numbers }: Slots,
  winners: Int32Array,
  improved: Int32Array,
): number {
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    const key = keys[row];
    if (kinds[group] !== 0) {
      const low = direction > 0 ? key : numbers[group];
      const high = direction > 0 ? numbers[group] : key;
      if (low >= high || Number.isNaN(low)) continue;
    }
    kinds[group] = 1;
    numbers[group] = key;
    if (winners[group] === 0) improved[count++] = group;
    winners[group] = row + 1;
  }
  return count;
}

function endOverload(end: 'first' | 'last', takesNulls: boolean): AggregateOverload {
  return {
    args: ['any'],
    returns: firstType,
    takesNulls,
    prepareAccumulator: (call, context) => new EndAccumulator(end, call.returns, context.memory),
  };
}

function argumentOverload(direction: Direction, takesNulls: boolean): AggregateOverload {
  return {
    args: ['any', 'any'],
    returns: firstType,
    takesNulls,
    prepareAccumulator: (call, context) => new ArgumentAccumulator(direction, call.returns, context.memory),
  };
}

const PEOPLE = "(VALUES ('Ada', 36), (NULL, 20), ('Bram', 27), (NULL, 50)) t(name, age)";

export const pickAggregates: readonly SqlFunction[] = [
  aggregate({
    name: 'first',
    aliases: ['arbitrary'],
    parameters: ['x'],
    description: 'The value in the first row, even if it is NULL.',
    example: { sql: 'first(x) FROM (VALUES (3), (1), (2)) t(x)', result: '3' },
    orderSensitive: true,
    overloads: [endOverload('first', true)],
  }),
  aggregate({
    name: 'last',
    parameters: ['x'],
    description: 'The value in the last row, even if it is NULL.',
    example: { sql: 'last(x) FROM (VALUES (3), (1), (2)) t(x)', result: '2' },
    orderSensitive: true,
    overloads: [endOverload('last', true)],
  }),
  aggregate({
    name: 'any_value',
    parameters: ['x'],
    description: 'The first value that is not NULL.',
    example: { sql: 'any_value(x) FROM (VALUES (NULL), (1), (2)) t(x)', result: '1' },
    orderSensitive: true,
    overloads: [endOverload('first', false)],
  }),
  aggregate({
    name: 'arg_min',
    aliases: ['argmin', 'min_by'],
    parameters: ['x', 'key', 'n'],
    description: 'The x in the first row with the smallest key, or a list of those with the n smallest keys.',
    example: { sql: `arg_min(name, age) FROM ${PEOPLE}`, result: 'Bram' },
    orderSensitive: true,
    overloads: [argumentOverload(SMALLEST, false), topArgumentsOverload(SMALLEST)],
  }),
  aggregate({
    name: 'arg_max',
    aliases: ['argmax', 'max_by'],
    parameters: ['x', 'key', 'n'],
    description: 'The x in the first row with the largest key, or a list of those with the n largest keys.',
    example: { sql: `arg_max(name, age, 2) FROM ${PEOPLE}`, result: '[Ada, Bram]' },
    orderSensitive: true,
    overloads: [argumentOverload(LARGEST, false), topArgumentsOverload(LARGEST)],
  }),
  aggregate({
    name: 'arg_min_null',
    parameters: ['x', 'key'],
    description: 'As arg_min, but rows in which x is NULL count too.',
    example: { sql: `arg_min_null(name, age) FROM ${PEOPLE}`, result: null },
    orderSensitive: true,
    overloads: [argumentOverload(SMALLEST, true)],
  }),
  aggregate({
    name: 'arg_max_null',
    parameters: ['x', 'key'],
    description: 'As arg_max, but rows in which x is NULL count too.',
    example: { sql: `arg_max_null(name, age) FROM ${PEOPLE}`, result: null },
    orderSensitive: true,
    overloads: [argumentOverload(LARGEST, true)],
  }),
];
