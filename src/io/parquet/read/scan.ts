// Row groups as batches, in order, on one thread or several.
import type { Batch } from '../../../../exec/columns/column.js';
import { totalLength } from '../../../../exec/columns/concat.js';
import { runUnits, threadsFor } from '../../../../exec/parallel/job.js';
import type { Task } from '../../../../exec/parallel/protocol.js';
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import { bounded, type RandomAccess } from '../../binary/random-access.js';
import type { FilePlace } from '../../format.js';
import { inputAt } from '../../input/file.js';
import { decodeRowGroup, type FetchedChunks, fetchRowGroup, type RowGroupPlan, type Selection } from './row-group.js';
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
  let upcoming: Promise<FetchedChunks> | undefined;
  for (const [index, group] of groups.entries()) {
    const chunks = await (upcoming ?? fetchRowGroup(file, group, selection.fileName));
    upcoming = index + 1 < groups.length ? fetchRowGroup(file, groups[index + 1], selection.fileName) : undefined;
    // A scan that is abandoned never awaits its last fetch.
    upcoming?.catch(() => undefined);
    yield await context.run(decodeRowGroup(selection, group.length, chunks, workspace));
  }
}

/** A unit is a row group. Each reads its own bytes, so its batch shares memory with no other. */
export const rowGroupTask: Task<ScanPlan & { readonly place: FilePlace }, Batch> = {
  name: 'parquet',
  ownsOutput: true,
  prepare({ selection, groups, place }, context) {
    const input = inputAt(place);
    const file = bounded(input.size, (start, end) => input.read!(start, end));
    const workspace = new Workspace(context.memory);
    return async function* (unit) {
      const chunks = await fetchRowGroup(file, groups[unit], selection.fileName);
      yield await context.run(decodeRowGroup(selection, groups[unit].length, chunks, workspace));
    };
  },
};
