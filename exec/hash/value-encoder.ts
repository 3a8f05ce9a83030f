import type { SqlType } from '../../planner/types.js';
import { type Value, valueKey } from '../../planner/values.js';
import type { Column } from '../columns/column.js';
import { columnOf, valuesOf } from '../columns/values.js';
import type { Encoder } from './encoder.js';

const ENTRY_OVERHEAD_BYTES = 128;

/** Keys of the types that have no quick road: intervals, lists and structs. */
export class ValueEncoder implements Encoder {
  bytes = 0;
  readonly #ids = new Map<string, number>();
  readonly #values: Value[] = [];

  constructor(readonly type: SqlType) {}

  get size(): number {
    return this.#values.length;
  }

  insert(column: Column): Int32Array {
    return Int32Array.from(valuesOf(column), (value) => {
      const key = valueKey(value);
      const known = this.#ids.get(key);
      if (known !== undefined) return known;
      this.#ids.set(key, this.size);
      this.bytes += ENTRY_OVERHEAD_BYTES + key.length * 4;
      return this.#values.push(value) - 1;
    });
  }

  find(column: Column): Int32Array {
    return Int32Array.from(valuesOf(column), (value) => this.#ids.get(valueKey(value)) ?? -1);
  }

  keys(): Column {
    return columnOf(this.type, this.#values);
  }
}
