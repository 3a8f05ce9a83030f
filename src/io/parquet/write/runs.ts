// Levels and dictionary codes as a mix of repeated and bit-packed runs.
import { ByteWriter } from '../../binary/byte-stream.js';

/** Values are packed in groups of this many. */
const GROUP = 8;

/** A shorter repeat is not worth the end of a packed run. */
const SHORTEST_REPEAT = 24;

/** `width` is at most 24. */
export function encodeRuns(values: Int32Array, width: number): Uint8Array {
  const writer = new ByteWriter();
  let written = 0;
  for (let at = 0; at < values.length; ) {
    let end = at + 1;
    while (end < values.length && values[end] === values[at]) end++;
    if (end - at < SHORTEST_REPEAT) {
      at += GROUP;
      continue;
    }
    writePacked(writer, values.subarray(written, at), width);
    writer.varint(2 * (end - at));
    writer.unsigned(values[at], (width + 7) >> 3);
    at = written = end;
  }
  writePacked(writer, values.subarray(written), width);
  return writer.finish();
}

function writePacked(writer: ByteWriter, values: Int32Array, width: number): void {
  const groups = Math.ceil(values.length / GROUP);
  if (groups === 0) return;
  const bytes = new Uint8Array(groups * width);
  let pending = 0;
  let pendingBits = 0;
  let size = 0;
  for (let at = 0; at < values.length; at++) {
    pending |= values[at] << pendingBits;
    for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) bytes[size++] = pending;
  }
  if (pendingBits > 0) bytes[size] = pending;
  writer.varint(2 * groups + 1);
  writer.copy(bytes);
}
