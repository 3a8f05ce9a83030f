import { formatValue } from '../../exec/casts/format.js';
import { allValid, type Batch } from '../../exec/columns/column.js';
import { rowsWhere, takeBatch } from '../../exec/columns/take.js';
import { valueAt } from '../../exec/columns/values.js';
import { KeyTable } from '../../exec/hash/key-table.js';
import { MemoryAccount, type MemoryPool } from '../../exec/runtime/memory.js';
import type { Work } from '../../exec/runtime/work.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Field } from '../../planner/types.js';
import { pickColumns } from './batch-source.js';
import type { RowStore } from './row-store.js';

export interface KeyDescription {
  readonly table: string;
  readonly fields: readonly Field[];
  readonly positions: readonly number[];
  readonly primary: boolean;
  /** The lower-case name of the CREATE UNIQUE INDEX that it came from. */
  readonly index?: string;
}

/**
 * A PRIMARY KEY or UNIQUE constraint, with a hash table of the keys in one version of the rows.
 * The hash table is only a cache: after a failed statement or a DELETE it is out of step, and is built again.
 */
export class UniqueKey {
  readonly #memory: MemoryAccount;
  #keys: KeyTable | undefined;
  #version: RowStore | undefined;

  constructor(
    readonly description: KeyDescription,
    pool: MemoryPool,
  ) {
    this.#memory = new MemoryAccount(pool);
  }

  /** Throws if two of the rows have the same key. */
  *build(rows: RowStore): Work<void> {
    if (this.#version === rows) return;
    this.release();
    const types = this.description.fields.map((field) => field.type);
    this.#keys = new KeyTable(types, { memory: this.#memory });
    yield* this.add(rows.batches, rows);
  }

  /** Throws if a new row has the key of one of `rows`. It changes nothing, so a refused row costs no rebuilding. */
  *checkAbsent(added: readonly Batch[], rows: RowStore): Work<void> {
    yield* this.build(rows);
    if (rows.rowCount === 0) return;
    for (const batch of added) {
      const keys = this.#keysOf(batch);
      const row = this.#keys!.find(keys.columns, keys.length).findIndex((id) => id >= 0);
      if (row >= 0) throw this.#duplicate(keys, row);
      yield;
    }
  }

  /** Takes in the keys of the rows that make the version `result`. Throws if any is already there. */
  *add(added: readonly Batch[], result: RowStore): Work<void> {
    this.#version = undefined;
    for (const batch of added) {
      const keys = this.#keysOf(batch);
      const first = this.#keys!.size;
      const ids = this.#keys!.insert(keys.columns, keys.length);
      if (this.#keys!.size < first + keys.length) {
        const row = ids.findIndex((id, index) => id !== first + index);
        throw this.#duplicate(keys, row);
      }
      yield;
    }
    this.#version = result;
  }

  /** Notes that a new version has the same keys as an old one. */
  carryOver(from: RowStore, to: RowStore): void {
    if (this.#version === from) this.#version = to;
  }

  release(): void {
    this.#keys = undefined;
    this.#version = undefined;
    this.#memory.release();
  }

  /** A key with a NULL in it equals no other. */
  #keysOf(batch: Batch): Batch {
    const keys = pickColumns(batch, this.description.positions);
    const validity = allValid(keys.columns);
    return validity ? takeBatch(keys, rowsWhere(validity)) : keys;
  }

  #duplicate({ columns }: Batch, row: number): OgiveError {
    const { table, fields, primary } = this.description;
    const parts = fields.map(
      ({ name, type }, at) => `${name} = ${formatValue(valueAt(columns[at], row), type, 'UTC')}`,
    );
    const constraint = primary ? 'PRIMARY KEY' : 'UNIQUE constraint';
    return new OgiveError(
      'constraint',
      `The duplicate key (${parts.join(', ')}) violates a ${constraint} of "${table}".`,
    );
  }
}
