import { OgiveError } from '../../grammar/errors.js';
import type { Host } from './host.js';
import { chunksOfStream, streamOfChunks } from './web-streams.js';

/** Browsers that do not tell are assumed to have this much. */
const DEFAULT_GIGABYTES = 4;

function through(transform: GenericTransformStream, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return chunksOfStream(streamOfChunks(chunks).pipeThrough<Uint8Array>(transform));
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const host: Host = {
  files: undefined,
  terminal: {
    print: (text) => console.log('%s', text),
    warn: (text) => console.warn('%s', text),
    width: () => undefined,
  },
  cores: () => navigator.hardwareConcurrency,
  startThread: () => undefined,
  totalMemory: () => ((navigator as { deviceMemory?: number }).deviceMemory ?? DEFAULT_GIGABYTES) * 2 ** 30,
  heapLimit: () => (performance as { memory?: { jsHeapSizeLimit: number } }).memory?.jsHeapSizeLimit ?? Infinity,
  stdin() {
    throw new OgiveError('io', 'A browser has no standard input.');
  },
  fetch: (url, signal) => fetch(url, { signal }),
  isUtf8,
  gzip: (chunks) => through(new CompressionStream('gzip'), chunks),
  gunzip: (chunks) => through(new DecompressionStream('gzip'), chunks),
};
