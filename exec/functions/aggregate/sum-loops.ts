// The loops of sum and avg. The main ones read the groups of four rows before they write to any, because a load that
// follows a store may have to wait for it. That takes about a third off their time.
import type { NumberArray } from '../../columns/column.js';

/** The cell after the sum gathers the rounding error, by Knuth's two-sum. */
export function addDouble(cells: Float64Array, at: number, value: number): void {
  const before = cells[at];
  const sum = before + value;
  const added = sum - before;
  cells[at] = sum;
  cells[at + 1] += before - (sum - added) + (value - added);
}

function addAndCountDouble(cells: Float64Array, at: number, value: number): void {
  addDouble(cells, at, value);
  cells[at + 2]++;
}

function addInteger(cells: Float64Array, at: number, value: number): void {
  cells[at] += value;
}

function addAndCountInteger(cells: Float64Array, at: number, value: number): void {
  cells[at] += value;
  cells[at + 1]++;
}

export function sumDoubles(cells: Float64Array, groups: Int32Array, values: Float64Array): void {
  let row = 0;
  for (; row + 4 <= groups.length; row += 4) {
    const first = groups[row] << 1;
    const second = groups[row + 1] << 1;
    const third = groups[row + 2] << 1;
    const fourth = groups[row + 3] << 1;
    addDouble(cells, first, values[row]);
    addDouble(cells, second, values[row + 1]);
    addDouble(cells, third, values[row + 2]);
    addDouble(cells, fourth, values[row + 3]);
  }
  for (; row < groups.length; row++) addDouble(cells, groups[row] << 1, values[row]);
}

export function sumAndCountDoubles(cells: Float64Array, groups: Int32Array, values: Float64Array): void {
  let row = 0;
  for (; row + 4 <= groups.length; row += 4) {
    const first = Math.imul(groups[row], 3);
    const second = Math.imul(groups[row + 1], 3);
    const third = Math.imul(groups[row + 2], 3);
    const fourth = Math.imul(groups[row + 3], 3);
    addAndCountDouble(cells, first, values[row]);
    addAndCountDouble(cells, second, values[row + 1]);
    addAndCountDouble(cells, third, values[row + 2]);
    addAndCountDouble(cells, fourth, values[row + 3]);
  }
  for (; row < groups.length; row++) addAndCountDouble(cells, Math.imul(groups[row], 3), values[row]);
}

export function sumIntegers(cells: Float64Array, groups: Int32Array, values: Int32Array): void {
  let row = 0;
  for (; row + 4 <= groups.length; row += 4) {
    const first = groups[row];
    const second = groups[row + 1];
    const third = groups[row + 2];
    const fourth = groups[row + 3];
    addInteger(cells, first, values[row]);
    addInteger(cells, second, values[row + 1]);
    addInteger(cells, third, values[row + 2]);
    addInteger(cells, fourth, values[row + 3]);
  }
  for (; row < groups.length; row++) addInteger(cells, groups[row], values[row]);
}

export function sumAndCountIntegers(cells: Float64Array, groups: Int32Array, values: Int32Array): void {
  let row = 0;
  for (; row + 4 <= groups.length; row += 4) {
    const first = groups[row] << 1;
    const second = groups[row + 1] << 1;
    const third = groups[row + 2] << 1;
    const fourth = groups[row + 3] << 1;
    addAndCountInteger(cells, first, values[row]);
    addAndCountInteger(cells, second, values[row + 1]);
    addAndCountInteger(cells, third, values[row + 2]);
    addAndCountInteger(cells, fourth, values[row + 3]);
  }
  for (; row < groups.length; row++) addAndCountInteger(cells, groups[row] << 1, values[row]);
}

export function largestMagnitude(cells: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < cells.length; at++) largest = Math.max(largest, Math.abs(cells[at]));
  return largest;
}

/** NaN if the sum could have been rounded on the way. */
export function safeSum(values: NumberArray): number {
  let sum = 0;
  let magnitude = 0;
  for (let row = 0; row < values.length; row++) {
    sum += values[row];
    magnitude += Math.abs(values[row]);
  }
  return magnitude <= Number.MAX_SAFE_INTEGER ? sum : NaN;
}

/** Gives the first row that would take its group's sum past 2^53, or the length. */
export function sumWhileSafe(cells: Float64Array, groups: Int32Array, values: NumberArray, start: number): number {
  for (let row = start; row < groups.length; row++) {
    const group = groups[row];
    const sum = cells[group] + values[row];
    if (Math.abs(sum) > Number.MAX_SAFE_INTEGER) return row;
    cells[group] = sum;
  }
  return groups.length;
}

export function sumAndCountWhileSafe(
  cells: Float64Array,
  groups: Int32Array,
  values: NumberArray,
  start: number,
): number {
  for (let row = start; row < groups.length; row++) {
    const at = groups[row] << 1;
    const sum = cells[at] + values[row];
    if (Math.abs(sum) > Number.MAX_SAFE_INTEGER) return row;
    cells[at] = sum;
    cells[at + 1]++;
  }
  return groups.length;
}
