// An expression of one dictionary column needs computing only once for each entry.
import { OgiveError } from '../../grammar/errors.js';
import { type Column, type Dictionary, type DictionaryColumn, dictionaryColumn } from '../columns/column.js';
import { concat } from '../columns/concat.js';
import { asBytes, take, takeUint8 } from '../columns/take.js';
import { columnOf } from '../columns/values.js';
import { truthMask } from './logic.js';
import { keepByCode, keepByPosition } from './selection.js';

interface Results {
  /** The result for each entry, and then for NULL. */
  readonly column: Column;
  /** The same, when it is text. */
  readonly dictionary: Dictionary | undefined;
}

interface Progress {
  results?: Results;
  /** Rows computed one by one since `results`. The entries are computed when that has cost as much as they will. */
  rowsPaid: number;
}

type Compute = (input: Column) => Column;

export function oncePerEntry(compute: Compute): Compute {
  const resultsFor = entryResults(compute);
  return (input) => {
    const results = input.form === 'dictionary' && resultsFor(input.dictionary, input.length);
    return results ? lookUp(results, input) : compute(input);
  };
}

/** For a condition that is never NULL: gives those of `rows` in which it holds. */
export function selectPerEntry(compute: Compute): (input: Column, rows: Int32Array) => Int32Array {
  const resultsFor = entryResults(compute);
  return (input, rows) => {
    const results = input.form === 'dictionary' && resultsFor(input.dictionary, rows.length);
    if (!results) {
      return keepByPosition(rows, truthMask(compute(rows.length === input.length ? input : take(input, rows))));
    }
    const table = truthMask(results.column);
    return keepByCode(
      rows,
      input.validity ? redirectNulls(input.codes, input.validity, table.length - 1) : input.codes,
      table,
    );
  };
}

/** Gives undefined while it is cheaper to compute this many rows one by one. */
function entryResults(compute: Compute): (dictionary: Dictionary, rowCount: number) => Results | undefined {
  const progressByDictionary = new WeakMap<Dictionary, Progress>();
  return (dictionary, rowCount) => {
    const { entries } = dictionary;
    const progress = progressByDictionary.get(dictionary) ?? { rowsPaid: 0 };
    progressByDictionary.set(dictionary, progress);
    if (progress.results?.column.length === entries.length + 1) return progress.results;
    progress.rowsPaid += rowCount;
    if (progress.rowsPaid <= entries.length) return undefined;
    progress.results = computeEntries(compute, entries);
    progress.rowsPaid = progress.results ? 0 : -Infinity;
    return progress.results;
  };
}

/** An entry that fails may be one that no row uses, so a failure here only means going row by row. */
function computeEntries(compute: (input: Column) => Column, entries: Column): Results | undefined {
  try {
    const column = compute(concat(entries.type, [entries, columnOf(entries.type, [null])]));
    const isText = column.type.kind === 'varchar';
    return { column, dictionary: isText ? { entries: { ...asBytes(column), validity: null } } : undefined };
  } catch (error) {
    if (error instanceof OgiveError) return undefined;
    throw error;
  }
}

function lookUp({ column, dictionary }: Results, input: DictionaryColumn): Column {
  const codes = input.validity ? redirectNulls(input.codes, input.validity, column.length - 1) : input.codes;
  const hasNulls = input.validity !== null || hasNullEntry(column);
  const validity = hasNulls ? column.validity : null;
  if (dictionary) return dictionaryColumn(column.type, codes, dictionary, validity && takeUint8(validity, codes));
  return take(validity ? column : { ...column, validity: null }, codes);
}

const nullEntries = new WeakMap<Column, boolean>();

function hasNullEntry(results: Column): boolean {
  if (!nullEntries.has(results)) nullEntries.set(results, results.validity?.subarray(0, -1).includes(0) ?? false);
  return nullEntries.get(results)!;
}

function redirectNulls(codes: Int32Array, validity: Uint8Array, nullCode: number): Int32Array {
  const redirected = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) redirected[row] = validity[row] === 0 ? nullCode : codes[row];
  return redirected;
}
