// The definition or repetition levels of a chunk, a byte for each.
import { viewOf } from '../../binary/buffers.js';
import type { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';
import { bitWidthOf, ENCODING } from '../codes.js';
import type { LevelLayout } from './pages.js';
import { decodeFlags, decodeRuns, isOneRun, unpackOldLevels } from './runs.js';
import type { Workspace } from './workspace.js';

export class LevelDecoder {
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
    const { highest, workspace } = this;
    const start = this.#filled;
    this.#filled += count;
    if (highest === 0) {
      reader.skip(size ?? 0);
      return count;
    }
    const runs = encoding === ENCODING.bitPacked ? undefined : reader.section(size ?? reader.unsigned(4));
    if (runs && isOneRun(runs, highest, count)) return count;
    if (runs && highest === 1) {
      const flags = new Uint8Array(workspace.borrow('levels', count + 8), 0, count + 8);
      return this.#keep(flags.subarray(0, count), start, decodeFlags(runs, viewOf(flags), count));
    }
    const page = new Int32Array(workspace.borrow('levels', 4 * count), 0, count);
    if (runs) decodeRuns(runs, bitWidthOf(highest), page, 0, count);
    else unpackOldLevels(reader, bitWidthOf(highest), page, count);
    return this.#keep(page, start, countHighest(page, highest));
  }

  #keep(page: Uint8Array | Int32Array, start: number, highestCount: number): number {
    if (highestCount < page.length) {
      this.levels ??= new Uint8Array(this.total).fill(this.highest);
      this.levels.set(page, start);
    }
    return highestCount;
  }
}

function countHighest(levels: Int32Array, highest: number): number {
  let count = 0;
  for (let at = 0; at < levels.length; at++) {
    expect(levels[at] <= highest, 'a value is nested deeper than its column');
    count += (highest - 1 - levels[at]) >>> 31;
  }
  return count;
}
