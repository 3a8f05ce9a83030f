import type { MemoryAccount } from '../../../../exec/runtime/memory.js';
import { OgiveError } from '../../../../grammar/errors.js';

const LARGEST_ROUNDED = 1 << 26;

/** One row group is fetched into one of two buffers while the one before it is decoded from the other. */
export type Purpose = 'page' | 'levels' | 'codes' | 'values' | 'even groups' | 'odd groups';

/** Buffers that one chunk after another uses, since fresh memory costs more than decoding into it. */
export class Workspace {
  readonly #buffers = new Map<Purpose, ArrayBuffer>();

  constructor(readonly memory: MemoryAccount) {}

  /** The content is arbitrary, and lasts until the next call for the same purpose. */
  borrow(purpose: Purpose, size: number): ArrayBuffer {
    const known = this.#buffers.get(purpose);
    if (known && known.byteLength >= size) return known;
    // The next chunk may well be a little longer.
    const buffer = this.allocate(size < LARGEST_ROUNDED ? size + (size >> 3) : size);
    this.#buffers.set(purpose, buffer);
    return buffer;
  }

  /** Zeros, for a column to keep. */
  allocate(size: number): ArrayBuffer {
    this.memory.check(size);
    if (size < 2 ** 31) return new ArrayBuffer(size);
    throw new OgiveError('limit', 'A column of a Parquet row group takes more than 2 GB. Write smaller row groups.');
  }
}
