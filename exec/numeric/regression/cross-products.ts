// The cross-products of a regression's variables for many groups, summed in one pass in double-double precision.
import { leadingHalf } from '../double-double.js';
import { scaleFor } from '../matrix.js';
import { sumError } from '../sums.js';
import { SweepMatrix } from './sweep.js';

/** Few enough rows to stay in the processor's cache, and for the rounding in a block's low sum to be negligible. */
export const BLOCK_ROWS = 128;

// A group's record holds its counts of rows and of variables, a scale for each variable, and then the upper triangle
// of the products, row after row, each as a high and a low part.
const ROWS = 0;
const SIZE = 1;
const SCALES = 2;

/** Each variable is multiplied by a power of two that keeps it below this, so that no product overflows. */
const SCALED_LIMIT = 2 ** 40;
/** The scale of a variable that has only been zero. */
const FIRST_SCALE = scaleFor(Number.MIN_VALUE);

/** The products are of the variables times their scales. */
export type CrossProducts = Readonly<{ rows: number; scales: readonly number[]; products: SweepMatrix }>;

/** Groups may differ in their number of variables. `places` says where each one's record begins, or is 0 for none. */
export type ProductRecords = Readonly<{ records: Float64Array; places: readonly number[] }>;

export class CrossProductSums implements ProductRecords {
  records = new Float64Array(0);
  readonly places: number[] = [];
  #used = 1;
  #halves = new Float64Array(0);

  /** `reserve` is told of memory before it is taken. */
  constructor(readonly reserve: (bytes: number) => void) {}

  grow(groupCount: number): void {
    while (this.places.length < groupCount) this.places.push(0);
  }

