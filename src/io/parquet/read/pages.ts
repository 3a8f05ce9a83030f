// The pages of a column chunk: their headers, and their contents once decompressed.
import { ByteReader } from '../../binary/byte-stream.js';
import { crc32 } from '../../binary/crc32.js';
import { expect } from '../../binary/damage.js';
import { ENCODING, PAGE } from '../codes.js';
import { readStruct, type Struct } from '../thrift.js';
import type { Decompress } from './codecs.js';

/** Decoders read whole words, so a buffer goes on for this long after its last page. */
const SLACK_BYTES = 8;

/** In a page of the first version the levels have an encoding, and in one of the second a size. */
export type LevelLayout = Readonly<{ encoding: number; size?: number }>;

export interface Page {
  readonly isDictionary: boolean;
  readonly valueCount: number;
  readonly encoding: number;
  readonly repetitions: LevelLayout;
  readonly definitions: LevelLayout;
  readonly stored: Uint8Array;
  /** How much of the start of `stored` is not compressed. */
  readonly rawSize: number;
  /** Once decompressed. */
  readonly size: number;
}

/** The pages that hold the chunk's values. Other kinds are passed over. */
export function listPages(chunk: Uint8Array, valueCount: number): Page[] {
  const reader = new ByteReader(chunk);
  const pages: Page[] = [];
  let seen = 0;
  while (seen < valueCount) {
    const header = readStruct(reader);
    const page = pageOf(header, reader.take(header.count(3)));
    if (page) pages.push(page);
    if (page && !page.isDictionary) seen += page.valueCount;
  }
  expect(seen === valueCount, 'its pages hold more values than its footer says');
  return pages;
}

/** The field of a page's header that has the details for its kind. */
const DETAILS = new Map<number, number>([
  [PAGE.data, 5],
  [PAGE.dictionary, 7],
  [PAGE.dataV2, 8],
]);

function pageOf(header: Struct, stored: Uint8Array): Page | undefined {
  const kind = header.count(1);
  if (!DETAILS.has(kind)) return undefined;
  const checksum = header.number(4);
  expect(checksum === undefined || checksum === crc32(stored), 'a page does not match its checksum');
  const details = header.struct(DETAILS.get(kind)!);
  expect(details !== undefined, 'the header of a page is damaged');
  const common = {
    isDictionary: kind === PAGE.dictionary,
    valueCount: details.count(1),
    stored,
    size: header.count(2),
  };
  if (kind !== PAGE.dataV2) {
    const definitions = { encoding: details.number(3) ?? ENCODING.runLength };
    const repetitions = { encoding: details.number(4) ?? ENCODING.runLength };
    return { ...common, encoding: details.count(2), repetitions, definitions, rawSize: 0 };
  }
  const definitions = { encoding: ENCODING.runLength, size: details.count(5) };
  const repetitions = { encoding: ENCODING.runLength, size: details.count(6) };
  const rawSize = details.flag(7) === false ? stored.length : definitions.size + repetitions.size;
  return { ...common, encoding: details.count(4), repetitions, definitions, rawSize };
}

/** The size of a buffer that `unpackPage` can use for these pages. */
export function unpackedSize(pages: readonly Page[]): number {
  return pages.reduce((sum, page) => sum + page.size, SLACK_BYTES);
}

/** Decompresses the page into the next part of `room`, and gives a reader of that. */
export function unpackPage({ stored, rawSize, size }: Page, decompress: Decompress, room: ByteReader): ByteReader {
  const reader = room.section(size);
  expect(rawSize <= stored.length && rawSize <= size, 'the header of a page is damaged');
  room.bytes.set(stored.subarray(0, rawSize), reader.at);
  if (rawSize < size) decompress(stored.subarray(rawSize), room.bytes.subarray(reader.at + rawSize, reader.end));
  return reader;
}

/** A reader of a page that is not compressed, where it lies. The footer after the last chunk is the slack. */
export function pageInPlace({ stored }: Page, chunk: Uint8Array): ByteReader {
  const start = stored.byteOffset - chunk.byteOffset;
  return new ByteReader(chunk, start, start + stored.length);
}
