// Runs of sorted rows that tie.
import { compareValues } from '../../planner/values.js';
import type { Column, NumberArray } from '../columns/column.js';
import { rowsWhere } from '../columns/take.js';
import { valueAt } from '../columns/values.js';
import { compareBytes } from '../expression/compare-bytes.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import type { Work } from '../runtime/work.js';
import type { SortColumn } from '../sort/sort-rows.js';
import { inSteps } from './steps.js';

/** Splits the runs between `bounds` wherever a key changes. */
export function* splitIntoPeers(bounds: Int32Array, keys: readonly SortColumn[]): Work<Int32Array> {
  if (keys.length === 0) return bounds;
  const length = bounds[bounds.length - 1];
  const beginsRun = new Uint8Array(length + 1);
  for (let run = 0; run < bounds.length; run++) beginsRun[bounds[run]] = 1;
  for (const key of keys) yield* inSteps(length, (start, end) => markChanges(key, beginsRun, Math.max(1, start), end));
  return rowsWhere(beginsRun);
}

function markChanges({ column, collation }: SortColumn, marks: Uint8Array, start: number, end: number): void {
  const { validity } = column;
  if (validity) for (let row = start; row < end; row++) marks[row] |= validity[row] ^ validity[row - 1];
  const numbers = collation === undefined ? identifyingNumbers(column) : undefined;
  if (numbers) {
    specialise(markNumberChanges, arrayKind(numbers))(numbers, validity, marks, start, end);
    return;
  }
  const compare = rowComparator(column, collation);
  for (let row = start; row < end; row++) {
    if (marks[row] === 0 && validity?.[row] !== 0 && compare(row - 1, row) !== 0) marks[row] = 1;
  }
}

/** Numbers that are equal exactly where the column's values are. */
function identifyingNumbers(column: Column): NumberArray | undefined {
  if (column.form === 'numbers') return column.values;
  return column.form === 'dictionary' && column.dictionary.unique ? column.codes : undefined;
}

function markNumberChanges(
  values: NumberArray,
  validity: Uint8Array | null,
  marks: Uint8Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) {
    if (values[row] === values[row - 1] || (validity !== null && validity[row] === 0)) continue;
    if (!Number.isNaN(values[row]) || !Number.isNaN(values[row - 1])) marks[row] = 1;
  }
}

function rowComparator(column: Column, collation: string | undefined): (a: number, b: number) => number {
  if (collation !== undefined) {
    const collator = new Intl.Collator(collation);
    return (a, b) => collator.compare(valueAt(column, a) as string, valueAt(column, b) as string);
  }
  if (column.form === 'dictionary') {
    const { codes, dictionary } = column;
    const { entries } = dictionary;
    return (a, b) => (codes[a] === codes[b] ? 0 : compareBytes(entries, codes[a], entries, codes[b]));
  }
  if (column.form === 'bytes') return (a, b) => compareBytes(column, a, column, b);
  return (a, b) => compareValues(valueAt(column, a), valueAt(column, b));
}
