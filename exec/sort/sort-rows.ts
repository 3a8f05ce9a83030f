import { OgiveError } from '../../grammar/errors.js';
import { compareValues, type Value } from '../../planner/values.js';
import type { BytesColumn, Column } from '../columns/column.js';
import { asBytes, takeInt32 } from '../columns/take.js';
import { valuesOf } from '../columns/values.js';
import { compareBytes } from '../expression/compare-bytes.js';
import { KeyTable } from '../hash/key-table.js';
import type { Work } from '../runtime/work.js';
import { BytesDigits, type Digits, DoubleDigits, IntegerDigits } from './digits.js';
import { radixSort } from './radix.js';

export interface SortOrder {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  /** A BCP 47 tag. */
  readonly collation?: string;
}

export interface SortColumn extends SortOrder {
  readonly column: Column;
}

/** The working memory of a sort, for each row. */
export const SORT_BYTES_PER_ROW = 16;

/** Pairs each order with the column at its position. */
export function sortColumns(orders: readonly SortOrder[], columns: readonly Column[]): SortColumn[] {
  return orders.map(({ descending, nullsFirst, collation }, position) => ({
    column: columns[position],
    descending,
    nullsFirst,
    collation,
  }));
}

/** The row numbers in sorted order. Rows that tie keep their order. */
export function* sortRows(keys: readonly SortColumn[], length: number): Work<Int32Array> {
  const digits: Digits[] = [];
  for (const key of keys) {
    const { validity } = key.column;
    if (validity) digits.push(new IntegerDigits(validity, null, key.nullsFirst ? 0 : -1));
    digits.push(yield* digitsOf(key));
  }
  return yield* radixSort(digits, length);
}

function* digitsOf({ column, descending, collation }: SortColumn): Work<Digits> {
  const flip = descending ? -1 : 0;
  const { validity } = column;
  if (collation !== undefined) return new IntegerDigits(rankValues(column, collatorFor(collation)), validity, flip);
  switch (column.form) {
    case 'numbers':
      return column.values instanceof Float64Array
        ? new DoubleDigits(column.values, validity, flip)
        : new IntegerDigits(column.values, validity, flip);
    case 'bytes':
      return new BytesDigits(column, flip);
    case 'dictionary': {
      const { entries } = column.dictionary;
      if (entries.length > column.length / 2) return new BytesDigits(asBytes(column), flip);
      return new IntegerDigits(takeInt32(yield* rankEntries(entries), column.codes), validity, flip);
    }
    default:
      return new IntegerDigits(rankValues(column, compareValues), validity, flip);
  }
}

function* rankEntries(entries: BytesColumn): Work<Int32Array> {
  const order = yield* radixSort([new BytesDigits(entries, 0)], entries.length);
  return ranksFrom(order, (a, b) => compareBytes(entries, a, entries, b) === 0);
}

/** Compares only the distinct values. */
function rankValues(column: Column, compare: (a: Value, b: Value) => number): Int32Array {
  const table = new KeyTable([column.type]);
  const ids = table.insert([column], column.length);
  const values = valuesOf(table.keys()[0]);
  const order = values.map((_, id) => id).sort((a, b) => compare(values[a], values[b]));
  const ranks = ranksFrom(order, (a, b) => compare(values[a], values[b]) === 0);
  return takeInt32(ranks, ids);
}

function ranksFrom(order: ArrayLike<number>, tie: (a: number, b: number) => boolean): Int32Array {
  const ranks = new Int32Array(order.length);
  for (let at = 1, rank = 0; at < order.length; at++) {
    if (!tie(order[at - 1], order[at])) rank++;
    ranks[order[at]] = rank;
  }
  return ranks;
}

function collatorFor(tag: string): (a: Value, b: Value) => number {
  try {
    const collator = new Intl.Collator(tag);
    return (a, b) => collator.compare((a ?? '') as string, (b ?? '') as string);
  } catch (cause) {
    throw new OgiveError('bind', `"${tag}" is not a collation. Use a BCP 47 tag such as "pl".`, { cause });
  }
}
