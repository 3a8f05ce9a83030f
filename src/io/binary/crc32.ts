// The CRC-32 of gzip, eight bytes at a time (Kounavis and Berry, 2005).
import { viewOf } from './buffers.js';

const POLYNOMIAL = 0xedb88320;

let sharedTables: Int32Array | undefined;

/** Table k has the effect of each byte when k more bytes follow it. */
function makeTables(): Int32Array {
  const tables = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    tables[byte] = remainder;
  }
  for (let at = 256; at < tables.length; at++) tables[at] = (tables[at - 256] >>> 8) ^ tables[tables[at - 256] & 0xff];
  return tables;
}

/** As a signed word. */
export function crc32(bytes: Uint8Array): number {
  const tables = (sharedTables ??= makeTables());
  const wordsEnd = bytes.length & ~7;
  let remainder = remainderOfWords(viewOf(bytes), wordsEnd, tables);
  for (let at = wordsEnd; at < bytes.length; at++) {
    remainder = (remainder >>> 8) ^ tables[(remainder ^ bytes[at]) & 0xff];
  }
  return ~remainder;
}

function remainderOfWords(view: DataView, end: number, tables: Int32Array): number {
  let remainder = -1;
  for (let at = 0; at < end; at += 8) {
    const low = view.getInt32(at, true) ^ remainder;
    const high = view.getInt32(at + 4, true);
    remainder =
      tables[high >>> 24] ^
      tables[0x100 | ((high >> 16) & 0xff)] ^
      tables[0x200 | ((high >> 8) & 0xff)] ^
      tables[0x300 | (high & 0xff)] ^
      tables[0x400 | (low >>> 24)] ^
      tables[0x500 | ((low >> 16) & 0xff)] ^
      tables[0x600 | ((low >> 8) & 0xff)] ^
      tables[0x700 | (low & 0xff)];
  }
  return remainder;
}
