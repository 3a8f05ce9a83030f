import type { Column, Dictionary, DictionaryColumn, NumberColumn } from '../../../exec/columns/column.js';
import { concat } from '../../../exec/columns/concat.js';
import { take } from '../../../exec/columns/take.js';
import { columnOf, valueAt } from '../../../exec/columns/values.js';
import { OgiveError } from '../../../grammar/errors.js';
import { VARCHAR } from '../../../planner/types.js';
import { valueKey } from '../../../planner/values.js';
import type { ArrowArray, TypeOf } from './model.js';

/** The Arrow dictionary of a result column. It only ever gains entries, so a code once given stays right. */
export class GrowingDictionary {
  /** The entries so far. The list is replaced, not changed, when there are more. */
  parts: readonly ArrowArray[] = [];
  /** Whether it is known that there will be no more. */
  isComplete = false;
  readonly #columns: Column[] = [];
  readonly #codes = new Map<string, number>();
  /** For each of the engine's own dictionaries, our code for each of its codes. */
  readonly #translations = new WeakMap<Dictionary, number[]>();

  constructor(
    readonly type: TypeOf<'dictionary'>,
    readonly toArray: (entries: Column) => ArrowArray,
  ) {}

  encode(column: Column): Int32Array {
    if (column.type.kind === 'enum') {
      if (this.parts.length === 0) this.#add(columnOf(VARCHAR, column.type.labels));
      this.isComplete = true;
      return (column as NumberColumn).values as Int32Array;
    }
    const newRows: number[] = [];
    const codes = column.form === 'dictionary' ? this.#translate(column, newRows) : this.#lookUp(column, newRows);
    if (newRows.length > 0 || this.parts.length === 0) this.#add(take(column, Int32Array.from(newRows)));
    return codes;
  }

  /** All the entries in one array. */
  whole(): ArrowArray {
    return this.parts.length === 1 ? this.parts[0] : this.toArray(concat(this.#columns[0].type, this.#columns));
  }

  #lookUp(column: Column, newRows: number[]): Int32Array {
    const codes = new Int32Array(column.length);
    for (let row = 0; row < codes.length; row++) {
      if (column.validity?.[row] !== 0) codes[row] = this.#codeAt(column, row, newRows);
    }
    return codes;
  }

  #translate(column: DictionaryColumn, newRows: number[]): Int32Array {
    const { dictionary, validity } = column;
    const translation = this.#translations.get(dictionary) ?? [];
    this.#translations.set(dictionary, translation);
    while (translation.length < dictionary.entries.length) translation.push(-1);
    const codes = new Int32Array(column.length);
    for (let row = 0; row < codes.length; row++) {
      if (validity !== null && validity[row] === 0) continue;
      const own = column.codes[row];
      if (translation[own] < 0) translation[own] = this.#codeAt(column, row, newRows);
      codes[row] = translation[own];
    }
    return codes;
  }

  #codeAt(column: Column, row: number, newRows: number[]): number {
    const key = valueKey([valueAt(column, row), column.residue ? valueAt(column.residue, row) : null]);
    let code = this.#codes.get(key);
    if (code === undefined) {
      code = this.#codes.size;
      this.#codes.set(key, code);
      newRows.push(row);
    }
    return code;
  }

  #add(entries: Column): void {
    const { width, signed } = this.type.index;
    if (Math.max(this.#codes.size, entries.length) > 2 ** (width * 8 - Number(signed))) {
      throw new OgiveError(
        'limit',
        `An Arrow dictionary column has more distinct values than its ${width * 8}-bit indices can number. ` +
          'Compute on it, as with || or a cast to another type, to get a plain column.',
      );
    }
    this.#columns.push(entries);
    this.parts = [...this.parts, this.toArray(entries)];
  }
}
