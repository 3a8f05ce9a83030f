// Drops, as they stream by, rows that cannot be among the first few of their partition.
import type { SqlType } from '../../planner/types.js';
import type { Batch, Column } from '../columns/column.js';
import { asDoubles } from '../columns/doubles.js';
import { grown } from '../columns/grow.js';
import { takeBatch, takeFloat64, takeInt32 } from '../columns/take.js';
import { selectInto } from '../expression/selection.js';
import { KeyTable } from '../hash/key-table.js';
import type { ExecutionContext } from '../runtime/context.js';
import type { SortOrder } from '../sort/sort-rows.js';

/** The heaps may have this many cells, and two more for each row seen. Past that, partitions are too small to prune. */
const FREE_CELLS = 1 << 20;

/** Rows with their partitions and their scores. */
type Scored = Readonly<{ batch: Batch; ids: Int32Array; scores: Float64Array }>;

/**
 * Keeps a heap of each partition's `keep` best scores. A score is a number that never contradicts the order of the
 * first sort key, so a row whose score is worse than all of those has that many rows before it.
 */
export class Pruner {
  readonly #partitions: KeyTable;
  /** Each has its worst score at the top. */
  #heaps: Float64Array = new Float64Array(0);
  #rowsSeen = 0;
  readonly #survivors: Scored[] = [];
  #isActive = true;
  #scratch = new Float64Array(0);

  constructor(
    partitionTypes: readonly SqlType[],
    readonly order: SortOrder,
    readonly keep: number,
    readonly context: ExecutionContext,
  ) {
    this.#partitions = new KeyTable(partitionTypes, context);
  }

  /** Gives the rows of the batch that are still in the running. */
  add(batch: Batch, partitionKeys: readonly Column[], key: Column): Batch {
    this.#rowsSeen += batch.length;
    const ids = this.#partitions.insert(partitionKeys, batch.length);
    const cells = this.#partitions.size * this.keep;
    this.#isActive &&= cells <= FREE_CELLS + 2 * this.#rowsSeen;
    let scored: Scored = { batch, ids, scores: this.#scoresOf(key) };
    if (this.#isActive) {
      this.context.memory.check(cells * Float64Array.BYTES_PER_ELEMENT);
      this.#heaps = grown(this.#heaps, cells, Infinity);
      const rows = offer(this.#heaps, this.keep, scored);
      scored = { batch: takeBatch(batch, rows), ids: takeInt32(ids, rows), scores: takeFloat64(scored.scores, rows) };
    }
    if (scored.batch.length > 0) this.#survivors.push(scored);
    return scored.batch;
  }

  /** While it prunes, only the contenders' scores are kept, so one buffer serves every batch. */
  #scoresOf(key: Column): Float64Array {
    this.#scratch = this.#isActive ? grown(this.#scratch, key.length) : new Float64Array(key.length);
    return fillScores(this.#scratch.subarray(0, key.length), key, this.order);
  }

  /** The rows that are left, in input order. */
  finish(): Batch[] {
    return this.#survivors.map((scored) =>
      this.#isActive ? takeBatch(scored.batch, contenders(this.#heaps, this.keep, scored)) : scored.batch,
    );
  }
}

function fillScores(scores: Float64Array, key: Column, { descending, nullsFirst }: SortOrder): Float64Array {
  const { validity } = key;
  const values = asDoubles(key);
  const sign = descending ? -1 : 1;
  for (let row = 0; row < scores.length; row++) {
    scores[row] = sign * (Number.isNaN(values[row]) ? Infinity : values[row]);
  }
  const ofNull = nullsFirst ? -Infinity : Infinity;
  if (validity) for (let row = 0; row < scores.length; row++) if (validity[row] === 0) scores[row] = ofNull;
  return scores;
}

/** Puts the batch's scores in the heaps, and gives the rows that had a chance when it began. */
function offer(heaps: Float64Array, size: number, scored: Scored): Int32Array {
  const { ids, scores } = scored;
  const rows = contenders(heaps, size, scored);
  for (let index = 0; index < rows.length; index++) {
    const top = ids[rows[index]] * size;
    if (scores[rows[index]] < heaps[top]) replaceTop(heaps, top, size, scores[rows[index]]);
  }
  return rows;
}

function replaceTop(heaps: Float64Array, top: number, size: number, score: number): void {
  let place = 0;
  for (let child = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size && heaps[top + child + 1] > heaps[top + child]) child++;
    if (heaps[top + child] <= score) break;
    heaps[top + place] = heaps[top + child];
    place = child;
  }
  heaps[top + place] = score;
}

/** The rows that are no worse than the top of their heap. With no branch, the waits for memory overlap. */
function contenders(heaps: Float64Array, size: number, { ids, scores }: Scored): Int32Array {
  return selectInto(ids.length, (rows) => listContenders(heaps, size, ids, scores, rows));
}

function listContenders(
  heaps: Float64Array,
  size: number,
  ids: Int32Array,
  scores: Float64Array,
  rows: Int32Array,
): number {
  let count = 0;
  for (let row = 0; row < ids.length; row++) {
    rows[count] = row;
    count = (count + +(scores[row] <= heaps[Math.imul(ids[row], size)])) | 0;
  }
  return count;
}
