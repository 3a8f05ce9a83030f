// The running sums behind sum and avg.
import { OgiveError } from '../../../grammar/errors.js';
import { DOUBLE, type SqlType, typeName } from '../../../planner/types.js';
import { type Exact, exact } from '../../../planner/values.js';
import {
  type BoxedColumn,
  type Column,
  type NumberArray,
  type NumberColumn,
  numberColumn,
} from '../../columns/column.js';
import { grown } from '../../columns/grow.js';
import { columnOf } from '../../columns/values.js';
import { arrayKind, specialise } from '../../runtime/specialise.js';
import type { Accumulator } from '../definition.js';

function presence(cells: Float64Array, width: number, groupCount: number): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let group = 0; group < groupCount; group++) {
    if (cells[group * width + width - 1] !== 0) continue;
    validity ??= new Uint8Array(groupCount).fill(1);
    validity[group] = 0;
  }
  return validity;
}

/** Three cells a group: the sum, the rounding error that it has dropped (by Knuth's two-sum), and the count. */
export class DoubleSum implements Accumulator<Float64Array> {
  #cells = new Float64Array(0);
  #groupCount = 0;

  constructor(readonly result: 'sum' | 'mean') {}

  grow(groupCount: number): void {
    this.#cells = grown(this.#cells, groupCount * 3);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    const values = (column as NumberColumn).values as Float64Array;
    if (this.#groupCount === 1) addAllDoubles(this.#cells, values);
    else for (let row = 0; row < groups.length; row++) addDouble(this.#cells, groups[row] * 3, values[row], 0, 1);
  }

  state(): Float64Array {
    return this.#cells;
  }

  merge(state: Float64Array, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      const at = from[index] * 3;
      addDouble(this.#cells, into[index] * 3, state[at], state[at + 1], state[at + 2]);
    }
  }

  finish(groupCount: number): Column {
    const cells = this.#cells;
    const results = new Float64Array(groupCount);
    const divides = this.result === 'mean';
    for (let group = 0, at = 0; group < groupCount; group++, at += 3) {
      const total = Number.isFinite(cells[at]) ? cells[at] + cells[at + 1] : cells[at];
      results[group] = divides ? total / cells[at + 2] : total;
    }
    return numberColumn(DOUBLE, results, presence(cells, 3, groupCount));
  }
}

function addDouble(cells: Float64Array, at: number, value: number, error: number, count: number): void {
  const before = cells[at];
  const sum = before + value;
  const added = sum - before;
  cells[at] = sum;
  cells[at + 1] += before - (sum - added) + (value - added) + error;
  cells[at + 2] += count;
}

function addAllDoubles(cells: Float64Array, values: Float64Array): void {
  let sum = 0;
  let error = 0;
  for (let row = 0; row < values.length; row++) {
    const before = sum;
    sum += values[row];
    const added = sum - before;
    error += before - (sum - added) + (values[row] - added);
  }
  addDouble(cells, 0, sum, error, values.length);
}

interface ExactState {
  /** Two cells a group: a sum that is a safe integer, and the count. */
  readonly cells: Float64Array;
  /** The rest of the sum, for the groups that have outgrown that. */
  readonly excess: Map<number, bigint>;
}

/** Sums integers and decimals in doubles, which is exact below 2^53, and moves a sum to BigInt when it gets there. */
export class ExactSum implements Accumulator<ExactState> {
  #cells = new Float64Array(0);
  #groupCount = 0;
  readonly #excess = new Map<number, bigint>();

  /** A result of DOUBLE is the mean. */
  constructor(
    readonly input: SqlType,
    readonly result: SqlType,
  ) {}

  grow(groupCount: number): void {
    this.#cells = grown(this.#cells, groupCount * 2);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    const { form, values } = column as NumberColumn | BoxedColumn;
    if (form === 'boxed') {
      for (let row = 0; row < groups.length; row++) this.#add(groups[row], values[row] as Exact, 1);
      return;
    }
    if (this.#groupCount === 1) {
      const sum = specialise(safeSum, arrayKind(values))(values);
      if (!Number.isNaN(sum)) return this.#add(0, sum, values.length);
    }
    const addFrom = specialise(addWhileSafe, arrayKind(values));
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
      this.#add(into[index], cells[source * 2], cells[source * 2 + 1]);
      if (extra !== undefined) this.#add(into[index], extra, 0);
    }
  }

  finish(groupCount: number): Column {
    const cells = this.#cells;
    const validity = presence(cells, 2, groupCount);
    const results = new Float64Array(groupCount);
    if (this.result.kind === 'double') {
      const unit = this.input.kind === 'decimal' ? 10 ** this.input.scale : 1;
      for (let group = 0; group < groupCount; group++) {
        const total = this.#excess.size > 0 ? Number(this.#total(group)) : cells[group * 2];
        results[group] = total / (cells[group * 2 + 1] * unit);
      }
    } else if (this.#excess.size > 0) {
      const totals = Array.from(results, (_, group) => (validity?.[group] === 0 ? null : this.#checkedTotal(group)));
      return columnOf(this.result, totals);
    } else {
      for (let group = 0; group < groupCount; group++) results[group] = cells[group * 2];
    }
    return numberColumn(this.result, results, validity);
  }

  #add(group: number, value: Exact, count: number): void {
    const cells = this.#cells;
    const at = group * 2;
    cells[at + 1] += count;
    if (typeof value === 'number' && Math.abs(cells[at] + value) <= Number.MAX_SAFE_INTEGER) {
      cells[at] += value;
      return;
    }
    this.#excess.set(group, (this.#excess.get(group) ?? 0n) + BigInt(cells[at]) + BigInt(value));
    cells[at] = 0;
  }

  #total(group: number): bigint {
    return BigInt(this.#cells[group * 2]) + (this.#excess.get(group) ?? 0n);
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

/** NaN if the sum could have been rounded on the way. */
function safeSum(values: NumberArray): number {
  let sum = 0;
  let magnitude = 0;
  for (let row = 0; row < values.length; row++) {
    sum += values[row];
    magnitude += Math.abs(values[row]);
  }
  return magnitude <= Number.MAX_SAFE_INTEGER ? sum : NaN;
}

/** Gives the first row that would take its group's sum past 2^53, or the length. */
function addWhileSafe(cells: Float64Array, groups: Int32Array, values: NumberArray, start: number): number {
  for (let row = start; row < groups.length; row++) {
    const at = groups[row] * 2;
    const sum = cells[at] + values[row];
    if (Math.abs(sum) > Number.MAX_SAFE_INTEGER) return row;
    cells[at] = sum;
    cells[at + 1]++;
  }
  return groups.length;
}
