// Parsers keep byte offsets, which cost nothing. A line number is worked out only for a message.
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { CR, LF } from './ascii.js';

/** The line, counted from 1, of the byte at each offset. */
export async function linesAt(
  chunks: AsyncIterable<Uint8Array>,
  offsets: readonly number[],
  context: ExecutionContext,
): Promise<number[]> {
  const pending = [...new Set(offsets)].sort((a, b) => b - a);
  const lines = new Map<number, number>();
  const count = { line: 1, previous: 0 };
  let base = 0;
  if (pending.length === 0) return [];
  for await (const chunk of chunks) {
    let at = 0;
    while (pending.length > 0 && pending.at(-1)! - base <= chunk.length) {
      const offset = pending.pop()!;
      countLines(chunk.subarray(at, offset - base), count);
      at = offset - base;
      lines.set(offset, count.line);
    }
    if (pending.length === 0) break;
    countLines(chunk.subarray(at), count);
    base += chunk.length;
    await context.checkpoint();
  }
  return offsets.map((offset) => lines.get(offset) ?? count.line);
}

function countLines(bytes: Uint8Array, count: { line: number; previous: number }): void {
  let { line, previous } = count;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte <= CR && (byte === CR || (byte === LF && previous !== CR))) line++;
    previous = byte;
  }
  count.line = line;
  count.previous = previous;
}
