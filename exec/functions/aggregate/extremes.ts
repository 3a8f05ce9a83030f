import { isNested, type SqlType } from '../../../planner/types.js';
import { compareValues, type Value } from '../../../planner/values.js';
import { type BytesColumn, type Column, type NumberArray, numberColumn } from '../../columns/column.js';
import { grown } from '../../columns/grow.js';
import { asBytes } from '../../columns/take.js';
import { arrayFor, columnOf, valueAt } from '../../columns/values.js';
import { compareBytes } from '../../expression/compare-bytes.js';
import { arrayKind, specialise } from '../../runtime/specialise.js';
import { type Accumulator, type AggregateOverload, aggregate, firstType } from '../definition.js';
import { largestOverload, smallestOverload } from './general/index.js';

/** 1 for max and -1 for min. */
type Direction = 1 | -1;

interface ExtremeState {
  /** The greatest of `direction * value` for each group, or NaN while it has none. */
  readonly best: Float64Array;
  /** What a group has seen that `best` cannot show: SEEN_NUMBER and SEEN_NAN bits. */
  readonly seen: Uint8Array;
  /** The best of the values that are not JavaScript numbers. */
  readonly others: Value[];
}

const SEEN_NUMBER = 1;
const SEEN_NAN = 2;

class Extreme implements Accumulator<ExtremeState> {
  #best = new Float64Array(0);
  #seen = new Uint8Array(0);
  #others: Value[] = [];
  /** For text: each group's best row in the batch at hand. Between batches all are -1. */
  #bestRows = new Int32Array(0);
  #groupCount = 0;

  constructor(
    readonly type: SqlType,
    readonly direction: Direction,
  ) {}

  grow(groupCount: number): void {
    this.#best = grown(this.#best, groupCount, NaN);
    this.#seen = grown(this.#seen, groupCount);
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, [column]: readonly Column[]): void {
    if (column.form === 'numbers') {
      specialise(keepGreatest, arrayKind(column.values))(this.#best, this.#seen, groups, column.values, this.direction);
      return;
    }
    if (column.form === 'bytes' || column.form === 'dictionary') return this.#updateBytes(groups, column);
    for (let row = 0; row < groups.length; row++) this.#offer(groups[row], valueAt(column, row));
  }

  /** Rows are compared as bytes, so that only each group's best of the batch is decoded. */
  #updateBytes(groups: Int32Array, column: Column): void {
    this.#bestRows = grown(this.#bestRows, this.#groupCount, -1);
    for (const group of findBestRows(this.#bestRows, groups, asBytes(column), this.direction)) {
      this.#offer(group, valueAt(column, this.#bestRows[group]));
      this.#bestRows[group] = -1;
    }
  }

  state(): ExtremeState {
    return { best: this.#best, seen: this.#seen, others: this.#others };
  }

  merge({ best, seen, others }: ExtremeState, from: Int32Array, into: Int32Array): void {
    for (let index = 0; index < from.length; index++) {
      const source = from[index];
      const target = into[index];
      if (best[source] > this.#best[target] || Number.isNaN(this.#best[target])) this.#best[target] = best[source];
      this.#seen[target] |= seen[source];
      if (source < others.length && others[source] !== null) this.#offer(target, others[source]);
    }
  }

  finish(groupCount: number): Column {
    const { kind } = this.type;
    if (
      this.#others.length > 0 ||
      isNested(this.type) ||
      kind === 'varchar' ||
      kind === 'blob' ||
      kind === 'interval'
    ) {
      const values = Array.from({ length: groupCount }, (_, group) => this.#valueOf(group));
      return columnOf(this.type, values);
    }
    const values = arrayFor(this.type, groupCount);
    const validity = new Uint8Array(groupCount);
    for (let group = 0; group < groupCount; group++) {
      if (this.#seen[group] === 0) continue;
      values[group] = this.#numberOf(group);
      validity[group] = 1;
    }
    return numberColumn(this.type, values, validity.includes(0) ? validity : null);
  }

  #offer(group: number, value: Value): void {
    const others = this.#others;
    while (others.length < this.#groupCount) others.push(null);
    if (others[group] === null || compareValues(value, others[group]) * this.direction > 0) others[group] = value;
  }

  /** NaN is above every number. */
  #numberOf(group: number): number {
    const seen = this.#seen[group];
    const isNaN = this.direction === 1 ? (seen & SEEN_NAN) !== 0 : (seen & SEEN_NUMBER) === 0;
    return isNaN ? NaN : this.#best[group] * this.direction;
  }

  #valueOf(group: number): Value {
    const other = this.#others[group] ?? null;
    if (this.#seen[group] === 0) return other;
    const number = this.#numberOf(group);
    return other !== null && compareValues(other, number) * this.direction > 0 ? other : number;
  }
}

/** Gives the groups that have rows. */
function findBestRows(bestRows: Int32Array, groups: Int32Array, column: BytesColumn, direction: Direction): number[] {
  const met: number[] = [];
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    const best = bestRows[group];
    if (best < 0) met.push(group);
    if (best < 0 || Math.imul(compareBytes(column, row, column, best), direction) > 0) bestRows[group] = row;
  }
  return met;
}

function keepGreatest(
  best: Float64Array,
  seen: Uint8Array,
  groups: Int32Array,
  values: NumberArray,
  direction: number,
): void {
  // A double, so that an integer 0 times -1 does not send V8 off its integer path.
  const sign = Math.fround(direction);
  for (let row = 0; row < groups.length; row++) {
    const group = groups[row];
    const value = values[row] * sign;
    if (value <= best[group]) continue;
    // The literals are SEEN_NAN and SEEN_NUMBER: a specialised loop cannot reach outside itself.
    if (Number.isNaN(value)) {
      seen[group] |= 2;
    } else {
      best[group] = value;
      seen[group] |= 1;
    }
  }
}

function extremeOverload(direction: Direction): AggregateOverload {
  return {
    args: ['any'],
    returns: firstType,
    prepareAccumulator: (call) => new Extreme(call.returns, direction),
  };
}

export const min = aggregate({
  name: 'min',
  parameters: ['x', 'n'],
  description: 'The smallest value, or a list of the n smallest.',
  example: { sql: 'min(x) FROM (VALUES (4), (2), (9)) t(x)', result: '2' },
  simple: 'min',
  overloads: [extremeOverload(-1), smallestOverload],
});

export const max = aggregate({
  name: 'max',
  parameters: ['x', 'n'],
  description: 'The largest value, or a list of the n largest.',
  example: { sql: 'max(x) FROM (VALUES (4), (2), (9)) t(x)', result: '9' },
  simple: 'max',
  overloads: [extremeOverload(1), largestOverload],
});
