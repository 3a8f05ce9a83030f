import { isUtf8 } from 'node:buffer';
import { availableParallelism, totalmem } from 'node:os';
import type { Host } from './host.js';
import { nodeFiles } from './node-files.js';
import { startThread } from './node-threads.js';

const ZLIB_CHUNK_BYTES = 1 << 20;

async function* throughZlib(
  create: 'createGzip' | 'createGunzip',
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  const [zlib, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream/promises')]);
  const transform = zlib[create]({ chunkSize: ZLIB_CHUNK_BYTES });
  // A failure on either side also destroys the transform, so the loop below reports it.
  const feeding = pipeline(chunks, transform).catch(() => undefined);
  try {
    yield* plainChunks(transform);
  } finally {
    transform.destroy();
    await feeding;
  }
}

/** A Buffer's `slice` does not copy, and its shape would make the parsers' loops polymorphic. */
async function* plainChunks(buffers: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const buffer of buffers) yield new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

export const host: Host = {
  files: nodeFiles,
  terminal: {
    print: (text) => console.log('%s', text),
    warn: (text) => console.warn('%s', text),
    width: () => (process.stdout.isTTY ? process.stdout.columns || undefined : undefined),
  },
  cores: availableParallelism,
  startThread,
  totalMemory: () => Math.min(totalmem(), process.constrainedMemory() || Infinity),
  heapLimit: () => process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit,
  stdin: () => plainChunks(process.stdin),
  fetch: (url, signal) => fetch(url, { signal }),
  isUtf8,
  gzip: (chunks) => throughZlib('createGzip', chunks),
  gunzip: (chunks) => throughZlib('createGunzip', chunks),
};
