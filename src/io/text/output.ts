// What the text writers share: a column's values as bytes, and rows made of such pieces.
import { castKernel } from '../../../exec/casts/cast.js';
import type { Batch, BytesColumn, Column } from '../../../exec/columns/column.js';
import { coveredSize } from '../../../exec/columns/concat.js';
import { asBytes, splitBatch } from '../../../exec/columns/take.js';
import { checkColumnBytes, encodeText } from '../../../exec/columns/utf8.js';
import { columnOf, valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { type SqlType, VARCHAR } from '../../../planner/types.js';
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

export function joinRows(columns: readonly BytesColumn[], length: number, template: RowTemplate): Uint8Array {
  const before = template.before.map(encodeText);
  const [after, missing] = [encodeText(template.after), encodeText(template.missing)];
  const fixedSize = before.reduce((sum, text) => sum + text.length + missing.length, after.length);
  const mostBytes = columns.reduce((sum, column) => sum + coveredSize(column), fixedSize * length);
  checkColumnBytes(mostBytes);
  const target = new Uint8Array(mostBytes);
  let size = 0;
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < columns.length; index++) {
      const { bytes, starts, ends, validity } = columns[index];
      size = copy(before[index], 0, before[index].length, target, size);
      if (validity !== null && validity[row] === 0) size = copy(missing, 0, missing.length, target, size);
      else size = copy(bytes, starts[row], ends[row], target, size);
    }
    size = copy(after, 0, after.length, target, size);
  }
  return target.subarray(0, size);
}

/** Gives the position after the copy. */
function copy(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): number {
  if (end - start > 64) target.set(source.subarray(start, end), at);
  else for (let from = start, to = at; from < end; from++, to++) target[to] = source[from];
  return at + end - start;
}

export function spellRows({ length, columns }: Batch, spellers: readonly Speller[], template: RowTemplate): Uint8Array {
  const texts = columns.map((column, index) => spellers[index](column));
  return joinRows(texts, length, template);
}
