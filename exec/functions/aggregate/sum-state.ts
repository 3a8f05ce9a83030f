// The running sums behind sum and avg.
import { OgiveError } from '../../../grammar/errors.js';
import { DOUBLE, type SqlType, typeName } from '../../../planner/types.js';
import { type Exact, exact } from '../../../planner/values.js';
import { type BoxedColumn, type Column, type NumberColumn, numberColumn } from '../../columns/column.js';
import { grown } from '../../columns/grow.js';
import { columnOf } from '../../columns/values.js';
import { arrayKind, specialise } from '../../runtime/specialise.js';
import type { Accumulator } from '../definition.js';
import { sumDoubleBatch, sumIntegerBatch } from './batch-sums.js';
import {
  addDouble,
  largestMagnitude,
  safeSum,
  sumAndCountDoubles,
  sumAndCountIntegers,
  sumAndCountWhileSafe,
  sumDoubles,
  sumIntegers,
  sumWhileSafe,
} from './sum-loops.js';

/**
 * Every cell starts as -0, which no addition here gives back. So a sum needs no count to tell that it had no rows,
 * and with fewer cells, more groups fit in the cache.
 */
const UNTOUCHED = -0;

/** Which groups have had their last cell added to. */
function presence(cells: Float64Array, width: number, groupCount: number): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let group = 0; group < groupCount; group++) {
    if (!Object.is(cells[group * width + width - 1], UNTOUCHED)) continue;
    validity ??= new Uint8Array(groupCount).fill(1);
    validity[group] = 0;
  }
  return validity;
}

/** A group's cells are the sum, the rounding error that it has dropped (by Knuth's two-sum), and for a mean the count. */
export class DoubleSum implements Accumulator<Float64Array> {
  readonly #width: 2 | 3;
  #cells = new Float64Array(0);
  #groupCount = 0;

  constructor(result: 'sum' | 'mean') {
    this.#width = result === 'sum' ? 2 : 3;
  }

