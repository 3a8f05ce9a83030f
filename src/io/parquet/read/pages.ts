// The pages of a column chunk: their headers, and their contents once decompressed.
import { ByteReader } from '../../binary/byte-stream.js';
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

/** The size of a buffer that `unpackPages` can use for these pages. */
export function unpackedSize(pages: readonly Page[]): number {
  return pages.reduce((sum, page) => sum + page.size, SLACK_BYTES);
}

/** Decompresses the pages end to end, and gives a reader of each. */
export function unpackPages(pages: readonly Page[], decompress: Decompress, buffer: Uint8Array): ByteReader[] {
  const whole = new ByteReader(buffer);
  return pages.map(({ stored, rawSize, size }) => {
    const reader = whole.section(size);
    const isAllRaw = rawSize === size;
    expect(rawSize <= stored.length && rawSize <= size, 'the header of a page is damaged');
    buffer.set(stored.subarray(0, rawSize), reader.at);
    if (!isAllRaw) decompress(stored.subarray(rawSize), buffer.subarray(reader.at + rawSize, reader.end));
    return reader;
  });
}

/** Readers of pages that are not compressed, where they lie. The footer after the last chunk is the slack. */
export function pagesInPlace(pages: readonly Page[], chunk: Uint8Array): ByteReader[] {
  return pages.map(({ stored }) => {
    const start = stored.byteOffset - chunk.byteOffset;
    return new ByteReader(chunk, start, start + stored.length);
  });
}
