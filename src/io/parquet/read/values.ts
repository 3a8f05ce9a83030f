// The values of a chunk's pages, in whatever encodings they have, gathered into one column without NULLs.
import { type BytesColumn, bytesColumn, type Column, dictionaryColumn } from '../../../../exec/columns/column.js';
import { concat, packBytes } from '../../../../exec/columns/concat.js';
import { take } from '../../../../exec/columns/take.js';
import { BLOB } from '../../../../planner/types.js';
import { bytesOf, unpackBits } from '../../binary/buffers.js';
import type { ByteReader } from '../../binary/byte-stream.js';
import { Damage, expect } from '../../binary/damage.js';
import { ENCODING, PHYSICAL } from '../codes.js';
import { fixedColumn, variableColumn } from './convert.js';
import { decodeDeltaBytes, decodeDeltaLengths, decodeDeltas } from './delta.js';
import type { LeafType } from './leaf-types.js';
import { decodeRuns } from './runs.js';
import type { Workspace } from './workspace.js';

/** Pages of one sort that follow each other are gathered in one array, and converted together. */
export class ValueDecoder {
  readonly #parts: Column[] = [];
  #entries: Column | undefined;
  #codes: Int32Array | undefined;
  #fixed: Uint8Array | undefined;
  /** The number of values in whichever of `codes` and `fixed` is in use. */
  #gathered = 0;

  /** `room` is the most values that may yet come. */
  constructor(
    readonly leaf: LeafType,
    private room: number,
    readonly workspace: Workspace,
  ) {}

  readDictionary(reader: ByteReader, count: number): void {
    this.#flush();
    const { leaf } = this;
    this.#entries =
      leaf.width === 0
        ? variableColumn(leaf, plainBytes(reader, count))
        : fixedColumn(leaf, new Uint8Array(this.#fixedValues(reader, ENCODING.plain, count)));
  }

  readPage(reader: ByteReader, encoding: number, count: number): void {
    if (count === 0) return;
    if (encoding === ENCODING.dictionary || encoding === ENCODING.plainDictionary) {
      this.#readCodes(reader, count);
    } else if (this.leaf.width > 0) {
      this.#readFixed(reader, encoding, count);
    } else {
      this.#flush();
      this.#parts.push(variableColumn(this.leaf, this.#variableValues(reader, encoding, count)));
    }
    this.room -= count;
  }

  finish(): Column {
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
    if (!this.#fixed) {
      this.#flush();
      const { workspace } = this;
      const size = this.room * width;
      const buffer = isUsedAsStored(this.leaf) ? workspace.allocate(size) : workspace.borrow('values', size);
      this.#fixed = new Uint8Array(buffer, 0, size);
    }
    this.#fixed.set(this.#fixedValues(reader, encoding, count), this.#gathered * width);
    this.#gathered += count;
  }

  #flush(): void {
    const { leaf } = this;
    if (this.#fixed) this.#parts.push(fixedColumn(leaf, this.#fixed.subarray(0, this.#gathered * leaf.width)));
    if (this.#codes) this.#parts.push(lookUp(this.#entries, this.#codes.subarray(0, this.#gathered)));
    this.#fixed = undefined;
    this.#codes = undefined;
    this.#gathered = 0;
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

function lookUp(entries: Column | undefined, codes: Int32Array): Column {
  expect(entries !== undefined, 'a page needs a dictionary that is not there');
  const last = entries.length - 1;
  let signs = 0;
  for (let row = 0; row < codes.length; row++) signs |= codes[row] | (last - codes[row]);
  expect(signs >= 0, 'a code points outside its dictionary');
  const isText = entries.form === 'bytes' && entries.type.kind === 'varchar';
  return isText ? dictionaryColumn(entries.type, codes, { entries }) : take(entries, codes);
}

/** Each value follows its length. They stay where they are. */
function plainBytes(reader: ByteReader, count: number): BytesColumn {
  const { view, end } = reader;
  expect(4 * count <= reader.remaining, 'a page has fewer values than its header says');
  const starts = new Int32Array(count);
  const ends = new Int32Array(count);
  for (let row = 0, at = reader.at; row < count; row++) {
    const size = view.getInt32(at, true);
    at += 4;
    expect(size >= 0 && size <= end - at, 'a value is longer than its page');
    starts[row] = at;
    at += size;
    ends[row] = at;
  }
  return bytesColumn(BLOB, reader.bytes, { starts, ends });
}

function booleans(reader: ByteReader, encoding: number, count: number): Uint8Array {
  if (encoding === ENCODING.plain) return unpackBits(reader.take(Math.ceil(count / 8)), 0, count);
  if (encoding !== ENCODING.runLength) throw unknownEncoding(encoding);
  const flags = new Int32Array(count);
  decodeRuns(reader.section(reader.unsigned(4)), 1, flags, 0, count);
  return new Uint8Array(flags).map((flag) => flag & 1);
}

/** The first bytes of all the values, then their second bytes, and so on. */
function joinedStreams(streams: Uint8Array, count: number, width: number): Uint8Array {
  const bytes = new Uint8Array(streams.length);
  for (let place = 0, from = 0; place < width; place++) {
    for (let row = 0; row < count; row++) bytes[row * width + place] = streams[from++];
  }
  return bytes;
}
