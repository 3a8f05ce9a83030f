// Row groups as batches, in order, on one thread or several.
import type { Batch } from '../../../../exec/columns/column.js';
import { totalLength } from '../../../../exec/columns/concat.js';
import { runUnits, threadsFor } from '../../../../exec/parallel/job.js';
import type { Task } from '../../../../exec/parallel/protocol.js';
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import { type RandomAccess, rangesOfInput } from '../../binary/random-access.js';
import type { FilePlace } from '../../format.js';
import { inputAt } from '../../input/file.js';
import { Fetcher } from './fetch.js';
import { decodeRowGroup, type FetchedChunks, type RowGroupPlan, type Selection } from './row-group.js';
import { Workspace } from './workspace.js';

export interface ScanPlan {
  readonly selection: Selection;
  readonly groups: readonly RowGroupPlan[];
}

export function scanRowGroups(
  plan: ScanPlan,
  file: RandomAccess,
  place: FilePlace | undefined,
  context: ExecutionContext,
): AsyncIterable<Batch> {
  const unitCount = plan.groups.length;
  const threads = Math.min(unitCount, threadsFor(totalLength(plan.groups) * plan.selection.columns.length, context));
  if (!place || threads < 2) return scanInTurn(plan, file, context);
  return runUnits(rowGroupTask, { ...plan, place }, { unitCount, threads, lookahead: 2 }, context);
}

/** Each row group is fetched while the one before it is worked on. */
async function* scanInTurn(plan: ScanPlan, file: RandomAccess, context: ExecutionContext): AsyncGenerator<Batch> {
  const { selection, groups } = plan;
  const workspace = new Workspace(context.memory);
  const fetcher = new Fetcher(file, selection.fileName, workspace);
  const fetch = (index: number): Promise<FetchedChunks> =>
    fetcher.fetch(groups[index], index % 2 === 0 ? 'even groups' : 'odd groups');
  let upcoming: Promise<FetchedChunks> | undefined;
  let lastFetch: Promise<unknown> | undefined;
  try {
    for (const [index, group] of groups.entries()) {
      const chunks = await (upcoming ?? fetch(index));
      upcoming = index + 1 < groups.length ? fetch(index + 1) : undefined;
      // If the scan is abandoned, a failure of this fetch does not matter.
      lastFetch = upcoming?.catch(() => undefined);
      yield await context.run(decodeRowGroup(selection, group.length, chunks, workspace));
    }
  } finally {
    await lastFetch;
    await fetcher.close();
  }
}

/** A unit is a row group. Its batch shares memory with no other. Nothing tells a thread of its last, so each closes the file. */
export const rowGroupTask: Task<ScanPlan & { readonly place: FilePlace }, Batch> = {
  name: 'parquet',
  prepare({ selection, groups, place }, context) {
    const workspace = new Workspace(context.memory);
    const fetcher = new Fetcher(rangesOfInput(inputAt(place)), selection.fileName, workspace);
    return async function* (unit) {
      const chunks = await fetcher.fetch(groups[unit], 'even groups').finally(() => fetcher.close());
      yield await context.run(decodeRowGroup(selection, groups[unit].length, chunks, workspace));
    };
  },
};
