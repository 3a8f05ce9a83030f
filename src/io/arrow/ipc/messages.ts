// Finds the messages of an IPC file or stream, without reading their bodies.
import type { ExecutionContext } from '../../../../exec/runtime/context.js';
import { hasText, viewOf } from '../../binary/buffers.js';
import { expect } from '../../binary/damage.js';
import type { RandomAccess } from '../../binary/random-access.js';
import { FlatTable } from './flatbuffers.js';
import { CONTINUATION, FILE_MAGIC, HEADER } from './layout.js';
import { type ArrowSchema, readSchema } from './schema.js';

const NOT_ARROW = 'it is not an Arrow IPC file or stream';

export interface Message {
  readonly kind: number;
  readonly version: number;
  readonly header: FlatTable;
  readonly bodyStart: number;
  readonly bodySize: number;
}

export interface Contents {
  readonly schema: ArrowSchema;
  /** Each dictionary comes before the record batches that use it. */
  readonly messages: readonly Message[];
}

export async function readContents(file: RandomAccess, context: ExecutionContext): Promise<Contents> {
  expect(file.size >= 8, NOT_ARROW);
  const start = await file.read(0, 8);
  expect(!hasText(start, 0, 'FEA1'), 'it is in version 1 of the Feather format, and only version 2 is Arrow IPC');
  return hasText(start, 0, FILE_MAGIC) ? fileContents(file, context) : streamContents(file, context);
}

async function fileContents(file: RandomAccess, context: ExecutionContext): Promise<Contents> {
  const tailStart = file.size - 4 - FILE_MAGIC.length;
  const tail = await file.read(tailStart, 4 + FILE_MAGIC.length);
  expect(hasText(tail, 4, FILE_MAGIC), 'it is cut short: the footer of the Arrow file is missing');
  const footerSize = viewOf(tail).getInt32(0, true);
  const footer = FlatTable.root(await file.read(tailStart - footerSize, footerSize));
  const schema = footer.table(1);
  expect(schema !== undefined, 'its footer has no schema');
  // A block is an offset and two sizes, which the message itself repeats.
  const blocks = [...footer.int64s(2, 3), ...footer.int64s(3, 3)];
  const messages: Message[] = [];
  for (let at = 0; at < blocks.length; at += 3) {
    await context.checkpoint();
    const message = await readMessage(file, blocks[at]);
    expect(message !== undefined, 'its footer points to no message');
    messages.push(message);
  }
  return { schema: readSchema(schema), messages };
}

async function streamContents(file: RandomAccess, context: ExecutionContext): Promise<Contents> {
  // Streams from before 0.15 have no marker, so only a plausible size tells them from any other file.
  const marker = viewOf(await file.read(0, 4)).getInt32(0, true);
  expect(marker === CONTINUATION || (marker > 0 && marker < file.size), NOT_ARROW);
  const first = await readMessage(file, 0);
  expect(first?.kind === HEADER.schema, NOT_ARROW);
  const messages: Message[] = [];
  // The end marker is optional.
  for (let last = first; last.bodyStart + last.bodySize < file.size; ) {
    await context.checkpoint();
    const message = await readMessage(file, last.bodyStart + last.bodySize);
    if (!message) break;
    messages.push(message);
    last = message;
  }
  return { schema: readSchema(first.header), messages };
}

/** The message at a position, or nothing at the end marker. */
async function readMessage(file: RandomAccess, position: number): Promise<Message | undefined> {
  const prefix = viewOf(await file.read(position, file.size - position >= 8 ? 8 : 4));
  const prefixSize = prefix.getInt32(0, true) === CONTINUATION ? 8 : 4;
  const size = prefix.getInt32(prefixSize - 4, true);
  if (size === 0) return undefined;
  // A copy, since the header is kept for later queries and must not hold on to the bytes around it.
  const message = FlatTable.root(new Uint8Array(await file.read(position + prefixSize, size)));
  const header = message.table(2);
  const bodyStart = position + prefixSize + size;
  const bodySize = message.int64(3);
  expect(header !== undefined, 'a message has no header');
  expect(bodySize >= 0 && bodyStart + bodySize <= file.size, 'it is cut short');
  return { kind: message.uint8(1), version: message.int16(0), header, bodyStart, bodySize };
}
