// The bounds of a chunk's values, by which readers skip row groups.
import type { BytesColumn, Column, NumberArray } from '../../../../exec/columns/column.js';
import { asBytes } from '../../../../exec/columns/take.js';
import { columnOf } from '../../../../exec/columns/values.js';
import { compareBytes } from '../../../../exec/expression/compare-bytes.js';
import type { Exact } from '../../../../planner/values.js';
import type { OutgoingStruct } from '../thrift.js';
import { encodePlain } from './plain.js';

/** Longer text would swell the footer, so it gets no bounds. */
const LONGEST_BOUND = 256;

/** The fields of Statistics that tell of the values. None of them may be NULL. */
export function valueStatistics(values: Column): OutgoingStruct {
  const { type } = values;
  if (values.length === 0 || type.kind === 'interval') return {};
  if (values.form === 'bytes' || values.form === 'dictionary') {
    const bounds = byteBounds(asBytes(values));
    return bounds.every((bound) => bound.length <= LONGEST_BOUND) ? boundFields(bounds) : {};
  }
  const encoded = (bounds: readonly Exact[]): Uint8Array[] =>
    bounds.map((bound) => encodePlain(columnOf(type, [bound]), ''));
  if (values.form === 'boxed') return boundFields(encoded(exactBounds(values.values as Exact[])));
  if (values.form !== 'numbers') return {};
  const [least, greatest] = numberBounds(values.values);
  if (type.kind !== 'double') return boundFields(encoded([least, greatest]));
  // Readers differ on where NaN stands, so a chunk with one gets no bounds. A zero stands for both zeros.
  if (Number.isNaN(least)) return {};
  return { ...boundFields(encoded([least === 0 ? -0 : least, greatest === 0 ? 0 : greatest])), 9: 0n };
}

function boundFields([least, greatest]: readonly Uint8Array[]): OutgoingStruct {
  return { 5: greatest, 6: least, 7: true, 8: true };
}

/** Both are NaN if any value is. */
function numberBounds(values: NumberArray): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
    if (Number.isNaN(value)) return [NaN, NaN];
  }
  return [least, greatest];
}

function exactBounds(values: readonly Exact[]): Exact[] {
  return [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
}

function byteBounds(column: BytesColumn): Uint8Array[] {
  const { bytes, starts, ends, length } = column;
  let least = 0;
  let greatest = 0;
  for (let row = 1; row < length; row++) {
    if (compareBytes(column, row, column, least) < 0) least = row;
    else if (compareBytes(column, row, column, greatest) > 0) greatest = row;
  }
  // Copies, since the footer outlives the row group.
  return [least, greatest].map((row) => new Uint8Array(bytes.subarray(starts[row], ends[row])));
}
