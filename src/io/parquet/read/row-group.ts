// One row group, by itself. The plan for it is plain data and the file is all else that it needs, so any thread can do it.
import type { Batch, Column } from '../../../../exec/columns/column.js';
import type { Work } from '../../../../exec/runtime/work.js';
import { expect, explainDamage } from '../../binary/damage.js';
import type { RandomAccess } from '../../binary/random-access.js';
import { assemble } from './assemble.js';
import { decodeChunk, type LeafEntries, type StoredChunk } from './chunk.js';
import { loadCodec } from './codecs.js';
import type { ChunkExtent, RowGroup } from './footer.js';
import { leavesOf, type SchemaColumn } from './schema.js';
import type { Workspace } from './workspace.js';

/** Early versions of parquet-mr left the header of the dictionary page out of a chunk's size. */
const OVERRUN_BYTES = 100;

/** Chunks nearer to each other than this are fetched in one read, up to the size below. */
const LARGEST_GAP = 1 << 14;
const LARGEST_JOINT_READ = 1 << 24;

/** What is read from each row group of a scan. */
export interface Selection {
  /** For messages. */
  readonly fileName: string;
  readonly columns: readonly SchemaColumn[];
}

/** `index` is that of the leaf. */
type WantedChunk = ChunkExtent & Readonly<{ index: number }>;

export interface RowGroupPlan {
  readonly length: number;
  /** In the order of the file. */
  readonly chunks: readonly WantedChunk[];
}

/** By the index of the leaf. */
export type FetchedChunks = ReadonlyMap<number, StoredChunk>;

interface Stretch {
  readonly start: number;
  end: number;
  readonly members: WantedChunk[];
}

export function planRowGroup(group: RowGroup, { columns }: Selection): RowGroupPlan {
  const indexes = new Set(columns.flatMap(({ node }) => leavesOf(node).map((leaf) => leaf.index)));
  const chunks = Array.from(indexes, (index) => {
    const { start, size, valueCount, codec } = group.chunks[index];
    return { index, start, size, valueCount, codec };
  });
  return { length: group.length, chunks: chunks.sort((a, b) => a.start - b.start) };
}

/** Reads the bytes of the planned chunks, and no others but for small gaps. */
export async function fetchRowGroup(file: RandomAccess, plan: RowGroupPlan, fileName: string): Promise<FetchedChunks> {
  const fetched = new Map<number, StoredChunk>();

  async function fetchStretch({ start, end, members }: Stretch): Promise<void> {
    expect(end <= file.size, 'it is cut short, or points beyond its own end');
    const bytes = await file.read(start, Math.min(end + OVERRUN_BYTES, file.size) - start);
    for (const { index, start: from, size, valueCount, codec } of members) {
      const own = bytes.subarray(from - start, from - start + size + OVERRUN_BYTES);
      fetched.set(index, { bytes: own, valueCount, decompress: await loadCodec(codec) });
    }
  }

  try {
    await Promise.all(stretchesOf(plan.chunks).map(fetchStretch));
    return fetched;
  } catch (error) {
    throw explainDamage(error, `'${fileName}'`);
  }
}

function stretchesOf(chunks: readonly WantedChunk[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const chunk of chunks) {
    const { start, size } = chunk;
    const last = stretches.at(-1);
    if (last && start - last.end < LARGEST_GAP && start + size - last.start < LARGEST_JOINT_READ) {
      last.end = Math.max(last.end, start + size);
      last.members.push(chunk);
    } else {
      stretches.push({ start, end: start + size, members: [chunk] });
    }
  }
  return stretches;
}

export function* decodeRowGroup(
  selection: Selection,
  length: number,
  chunks: FetchedChunks,
  workspace: Workspace,
): Work<Batch> {
  const columns: Column[] = [];
  for (const { name, node } of selection.columns) {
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
      throw explainDamage(error, `column "${name}" of '${selection.fileName}'`);
    }
  }
  return { length, columns };
}
