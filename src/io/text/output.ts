// What the text writers share: a column's values as bytes, and rows made of such pieces.
import { castKernel } from '../../../exec/casts/cast.js';
import type { Batch, BytesColumn, Column } from '../../../exec/columns/column.js';
import { coveredSize } from '../../../exec/columns/concat.js';
import { asBytes, splitBatch } from '../../../exec/columns/take.js';
import { checkColumnBytes, encodeText } from '../../../exec/columns/utf8.js';
import { columnOf, valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { type SqlType, VARCHAR } from '../../../planner/types.js';
import { viewOf } from '../binary/buffers.js';
import type { ResultStream } from '../format.js';

/** Gives a column's values as they are to be written. */
export type Speller = (column: Column) => BytesColumn;

/** The fixed text before each column, after the last, and in the place of a NULL. */
export interface RowTemplate {
  readonly before: readonly string[];
  readonly after: string;
  readonly missing: string;
}

const CELLS_AT_ONCE = 1 << 17;

/** The result in batches whose text stays small. */
export async function* smallBatches(
  { fields, batches }: ResultStream,
  context: ExecutionContext,
): AsyncIterable<Batch> {
  for await (const batch of batches) {
    yield* splitBatch(batch, Math.max(1, Math.floor(CELLS_AT_ONCE / Math.max(1, fields.length))));
    await context.checkpoint();
  }
}

/** Spells values as the cast to VARCHAR does. */
export function plainSpeller(type: SqlType, context: ExecutionContext): Speller {
  const cast = castKernel(type, VARCHAR, false, context);
  return (column) => asBytes(cast(column));
}

/** Passes each value's plain spelling through a function. */
export function mappedSpeller(type: SqlType, map: (text: string) => string, context: ExecutionContext): Speller {
  const plain = plainSpeller(type, context);
  return (column) => textColumn(valuesOf(plain(column)).map((text) => (text === null ? null : map(text as string))));
}

export function textColumn(texts: readonly (string | null)[]): BytesColumn {
  return asBytes(columnOf(VARCHAR, texts));
}

/** It goes a column at a time, so that each loop reads the same few arrays throughout. */
export function joinRows(columns: readonly BytesColumn[], length: number, template: RowTemplate): Uint8Array {
  const before = template.before.map(encodeText);
  const [after, missing] = [encodeText(template.after), encodeText(template.missing)];
  const fixedSize = before.reduce((sum, text) => sum + text.length, after.length);
  const places = new Int32Array(length).fill(fixedSize);
  const mostFixed = (fixedSize + missing.length * columns.length) * length;
  checkColumnBytes(columns.reduce((sum, column) => sum + coveredSize(column), mostFixed));
  for (const column of columns) addSizes(places, column, missing.length);
  const target = new Uint8Array(sizesToPlaces(places));
  for (const [index, column] of columns.entries()) {
    appendToEach(target, places, before[index]);
    appendValues(target, places, column, missing);
  }
  appendToEach(target, places, after);
  return target;
}

function addSizes(sizes: Int32Array, { starts, ends, validity }: BytesColumn, missingSize: number): void {
  for (let row = 0; row < sizes.length; row++) {
    sizes[row] += validity !== null && validity[row] === 0 ? missingSize : ends[row] - starts[row];
  }
}

/** Turns each row's size into the place where it begins, and gives the total. */
function sizesToPlaces(sizes: Int32Array): number {
  let total = 0;
  for (let row = 0; row < sizes.length; row++) {
    const size = sizes[row];
    sizes[row] = total;
    total += size;
  }
  return total;
}

function appendToEach(target: Uint8Array, places: Int32Array, text: Uint8Array): void {
  for (const byte of text) for (let row = 0; row < places.length; row++) target[places[row]++] = byte;
}

function appendValues(target: Uint8Array, places: Int32Array, column: BytesColumn, missing: Uint8Array): void {
  const { bytes, starts, ends, validity } = column;
  const [source, view] = [viewOf(bytes), viewOf(target)];
  for (let row = 0; row < places.length; row++) {
    if (validity !== null && validity[row] === 0) {
      for (let at = 0; at < missing.length; at++) target[places[row]++] = missing[at];
      continue;
    }
    const end = ends[row];
    let from = starts[row];
    let to = places[row];
    for (; from + 4 <= end; from += 4, to += 4) view.setInt32(to, source.getInt32(from, true), true);
    while (from < end) target[to++] = bytes[from++];
    places[row] = to;
  }
}

export function spellRows({ length, columns }: Batch, spellers: readonly Speller[], template: RowTemplate): Uint8Array {
  const texts = columns.map((column, index) => spellers[index](column));
  return joinRows(texts, length, template);
}
