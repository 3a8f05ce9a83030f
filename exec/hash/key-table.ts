import { isNested, type SqlType } from '../../planner/types.js';
import { type Column, dictionaryColumn } from '../columns/column.js';
import { slice, take, takeUint8 } from '../columns/take.js';
import type { Tuning } from '../runtime/context.js';
import type { MemoryAccount } from '../runtime/memory.js';
import { BytesEncoder } from './bytes-encoder.js';
import type { Encoder } from './encoder.js';
import { NumberEncoder } from './number-encoder.js';
import { TupleTable } from './tuple-table.js';
import { ValueEncoder } from './value-encoder.js';

export interface KeyTableContext {
  readonly memory: MemoryAccount;
  readonly options?: { readonly tuning?: Tuning };
}

/** Gives the key columns of the ids from `start` up to `end`. */
export type KeyReader = (start: number, end: number) => Column[];

/**
 * Numbers distinct keys from 0, in order of first appearance. It is the hash table of joins, groups and DISTINCT.
 * Each column's values are numbered by themselves first, so keys of any types combine as small integers.
 * NULL is a key, NaN equals NaN, and -0 equals 0.
 */
export class KeyTable {
  readonly #encoders: readonly Encoder[];
  readonly #tuples: TupleTable | undefined;
  readonly #memory: MemoryAccount | undefined;
  #charged = 0;
  #hasRows = false;

  constructor(types: readonly SqlType[], context?: KeyTableContext) {
    const collide = context?.options?.tuning?.collideHashes ?? false;
    this.#encoders = types.map((type) => encoderFor(type, collide));
    this.#tuples = types.length > 1 ? new TupleTable(types.length, collide) : undefined;
    this.#memory = context?.memory;
  }

  get size(): number {
    return (this.#tuples ?? this.#encoders[0])?.size ?? Number(this.#hasRows);
  }

  /** Makes room for this many keys in all. */
  expect(count: number): void {
    (this.#tuples ?? this.#encoders[0])?.expect?.(count);
  }

  insert(columns: readonly Column[], length: number): Int32Array {
    if (length === 0) return new Int32Array(0);
    this.#hasRows = true;
    const parts = this.#encoders.map((encoder, position) => encoder.insert(columns[position]));
    const counts = this.#encoders.map((encoder) => encoder.size);
    const ids = this.#tuples?.insert(parts, counts) ?? parts[0] ?? new Int32Array(length);
    this.#charge();
    return ids;
  }

  /** Inserts the keys, and gives the rows that were the first with theirs. */
  insertNew(columns: readonly Column[], length: number): Int32Array {
    let nextId = this.size;
    const ids = this.insert(columns, length);
    const rows = new Int32Array(this.size - nextId);
    for (let row = 0, count = 0; count < rows.length; row++) {
      if (ids[row] !== nextId) continue;
      rows[count++] = row;
      nextId++;
    }
    return rows;
  }

  /** -1 for a key that was never inserted. */
  find(columns: readonly Column[], length: number): Int32Array {
    if (!this.#hasRows) return new Int32Array(length).fill(-1);
    const parts = this.#encoders.map((encoder, position) => encoder.find(columns[position]));
    return this.#tuples?.find(parts) ?? parts[0] ?? new Int32Array(length);
  }

  /** The key columns, by id. */
  keys(): Column[] {
    return this.#tuples ? this.keyReader()(0, this.size) : this.#encoders.map((encoder) => encoder.keys());
  }

  /** The same a stretch at a time, which reads the tuples while they are in the cache and makes no long arrays. */
  keyReader(): KeyReader {
    const tuples = this.#tuples;
    const values = this.#encoders.map((encoder) => encoder.keys());
    if (!tuples) return (start, end) => values.map((column) => slice(column, start, end));
    const spreaders = values.map(spreaderOf);
    return (start, end) => spreaders.map((spread, position) => spread(tuples.part(position, start, end)));
  }

  #charge(): void {
    const bytes = this.#encoders.reduce((sum, encoder) => sum + encoder.bytes, this.#tuples?.bytes ?? 0);
    if (bytes <= this.#charged) return;
    this.#memory?.reserve(bytes - this.#charged);
    this.#charged = bytes;
  }
}

function encoderFor(type: SqlType, collide: boolean): Encoder {
  if (type.kind === 'varchar' || type.kind === 'blob') return new BytesEncoder(type, collide);
  return isNested(type) || type.kind === 'interval' ? new ValueEncoder(type) : new NumberEncoder(type, collide);
}

/** As `take`, but distinct text becomes the dictionary of the results. */
function spreaderOf(keys: Column): (ids: Int32Array) => Column {
  if (keys.form !== 'bytes' || keys.type.kind !== 'varchar' || keys.length === 0) return (ids) => take(keys, ids);
  const dictionary = { entries: { ...keys, validity: null }, unique: keys.validity === null };
  return (ids) => dictionaryColumn(keys.type, ids, dictionary, keys.validity && takeUint8(keys.validity, ids));
}
