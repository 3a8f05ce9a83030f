// A wavelet matrix (Claude, Navarro and Ordóñez): order statistics of any ranges of a sequence, in O(log n) each.
// Level by level from the highest bit, the values are stably partitioned by that bit, and a range follows its values.
import type { Work } from '../runtime/work.js';

export interface Wavelet {
  readonly levels: number;
  /** The cells of one level: pairs of a word of 32 bits and the number of ones before that word. */
  readonly stride: number;
  readonly cells: Int32Array;
  /** How many values have a zero at each level. */
  readonly zeros: Int32Array;
}

/** Every value is less than the length. It takes over `values` and reorders it. */
export function* buildWavelet(values: Int32Array): Work<Wavelet> {
  const levels = 32 - Math.clz32(values.length);
  const stride = 2 * ((values.length >> 5) + 1);
  const cells = new Int32Array(levels * stride);
  const zeros = new Int32Array(levels);
  const spare = new Int32Array(values.length);
  for (let level = levels - 1; level >= 0; level--) {
    zeros[level] = partitionByBit(values, spare, level, cells.subarray(level * stride, (level + 1) * stride));
    yield;
  }
  return { levels, stride, cells, zeros };
}

function partitionByBit(values: Int32Array, spare: Int32Array, level: number, cells: Int32Array): number {
  let zeros = 0;
  let ones = 0;
  for (let start = 0; start <= values.length; start += 32) {
    const end = Math.min(values.length, start + 32);
    let word = 0;
    cells[(start >> 4) + 1] = ones;
    for (let at = start; at < end; at++) {
      const value = values[at];
      const bit = (value >> level) & 1;
      word |= bit << at;
      values[zeros] = value;
      spare[ones] = value;
      zeros += bit ^ 1;
      ones += bit;
    }
    cells[start >> 4] = word;
  }
  values.set(spare.subarray(0, ones), zeros);
  return zeros;
}

function onesBefore(cells: Int32Array, base: number, position: number): number {
  const cell = base + ((position >> 5) << 1);
  let bits = cells[cell] & ~(-1 << position);
  bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return cells[cell + 1] + (Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
}

/** The `rank`-th smallest value, from 0, from `start` up to `end`. */
export function nthInRange(
  { levels, stride, cells, zeros }: Wavelet,
  start: number,
  end: number,
  rank: number,
): number {
  let low = start;
  let high = end;
  let remaining = rank | 0;
  let value = 0;
  for (let level = levels - 1; level >= 0; level--) {
    const onesToLow = onesBefore(cells, level * stride, low);
    const onesToHigh = onesBefore(cells, level * stride, high);
    const smaller = high - low - (onesToHigh - onesToLow);
    // All ones if the value has this bit. A branch here would be mispredicted half the time.
    const mask = (smaller - 1 - remaining) >> 31;
    remaining -= smaller & mask;
    value |= (1 << level) & mask;
    low = ((zeros[level] + onesToLow) & mask) | ((low - onesToLow) & ~mask);
    high = ((zeros[level] + onesToHigh) & mask) | ((high - onesToHigh) & ~mask);
  }
  return value;
}

/** As `nthInRange`, over several ranges. `bounds` has each one's start and end, and is overwritten. */
export function nthInRanges(wavelet: Wavelet, bounds: Int32Array, rank: number): number {
  let remaining = rank;
  let value = 0;
  for (let level = wavelet.levels - 1; level >= 0; level--) {
    const smaller = countZeros(wavelet, level, bounds);
    const bit = remaining < smaller ? 0 : 1;
    remaining -= bit * smaller;
    value |= bit << level;
    descend(wavelet, level, bounds, bit);
  }
  return value;
}

/** How many values in the ranges are less than `limit`, which is at most the length. `bounds` is overwritten. */
export function countBelow(wavelet: Wavelet, bounds: Int32Array, limit: number): number {
  let count = 0;
  for (let level = wavelet.levels - 1; level >= 0; level--) {
    const bit = (limit >> level) & 1;
    if (bit === 1) count += countZeros(wavelet, level, bounds);
    descend(wavelet, level, bounds, bit);
  }
  return count;
}

function countZeros({ cells, stride }: Wavelet, level: number, bounds: Int32Array): number {
  let count = 0;
  for (let at = 0; at < bounds.length; at += 2) {
    const ones = onesBefore(cells, level * stride, bounds[at + 1]) - onesBefore(cells, level * stride, bounds[at]);
    count += bounds[at + 1] - bounds[at] - ones;
  }
  return count;
}

function descend({ cells, stride, zeros }: Wavelet, level: number, bounds: Int32Array, bit: number): void {
  for (let at = 0; at < bounds.length; at++) {
    const ones = onesBefore(cells, level * stride, bounds[at]);
    bounds[at] = bit === 1 ? zeros[level] + ones : bounds[at] - ones;
  }
}
