import type { Batch } from '../../exec/columns/column.js';
import { concatBatches, totalLength } from '../../exec/columns/concat.js';
import { batchBytes } from '../../exec/columns/size.js';
import { DEFAULT_BATCH_SIZE } from '../../exec/runtime/context.js';
import type { SqlType } from '../../planner/types.js';
import { SizeTally } from './compact.js';

/** A batch of at least this many rows is kept as it is. Shorter ones are merged. */
const FULL_ENOUGH = DEFAULT_BATCH_SIZE / 4;

/** Keeps a batch of long texts far from the size that a column can hold. */
const MOST_RUN_BYTES = 1 << 24;

/** Neighbours that are to be merged. They are copied once, so they may as well fill a batch. */
export function* runsToMerge(batches: readonly Batch[]): Generator<Batch[]> {
  let run: Batch[] = [];
  let [length, bytes] = [0, 0];
  for (const batch of batches) {
    // A batch that is full enough stands alone.
    const ownBytes = batch.length >= FULL_ENOUGH ? Infinity : batchBytes(batch);
    if (run.length > 0 && (length + batch.length > DEFAULT_BATCH_SIZE || bytes + ownBytes > MOST_RUN_BYTES)) {
      yield run;
      [run, length, bytes] = [[], 0, 0];
    }
    run.push(batch);
    length += batch.length;
    bytes += ownBytes;
  }
  if (run.length > 0) yield run;
}

/**
 * The rows of one version of a table. Appending makes a new version in amortised constant time: versions share one
 * array of finished batches, of which each sees a prefix, and have a short tail of their own.
 */
export class RowStore {
  #finished: Batch[] = [];
  #finishedCount = 0;
  /** Each is at least twice as long as the next, so there are few, and a row is copied only a few times. */
  #tail: Batch[] = [];
  #tally = new SizeTally();
  #batches: readonly Batch[] | undefined;
  #rowCount = 0;
  #bytes = 0;

  constructor(readonly types: readonly SqlType[]) {}

  get rowCount(): number {
    return this.#rowCount;
  }

  get bytes(): number {
    return this.#bytes;
  }

  get batches(): readonly Batch[] {
    if (!this.#batches) {
      this.#mergeTail();
      this.#batches = [...this.#finished.slice(0, this.#finishedCount), ...this.#tail];
    }
    return this.#batches;
  }

  append(batches: readonly Batch[]): RowStore {
    const next = new RowStore(this.types);
    // The array is longer than this version's prefix if a statement appended to it and then failed.
    const isLatest = this.#finished.length === this.#finishedCount;
    next.#finished = isLatest ? this.#finished : this.#finished.slice(0, this.#finishedCount);
    next.#tail = [...this.#tail];
    next.#tally = this.#tally;
    next.#bytes = this.#bytes;
    next.#rowCount = this.#rowCount + totalLength(batches);
    for (const batch of batches) if (batch.length > 0) next.#add(batch);
    next.#finishedCount = next.#finished.length;
    return next;
  }

  #add(batch: Batch): void {
    this.#bytes += this.#tally.add(batch);
    if (batch.length >= FULL_ENOUGH) {
      this.#finishTail();
      this.#finished.push(batch);
      return;
    }
    const merged = [batch];
    while (this.#tail.length > 0 && this.#tail.at(-1)!.length < 2 * totalLength(merged)) {
      merged.unshift(this.#tail.pop()!);
    }
    this.#tail.push(concatBatches(this.types, merged));
    if (totalLength(this.#tail) >= FULL_ENOUGH) this.#finishTail();
  }

  #finishTail(): void {
    this.#mergeTail();
    this.#finished.push(...this.#tail.splice(0));
  }

  #mergeTail(): void {
    if (this.#tail.length > 1) this.#tail = [concatBatches(this.types, this.#tail)];
  }
}
