import type { BytesColumn, Ranges } from '../../../exec/columns/column.js';
import { rowRange } from '../../../exec/columns/take.js';
import { BytesBuilder } from '../../../exec/columns/utf8.js';
import { areAlike, viewOf } from '../../../exec/hash/hashes.js';
import { VARCHAR } from '../../../planner/types.js';
import type { Machine } from './machine.js';
import { CACHED_WORDS, findAtHome } from './vector-texts.js';

/** A slot holds this many of its text's bytes itself. */
const INLINE_BYTES = 12;

const RUN_ROWS = 1024;
const runHomes = new Int32Array(RUN_ROWS);

/** For each length up to `INLINE_BYTES` and one more, the masks that keep that many bytes of four words. */
const MASKS = Int32Array.from({ length: 4 * (INLINE_BYTES + 2) }, (_, index) => {
  const kept = (index >> 2) - 4 * (index & 3);
  return kept >= 4 ? -1 : (1 << (8 * Math.max(0, kept))) - 1;
});

/**
 * Numbers the distinct texts in a parser's buffer, where `INLINE_BYTES` can be read from the start of any of them.
 * A slot is four words: three of text, and the code plus one above four bits of length. So a short text is found with
 * one cache line and no loop. For a longer one, the third word is a hash of its rest.
 */
export class TextTable {
  /** Keeps the loads in `#warm` from being optimised away. */
  checksum = 0;
  readonly #stored = new BytesBuilder();
  #slots: Int32Array = new Int32Array(4 * 16);
  #machine: Machine | undefined;

  get size(): number {
    return this.#stored.rows;
  }

  get bytes(): number {
    return this.#stored.size;
  }

  entries(): BytesColumn {
    return this.#stored.column(VARCHAR);
  }

  /** A machine holds the bytes and the ranges. It finds most texts, and lends the array of codes. */
  encode(bytes: Uint8Array, ranges: Ranges, machine?: Machine): Int32Array {
    const { length } = ranges.starts;
    if (machine && !this.#machine) {
      this.#machine = machine;
      this.#grow();
    }
    const codes = machine?.lend(Int32Array, length) ?? new Int32Array(length);
    const misses = machine && findAtHome(machine, bytes, ranges, { slots: this.#slots, masks: MASKS }, codes);
    const rows = misses ?? rowRange(0, length);
    for (let from = 0; from < rows.length; from += RUN_ROWS) {
      const run = rows.subarray(from, from + RUN_ROWS);
      if (!misses && this.#slots.length > CACHED_WORDS) this.#warm(viewOf(bytes), ranges, from, from + run.length);
      this.#encodeRows(bytes, ranges, run, codes);
    }
    return codes;
  }

  /** Pulls the slots of short texts into the cache. These loads do not wait for each other, as those of a probe must. */
  #warm(view: DataView, { starts, ends }: Ranges, from: number, to: number): void {
    const masks = MASKS;
    const slots = this.#slots;
    const homes = runHomes;
    let count = 0;
    for (let row = from; row < to; row++) {
      const start = starts[row];
      const kept = 4 * (ends[row] - start);
      if (kept > 4 * INLINE_BYTES) continue;
      const first = view.getInt32(start, true) & masks[kept];
      const second = view.getInt32(start + 4, true) & masks[kept + 1];
      homes[count++] = homeOf(first, second, view.getInt32(start + 8, true) & masks[kept + 2], slots.length);
    }
    let checksum = 0;
    for (let index = 0; index < count; index++) checksum ^= slots[homes[index]];
    this.checksum = checksum;
  }

  #encodeRows(bytes: Uint8Array, { starts, ends }: Ranges, rows: Int32Array, codes: Int32Array): void {
    const view = viewOf(bytes);
    const masks = MASKS;
    let slots = this.#slots;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const start = starts[row];
      const length = ends[row] - start;
      const isLong = length > INLINE_BYTES;
      const kept = isLong ? 4 * INLINE_BYTES : 4 * length;
      const first = view.getInt32(start, true) & masks[kept];
      const second = view.getInt32(start + 4, true) & masks[kept + 1];
      const third = isLong
        ? hashRest(view, start + 8, start + length)
        : view.getInt32(start + 8, true) & masks[kept + 2];
      const tag = isLong ? 15 : length;
      for (let at = homeOf(first, second, third, slots.length); ; at = (at + 4) & (slots.length - 1)) {
        const entry = slots[at + 3];
        const isAlike =
          ((slots[at] ^ first) | (slots[at + 1] ^ second) | (slots[at + 2] ^ third) | ((entry & 15) ^ tag)) === 0;
        if (entry === 0) {
          codes[row] = this.size;
          slots[at] = first;
          slots[at + 1] = second;
          slots[at + 2] = third;
          slots[at + 3] = ((this.size + 1) << 4) | tag;
          this.#store(bytes, start, start + length);
          slots = this.#slots;
          break;
        }
        if (isAlike && (!isLong || this.#hasRest((entry >> 4) - 1, view, start, length))) {
          codes[row] = (entry >> 4) - 1;
          break;
        }
      }
    }
  }

  #hasRest(code: number, view: DataView, start: number, length: number): boolean {
    const { offsets, view: stored } = this.#stored;
    const from = offsets[code];
    return offsets[code + 1] - from === length && areAlike(view, start + 8, stored, from + 8, length - 8);
  }

  #store(bytes: Uint8Array, start: number, end: number): void {
    const stored = this.#stored;
    stored.writeBytes(bytes, start, end);
    stored.endRow();
    // The table is kept sparse, and a small one more so, since a collision costs a mispredicted branch.
    if (stored.rows * (stored.rows < 2048 ? 32 : 16) > this.#slots.length) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#machine?.keep(Int32Array, old.length * 2).fill(0) ?? new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      let at = homeOf(old[from], old[from + 1], old[from + 2], slots.length);
      while (slots[at + 3] !== 0) at = (at + 4) & (slots.length - 1);
      for (let word = 0; word < 4; word++) slots[at + word] = old[from + word];
    }
    this.#slots = slots;
  }
}

/** texts.wat has the same hash. */
function homeOf(first: number, second: number, third: number, length: number): number {
  const mixed = Math.imul(first ^ (first >>> 15), 0x9e3779b1) ^ Math.imul(second ^ (second >>> 13), 0x85ebca6b) ^ third;
  return (Math.imul(mixed ^ (mixed >>> 16), 0xc2b2ae35) >>> (Math.clz32(length) + 1)) & ~3;
}

/** The range has more than four bytes. Its last word may overlap the one before. */
function hashRest(view: DataView, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at + 4 < end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash ^ view.getInt32(end - 4, true);
}
