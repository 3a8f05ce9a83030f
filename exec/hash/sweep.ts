const WORDS_PER_LINE = 16;
const LEAST_WORDS = 1 << 13;

/** Keeps the loads from being optimised away. */
const checksum = new Int32Array(1);

/**
 * Reads a table in order, if this many lookups would touch most of it. Other work has often pushed it out of the cache
 * since the last batch, and it comes back several times faster in order than at random.
 */
export function sweep(table: Int32Array, lookups: number): void {
  if (table.length < LEAST_WORDS || table.length > lookups * WORDS_PER_LINE) return;
  let sum = 0;
  for (let at = 0; at < table.length; at += WORDS_PER_LINE) sum ^= table[at];
  checksum[0] = sum;
}
