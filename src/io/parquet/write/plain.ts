// Values in the plain encoding.
import { formatValue } from '../../../../exec/casts/format.js';
import type { BytesColumn, Column, NumberColumn } from '../../../../exec/columns/column.js';
import { coveredSize } from '../../../../exec/columns/concat.js';
import { asBytes } from '../../../../exec/columns/take.js';
import { checkColumnBytes } from '../../../../exec/columns/utf8.js';
import { valuesOf } from '../../../../exec/columns/values.js';
import { OgiveError } from '../../../../grammar/errors.js';
import { INTERVAL } from '../../../../planner/types.js';
import type { Interval } from '../../../../planner/values.js';
import { bytesOf, packBits, viewOf } from '../../binary/buffers.js';
import { type ExactColumn, integerBytes } from '../../binary/integers.js';
import { PHYSICAL } from '../codes.js';
import { storageOf } from './schema.js';

/** Up to this size, copying whole words in a loop beats a call into the runtime. */
const SHORT_VALUE = 128;

/** No value may be NULL. `name` is the column's, for messages. */
export function encodePlain(values: Column, name: string): Uint8Array {
  if (values.type.kind === 'interval') return intervalBytes(valuesOf(values) as Interval[], name);
  const { physical, width = 0 } = storageOf(values.type);
  switch (physical) {
    case PHYSICAL.boolean:
      return packBits((values as NumberColumn).values as Uint8Array);
    case PHYSICAL.double:
      return bytesOf((values as NumberColumn).values);
    case PHYSICAL.bytes:
      return withLengths(asBytes(values));
    case PHYSICAL.fixedBytes:
      return bigEndian(integerBytes(values as ExactColumn, width), width);
    default:
      return integerBytes(values as ExactColumn, width);
  }
}

function withLengths(column: BytesColumn): Uint8Array {
  const { bytes, starts, ends, length } = column;
  const size = coveredSize(column) + 4 * length;
  checkColumnBytes(size);
  const output = new Uint8Array(size + 4);
  const source = viewOf(bytes);
  const target = viewOf(output);
  for (let row = 0, to = 0; row < length; row++) {
    const start = starts[row];
    const count = ends[row] - start;
    target.setInt32(to, count, true);
    to += 4;
    if (count > SHORT_VALUE || start + count + 3 > bytes.length) output.set(bytes.subarray(start, start + count), to);
    else for (let at = 0; at < count; at += 4) target.setInt32(to + at, source.getInt32(start + at, true), true);
    to += count;
  }
  return output.subarray(0, size);
}

function bigEndian(bytes: Uint8Array, width: number): Uint8Array {
  const reversed = new Uint8Array(bytes.length);
  for (let start = 0; start < bytes.length; start += width) {
    for (let place = 0; place < width; place++) reversed[start + place] = bytes[start + width - 1 - place];
  }
  return reversed;
}

/** Parquet has months, days and milliseconds, each an unsigned 32-bit integer. */
function intervalBytes(values: readonly Interval[], name: string): Uint8Array {
  const words = new Uint32Array(3 * values.length);
  values.forEach((value, row) => {
    const parts = [value.months, value.days, value.micros / 1000];
    words.set(parts, 3 * row);
    if (parts.every((part) => part === part >>> 0)) return;
    throw new OgiveError(
      'data',
      `Parquet cannot hold the interval '${formatValue(value, INTERVAL, 'UTC')}' in column "${name}": its intervals ` +
        'have no negative parts, and count whole milliseconds up to 1,193 hours. Cast the column to VARCHAR.',
    );
  });
  return bytesOf(words);
}