  grow(groupCount: number): void {
    this.#cells = grown(this.#cells, groupCount * this.#width, UNTOUCHED);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    const values = (column as NumberColumn).values as Float64Array;
    if (this.#groupCount === 1 && values.length > 0) return this.#addCells(0, cellsOfAll(values), 0);
    const sums = sumDoubleBatch(groups, values, this.#groupCount);
    if (sums) this.#addBatch(sums);
    else if (this.#width === 2) sumDoubles(this.#cells, groups, values);
    else sumAndCountDoubles(this.#cells, groups, values);
  }

  state(): Float64Array {
    return this.#cells;
  }

  merge(state: Float64Array, from: Int32Array, into: Int32Array): void {
    const width = this.#width;
    for (let index = 0; index < from.length; index++) this.#addCells(into[index] * width, state, from[index] * width);
  }

  finish(groupCount: number): Column {
    const cells = this.#cells;
    const width = this.#width;
    const results = new Float64Array(groupCount);
    for (let group = 0, at = 0; group < groupCount; group++, at += width) {
      const total = Number.isFinite(cells[at]) ? cells[at] + cells[at + 1] : cells[at];
      results[group] = width === 3 ? total / cells[at + 2] : total;
    }
    return numberColumn(DOUBLE, results, presence(cells, width, groupCount));
  }

  #addBatch(sums: Float64Array): void {
    for (let group = 0; group < this.#groupCount; group++) {
      if (sums[3 * group + 2] > 0) this.#addCells(group * this.#width, sums, 3 * group);
    }
  }

  #addCells(at: number, other: Float64Array, from: number): void {
    if (Object.is(other[from + 1], UNTOUCHED)) return;
    const cells = this.#cells;
    addDouble(cells, at, other[from]);
    cells[at + 1] += other[from + 1];
    if (this.#width === 3) cells[at + 2] += other[from + 2];
  }
}

function cellsOfAll(values: Float64Array): Float64Array {
  let sum = 0;
  let error = 0;
  for (let row = 0; row < values.length; row++) {
    const before = sum;
    sum += values[row];
    const added = sum - before;
    error += before - (sum - added) + (values[row] - added);
  }
  return Float64Array.of(sum, error, values.length);
}

interface ExactState {
  /** For each group, a sum that is a safe integer, and for a mean the count. */
  readonly cells: Float64Array;
  /** The rest of the sum, for the groups that have outgrown that. */
  readonly excess: Map<number, bigint>;
}

/** Sums integers and decimals in doubles, which is exact below 2^53, and moves a sum to BigInt when it gets there. */
export class ExactSum implements Accumulator<ExactState> {
  readonly #width: 1 | 2;
  #cells = new Float64Array(0);
  #groupCount = 0;
  readonly #excess = new Map<number, bigint>();
  /** No sum is further from zero than this. It is Infinity once sums are checked row by row. */
  #reach = 0;

  /** A result of DOUBLE is the mean. */
  constructor(
    readonly input: SqlType,
    readonly result: SqlType,
  ) {
    this.#width = result.kind === 'double' ? 2 : 1;
  }

  grow(groupCount: number): void {
    this.#cells = grown(this.#cells, groupCount * this.#width, UNTOUCHED);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    const { form, values } = column as NumberColumn | BoxedColumn;
    if (form === 'boxed') {
      for (let row = 0; row < groups.length; row++) this.#add(groups[row], values[row] as Exact, 1);
      return;
    }
    if (this.#groupCount === 1 && values.length > 0) {
      const sum = specialise(safeSum, arrayKind(values))(values);
      if (!Number.isNaN(sum)) return this.#add(0, sum, values.length);
    }
    if (values instanceof Int32Array && sumIntegerBatch(groups, values, this.#groupCount, this.#add.bind(this))) return;
    if (values instanceof Int32Array && this.#makeRoom(values.length * 2 ** 31)) {
      return this.#width === 1
        ? sumIntegers(this.#cells, groups, values)
        : sumAndCountIntegers(this.#cells, groups, values);
    }
    this.#reach = Infinity;
    const addFrom = specialise(this.#width === 1 ? sumWhileSafe : sumAndCountWhileSafe, arrayKind(values));
    let row = addFrom(this.#cells, groups, values, 0);
    while (row < groups.length) {
      this.#add(groups[row], values[row], 1);
      row = addFrom(this.#cells, groups, values, row + 1);
    }
  }

  state(): ExactState {
    return { cells: this.#cells, excess: this.#excess };
  }

  merge({ cells, excess }: ExactState, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      const source = from[index];
      const extra = excess.size > 0 ? excess.get(source) : undefined;
      const at = source * this.#width;
      this.#add(into[index], cells[at], cells[at + this.#width - 1]);
      if (extra !== undefined) this.#add(into[index], extra, 0);
    }
  }

  finish(groupCount: number): Column {
    const cells = this.#cells;
    const validity = presence(cells, this.#width, groupCount);
    if (this.#width === 1 && this.#excess.size === 0) {
      return numberColumn(
        this.result,
        validity ? cells.slice(0, groupCount).map((sum) => sum + 0) : cells.subarray(0, groupCount),
        validity,
      );
    }
    const results = new Float64Array(groupCount);
    if (this.result.kind === 'double') {
      const unit = this.input.kind === 'decimal' ? 10 ** this.input.scale : 1;
      for (let group = 0; group < groupCount; group++) {
        const total = this.#excess.size > 0 ? Number(this.#total(group)) : cells[group * 2];
        results[group] = total / (cells[group * 2 + 1] * unit);
      }
      return numberColumn(this.result, results, validity);
    }
    const totals = Array.from(results, (_, group) => (validity?.[group] === 0 ? null : this.#checkedTotal(group)));
    return columnOf(this.result, totals);
  }

  /** Whether every sum can move this far and stay exact. */
  #makeRoom(distance: number): boolean {
    if (this.#reach === Infinity) return false;
    if (this.#reach + distance > Number.MAX_SAFE_INTEGER) {
      this.#reach = largestMagnitude(this.#cells);
      if (this.#reach + distance > 2 ** 52) return false;
    }
    this.#reach += distance;
    return true;
  }

  #add(group: number, value: Exact, count: number): void {
    const cells = this.#cells;
    const at = group * this.#width;
    if (this.#width === 2) cells[at + 1] += count;
    if (typeof value === 'number' && Math.abs(cells[at] + value) <= Number.MAX_SAFE_INTEGER) {
      cells[at] += value;
      this.#reach = Math.max(this.#reach, Math.abs(cells[at]));
      return;
    }
    this.#excess.set(group, (this.#excess.get(group) ?? 0n) + BigInt(cells[at]) + BigInt(value));
    cells[at] = 0;
  }

  #total(group: number): bigint {
    return BigInt(this.#cells[group * this.#width]) + (this.#excess.get(group) ?? 0n);
  }

  #checkedTotal(group: number): Exact {
    const total = this.#total(group);
    const fits =
      this.result.kind === 'decimal'
        ? total.toString().replace('-', '').length <= 38
        : BigInt.asIntN(64, total) === total;
    if (!fits) throw new OgiveError('data', `Overflow in sum: the total does not fit in ${typeName(this.result)}.`);
    return exact(total);
  }
}
