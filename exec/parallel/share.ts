// Puts columns in shared memory, where every thread reads them without a copy.
import type { SqlType } from '../../planner/types.js';
import type { Allocate } from '../columns/allocate.js';
import type { Batch, Column, NumberArray, NumberColumn } from '../columns/column.js';
import { concat, coveredSize, packBytes, packList, totalLength } from '../columns/concat.js';
import { copyInto, isShared } from '../columns/copy.js';
import { moveColumn } from '../columns/move.js';
import { batchBytes } from '../columns/size.js';
import { slice } from '../columns/take.js';
import type { Work } from '../runtime/work.js';

/**
 * V8 does not count shared memory when it decides whether to collect garbage. So after this much, an ordinary buffer
 * of that size is made and dropped. It is never touched, so it takes no real memory.
 */
const BYTES_BETWEEN_COLLECTIONS = 1 << 27;
let uncountedBytes = 0;

const allocateShared: Allocate = (ArrayType, length) => {
  const bytes = length * ArrayType.BYTES_PER_ELEMENT;
  uncountedBytes += bytes;
  if (uncountedBytes > BYTES_BETWEEN_COLLECTIONS) uncountedBytes -= new ArrayBuffer(uncountedBytes).byteLength;
  return new ArrayType(new SharedArrayBuffer(bytes));
};

export function shareArray<Kind extends NumberArray>(array: Kind): Kind {
  if (isShared(array)) return array;
  const copy = allocateShared<Kind>(array.constructor as never, array.length);
  copyInto(copy, array, 0);
  return copy;
}

/** The column without content that none of its rows covers. */
export function trimmed(column: Column): Column {
  if (column.form === 'bytes' && !isShared(column.bytes) && column.bytes.length > 2 * coveredSize(column)) {
    return packBytes(column.type, [column], column.validity);
  }
  return column.form === 'list' && column.elements.length > 2 * coveredSize(column) ? packList(column) : column;
}

/** An equal column in shared memory. Boxed values stay as they are, and are copied when they are posted. */
function shareColumn(column: Column): Column {
  return moveColumn(column, shareArray, trimmed);
}

/** The parts as one column in shared memory. */
export function shareParts(type: SqlType, parts: readonly Column[]): Column {
  return shareColumn(concat(type, parts, allocateShared));
}

/** The batches as one in shared memory. */
export function shareBatches(types: readonly SqlType[], batches: readonly Batch[]): Batch {
  const columns = types.map((type, position) => {
    const parts = batches.map((batch) => batch.columns[position]);
    return shareParts(type, parts);
  });
  return { length: totalLength(batches), columns };
}

/** Neighbouring batches of a table, whose columns are joined and shared when they are first needed. */
interface Segment {
  readonly batches: readonly Batch[];
  readonly columns: Map<number, Column>;
}

/** A short segment is copied between two checkpoints, and often into memory that earlier ones have freed. */
const MAX_SEGMENT_ROWS = 1 << 18;
/** Each segment adds to the time that it takes to post a table. */
const LEAST_SEGMENT_ROWS = 1 << 15;
/** This keeps a segment's text within the reach of 32-bit offsets. */
const MAX_SEGMENT_BYTES = 1 << 30;

/** By their first batch. A later version of a table finds the segments of the batches that it kept. */
const segments = new WeakMap<Batch, Segment>();

/**
 * Some columns of a table, as long batches in shared memory.
 * The table's own batches become views of those, so the data is still held once.
 */
export function* shareTable(batches: readonly Batch[], positions: readonly number[]): Work<Batch[]> {
  const shared: Batch[] = [];
  for (let start = 0; start < batches.length; ) {
    const { segment, count } = segmentAt(batches, start);
    const length = totalLength(segment.batches.slice(0, count));
    const columns: Column[] = [];
    for (const position of positions) {
      columns.push(slice(segment.columns.get(position) ?? shareInPlace(segment, position), 0, length));
      yield;
    }
    shared.push({ length, columns });
    start += count;
  }
  return shared;
}

/** A segment that begins with this batch, and how many of its batches the table has. */
function segmentAt(batches: readonly Batch[], start: number): { segment: Segment; count: number } {
  const known = segments.get(batches[start]);
  if (known) {
    const differs = known.batches.findIndex((batch, index) => batch !== batches[start + index]);
    const count = differs < 0 ? known.batches.length : differs;
    if (count * 2 >= known.batches.length) return { segment: known, count };
  }
  let end = start;
  for (let rows = 0, bytes = 0; end < batches.length && rows < MAX_SEGMENT_ROWS && bytes < MAX_SEGMENT_BYTES; end++) {
    if (rows >= LEAST_SEGMENT_ROWS && beginsSharedRun(batches[end], batches[end - 1])) break;
    rows += batches[end].length;
    bytes += batchBytes(batches[end]);
  }
  const segment = { batches: batches.slice(start, end), columns: new Map() };
  segments.set(batches[start], segment);
  return { segment, count: end - start };
}

/** Rows that a file's scan put in shared memory need no copy if segments end where its buffers do. */
function beginsSharedRun(batch: Batch, before: Batch): boolean {
  const position = before.columns.findIndex((column) => column.form === 'numbers' && isShared(column.values));
  const [last, next] = [before.columns[position], batch.columns[position]];
  return next?.form === 'numbers' && next.values.buffer !== (last as NumberColumn).values.buffer;
}

function shareInPlace({ batches, columns }: Segment, position: number): Column {
  const parts = batches.map((batch) => batch.columns[position]);
  const whole = shareParts(parts[0].type, parts);
  columns.set(position, whole);
  // One very large number would make every batch boxed, and slow.
  if (whole.form === 'boxed') return whole;
  let start = 0;
  for (const batch of batches) {
    (batch.columns as Column[])[position] = slice(whole, start, start + batch.length);
    start += batch.length;
  }
  return whole;
}
