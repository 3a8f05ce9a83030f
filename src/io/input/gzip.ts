import { host } from '#host';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { explainFailures } from '../failures.js';
import type { Input } from '../format.js';
import { headOf, joinBytes } from './bytes.js';

/** About how well text compresses. The size in a gzip trailer is modulo 4 GB and covers only the last member. */
const TYPICAL_RATIO = 4;

/** The input itself, unless it begins as gzip does. */
export async function decompressed(input: Input, context: ExecutionContext): Promise<Input> {
  const [first, second] = await headOf(input, 2);
  if (first !== 0x1f || second !== 0x8b) return input;
  const { name, notes } = input;
  const chunks = (): AsyncIterable<Uint8Array> =>
    explainFailures(`Cannot decompress '${name}'`, host.gunzip(input.chunks()));

  async function bytes(): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks()) {
      size += chunk.length;
      context.memory.check(2 * size);
      parts.push(chunk);
      await context.checkpoint();
    }
    return joinBytes(parts);
  }

  return { name, size: input.size * TYPICAL_RATIO, chunks, bytes, notes };
}
