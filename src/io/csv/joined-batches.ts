// The splitter works on short pieces of text. Their batches are joined, since each buffer that a table keeps adds to
// the time of every full garbage collection.
import type { Batch } from '../../../exec/columns/column.js';
import { concatBatches } from '../../../exec/columns/concat.js';
import type { SqlType } from '../../../planner/types.js';
import type { Machine } from '../text/machine.js';
import type { BatchMaker } from './batches.js';
import type { CellBatch } from './cells.js';

/** The batches as one that no longer depends on the machine. */
export function joinBatches(batches: readonly Batch[], types: readonly SqlType[], machine: Machine | undefined): Batch {
  const joined = concatBatches(types, batches);
  return machine?.copyOut(joined) ?? joined;
}

/** Gives the rows whenever their text has reached `leastBytes`, and before a failure, which a LIMIT may not reach. */
export async function* joinedBatches(
  pieces: AsyncIterable<CellBatch>,
  makeBatch: BatchMaker,
  machine: Machine | undefined,
  leastBytes: number,
): AsyncGenerator<Batch> {
  const waiting: Batch[] = [];
  let bytes = 0;
  function* flush(): Generator<Batch> {
    if (waiting.length === 0) return;
    const types = waiting[0].columns.map((column) => column.type);
    const joined = joinBatches(waiting.splice(0), types, machine);
    machine?.takeBack();
    bytes = 0;
    yield joined;
  }
  try {
    for await (const cells of pieces) {
      waiting.push(makeBatch(cells));
      bytes += cells.textBytes;
      if (bytes >= leastBytes) yield* flush();
    }
  } catch (error) {
    yield* flush();
    throw error;
  }
  yield* flush();
}
