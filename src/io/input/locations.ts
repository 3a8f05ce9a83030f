// From whatever a user names to inputs.
import { host } from '#host';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { chunksOfStream } from '../../host/web-streams.js';
import type { Access } from '../access.js';
import { bytesOf } from '../binary/buffers.js';
import type { Input } from '../format.js';
import { inputOfBlob, inputOfBytes } from './bytes.js';
import { openFile } from './file.js';
import { expandGlob } from './glob.js';
import { decompressed } from './gzip.js';
import { withNotes } from './notes.js';
import { spool } from './spool.js';
import { isUrl, openUrl } from './url.js';

/** The process's standard input. */
export const STDIN: unique symbol = Symbol('stdin');

/** Text is a path, a pattern or a URL. */
export type SingleLocation =
  | string
  | URL
  | ArrayBufferView
  | ArrayBuffer
  | Blob
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array | string>
  | typeof STDIN;

export type Location = SingleLocation | readonly SingleLocation[];

/** Streams that have been read to their end. A failure stays too, since what was read before it is gone. */
const spooledStreams = new WeakMap<object, Promise<Input>>();

/** Every file that the location names, in order and decompressed. There is at least one. */
export async function openInputs(location: Location, access: Access, context: ExecutionContext): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const single of (Array.isArray(location) ? location : [location]) as SingleLocation[]) {
    const isPath = typeof single === 'string' && !isUrl(single);
    const matches: SingleLocation[] = isPath ? await expandGlob(single, access, context) : [single];
    for (const match of matches) {
      inputs.push(await openInput(match, access, context));
      await context.checkpoint();
    }
  }
  if (inputs.length === 0) throw new OgiveError('io', 'The list of files to read is empty.');
  return inputs;
}

/** One input, decompressed. A path is not taken as a pattern. */
export async function openInput(location: SingleLocation, access: Access, context: ExecutionContext): Promise<Input> {
  return decompressed(await openRaw(location, access, context), context);
}

async function openRaw(location: SingleLocation, access: Access, context: ExecutionContext): Promise<Input> {
  if (location === STDIN) {
    if (access.files !== true) throw new OgiveError('denied', 'Cannot read stdin: the access option forbids it.');
    return spoolOnce(host, () => host.stdin(), 'stdin', context);
  }
  if (typeof location === 'string' || location instanceof URL) {
    const text = String(location);
    return isUrl(text) ? openUrl(text, access, context) : openFile(text, access, context);
  }
  if (ArrayBuffer.isView(location)) {
    return openBytes(bytesOf(location), location);
  }
  if (location instanceof ArrayBuffer) return openBytes(new Uint8Array(location), location);
  if (location instanceof Blob) return withNotes(inputOfBlob(location), location, { version: '', isReliable: true });
  if (location instanceof ReadableStream) return spoolOnce(location, () => chunksOfStream(location), 'stream', context);
  if (Symbol.asyncIterator in Object(location)) return spoolOnce(location, () => location, 'stream', context);
  throw new OgiveError('type', 'A source must be a path, a URL, bytes, a Blob or a stream.');
}

function openBytes(bytes: Uint8Array, key: object): Promise<Input> {
  return withNotes(inputOfBytes(bytes), key, { version: String(bytes.length), isReliable: false });
}

function spoolOnce(
  key: object,
  chunks: () => AsyncIterable<unknown>,
  name: string,
  context: ExecutionContext,
): Promise<Input> {
  let spooled = spooledStreams.get(key);
  if (!spooled) {
    spooled = spool(chunks(), name, context).then((input) => ({ ...input, notes: new Map() }));
    spooledStreams.set(key, spooled);
  }
  return spooled;
}
