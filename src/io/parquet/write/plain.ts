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
import { bytesOf, packBits } from '../../binary/buffers.js';
import { ByteWriter } from '../../binary/byte-stream.js';
import { type ExactColumn, integerBytes } from '../../binary/integers.js';
import { PHYSICAL } from '../codes.js';
import { storageOf } from './schema.js';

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
  const writer = new ByteWriter(size);
  for (let row = 0; row < length; row++) {
    writer.unsigned(ends[row] - starts[row], 4);
    writer.copy(bytes, starts[row], ends[row]);
  }
  return writer.finish();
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
