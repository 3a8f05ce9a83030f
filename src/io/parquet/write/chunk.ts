// One leaf of one row group as a column chunk: a page of values, after a dictionary if they repeat.
import type { Column } from '../../../../exec/columns/column.js';
import { totalLength } from '../../../../exec/columns/concat.js';
import { slice } from '../../../../exec/columns/take.js';
import { checkColumnBytes } from '../../../../exec/columns/utf8.js';
import { KeyTable } from '../../../../exec/hash/key-table.js';
import { ByteWriter } from '../../binary/byte-stream.js';
import { bitWidthOf, ENCODING, PAGE } from '../codes.js';
import { encodeStruct, type OutgoingStruct } from '../thrift.js';
import { encodePlain } from './plain.js';
import { encodeRuns } from './runs.js';
import { storageOf } from './schema.js';
import type { LevelRun, ShreddedLeaf } from './shred.js';
import { valueStatistics } from './statistics.js';

/** A dictionary is used if each entry serves this many values on average, and it has no more than the most. */
const USES_PER_ENTRY = 4;
const MOST_ENTRIES = 1 << 20;

/** How many values are looked up before the size of the dictionary is checked again. */
const LOOK_UP_ROWS = 8192;

export interface Codec {
  readonly code: number;
  compress(bytes: Uint8Array): Uint8Array;
}

export interface EncodedChunk {
  readonly pieces: readonly Uint8Array[];
  readonly uncompressedSize: number;
  /** Its ColumnChunk in the footer. */
  readonly description: OutgoingStruct;
}

type EncodedPage = Omit<EncodedChunk, 'description'>;

/** `start` is where the chunk will be in the file. */
export function encodeChunk(leaf: ShreddedLeaf, start: number, codec: Codec): EncodedChunk {
  const { path, values, definitions } = leaf;
  const dictionary = dictionaryOf(values);
  const encoding = dictionary ? ENCODING.dictionary : ENCODING.plain;
  const plain = encodePlain(dictionary?.entries ?? values, path[0]);
  const pages = dictionary
    ? [
        encodePage({ 1: PAGE.dictionary, 7: { 1: dictionary.entries.length, 2: ENCODING.plain } }, [plain], codec),
        dataPage(leaf, encoding, encodeCodes(dictionary.codes, dictionary.entries.length), codec),
      ]
    : [dataPage(leaf, encoding, [plain], codec)];
  const pieces = pages.flatMap((page) => page.pieces);
  const uncompressedSize = pages.reduce((sum, page) => sum + page.uncompressedSize, 0);
  const metadata = {
    1: storageOf(values.type).physical,
    2: [...new Set([ENCODING.plain, ENCODING.runLength, encoding])],
    3: path,
    4: codec.code,
    5: BigInt(definitions.levels.length),
    6: BigInt(uncompressedSize),
    7: BigInt(totalLength(pieces)),
    9: BigInt(start + (dictionary ? totalLength(pages[0].pieces) : 0)),
    11: dictionary && BigInt(start),
    12: {
      3: BigInt(definitions.levels.length - values.length),
      4: dictionary && BigInt(dictionary.entries.length),
      ...valueStatistics(dictionary?.entries ?? values),
    },
  };
  return { pieces, uncompressedSize, description: { 2: 0n, 3: metadata } };
}

function dictionaryOf(values: Column): { entries: Column; codes: Int32Array } | undefined {
  if (values.length === 0 || !keysAreExact(values)) return undefined;
  const most = Math.min(MOST_ENTRIES, values.length / USES_PER_ENTRY);
  const table = new KeyTable([values.type]);
  const codes = new Int32Array(values.length);
  for (let start = 0; start < values.length; start += LOOK_UP_ROWS) {
    const part = slice(values, start, Math.min(values.length, start + LOOK_UP_ROWS));
    codes.set(table.insert([part], part.length), start);
    if (table.size > most) return undefined;
  }
  return { entries: table.keys()[0], codes };
}

/** A key table takes -0 for 0, and 30 days for a month. Booleans have no dictionaries. */
function keysAreExact(values: Column): boolean {
  const { kind } = values.type;
  if (kind !== 'double' || values.form !== 'numbers') return kind !== 'interval' && kind !== 'boolean';
  for (let row = 0; row < values.length; row++) if (Object.is(values.values[row], -0)) return false;
  return true;
}

function encodeCodes(codes: Int32Array, entryCount: number): Uint8Array[] {
  const width = Math.max(1, bitWidthOf(entryCount - 1));
  return [Uint8Array.of(width), encodeRuns(codes, width)];
}

function dataPage(leaf: ShreddedLeaf, encoding: number, values: readonly Uint8Array[], codec: Codec): EncodedPage {
  const { repetitions, definitions } = leaf;
  const details = { 1: definitions.levels.length, 2: encoding, 3: ENCODING.runLength, 4: ENCODING.runLength };
  const parts = [...encodeLevels(repetitions), ...encodeLevels(definitions), ...values];
  return encodePage({ 1: PAGE.data, 5: details }, parts, codec);
}

function encodeLevels({ levels, highest }: LevelRun): Uint8Array[] {
  if (highest === 0) return [];
  const runs = encodeRuns(levels, bitWidthOf(highest));
  const size = new ByteWriter(4);
  size.unsigned(runs.length, 4);
  return [size.finish(), runs];
}

function encodePage(header: OutgoingStruct, parts: readonly Uint8Array[], codec: Codec): EncodedPage {
  const size = totalLength(parts);
  checkColumnBytes(size);
  const content = new ByteWriter(size);
  for (const part of parts) content.copy(part);
  const stored = codec.compress(content.finish());
  const head = encodeStruct({ ...header, 2: size, 3: stored.length });
  return { pieces: [head, stored], uncompressedSize: head.length + size };
}
