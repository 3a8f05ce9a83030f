// One column chunk, from its bytes to its levels and values.
import type { Column } from '../../../../exec/columns/column.js';
import type { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';
import { bitWidthOf, ENCODING } from '../codes.js';
import type { Decompress } from './codecs.js';
import { type LevelLayout, listPages, type Page, pagesInPlace, unpackedSize, unpackPages } from './pages.js';
import { decodeRuns, isOneRun, unpackOldLevels } from './runs.js';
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
  readonly values: Column;
}

export function decodeChunk(leaf: Leaf, chunk: StoredChunk, workspace: Workspace): LeafEntries {
  const count = chunk.valueCount;
  const pages = listPages(chunk.bytes, count);
  const readers = openPages(leaf, pages, chunk, workspace);
  workspace.memory.check(count * Math.max(8, leaf.width));
  const repetitions = new LevelDecoder(leaf.levels.repetition, count, workspace);
  const definitions = new LevelDecoder(leaf.levels.definition, count, workspace);
  const values = new ValueDecoder(leaf, count, workspace);
  pages.forEach((page, index) => {
    const reader = readers[index];
    if (page.isDictionary) {
      values.readDictionary(reader, page.valueCount);
    } else if (page.valueCount > 0) {
      repetitions.read(reader, page.repetitions, page.valueCount);
      values.readPage(reader, page.encoding, definitions.read(reader, page.definitions, page.valueCount));
    }
  });
  expect(leaf.levels.repetition === 0 || repetitions.levels?.[0] === 0, 'a row group begins in the middle of a list');
  return { count, definitions: definitions.levels, repetitions: repetitions.levels, values: values.finish() };
}

/** Text stays in the buffer of its pages, so that one cannot be used again. */
function openPages(leaf: Leaf, pages: readonly Page[], chunk: StoredChunk, workspace: Workspace): ByteReader[] {
  if (!chunk.decompress) return pagesInPlace(pages, chunk.bytes);
  const size = unpackedSize(pages);
  const buffer = leaf.width === 0 ? workspace.allocate(size) : workspace.borrow('pages', size);
  return unpackPages(pages, chunk.decompress, new Uint8Array(buffer, 0, size));
}

class LevelDecoder {
  /** Null for as long as every level is the highest. */
  levels: Uint8Array | null = null;
  #filled = 0;

  constructor(
    readonly highest: number,
    readonly total: number,
    readonly workspace: Workspace,
  ) {}

  /** Reads the levels of a page, and gives how many of them are the highest. */
  read(reader: ByteReader, { encoding, size }: LevelLayout, count: number): number {
    const { highest } = this;
    const start = this.#filled;
    this.#filled += count;
    if (highest === 0) {
      reader.skip(size ?? 0);
      return count;
    }
    const runs = encoding === ENCODING.bitPacked ? undefined : reader.section(size ?? reader.unsigned(4));
    if (runs && isOneRun(runs, highest, count)) return count;
    const page = new Int32Array(this.workspace.borrow('levels', 4 * count), 0, count);
    if (runs) decodeRuns(runs, bitWidthOf(highest), page, 0, count);
    else unpackOldLevels(reader, bitWidthOf(highest), page, count);
    const highestCount = countHighest(page, highest);
    if (highestCount < count) {
      this.levels ??= new Uint8Array(this.total).fill(highest);
      this.levels.set(page, start);
    }
    return highestCount;
  }
}

function countHighest(levels: Int32Array, highest: number): number {
  let lower = 0;
  let signs = 0;
  for (let at = 0; at < levels.length; at++) {
    lower += (levels[at] - highest) >>> 31;
    signs |= highest - levels[at];
  }
  expect(signs >= 0, 'a value is nested deeper than its column');
  return levels.length - lower;
}
