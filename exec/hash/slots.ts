import { touchedZeros } from '../columns/grow.js';

/**
 * An open-addressing table with linear probing. Slot s holds a key's hash at `entries[2s]` and its id plus one at
 * `entries[2s + 1]`, so a probe touches one cache line, and growing never reads the keys.
 */
export class Slots {
  entries = new Int32Array(32);
  /** A hash's first slot is at `(hash << 1) & mask`, and the one after position p is at `(p + 2) & mask`. */
  mask = 31;
  /** Keeps the loads in `warm` from being optimised away. */
  checksum = 0;

  /** Makes room for this many keys in all. */
  reserve(count: number): void {
    let length = this.entries.length;
    const needed = Math.max(count * 3, Math.min(count * 16, SPARSE_ENTRIES));
    while (needed > length) length *= 2;
    if (length === this.entries.length) return;
    const old = this.entries;
    this.entries = touchedZeros(length);
    this.mask = length - 1;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.add(old[at], old[at + 1] - 1);
  }

  /** Adds a key that is known to be absent. */
  add(hash: number, id: number): void {
    const { entries, mask } = this;
    let at = (hash << 1) & mask;
    while (entries[at + 1] !== 0) at = (at + 2) & mask;
    entries[at] = hash;
    entries[at + 1] = id + 1;
  }

  /**
   * Pulls the slots of the next rows into the cache, and gives the row at which to call it again. These loads do not
   * wait for each other, as those of the probing loop must.
   */
  warm(hashes: Int32Array, from: number): number {
    const { entries, mask } = this;
    if (entries.length < CACHED_ENTRIES) return hashes.length;
    const to = Math.min(hashes.length, from + WARMED_ROWS);
    let checksum = 0;
    for (let row = from; row < to; row++) checksum ^= entries[(hashes[row] << 1) & mask];
    this.checksum = checksum;
    return to;
  }
}

/** With many more, the first rows' pages would have left the processor's table of addresses before they are probed. */
const WARMED_ROWS = 256;

/** Up to this size a table is kept mostly empty, since every collision costs a mispredicted branch. */
const SPARSE_ENTRIES = 1 << 15;
const CACHED_ENTRIES = 1 << 18;

/** Spreads a word's bits, after the finaliser of MurmurHash3. */
export function mix(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
