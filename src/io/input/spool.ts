// Keeps input that can be read only once, so that it can be sampled, scanned and scanned again.
import { host } from '#host';
import { encodeText } from '../../../exec/columns/utf8.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { ScratchFile } from '../../host/host.js';
import { bytesOf } from '../binary/buffers.js';
import { explainFailure } from '../failures.js';
import type { Input } from '../format.js';
import { CHUNK_BYTES, inputOfBytes, inputOfRanges, joinBytes } from './bytes.js';

/** Beyond this, the bytes go to a temporary file where there is a file system. */
const MOST_IN_MEMORY = 32 << 20;

export function spool(chunks: AsyncIterable<unknown>, name: string, context: ExecutionContext): Promise<Input> {
  return explainFailure(`Cannot read '${name}'`, async () => {
    const mostInMemory = Math.min(MOST_IN_MEMORY, context.settings.memoryLimit / 4);
    let scratch: ScratchFile | undefined;
    let held: Uint8Array[] = [];
    let heldBytes = 0;
    let size = 0;
    for await (const chunk of withWholeCharacters(untilCancelled(chunks, context))) {
      const bytes = copyOf(chunk, name);
      held.push(bytes);
      heldBytes += bytes.length;
      size += bytes.length;
      if (!host.files) context.memory.check(heldBytes);
      else if (heldBytes >= (scratch ? CHUNK_BYTES : mostInMemory)) {
        scratch ??= await host.files.scratch();
        await scratch.append(joinBytes(held));
        held = [];
        heldBytes = 0;
      }
    }
    const file = scratch;
    if (!file) return inputOfBytes(joinBytes(held), name);
    await file.append(joinBytes(held));
    return inputOfRanges(name, size, (start, end) => file.read(start, end));
  });
}

/** A producer may fill the same buffer again for its next chunk. */
function copyOf(chunk: unknown, name: string): Uint8Array {
  if (typeof chunk === 'string') return encodeText(chunk);
  if (ArrayBuffer.isView(chunk)) return bytesOf(chunk).slice();
  throw new OgiveError('type', `Cannot read '${name}': its chunks must be bytes or text.`);
}

/** Text may be cut between the halves of a surrogate pair, and neither half can be encoded alone. */
async function* withWholeCharacters(chunks: AsyncIterable<unknown>): AsyncIterable<unknown> {
  let half = '';
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') {
      const text = half + chunk;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      yield text.slice(0, text.length - half.length);
    } else {
      yield chunk;
    }
  }
  if (half !== '') yield half;
}

/** A stream may stall for ever, so cancelling cannot wait for its next chunk. */
async function* untilCancelled(chunks: AsyncIterable<unknown>, context: ExecutionContext): AsyncIterable<unknown> {
  const { signal } = context.options;
  const iterator = chunks[Symbol.asyncIterator]();
  let wake = (): void => undefined;
  const onAbort = (): void => wake();
  signal?.addEventListener('abort', onAbort);
  try {
    await context.checkpoint();
    for (;;) {
      const step = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
        wake = () => resolve({ done: true, value: undefined });
        iterator.next().then(resolve, reject);
      });
      await context.checkpoint();
      if (step.done) return;
      yield step.value;
    }
  } finally {
    signal?.removeEventListener('abort', onAbort);
    iterator.return?.().catch(() => undefined);
  }
}
