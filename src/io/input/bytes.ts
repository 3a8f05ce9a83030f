// Inputs over bytes that are at hand, and the helpers that every input shares.
import { concatArrays } from '../../../exec/columns/concat.js';
import { bytesOf } from '../binary/buffers.js';
import { explainFailure } from '../failures.js';
import type { Input } from '../format.js';

export const CHUNK_BYTES = 1 << 20;

export type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

/** Each chunk is fetched while the one before it is in use. */
export async function* chunksOf(size: number, read: ReadRange): AsyncIterable<Uint8Array> {
  const fetchFrom = (start: number): Promise<Uint8Array> | undefined => {
    if (start >= size) return undefined;
    const chunk = read(start, Math.min(size, start + CHUNK_BYTES));
    // The scan may be abandoned before anything awaits this chunk.
    chunk.catch(() => undefined);
    return chunk;
  };
  for (let start = 0, next = fetchFrom(0); next; ) {
    const chunk = await next;
    start += CHUNK_BYTES;
    next = fetchFrom(start);
    yield chunk;
  }
}

/** `read` must give bytes that the caller may keep and change. */
export function inputOfRanges(name: string, size: number, read: ReadRange): Input {
  const readWithin: ReadRange = (start, end) => {
    const from = Math.max(0, Math.min(start, size));
    return explainFailure(`Cannot read '${name}'`, () => read(from, Math.max(from, Math.min(end, size))));
  };
  return { name, size, chunks: () => chunksOf(size, readWithin), read: readWithin, bytes: () => readWithin(0, size) };
}

export function inputOfBytes(source: Uint8Array, name = 'bytes'): Input {
  const bytes = bytesOf(source);
  const input = inputOfRanges(name, bytes.length, async (start, end) => bytes.slice(start, end));
  return { ...input, bytes: async () => bytes };
}

export function inputOfBlob(blob: Blob): Input {
  const name = (blob as Partial<File>).name ?? 'Blob';
  const read: ReadRange = async (start, end) => new Uint8Array(await blob.slice(start, end).arrayBuffer());
  return inputOfRanges(name, blob.size, read);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  return parts.length === 1 ? parts[0] : concatArrays(Uint8Array, parts);
}

/** The first `size` bytes, or all of them if there are fewer. */
export async function firstBytes(chunks: AsyncIterable<Uint8Array>, size: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let total = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    total += chunk.length;
    if (total >= size) break;
  }
  return joinBytes(parts).subarray(0, size);
}

export function headOf(input: Input, size: number): Promise<Uint8Array> {
  return input.read ? input.read(0, Math.min(size, input.size)) : firstBytes(input.chunks(), size);
}
