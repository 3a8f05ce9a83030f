// One row group, by itself. The plan for it is plain data and the file is all else that it needs, so any thread can do it.
import type { Batch, Column } from '../../../../exec/columns/column.js';
import type { Work } from '../../../../exec/runtime/work.js';
import { expect, explainDamage } from '../../binary/damage.js';
import { CODEC } from '../codes.js';
import { assemble } from './assemble.js';
import { decodeChunk, type LeafEntries, type StoredChunk } from './chunk.js';
import type { ChunkExtent, RowGroup } from './footer.js';
import { leavesOf, type SchemaColumn } from './schema.js';
import type { Workspace } from './workspace.js';

/** What is read from each row group of a scan. */
export interface Selection {
  /** For messages. */
  readonly fileName: string;
  readonly columns: readonly SchemaColumn[];
}

/** `index` is that of the leaf. */
export type WantedChunk = ChunkExtent & Readonly<{ index: number }>;

export interface RowGroupPlan {
  readonly length: number;
  /** In the order of the file. */
  readonly chunks: readonly WantedChunk[];
  /** Whether a column will point into the fetched bytes, as text does when it is not compressed. */
  readonly keepsBytes: boolean;
}

/** By the index of the leaf. */
export type FetchedChunks = ReadonlyMap<number, StoredChunk>;

export function planRowGroup(group: RowGroup, { columns }: Selection): RowGroupPlan {
  const leaves = columns.flatMap(({ node }) => leavesOf(node));
  const indexes = new Set(leaves.map((leaf) => leaf.index));
  const chunks = Array.from(indexes, (index) => {
    const { start, size, valueCount, codec } = group.chunks[index];
    return { index, start, size, valueCount, codec };
  });
  const keepsBytes = leaves.some(({ index, width }) => width === 0 && group.chunks[index].codec === CODEC.uncompressed);
  return { length: group.length, chunks: chunks.sort((a, b) => a.start - b.start), keepsBytes };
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
