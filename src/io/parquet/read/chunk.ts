// One column chunk, from its bytes to its levels and values.
import type { Column } from '../../../../exec/columns/column.js';
import { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';
import type { Decompress } from './codecs.js';
import { LevelDecoder } from './levels.js';
import { listPages, type Page, pageInPlace, unpackedSize, unpackPage } from './pages.js';
import type { Leaf } from './schema.js';
import { ValueDecoder } from './values.js';
import type { Workspace } from './workspace.js';

export interface StoredChunk {
  /** From the first page, and at least four bytes beyond the last. */
  readonly bytes: Uint8Array;
  readonly valueCount: number;
  readonly decompress: Decompress | undefined;
}

/** A leaf's entries. Each has two levels, and those with the highest definition level have a value. */
export interface LeafEntries {
  readonly count: number;
  /** Null if all are the highest. */
  readonly definitions: Uint8Array | null;
  /** Null for a leaf that is in no list. */
  readonly repetitions: Uint8Array | null;
  /** Either just those values, or one for every entry. */
  readonly values: Column;
}

export function decodeChunk(leaf: Leaf, chunk: StoredChunk, workspace: Workspace): LeafEntries {
  const count = chunk.valueCount;
  const pages = listPages(chunk.bytes, count);
  const open = pageOpener(leaf, pages, chunk, workspace);
  workspace.memory.check(count * Math.max(8, leaf.width));
  const repetitions = new LevelDecoder(leaf.levels.repetition, count, workspace);
  const definitions = new LevelDecoder(leaf.levels.definition, count, workspace);
  const values = new ValueDecoder(leaf, count, workspace);
  for (const page of pages) {
    const reader = open(page);
    if (page.isDictionary) {
      values.readDictionary(reader, page.valueCount);
    } else if (page.valueCount > 0) {
      repetitions.read(reader, page.repetitions, page.valueCount);
      values.readPage(reader, page.encoding, definitions.read(reader, page.definitions, page.valueCount));
    }
  }
  expect(leaf.levels.repetition === 0 || repetitions.levels?.[0] === 0, 'a row group begins in the middle of a list');
  const column = values.finish(leaf.levels.presence === 0 && leaf.levels.definition === 1 ? definitions.levels : null);
  return { count, definitions: definitions.levels, repetitions: repetitions.levels, values: column };
}

/** Text stays in the buffer of its pages. Other values are copied out, so each page can replace the one before it. */
function pageOpener(
  leaf: Leaf,
  pages: readonly Page[],
  chunk: StoredChunk,
  workspace: Workspace,
): (page: Page) => ByteReader {
  const { bytes, decompress } = chunk;
  if (!decompress) return (page) => pageInPlace(page, bytes);
  if (leaf.width === 0) {
    const room = new ByteReader(new Uint8Array(workspace.allocate(unpackedSize(pages))));
    return (page) => unpackPage(page, decompress, room);
  }
  return (page) =>
    unpackPage(page, decompress, new ByteReader(new Uint8Array(workspace.borrow('page', unpackedSize([page])))));
}
