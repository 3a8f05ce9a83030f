// The order in which a window sees its rows. Each part is worked out only if some call needs it.
import { INTEGER } from '../../planner/types.js';
import { type Batch, type Column, type NumberArray, numberColumn } from '../columns/column.js';
import { splitBatch } from '../columns/take.js';
import { bucketRows, groupOffsets } from '../hash/buckets.js';
import { KeyTable, type KeyTableContext } from '../hash/key-table.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import type { Work } from '../runtime/work.js';
import { type SortColumn, sortRows } from '../sort/sort-rows.js';
import { splitIntoPeers } from './peers.js';
import { inSteps, invert, takeInSteps } from './steps.js';

/** Each row's group, numbered densely from 0 in order of first appearance. */
export interface Grouping {
  readonly ids: Int32Array;
  readonly count: number;
}

const KEYS_AT_A_TIME = 1 << 15;

export function groupRows(columns: readonly Column[], length: number, context: KeyTableContext): Work<Grouping> {
  return groupBatches([...splitBatch({ length, columns }, KEYS_AT_A_TIME)], length, context);
}

/** Groups by all the columns of the batches. */
export function* groupBatches(batches: readonly Batch[], length: number, context: KeyTableContext): Work<Grouping> {
  const types = batches[0]?.columns.map((column) => column.type) ?? [];
  if (types.length === 0) return { ids: new Int32Array(length), count: 1 };
  return yield* insertAll(new KeyTable(types, context), batches, length);
}

function* insertAll(table: KeyTable, batches: Iterable<Batch>, length: number): Work<Grouping> {
  const ids = new Int32Array(length);
  let start = 0;
  for (const batch of batches) {
    ids.set(table.insert(batch.columns, batch.length), start);
    start += batch.length;
    yield;
  }
  return { ids, count: table.size };
}

export class Arrangement {
  readonly length: number;
  /** Null when the rows are in order as they come. */
  #order: Int32Array | null | undefined;
  #places: Int32Array | undefined;
  #partitions: Int32Array | undefined;
  #peers: Int32Array | undefined;
  readonly #sorted = new Map<Column, Column>();

  /** The partitions and keys are in input order. */
  constructor(
    readonly grouping: Grouping,
    readonly keys: readonly SortColumn[],
  ) {
    this.length = grouping.ids.length;
  }

  /** The input's rows in sorted order, or null if that is the order they have. */
  *order(): Work<Int32Array | null> {
    if (this.#order === undefined) this.#order = yield* sortWithinGroups(this.grouping, this.keys);
    return this.#order;
  }

  /** Where each input row stands in sorted order, or null if it stays. */
  *places(): Work<Int32Array | null> {
    const order = yield* this.order();
    return order && (this.#places ??= yield* invert(order));
  }

  partitions(): Int32Array {
    const { ids, count } = this.grouping;
    return (this.#partitions ??= count === 1 ? Int32Array.of(0, this.length) : groupOffsets([ids], count));
  }

  *peers(): Work<Int32Array> {
    return (this.#peers ??= yield* splitIntoPeers(this.partitions(), yield* this.sortedKeys(this.keys)));
  }

  *sorted(column: Column): Work<Column> {
    const order = yield* this.order();
    if (order === null) return column;
    const sorted = this.#sorted.get(column) ?? (yield* takeInSteps(column, order));
    this.#sorted.set(column, sorted);
    return sorted;
  }

  *sortedKeys(keys: readonly SortColumn[]): Work<SortColumn[]> {
    const sorted: SortColumn[] = [];
    for (const key of keys) sorted.push({ ...key, column: yield* this.sorted(key.column) });
    return sorted;
  }
}

/** The rows by group and then by key, or null if they come in that order. */
export function* sortWithinGroups(grouping: Grouping, keys: readonly SortColumn[]): Work<Int32Array | null> {
  const { ids, count } = grouping;
  if (keys.length === 0 || (yield* isSortedWithinGroups(grouping, keys))) {
    return count === 1 || isAscending(ids) ? null : bucketRows(ids, count).rows;
  }
  const byGroup: SortColumn = { column: numberColumn(INTEGER, ids), descending: false, nullsFirst: false };
  return yield* sortRows(count === 1 ? keys : [byGroup, ...keys], ids.length);
}

export function isAscending(values: Int32Array): boolean {
  for (let index = 1; index < values.length; index++) if (values[index] < values[index - 1]) return false;
  return true;
}

/** Time series mostly arrive in order. This looks at the first key alone, and gives up at the first row that is not. */
function* isSortedWithinGroups({ ids, count }: Grouping, keys: readonly SortColumn[]): Work<boolean> {
  const [{ column, descending }] = keys;
  if (column.form !== 'numbers' || column.validity?.includes(0)) return false;
  const latest = new Float64Array(count).fill(-Infinity);
  const check = specialise(keepsRising, arrayKind(column.values));
  let isSorted = true;
  yield* inSteps(ids.length, (start, end) => {
    const values = column.values.subarray(start, end);
    isSorted &&= check(values, ids.subarray(start, end), latest, descending ? -1 : 1, keys.length === 1);
  });
  return isSorted;
}

function keepsRising(
  values: NumberArray,
  ids: Int32Array,
  latest: Float64Array,
  sign: number,
  mayTie: boolean,
): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = sign * values[row];
    if (!(value > latest[ids[row]] || (mayTie && value === latest[ids[row]]))) return false;
    latest[ids[row]] = value;
  }
  return true;
}
