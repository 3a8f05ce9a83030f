// The values of a chunk's pages, in whatever encodings they have, gathered into one column.
import { type BytesColumn, bytesColumn, type Column } from '../../../../exec/columns/column.js';
import { concat, packBytes } from '../../../../exec/columns/concat.js';
import { BLOB } from '../../../../planner/types.js';
import { bytesOf, elementsOf, unpackBits, viewOf } from '../../binary/buffers.js';
import type { ByteReader } from '../../binary/byte-stream.js';
import { Damage, expect } from '../../binary/damage.js';
import { ENCODING, PHYSICAL } from '../codes.js';
import { copyEntries, lookUp, spreadInPlace } from './arrange.js';
import { fixedColumn, variableColumn } from './convert.js';
import { decodeDeltaBytes, decodeDeltaLengths, decodeDeltas } from './delta.js';
import type { LeafType } from './leaf-types.js';
import { decodeFlags, decodeRuns } from './runs.js';
import type { Workspace } from './workspace.js';

/** Pages of one sort that follow each other are gathered in one array, and converted together. */
export class ValueDecoder {
  readonly #parts: Column[] = [];
  #entries: Column | undefined;
  /** The same entries as they are stored, if each is one or two words. */
  #storedEntries: Int32Array | undefined;
  #codes: Int32Array | undefined;
  #fixed: Uint8Array | undefined;
  /** The number of values in whichever of `codes` and `fixed` is in use. */
  #gathered = 0;

  /** `room` is the most values that may come, besides those in finished parts. */
  constructor(
    readonly leaf: LeafType,
    private room: number,
    readonly workspace: Workspace,
  ) {}

