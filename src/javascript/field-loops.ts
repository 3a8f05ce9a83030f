// Loops that read one field from a run of objects. Each stops at the first value of another kind, and gives its row.
import { specialise } from '../../exec/runtime/specialise.js';
import type { TextBuilder } from './text-builder.js';

export type Records = readonly Readonly<Record<string, unknown>>[];

/** The objects from `start` up to `end`, which all have the field `key`. */
export type FieldRun = Readonly<{ records: Records; key: string; start: number; end: number }>;

export function readNumbers(
  { records, key, start, end }: FieldRun,
  numbers: Float64Array,
  validity: Uint8Array,
): number {
  for (let row = start; row < end; row++) {
    const value = records[row][key];
    if (typeof value === 'number') {
      numbers[row] = value;
      validity[row] = 1;
    } else if (value !== null) return row;
  }
  return end;
}

export function readBooleans(
  { records, key, start, end }: FieldRun,
  numbers: Float64Array,
  validity: Uint8Array,
): number {
  for (let row = start; row < end; row++) {
    const value = records[row][key];
    if (value === true || value === false) {
      numbers[row] = value ? 1 : 0;
      validity[row] = 1;
    } else if (value !== null) return row;
  }
  return end;
}

export function readTexts(
  { records, key, start, end }: FieldRun,
  codes: Int32Array,
  validity: Uint8Array,
  text: TextBuilder,
): number {
  for (let row = start; row < end; row++) {
    const value = records[row][key];
    if (typeof value === 'string') {
      codes[row] = text.addText(value);
      validity[row] = 1;
    } else if (value !== null) return row;
  }
  return end;
}

/** Compiled copies are never freed, so only so many keys get their own. */
const MOST_KEYS = 500;
const specialisedKeys = new Set<string>();

/** A read by a computed key is quick only in a loop that always sees the same key. */
export function loopFor<Loop extends (...args: never[]) => number>(loop: Loop, key: string): Loop {
  if (specialisedKeys.size < MOST_KEYS) specialisedKeys.add(key);
  return specialisedKeys.has(key) ? specialise(loop, key) : loop;
}

/** Whether all these objects have exactly these keys, in this order. */
export function haveKeys(records: Records, keys: readonly string[], start: number, end: number): boolean {
  for (let row = start; row < end; row++) {
    let position = 0;
    for (const key in records[row]) if (keys[position++] !== key) return false;
    if (position !== keys.length) return false;
  }
  return true;
}
