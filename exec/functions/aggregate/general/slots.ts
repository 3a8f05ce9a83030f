// One value of any type for each group. Numbers, the usual case, stay in a typed array.
import type { SqlType } from '../../../../planner/types.js';
import type { Value } from '../../../../planner/values.js';
import { type Column, numberColumn } from '../../../columns/column.js';
import { grown } from '../../../columns/grow.js';
import { arrayFor, columnOf, valueAt } from '../../../columns/values.js';

export const EMPTY = 0;
export const NUMBER = 1;
/** NULL, or a value that is kept in `others`. */
const OTHER = 2;

export interface Slots {
  kinds: Uint8Array;
  numbers: Float64Array;
  readonly others: Value[];
}

export const BYTES_PER_SLOT = 9;

export function createSlots(): Slots {
  return { kinds: new Uint8Array(0), numbers: new Float64Array(0), others: [] };
}

export function growSlots(slots: Slots, count: number): void {
  slots.kinds = grown(slots.kinds, count);
  slots.numbers = grown(slots.numbers, count);
}

export function storeRow(slots: Slots, slot: number, column: Column, row: number): void {
  if (column.form === 'numbers' && (column.validity === null || column.validity[row] === 1)) {
    slots.kinds[slot] = NUMBER;
    slots.numbers[slot] = column.values[row];
  } else {
    storeOther(slots, slot, valueAt(column, row));
  }
}

function storeOther({ kinds, others }: Slots, slot: number, value: Value): void {
  // Writing past the end of an array would turn it into a slow dictionary.
  while (others.length < slot) others.push(null);
  kinds[slot] = OTHER;
  others[slot] = value;
}

export function copySlot(source: Slots, from: number, target: Slots, into: number): void {
  if (source.kinds[from] === OTHER) {
    storeOther(target, into, source.others[from]);
  } else {
    target.kinds[into] = source.kinds[from];
    target.numbers[into] = source.numbers[from];
  }
}

/** An empty slot reads as NULL, and a BOOLEAN as 0 or 1. */
export function slotValue({ kinds, numbers, others }: Slots, slot: number): Value {
  if (kinds[slot] === NUMBER) return numbers[slot];
  return kinds[slot] === EMPTY ? null : others[slot];
}

export function slotsColumn(slots: Slots, type: SqlType, count: number): Column {
  const { kinds, numbers, others } = slots;
  if (others.length > 0 || !kinds.includes(NUMBER)) {
    const values = Array.from({ length: count }, (_, slot) => slotValue(slots, slot));
    return columnOf(type, values);
  }
  const values = arrayFor(type, count);
  values.set(numbers.subarray(0, count));
  const validity = kinds.slice(0, count);
  return numberColumn(type, values, validity.includes(EMPTY) ? validity : null);
}
