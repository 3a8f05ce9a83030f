// The bytes of the chunks that a scan wants, a row group at a time.
import { expect, explainDamage } from '../../binary/damage.js';
import type { RandomAccess } from '../../binary/random-access.js';
import type { OpenInput } from '../../format.js';
import type { StoredChunk } from './chunk.js';
import { loadCodec } from './codecs.js';
import type { FetchedChunks, RowGroupPlan, WantedChunk } from './row-group.js';
import type { Purpose, Workspace } from './workspace.js';

/** Early versions of parquet-mr left the header of the dictionary page out of a chunk's size. */
const OVERRUN_BYTES = 100;

/** Chunks nearer to each other than this are fetched in one read, up to the size below. */
const LARGEST_GAP = 1 << 14;
const LARGEST_JOINT_READ = 1 << 24;

/** A row group may exceed what one buffer can hold. */
const LARGEST_REUSED = 1 << 28;

interface Stretch {
  readonly start: number;
  end: number;
  readonly members: WantedChunk[];
}

/** A file on disk is opened at the first fetch, and stays open until `close`. */
export class Fetcher {
  #opened: Promise<OpenInput> | undefined;

  constructor(
    readonly file: RandomAccess,
    readonly fileName: string,
    readonly workspace: Workspace,
  ) {}

  /** Reads the planned chunks, and no other bytes but for small gaps. They last until `buffer` is next used. */
  async fetch(plan: RowGroupPlan, buffer: Purpose): Promise<FetchedChunks> {
    try {
      const stretches = stretchesOf(plan.chunks);
      const contents = await this.#read(stretches, plan.keepsBytes ? undefined : buffer);
      const fetched = new Map<number, StoredChunk>();
      for (const [number, { start, members }] of stretches.entries()) {
        for (const { index, start: from, size, valueCount, codec } of members) {
          const bytes = contents[number].subarray(from - start, from - start + size + OVERRUN_BYTES);
          fetched.set(index, { bytes, valueCount, decompress: await loadCodec(codec) });
        }
      }
      return fetched;
    } catch (error) {
      throw explainDamage(error, `'${this.fileName}'`);
    }
  }

  async close(): Promise<void> {
    const opened = await this.#opened?.catch(() => undefined);
    this.#opened = undefined;
    await opened?.close();
  }

  async #read(stretches: readonly Stretch[], buffer: Purpose | undefined): Promise<Uint8Array[]> {
    const { file, workspace } = this;
    const sizes = stretches.map(({ start, end }) => {
      expect(end <= file.size, 'it is cut short, or points beyond its own end');
      return Math.min(end + OVERRUN_BYTES, file.size) - start;
    });
    if (!file.open || stretches.length === 0) {
      return Promise.all(stretches.map(({ start }, number) => file.read(start, sizes[number])));
    }
    const total = sizes.reduce((sum, size) => sum + size, 0);
    const shared = buffer && total <= LARGEST_REUSED ? workspace.borrow(buffer, total) : undefined;
    let used = 0;
    const contents = sizes.map((size) => {
      used += size;
      return shared ? new Uint8Array(shared, used - size, size) : new Uint8Array(workspace.allocate(size));
    });
    const opened = await (this.#opened ??= file.open());
    await Promise.all(stretches.map(({ start }, number) => opened.read(start, contents[number])));
    return contents;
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
