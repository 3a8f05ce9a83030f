// The arrays of a record batch message. A column's buffers are read and decompressed only when it is asked for.
import type { MemoryAccount } from '../../../../exec/runtime/memory.js';
import { byteRange, NO_BYTES, viewOf } from '../../binary/buffers.js';
import { Damage, expect } from '../../binary/damage.js';
import { decodeLz4Frames } from '../../binary/lz4.js';
import type { RandomAccess } from '../../binary/random-access.js';
import { decodeZstd } from '../../binary/zstd/frames.js';
import { type ArrowArray, type ArrowType, arrowArray, childrenOf } from '../model.js';
import type { FlatTable } from './flatbuffers.js';
import { type BufferRole, bufferRoles } from './layout.js';
import type { Message } from './messages.js';

/** A body up to this size is read in one go, whichever columns are wanted. */
const SMALL_BODY_BYTES = 1 << 18;

/** About what a row of any column takes once converted, even if the file stores nothing for it. */
const BYTES_PER_ROW = 8;

const MISMATCH = 'a record batch does not match the schema';

type Decoder = (input: Uint8Array, output: Uint8Array) => void;
type Region = Readonly<{ start: number; size: number }>;

/** An array whose buffers are still in the file. */
interface StoredArray {
  readonly length: number;
  readonly buffers: readonly (Region & BufferRole)[];
  readonly heaps: readonly Region[];
  readonly children: readonly StoredArray[];
  readonly dictionary: readonly ArrowArray[];
}

export interface StoredBatch {
  readonly length: number;
  readonly message: Message;
  readonly decoder: Decoder | undefined;
  readonly arrays: readonly StoredArray[];
}

export function locateArrays(
  message: Message,
  batch: FlatTable,
  types: readonly ArrowType[],
  dictionaries: ReadonlyMap<number, readonly ArrowArray[]>,
): StoredBatch {
  const nodes = batch.int64s(1, 2).values();
  const regions = batch.int64s(2, 2).values();
  const heapCounts = batch.int64s(4, 1).values();

  function nextRegion(): Region {
    const start = nextSize(regions);
    const size = nextSize(regions);
    expect(size === 0 || start + size <= message.bodySize, 'a buffer lies outside its message');
    return { start, size };
  }

  function locate(type: ArrowType): StoredArray {
    const length = rowCount(nextSize(nodes));
    const hasNulls = nodes.next().value !== 0;
    const buffers = bufferRoles(type, message.version)
      .map((role) => ({ ...role, ...nextRegion() }))
      .filter(({ part, size }) => size > 0 && (hasNulls || part !== 'nullBitmap'));
    const heaps: Region[] = [];
    for (let left = type.kind === 'bytesView' ? nextSize(heapCounts) : 0; left > 0; left--) heaps.push(nextRegion());
    const children = childrenOf(type).map((child) => locate(child.type));
    const dictionary = type.kind === 'dictionary' ? dictionaries.get(type.id) : undefined;
    return { length, buffers, heaps, children, dictionary: dictionary ?? [] };
  }

  const length = rowCount(batch.int64(0));
  const arrays = types.map(locate);
  const agree = arrays.every((array) => array.length === length);
  expect(agree, MISMATCH);
  return { length, message, decoder: decoderOf(batch.table(3)), arrays };
}

function nextSize(numbers: Iterator<number, undefined>): number {
  const { value } = numbers.next();
  expect(value !== undefined && value >= 0, MISMATCH);
  return value;
}

function rowCount(length: number): number {
  expect(length >= 0 && length < 2 ** 31, 'a record batch has more than 2^31 rows');
  return length;
}

function decoderOf(compression: FlatTable | undefined): Decoder | undefined {
  if (!compression) return undefined;
  const decoder: Decoder | undefined = [decodeLz4Frames, decodeZstd][compression.uint8(0)];
  if (!decoder) throw new Damage('it is compressed with an unknown codec');
  return decoder;
}

export interface BodyReading {
  readonly file: RandomAccess;
  readonly bigEndian: boolean;
  readonly memory: MemoryAccount;
}

/** Gives a function that loads the batch's arrays by position. */
export function arrayLoader(batch: StoredBatch, reading: BodyReading): (position: number) => Promise<ArrowArray> {
  const { file, bigEndian, memory } = reading;
  const { bodyStart, bodySize } = batch.message;
  let smallBody: Uint8Array | undefined;

  async function loadBuffer({ start, size }: Region): Promise<Uint8Array> {
    if (size === 0) return NO_BYTES;
    memory.check(size);
    if (bodySize <= SMALL_BODY_BYTES) smallBody ??= await file.read(bodyStart, bodySize);
    const stored = smallBody ? byteRange(smallBody, start, size) : await file.read(bodyStart + start, size);
    return batch.decoder ? decompress(stored, batch.decoder, memory) : stored;
  }

  async function load({ length, buffers, heaps, children, dictionary }: StoredArray): Promise<ArrowArray> {
    memory.check(length * BYTES_PER_ROW);
    expect(!bigEndian || heaps.length === 0, 'it has big-endian string views');
    const parts: Partial<Record<BufferRole['part'], Uint8Array>> = {};
    for (const buffer of buffers) {
      const bytes = await loadBuffer(buffer);
      parts[buffer.part] = bigEndian ? swapByteOrder(bytes, buffer.widths) : bytes;
    }
    return arrowArray(length, {
      ...parts,
      heaps: await Promise.all(heaps.map(loadBuffer)),
      children: await Promise.all(children.map(load)),
      dictionary,
    });
  }

  return (position) => load(batch.arrays[position]);
}

/** No codec here does better than this, so a larger claim is damage and is refused before it is allocated. */
const MAX_COMPRESSION_RATIO = 40_000;

function decompress(stored: Uint8Array, decoder: Decoder, memory: MemoryAccount): Uint8Array {
  const size = Number(viewOf(stored).getBigInt64(0, true));
  if (size === -1) return stored.subarray(8);
  expect(size >= 0 && size <= stored.length * MAX_COMPRESSION_RATIO, 'a compressed buffer claims an impossible size');
  memory.check(size);
  const output = new Uint8Array(size);
  decoder(stored.subarray(8), output);
  return output;
}

function swapByteOrder(bytes: Uint8Array, widths: readonly number[]): Uint8Array {
  if (widths.length === 0) return bytes;
  const swapped = new Uint8Array(bytes.length);
  for (let start = 0, index = 0; start < bytes.length; index++) {
    const width = widths[index % widths.length];
    for (let at = 0; at < width; at++) swapped[start + at] = bytes[start + width - 1 - at];
    start += width;
  }
  return swapped;
}
