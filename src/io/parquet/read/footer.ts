// The footer of a file, as plain data.
import { hasText, viewOf } from '../../binary/buffers.js';
import { ByteReader } from '../../binary/byte-stream.js';
import { expect } from '../../binary/damage.js';
import type { RandomAccess } from '../../binary/random-access.js';
import { MAGIC } from '../codes.js';
import { readStruct, type Struct } from '../thrift.js';

/** The footer's length and the magic number. */
const TRAILER_BYTES = 8;
const ENCRYPTED = 'it is encrypted';

export interface Bounds {
  readonly minimum: Uint8Array;
  readonly maximum: Uint8Array;
}

/** The values of one leaf of the schema in one row group. */
export interface ChunkExtent {
  readonly codec: number;
  readonly start: number;
  readonly size: number;
  /** NULLs and empty lists count too. */
  readonly valueCount: number;
}

export interface Chunk extends ChunkExtent {
  readonly nullCount: number | undefined;
  readonly nanCount: number | undefined;
  readonly distinctCount: number | undefined;
  readonly bounds: Bounds | undefined;
  /** Whether the writer says that both bounds are values of the chunk. */
  readonly hasExactBounds: boolean;
  /** What older writers give. They compared everything as signed, even the bytes of text. */
  readonly signedBounds: Bounds | undefined;
}

export interface RowGroup {
  readonly length: number;
  readonly chunks: readonly Chunk[];
}

export interface Footer {
  /** The schema's tree, depth first. */
  readonly elements: readonly Struct[];
  /** Those that have rows. */
  readonly rowGroups: readonly RowGroup[];
}

export async function readFooter(file: RandomAccess): Promise<Footer> {
  expect(file.size >= MAGIC.length + TRAILER_BYTES, 'it is too short to be a Parquet file');
  const trailer = await file.read(file.size - TRAILER_BYTES, TRAILER_BYTES);
  expect(!hasText(trailer, 4, 'PARE'), ENCRYPTED);
  expect(hasText(trailer, 4, MAGIC), 'it is not a Parquet file, or it is cut short');
  const size = viewOf(trailer).getUint32(0, true);
  // A copy, since the bounds point into it and outlive the read.
  const bytes = new Uint8Array(await file.read(file.size - TRAILER_BYTES - size, size));
  const metadata = readStruct(new ByteReader(bytes));
  const groups = metadata.structs(4).filter((group) => group.count(3) > 0);
  return {
    elements: metadata.structs(2),
    rowGroups: groups.map((group) => ({ length: group.count(3), chunks: group.structs(1).map(chunkOf) })),
  };
}

function chunkOf(column: Struct): Chunk {
  expect(column.struct(8) === undefined, ENCRYPTED);
  expect(!column.text(1), 'it only describes data that is in other files');
  const metadata = column.struct(3);
  expect(metadata !== undefined, 'a column has no metadata');
  // Some writers give 0 for a page that is not there.
  const pageStarts = [metadata.count(9), metadata.number(11) ?? 0].filter((start) => start > 0);
  const statistics = metadata.struct(12);
  return {
    codec: metadata.count(4),
    start: Math.min(...pageStarts),
    size: metadata.count(7),
    valueCount: metadata.count(5),
    nullCount: statistics?.number(3),
    nanCount: statistics?.number(9),
    distinctCount: statistics?.number(4),
    bounds: boundsOf(statistics?.bytes(6), statistics?.bytes(5)),
    hasExactBounds: statistics?.flag(7) === true && statistics.flag(8) === true,
    signedBounds: boundsOf(statistics?.bytes(2), statistics?.bytes(1)),
  };
}

function boundsOf(minimum: Uint8Array | undefined, maximum: Uint8Array | undefined): Bounds | undefined {
  return minimum && maximum && { minimum, maximum };
}
