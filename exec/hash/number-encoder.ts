import type { SqlType } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { type BoxedColumn, type Column, type NumberArray, type NumberColumn, numberColumn } from '../columns/column.js';
import { grown } from '../columns/grow.js';
import { arrayFor, columnOf } from '../columns/values.js';
import { arrayKind, specialise } from '../runtime/specialise.js';
import { type Encoder, validityWithout } from './encoder.js';
import { hashNumber, hashNumbers } from './hashes.js';
import { Slots } from './slots.js';
import { sweep } from './sweep.js';

/** Whole numbers index an array directly while their range is at most this many times their count. */
const DENSE_SPREAD = 8;
/** A range up to this size is indexed directly even when it is much sparser. */
const SMALL_RANGE = 1 << 23;
const SMALL_SPREAD = 64;

export function fitsDirectly(range: number, count: number): boolean {
  const limit = Math.max(count * DENSE_SPREAD, Math.min(count * SMALL_SPREAD, SMALL_RANGE));
  return range > 0 && range <= Math.min(limit, 2 ** 28);
}

/** Keys of any type that is stored as numbers. */
export class NumberEncoder implements Encoder {
  size = 0;
  nullId = -1;
  values = new Float64Array(8);
  /** `direct[value - base]` is the value's id plus one. It is in use while `slots` is not. */
  direct = new Int32Array(0);
  base = 0;
  slots: Slots | undefined;
  #minimum = Infinity;
  #maximum = -Infinity;
  #sizeWhenHashed = 0;
  readonly #wide = new Map<bigint, number>();

  constructor(
    readonly type: SqlType,
    readonly collide: boolean,
  ) {
    if (type.kind === 'double' || collide) this.slots = new Slots();
  }

  get bytes(): number {
    return (
      this.values.byteLength + this.direct.byteLength + (this.slots?.entries.byteLength ?? 0) + this.#wide.size * 64
    );
  }

  expect(count: number): void {
    this.values = grown(this.values, count);
    this.slots?.reserve(count);
  }

  insert(column: Column): Int32Array {
    if (column.form === 'boxed') return this.#encodeWide(column, true);
    const { values, validity, length } = column as NumberColumn;
    const ids = new Int32Array(length);
    this.values = grown(this.values, this.size + length);
    sweep(this.direct, length);
    const insertDirectly = specialise(insertDirect, arrayKind(values));
    const done = this.slots ? 0 : insertDirectly(this, values, validity, ids, 0);
    if (done === length) return ids;
    this.#chooseLayout(values, validity, length - done);
    if (!this.slots) {
      insertDirectly(this, values, validity, ids, done);
      return ids;
    }
    this.slots.reserve(this.size + length);
    specialise(probeHashed, arrayKind(values))(this, values, validity, this.#hashesOf(values), ids, true);
    return ids;
  }

  find(column: Column): Int32Array {
    if (column.form === 'boxed') return this.#encodeWide(column, false);
    const { values, validity, length } = column as NumberColumn;
    const ids = new Int32Array(length);
    if (this.slots) {
      specialise(probeHashed, arrayKind(values))(this, values, validity, this.#hashesOf(values), ids, false);
    } else specialise(findDirect, arrayKind(values))(this.direct, this.base, values, ids);
    if (validity) for (let row = 0; row < length; row++) if (validity[row] === 0) ids[row] = this.nullId;
    return ids;
  }

  keys(): Column {
    const values = this.values.subarray(0, this.size);
    if (this.#wide.size > 0) {
      const boxed = Array.from<Value>(values);
      for (const [value, id] of this.#wide) boxed[id] = value;
      if (this.nullId >= 0) boxed[this.nullId] = null;
      return columnOf(this.type, boxed);
    }
    const fitsInt32 = this.type.kind === 'bigint' && this.#minimum >= -(2 ** 31) && this.#maximum < 2 ** 31;
    const keys = fitsInt32 ? new Int32Array(this.size) : arrayFor(this.type, this.size);
    keys.set(values);
    return numberColumn(this.type, keys, validityWithout(this.nullId, this.size));
  }

  #hashesOf(values: NumberArray): Int32Array {
    return this.collide ? new Int32Array(values.length) : hashNumbers(values);
  }

  /** Picks direct indexing or hashing, for the keys so far and a batch with up to `incoming` more. */
  #chooseLayout(values: NumberArray, validity: Uint8Array | null, incoming: number): void {
    if (this.type.kind === 'double') return;
    const [low, high] = specialise(findRange, arrayKind(values))(values, validity);
    this.#minimum = Math.min(this.#minimum, low);
    this.#maximum = Math.max(this.#maximum, high);
    const range = this.#maximum - this.#minimum + 1;
    const dense = fitsDirectly(range, this.size + incoming) && !this.collide;
    if (dense && (!this.slots || this.size > 2 * this.#sizeWhenHashed)) this.#indexDirectly(range);
    else if (!this.slots) this.#indexByHash();
  }

  #indexDirectly(range: number): void {
    // Leave room on the side where the range grew, so that ascending or descending keys are laid out O(log n) times.
    const growsDown = this.size > 0 && this.#minimum < this.base;
    const spare = this.size > 0 ? range : 0;
    this.base = Math.max(this.#minimum - (growsDown ? spare : 0), Number.MIN_SAFE_INTEGER);
    this.direct = new Int32Array(range + spare);
    this.slots = undefined;
    // Keys that land in the spare room do not pass through `findRange`.
    this.#minimum = this.base;
    this.#maximum = this.base + this.direct.length - 1;
    const { direct, base, values, nullId } = this;
    for (let id = 0; id < this.size; id++) {
      if (id !== nullId && !Number.isNaN(values[id])) direct[values[id] - base] = id + 1;
    }
  }

  #indexByHash(): void {
    this.slots = new Slots();
    this.slots.reserve(this.size);
    this.direct = new Int32Array(0);
    this.#sizeWhenHashed = this.size;
    for (let id = 0; id < this.size; id++) if (id !== this.nullId) this.slots.add(hashNumber(this.values[id]), id);
  }

  /** Values beyond 2^53 go to a Map, and have NaN in `values`. Runs of ordinary values take the usual road. */
  #encodeWide({ values, validity, length }: BoxedColumn, insert: boolean): Int32Array {
    const ids = new Int32Array(length);
    const isWide = (row: number): boolean => typeof values[row] === 'bigint' && validity?.[row] !== 0;
    for (let row = 0; row < length; ) {
      if (isWide(row)) {
        ids[row] = this.#wideId(values[row] as bigint, insert);
        row++;
        continue;
      }
      const start = row;
      while (row < length && !isWide(row)) row++;
      const numbers = Float64Array.from(values.slice(start, row), (value) => (typeof value === 'number' ? value : 0));
      const run = numberColumn(this.type, numbers, validity && validity.subarray(start, row));
      ids.set(insert ? this.insert(run) : this.find(run), start);
    }
    return ids;
  }

  #wideId(value: bigint, insert: boolean): number {
    const known = this.#wide.get(value);
    if (known !== undefined || !insert) return known ?? -1;
    this.values = grown(this.values, this.size + 1);
    this.values[this.size] = NaN;
    this.#wide.set(value, this.size);
    return this.size++;
  }
}

