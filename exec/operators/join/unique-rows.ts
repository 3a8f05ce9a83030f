// The commonest join is on a primary key of whole numbers with few gaps. An array then leads from a key to its row.
import type { Batch, Column, NumberArray, NumberColumn } from '../../columns/column.js';
import { touchedZeros } from '../../columns/grow.js';
import { findDirect, findRange, fitsDirectly } from '../../hash/number-encoder.js';
import type { ExecutionContext } from '../../runtime/context.js';
import { arrayKind, specialise } from '../../runtime/specialise.js';
import type { Work } from '../../runtime/work.js';

const PIECE_ROWS = 1 << 16;

/** Gives each probe row's match or -1. Undefined unless the keys are such numbers, with no repeat and no NULL. */
export function* indexUniqueRows(
  keys: Column,
  context: ExecutionContext,
): Work<((probe: Batch) => Int32Array) | undefined> {
  if (keys.form !== 'numbers' || keys.type.kind === 'double' || keys.validity?.includes(0)) return undefined;
  const { values, length } = keys;
  const [base, highest] = specialise(findRange, arrayKind(values))(values, null);
  const range = highest - base + 1;
  if (range < length || !fitsDirectly(range, length)) return undefined;
  context.memory.reserve(range * 4);
  const direct = touchedZeros(range);
  for (let start = 0; start < length; start += PIECE_ROWS) {
    const hasRepeat = specialise(placeRows, arrayKind(values))(
      direct,
      base,
      values,
      start,
      Math.min(length, start + PIECE_ROWS),
    );
    if (hasRepeat) {
      context.memory.release(range * 4);
      return undefined;
    }
    yield;
  }
  return ({ columns }) => rowsOf(direct, base, columns[0]);
}

/** Stores each row's number plus one, and tells whether any place was taken. */
function placeRows(direct: Int32Array, base: number, values: NumberArray, start: number, end: number): boolean {
  let taken = 0;
  for (let row = start; row < end; row++) {
    const offset = (values[row] - base) | 0;
    taken |= direct[offset];
    direct[offset] = row + 1;
  }
  return taken !== 0;
}

function rowsOf(direct: Int32Array, base: number, probe: Column): Int32Array {
  const { validity, length } = probe;
  const values = probe.form === 'boxed' ? Float64Array.from(probe.values, safeOrNaN) : (probe as NumberColumn).values;
  const rows = new Int32Array(length);
  specialise(findDirect, arrayKind(values))(direct, base, values, rows);
  if (validity) for (let row = 0; row < length; row++) rows[row] |= validity[row] - 1;
  return rows;
}

/** A value beyond 2^53 matches none of these keys. */
function safeOrNaN(value: unknown): number {
  return typeof value === 'number' ? value : Number.NaN;
}