  readDictionary(reader: ByteReader, count: number): void {
    this.#flush();
    const { leaf } = this;
    if (leaf.width === 0) {
      this.#entries = variableColumn(leaf, plainBytes(reader, count));
      return;
    }
    const stored = new Uint8Array(this.#fixedValues(reader, ENCODING.plain, count));
    this.#entries = fixedColumn(leaf, stored);
    if (isWords(leaf)) this.#storedEntries = wordsOf(stored);
  }

  readPage(reader: ByteReader, encoding: number, count: number): void {
    if (count === 0) return;
    if (encoding === ENCODING.dictionary || encoding === ENCODING.plainDictionary) {
      this.#readCodes(reader, count);
    } else if (this.leaf.width > 0) {
      this.#readFixed(reader, encoding, count);
    } else {
      this.#flush();
      this.#addPart(variableColumn(this.leaf, this.#variableValues(reader, encoding, count)));
    }
  }

  /** Given a byte for each row, it makes room for the NULLs if it can do that without a copy. */
  finish(validity: Uint8Array | null): Column {
    const words = this.#codes ?? (this.#fixed && isWords(this.leaf) ? wordsOf(this.#fixed) : undefined);
    if (validity && words && this.#parts.length === 0) {
      spreadInPlace(words, words.length / validity.length, this.#gathered, validity);
      this.#gathered = validity.length;
    }
    this.#flush();
    return concat(this.leaf.type, this.#parts);
  }

  #readCodes(reader: ByteReader, count: number): void {
    if (!this.#codes) {
      this.#flush();
      const { room, workspace } = this;
      const isKept = this.leaf.type.kind === 'varchar';
      this.#codes = new Int32Array(
        isKept ? workspace.allocate(4 * room) : workspace.borrow('codes', 4 * room),
        0,
        room,
      );
    }
    decodeRuns(reader, reader.byte(), this.#codes, this.#gathered, this.#gathered + count);
    this.#gathered += count;
  }

  #readFixed(reader: ByteReader, encoding: number, count: number): void {
    const { width } = this.leaf;
    this.#fixed ??= this.#startFixed();
    this.#fixed.set(this.#fixedValues(reader, encoding, count), this.#gathered * width);
    this.#gathered += count;
  }

  /** Writers give up on a dictionary that grows too large. The codes so far then become the first values. */
  #startFixed(): Uint8Array {
    const { leaf, workspace } = this;
    if (!this.#storedEntries) this.#flush();
    const size = this.room * leaf.width;
    const fixed = new Uint8Array(
      isUsedAsStored(leaf) ? workspace.allocate(size) : workspace.borrow('values', size),
      0,
      size,
    );
    if (this.#codes) {
      copyEntries(this.#storedEntries!, leaf.width / 4, this.#codes.subarray(0, this.#gathered), wordsOf(fixed));
    }
    this.#codes = undefined;
    return fixed;
  }

  #flush(): void {
    const { leaf } = this;
    if (this.#fixed) this.#addPart(fixedColumn(leaf, this.#fixed.subarray(0, this.#gathered * leaf.width)));
    if (this.#codes) {
      expect(this.#entries !== undefined, 'a page needs a dictionary that is not there');
      this.#addPart(lookUp(this.#entries, this.#codes.subarray(0, this.#gathered)));
    }
    this.#fixed = undefined;
    this.#codes = undefined;
    this.#gathered = 0;
  }

  #addPart(part: Column): void {
    this.#parts.push(part);
    this.room -= part.length;
  }

  /** The values end to end, as the plain encoding has them, but with a byte for each boolean. */
  #fixedValues(reader: ByteReader, encoding: number, count: number): Uint8Array {
    const { physical, width } = this.leaf;
    if (physical === PHYSICAL.boolean) return booleans(reader, encoding, count);
    if (encoding === ENCODING.plain) return reader.take(count * width);
    if (encoding === ENCODING.byteStreamSplit) return joinedStreams(reader.take(count * width), count, width);
    if (encoding === ENCODING.deltaIntegers && (physical === PHYSICAL.int32 || physical === PHYSICAL.int64)) {
      return bytesOf(decodeDeltas(reader, count, width / 4));
    }
    const { bytes } = packBytes(BLOB, [this.#variableValues(reader, encoding, count)], null);
    expect(bytes.length === count * width, 'a value of fixed length has another length');
    return bytes;
  }

  #variableValues(reader: ByteReader, encoding: number, count: number): BytesColumn {
    if (encoding === ENCODING.plain) return plainBytes(reader, count);
    if (encoding === ENCODING.deltaLengths) return decodeDeltaLengths(reader, count);
    if (encoding === ENCODING.deltaBytes) return decodeDeltaBytes(reader, count, this.workspace.memory);
    throw unknownEncoding(encoding);
  }
}

/** Whether `fixedColumn` may share the bytes that it is given. It always narrows or converts other 64-bit values. */
function isUsedAsStored({ physical }: LeafType): boolean {
  return physical !== PHYSICAL.int64 && physical !== PHYSICAL.int96 && physical !== PHYSICAL.float;
}

function unknownEncoding(encoding: number): Damage {
  return new Damage(`a page has encoding ${encoding}, which Ogive does not know for its type`);
}

function isWords({ width }: LeafType): boolean {
  return width === 4 || width === 8;
}

function wordsOf(bytes: Uint8Array): Int32Array {
  return elementsOf(Int32Array, bytes, bytes.length / 4);
}

/** Each value follows its length. They stay where they are. */
function plainBytes(reader: ByteReader, count: number): BytesColumn {
  const { view, end } = reader;
  expect(4 * count <= reader.remaining, 'a page has fewer values than its header says');
  const starts = new Int32Array(count);
  const ends = new Int32Array(count);
  expect(findRanges(view, reader.at, end, starts, ends), 'a value is longer than its page');
  return bytesColumn(BLOB, reader.bytes, { starts, ends });
}

function findRanges(view: DataView, start: number, end: number, starts: Int32Array, ends: Int32Array): boolean {
  for (let row = 0, at = start | 0; row < starts.length; row++) {
    const size = view.getInt32(at, true);
    at += 4;
    if (size < 0 || size > end - at) return false;
    starts[row] = at;
    at += size;
    ends[row] = at;
  }
  return true;
}

function booleans(reader: ByteReader, encoding: number, count: number): Uint8Array {
  if (encoding === ENCODING.plain) return unpackBits(reader.take(Math.ceil(count / 8)), 0, count);
  if (encoding !== ENCODING.runLength) throw unknownEncoding(encoding);
  const flags = new Uint8Array(count + 8);
  decodeFlags(reader.section(reader.unsigned(4)), viewOf(flags), count);
  return flags.subarray(0, count);
}

/** The first bytes of all the values, then their second bytes, and so on. */
function joinedStreams(streams: Uint8Array, count: number, width: number): Uint8Array {
  const bytes = new Uint8Array(streams.length);
  for (let place = 0, from = 0; place < width; place++) {
    for (let row = 0; row < count; row++) bytes[row * width + place] = streams[from++];
  }
  return bytes;
}
