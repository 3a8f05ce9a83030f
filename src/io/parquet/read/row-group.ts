// One row group, by itself. The plan for it is plain data and the file is all else that it needs, so any thread can do it.
import type { Batch, Column } from '../../../../exec/columns/column.js';
import type { Work } from '../../../../exec/runtime/work.js';
import { expect, explainDamage } from '../../binary/damage.js';
import type { RandomAccess } from '../../binary/random-access.js';
import { assemble } from './assemble.js';
import { decodeChunk, type LeafEntries, type StoredChunk } from './chunk.js';
import { loadCodec } from './codecs.js';
import type { Chunk, RowGroup } from './footer.js';
import { leavesOf, type SchemaColumn } from './schema.js';
import type { Workspace } from './workspace.js';

/** Early versions of parquet-mr left the header of the dictionary page out of a chunk's size. */
const OVERRUN_BYTES = 100;

/** Chunks nearer to each other than this are fetched in one read, up to the size below. */
const LARGEST_GAP = 1 << 14;
const LARGEST_JOINT_READ = 1 << 24;

export interface RowGroupPlan {
  /** For messages. */
  readonly fileName: string;
  readonly group: RowGroup;
  readonly columns: readonly SchemaColumn[];
}

/** By the index of the leaf. */
export type FetchedChunks = ReadonlyMap<number, StoredChunk>;

interface Stretch {
  readonly start: number;
  end: number;
  readonly members: number[];
}

/** Reads the bytes of the planned columns, and no others but for small gaps. */
export async function fetchRowGroup(file: RandomAccess, { group, columns }: RowGroupPlan): Promise<FetchedChunks> {
  const wanted = new Set(columns.flatMap(({ node }) => leavesOf(node).map((leaf) => leaf.index)));
  const fetched = new Map<number, StoredChunk>();

  async function fetchStretch({ start, end, members }: Stretch): Promise<void> {
    expect(end <= file.size, 'it is cut short, or points beyond its own end');
    const bytes = await file.read(start, Math.min(end + OVERRUN_BYTES, file.size) - start);
    for (const index of members) {
      const { start: from, size, valueCount, codec } = group.chunks[index];
      const own = bytes.subarray(from - start, from - start + size + OVERRUN_BYTES);
      fetched.set(index, { bytes: own, valueCount, decompress: await loadCodec(codec) });
    }
  }

  await Promise.all(stretchesOf(group.chunks, [...wanted]).map(fetchStretch));
  return fetched;
}

function stretchesOf(chunks: readonly Chunk[], wanted: readonly number[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const index of wanted.toSorted((a, b) => chunks[a].start - chunks[b].start)) {
    const { start, size } = chunks[index];
    const last = stretches.at(-1);
    if (last && start - last.end < LARGEST_GAP && start + size - last.start < LARGEST_JOINT_READ) {
      last.end = Math.max(last.end, start + size);
      last.members.push(index);
    } else {
      stretches.push({ start, end: start + size, members: [index] });
    }
  }
  return stretches;
}

export function* decodeRowGroup(plan: RowGroupPlan, chunks: FetchedChunks, workspace: Workspace): Work<Batch> {
  const { length } = plan.group;
  const columns: Column[] = [];
  for (const { name, node } of plan.columns) {
    try {
      const leaves = new Map<number, LeafEntries>();
      for (const leaf of leavesOf(node)) {
        leaves.set(leaf.index, decodeChunk(leaf, chunks.get(leaf.index)!, workspace));
        yield;
      }
      const column = assemble(node, leaves);
      expect(column.length === length, 'it does not have as many rows as its row group');
      columns.push(column);
    } catch (error) {
      throw explainDamage(error, `column "${name}" of '${plan.fileName}'`);
    }
  }
  return { length, columns };
}