  /** Adds up to `BLOCK_ROWS` rows of `size` finite numbers, which lie one after another in `block`. */
  add(group: number, block: Float64Array, rows: number, size: number): void {
    const at = this.#recordOf(group, size);
    const stride = 2 * rows;
    if (this.#halves.length < size * stride) this.#halves = new Float64Array(size * 2 * BLOCK_ROWS);
    const { records } = this;
    const halves = this.#halves;
    records[at + ROWS] += rows;
    if (rows === 1) return addRow(records, at, block, size, halves);
    for (let variable = 0; variable < size; variable++) split(records, at, variable, block, rows, halves);
    for (let row = 0, slot = at + SCALES + size; row < size; row++) {
      const odd = (size - row) % 2;
      if (odd === 1) addSquares(records, slot, halves, row * stride, stride);
      slot += 2 * odd;
      for (let column = row + odd; column < size; column += 2, slot += 4) {
        addDots(records, slot, halves, row * stride, column * stride, stride);
      }
    }
  }

  /** Adds a group of other sums, which has rows, to a group that has none or has as many variables. */
  merge(other: ProductRecords, from: number, into: number): void {
    const source = other.places[from];
    const size = other.records[source + SIZE];
    const at = this.#recordOf(into, size);
    const { records } = this;
    records[at + ROWS] += other.records[source + ROWS];
    for (let variable = 0; variable < size; variable++) {
      const scale = other.records[source + SCALES + variable];
      if (scale < records[at + SCALES + variable]) rescale(records, at, variable, scale);
    }
    for (let row = 0, slot = SCALES + size; row < size; row++) {
      const rowFactor = records[at + SCALES + row] / other.records[source + SCALES + row];
      for (let column = row; column < size; column++, slot += 2) {
        const factor = rowFactor * (records[at + SCALES + column] / other.records[source + SCALES + column]);
        addWide(records, at + slot, other.records[source + slot] * factor, other.records[source + slot + 1] * factor);
      }
    }
  }

  /** Of a group that has rows. */
  read(group: number): CrossProducts {
    const { records } = this;
    const at = this.places[group];
    const size = records[at + SIZE];
    const scales: number[] = [];
    const products = new SweepMatrix(size);
    for (let row = 0, slot = at + SCALES + size; row < size; row++) {
      scales.push(records[at + SCALES + row]);
      for (let column = row; column < size; column++, slot += 2) {
        products.set(row, column, records[slot], records[slot + 1]);
      }
    }
    return { rows: records[at + ROWS], scales, products };
  }

  #recordOf(group: number, size: number): number {
    if (this.places[group] !== 0) return this.places[group];
    const at = this.#used;
    this.#used += SCALES + size + size * (size + 1);
    if (this.#used > this.records.length) {
      const length = Math.max(this.#used, 2 * this.records.length);
      this.reserve((length - this.records.length) * Float64Array.BYTES_PER_ELEMENT);
      const larger = new Float64Array(length);
      larger.set(this.records);
      this.records = larger;
    }
    this.records[at + SIZE] = size;
    this.records.fill(FIRST_SCALE, at + SCALES, at + SCALES + size);
    this.places[group] = at;
    return at;
  }
}

/** It is 0 for a group without rows. */
export function variableCount({ records, places }: ProductRecords, group: number): number {
  return places[group] === 0 ? 0 : records[places[group] + SIZE];
}

/** Writes each of a variable's values in a block, scaled, as its leading and trailing halves. */
function split(
  records: Float64Array,
  at: number,
  variable: number,
  block: Float64Array,
  rows: number,
  halves: Float64Array,
): void {
  const size = records[at + SIZE] | 0;
  const scale = records[at + SCALES + variable];
  for (let row = 0, from = variable, into = 2 * rows * variable; row < rows; row++, from += size, into += 2) {
    const value = block[from] * scale;
    if (Math.abs(value) > SCALED_LIMIT) {
      rescale(records, at, variable, scaleFor(Math.abs(block[from])));
      return split(records, at, variable, block, rows, halves);
    }
    const high = leadingHalf(value);
    halves[into] = high;
    halves[into + 1] = value - high;
  }
}

/** Gives a variable a smaller scale. Whatever underflows is negligible beside the value that called for it. */
function rescale(records: Float64Array, at: number, variable: number, scale: number): void {
  const size = records[at + SIZE] | 0;
  const change = scale / records[at + SCALES + variable];
  records[at + SCALES + variable] = scale;
  for (let other = 0; other < size; other++) {
    const row = Math.min(variable, other);
    const slot = at + SCALES + size + row * (2 * size - row - 1) + 2 * Math.max(variable, other);
    const factor = other === variable ? change * change : change;
    records[slot] *= factor;
    records[slot + 1] *= factor;
  }
}

/** What `split` and `addDots` do, without their loops over rows. Rows come singly when groups are very many. */
function addRow(records: Float64Array, at: number, values: Float64Array, size: number, halves: Float64Array): void {
  for (let variable = 0; variable < size; variable++) {
    const magnitude = Math.abs(values[variable]);
    if (magnitude * records[at + SCALES + variable] > SCALED_LIMIT) rescale(records, at, variable, scaleFor(magnitude));
    const value = values[variable] * records[at + SCALES + variable];
    const high = leadingHalf(value);
    halves[2 * variable] = high;
    halves[2 * variable + 1] = value - high;
  }
  for (let a = 0, slot = at + SCALES + size; a < 2 * size; a += 2) {
    const aHigh = halves[a];
    const aLow = halves[a + 1];
    for (let b = a; b < 2 * size; b += 2, slot += 2) {
      const leading = aHigh * halves[b];
      const middle = aHigh * halves[b + 1] + aLow * halves[b];
      const product = leading + middle;
      addWide(records, slot, product, leading - product + middle + aLow * halves[b + 1]);
    }
  }
}

/**
 * Dot2 of Ogita, Rump and Oishi (2005), on operands that are already split: of the variable at `a` with the one at `b`
 * and with the next, whose slot follows. Two at a time share the loads of the first.
 */
function addDots(records: Float64Array, slot: number, halves: Float64Array, a: number, b: number, span: number): void {
  let high = 0;
  let low = 0;
  let nextHigh = 0;
  let nextLow = 0;
  for (let end = a + span, next = b + span; a < end; a += 2, b += 2, next += 2) {
    const aHigh = halves[a];
    const aLow = halves[a | 1];

    let leading = aHigh * halves[b];
    let middle = aHigh * halves[b | 1] + aLow * halves[b];
    let product = leading + middle;
    low += sumError(high, product, high + product) + (leading - product + middle + aLow * halves[b | 1]);
    high += product;

    leading = aHigh * halves[next];
    middle = aHigh * halves[next | 1] + aLow * halves[next];
    product = leading + middle;
    nextLow += sumError(nextHigh, product, nextHigh + product) + (leading - product + middle + aLow * halves[next | 1]);
    nextHigh += product;
  }
  addWide(records, slot, high, low);
  addWide(records, slot + 2, nextHigh, nextLow);
}

/** The sum of a variable's squares, in the same way. */
function addSquares(records: Float64Array, slot: number, halves: Float64Array, a: number, span: number): void {
  let high = 0;
  let low = 0;
  for (const end = a + span; a < end; a += 2) {
    const aHigh = halves[a];
    const aLow = halves[a | 1];
    const leading = aHigh * aHigh;
    const middle = 2 * aHigh * aLow;
    const product = leading + middle;
    low += sumError(high, product, high + product) + (leading - product + middle + aLow * aLow);
    high += product;
  }
  addWide(records, slot, high, low);
}

function addWide(records: Float64Array, slot: number, high: number, low: number): void {
  const rough = records[slot] + high;
  const error = sumError(records[slot], high, rough) + (records[slot + 1] + low);
  const sum = rough + error;
  records[slot] = sum;
  records[slot + 1] = error - (sum - rough);
}
