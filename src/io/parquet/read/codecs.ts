// The compression codecs. A library is loaded when a file first needs it.
import { Damage, expect } from '../../binary/damage.js';
import { decodeLegacyLz4, decodeLz4Block } from '../../binary/lz4.js';
import { decodeSnappy } from '../../binary/snappy.js';
import { CODEC } from '../codes.js';

/** Fills the output exactly, or throws. */
export type Decompress = (input: Uint8Array, output: Uint8Array) => void;

const WRONG_SIZE = 'a page does not have the size that its header gives';

/** Nothing, for data that is not compressed. */
export async function loadCodec(codec: number): Promise<Decompress | undefined> {
  switch (codec) {
    case CODEC.uncompressed:
      return undefined;
    case CODEC.snappy:
      return decodeSnappy;
    case CODEC.lz4:
      return decodeLegacyLz4;
    case CODEC.lz4Raw:
      return decodeLz4Block;
    case CODEC.zstd:
      return (await import('../../binary/zstd/frames.js')).decodeZstd;
    case CODEC.gzip:
      return (await import('../../binary/gzip.js')).decodeGzip;
    case CODEC.brotli:
      return loadBrotli();
    default:
      throw new Damage(`it is compressed with ${codec === CODEC.lzo ? 'LZO' : `codec ${codec}`}, which Ogive lacks`);
  }
}

async function loadBrotli(): Promise<Decompress> {
  const { decompressBrotli } = await import('hyparquet-compressors/src/brotli.js');
  return (input, output) => {
    const decoded = decompressBrotli(input, output.length);
    expect(decoded.length === output.length, WRONG_SIZE);
    output.set(decoded);
  };
}
