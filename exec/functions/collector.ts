// The accumulator of every aggregate that needs all of a group's values at once.
import { INTEGER } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { type Column, type NumberArray, type NumberColumn, numberColumn } from '../columns/column.js';
import { concat, concatArrays, totalLength } from '../columns/concat.js';
import { columnBytes } from '../columns/size.js';
import { slice, take, takeEach } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { type Buckets, bucketRows, groupOffsets } from '../hash/buckets.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import { isWork, type Work } from '../runtime/work.js';
import type { Accumulator, FunctionContext, GroupFunction, TypedCall } from './definition.js';

interface Collected {
  readonly groupCount: number;
  readonly groups: Int32Array;
  /** The arguments that are not constant. */
  readonly columns: readonly Column[];
}

const FILLER = numberColumn(INTEGER, new Int32Array(0));
const ROWS_BETWEEN_PAUSES = 1 << 15;

export class Collector implements Accumulator<Collected> {
  #groupCount = 0;
  readonly #groups: Int32Array[] = [];
  readonly #parts: Column[][];
  /** The positions of the arguments that are kept. */
  readonly #kept: readonly number[];

  constructor(
    readonly compute: GroupFunction,
    readonly call: TypedCall,
    readonly context: FunctionContext,
    constantPositions: readonly number[],
  ) {
    this.#kept = call.types.map((_, position) => position).filter((position) => !constantPositions.includes(position));
    this.#parts = this.#kept.map(() => []);
  }

  grow(groupCount: number): void {
    this.#groupCount = Math.max(this.#groupCount, groupCount);
  }

  update(groups: Int32Array, args: readonly Column[]): void {
    const columns = this.#kept.map((position) => args[position]);
    this.#append(groups.slice(), columns);
  }

  state(): Collected {
    const columns = this.#parts.map((parts, index) => concat(this.call.types[this.#kept[index]], parts));
    return { groupCount: this.#groupCount, groups: concatArrays(Int32Array, this.#groups), columns };
  }

  merge(state: Collected, from: Int32Array, into: Int32Array): void {
    const { offsets, rows } = bucketRows(state.groups, state.groupCount);
    const count = from.reduce((sum, group) => sum + offsets[group + 1] - offsets[group], 0);
    const taken = new Int32Array(count);
    const groups = new Int32Array(count);
    for (let index = 0, next = 0; index < from.length; index++) {
      for (let at = offsets[from[index]]; at < offsets[from[index] + 1]; at++) {
        taken[next] = rows[at];
        groups[next++] = into[index];
      }
    }
    const columns = takeEach(state.columns, taken);
    this.#append(groups, columns);
  }

  *finish(groupCount: number): Work<Column> {
    this.grow(groupCount);
    const offsets = this.#offsets();
    const columns = yield* this.#columnsByGroup(offsets);
    const ofNothing = this.context.functions.find(this.call.name)?.ofNothing ?? null;
    const results = new Array<Value>(groupCount).fill(ofNothing);
    const args: Column[] = this.call.types.map(() => FILLER);
    for (let group = 0, nextPause = ROWS_BETWEEN_PAUSES; group < groupCount; group++) {
      const [start, end] = [offsets[group], offsets[group + 1]];
      if (start === end) continue;
      for (let index = 0; index < columns.length; index++) args[this.#kept[index]] = slice(columns[index], start, end);
      const result = this.compute(args, end - start);
      results[group] = isWork(result) ? yield* result : result;
      if (end < nextPause) continue;
      nextPause = end + ROWS_BETWEEN_PAUSES;
      yield;
    }
    return columnOf(this.call.returns, results);
  }

  #append(groups: Int32Array, columns: readonly Column[]): void {
    this.context.memory.reserve(columns.reduce((sum, column) => sum + columnBytes(column), groups.byteLength));
    this.#groups.push(groups);
    columns.forEach((column, index) => this.#parts[index].push(column));
  }

  #offsets(): Int32Array {
    if (this.#groupCount === 1) return Int32Array.of(0, totalLength(this.#groups));
    return groupOffsets(this.#groups, this.#groupCount);
  }

  /** Each argument with its rows ordered by group. Numbers are always copied, so that the function may reorder them. */
  *#columnsByGroup(offsets: Int32Array): Work<Column[]> {
    const columns: Column[] = [];
    let buckets: Buckets | undefined;
    for (const [index, parts] of this.#parts.entries()) {
      if (parts.length > 0 && parts.every(isPlainNumbers)) {
        columns.push(yield* this.#scatterNumbers(parts, offsets));
        continue;
      }
      const whole = concat(this.call.types[this.#kept[index]], parts);
      if (this.#groupCount === 1 && whole.form !== 'numbers') {
        columns.push(whole);
        continue;
      }
      buckets ??= bucketRows(concatArrays(Int32Array, this.#groups), this.#groupCount);
      columns.push(take(whole, buckets.rows));
      yield;
    }
    return columns;
  }

  *#scatterNumbers(parts: readonly NumberColumn[], offsets: Int32Array): Work<Column> {
    const arrays = parts.map((part) => part.values);
    const widest = arrays.find((array) => array instanceof Float64Array) ?? arrays[0];
    const ArrayType = widest.constructor as new (length: number) => NumberArray;
    if (this.#groupCount === 1) return numberColumn(parts[0].type, concatArrays(ArrayType, arrays));
    const ordered = new ArrayType(totalLength(arrays));
    const next = offsets.slice();
    for (const [index, array] of arrays.entries()) {
      specialise(scatter, arrayKind(array) * 4 + arrayKind(ordered))(array, this.#groups[index], next, ordered);
      yield;
    }
    return numberColumn(parts[0].type, ordered);
  }
}

function isPlainNumbers(column: Column): column is NumberColumn {
  return column.form === 'numbers' && column.validity === null;
}

function scatter(values: NumberArray, groups: Int32Array, next: Int32Array, ordered: NumberArray): void {
  for (let row = 0; row < values.length; row++) ordered[next[groups[row]]++] = values[row];
}