export function findRange(values: NumberArray, validity: Uint8Array | null): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let row = 0; row < values.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    if (values[row] < low) low = values[row];
    if (values[row] > high) high = values[row];
  }
  return [low, high];
}

/** Gives the first row whose value is outside the direct range, or the length. */
function insertDirect(
  encoder: NumberEncoder,
  values: NumberArray,
  validity: Uint8Array | null,
  ids: Int32Array,
  start: number,
): number {
  const { direct, base } = encoder;
  for (let row = start; row < values.length; row++) {
    if (validity !== null && validity[row] === 0) {
      if (encoder.nullId < 0) encoder.nullId = encoder.size++;
      ids[row] = encoder.nullId;
      continue;
    }
    const offset = values[row] - base;
    if (offset < 0 || offset >= direct.length) return row;
    let entry = direct[offset | 0];
    if (entry === 0) {
      encoder.values[encoder.size] = values[row];
      entry = ++encoder.size;
      direct[offset | 0] = entry;
    }
    ids[row] = entry - 1;
  }
  return values.length;
}

export function findDirect(direct: Int32Array, base: number, values: NumberArray, ids: Int32Array): void {
  for (let row = 0; row < values.length; row++) {
    const offset = values[row] - base;
    ids[row] = offset >= 0 && offset < direct.length ? direct[offset | 0] - 1 : -1;
  }
}

function probeHashed(
  encoder: NumberEncoder,
  values: NumberArray,
  validity: Uint8Array | null,
  hashes: Int32Array,
  ids: Int32Array,
  insert: boolean,
): void {
  const slots = encoder.slots!;
  const { entries, mask } = slots;
  const keys = encoder.values;
  for (let row = 0, warmed = 0; row < values.length; row++) {
    if (row === warmed) warmed = slots.warm(hashes, row);
    if (validity !== null && validity[row] === 0) {
      if (insert && encoder.nullId < 0) encoder.nullId = encoder.size++;
      ids[row] = encoder.nullId;
      continue;
    }
    const value = values[row];
    const hash = hashes[row];
    let at = (hash << 1) & mask;
    let id = entries[at + 1] - 1;
    while (id >= 0 && (entries[at] !== hash || !(keys[id] === value || Object.is(keys[id], value)))) {
      at = (at + 2) & mask;
      id = entries[at + 1] - 1;
    }
    if (id < 0 && insert) {
      id = encoder.size++;
      keys[id] = value;
      entries[at] = hash;
      entries[at + 1] = id + 1;
    }
    ids[row] = id;
  }
}
