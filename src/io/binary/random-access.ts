import type { MemoryAccount } from '../../../exec/runtime/memory.js';
import type { Input, OpenInput } from '../format.js';
import { bytesOf, NO_BYTES } from './buffers.js';
import { expect } from './damage.js';

/** Up to this size, one read of everything is quicker than many reads of parts. */
const SMALL_FILE_BYTES = 1 << 20;

export interface RandomAccess {
  readonly size: number;
  /** Exactly those bytes, which must not be changed. */
  read(start: number, length: number): Promise<Uint8Array>;
  /** Present for a file on disk. */
  readonly open?: () => Promise<OpenInput>;
}

export async function randomAccess(input: Input, memory: MemoryAccount): Promise<RandomAccess> {
  if (input.read && input.size > SMALL_FILE_BYTES) return rangesOfInput(input);
  memory.check(input.size);
  const bytes = await input.bytes();
  // A plain view, because `slice` on Node's Buffer does not copy.
  const whole = bytesOf(bytes);
  return bounded(whole.length, (start, end) => Promise.resolve(whole.subarray(start, end)));
}

/** For an input that has `read`. */
export function rangesOfInput(input: Input): RandomAccess {
  return { ...bounded(input.size, (start, end) => input.read!(start, end)), open: input.open?.bind(input) };
}

/** For small reads that tend to follow each other: each read of the file takes at least `least` bytes, for the next to use. */
export function withReadAhead(file: RandomAccess, least: number): RandomAccess {
  let held: { start: number; bytes: Uint8Array } = { start: 0, bytes: NO_BYTES };
  return bounded(file.size, async (start, end) => {
    if (start < held.start || end > held.start + held.bytes.length) {
      const bytes = await file.read(start, Math.max(end, Math.min(start + least, file.size)) - start);
      held = { start, bytes };
    }
    return held.bytes.subarray(start - held.start, end - held.start);
  });
}

function bounded(size: number, read: (start: number, end: number) => Promise<Uint8Array>): RandomAccess {
  return {
    size,
    async read(start, length) {
      expect(start >= 0 && length >= 0 && start + length <= size, 'it is cut short, or points beyond its own end');
      const bytes = await read(start, start + length);
      expect(bytes.length === length, 'it became shorter while it was being read');
      return bytes;
    },
  };
}
