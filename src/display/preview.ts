// The part of a result that is shown to a person.
import { formatValue } from '../../exec/casts/format.js';
import type { Batch } from '../../exec/columns/column.js';
import { sliceBatch } from '../../exec/columns/take.js';
import { valueAt } from '../../exec/columns/values.js';
import type { Field } from '../../planner/types.js';
import type { ResultStream } from '../io/format.js';

export interface Preview {
  readonly fields: readonly Field[];
  readonly rowCount: number;
  /** The first and the last rows, as text. Any others lie between them. */
  readonly head: readonly (readonly string[])[];
  readonly tail: readonly (readonly string[])[];
}

/** Reads the whole result to count it, but holds little more than `maxRows` rows. */
export async function previewOf(
  { fields, batches }: ResultStream,
  maxRows: number,
  timezone: string,
): Promise<Preview> {
  const headSize = Math.ceil(maxRows / 2);
  const tailSize = Math.floor(maxRows / 2);
  const head: Batch[] = [];
  const tail: Batch[] = [];
  let rowCount = 0;
  let tailLength = 0;
  for await (const batch of batches) {
    const taken = Math.min(batch.length, Math.max(0, headSize - rowCount));
    const tailStart = Math.max(taken, batch.length - tailSize);
    rowCount += batch.length;
    if (taken > 0) head.push(sliceBatch(batch, 0, taken));
    if (tailStart === batch.length) continue;
    tail.push(sliceBatch(batch, tailStart, batch.length));
    tailLength += batch.length - tailStart;
    while (tailLength - tail[0].length >= tailSize) tailLength -= tail.shift()!.length;
  }
  const texts = (kept: readonly Batch[]): string[][] => kept.flatMap((batch) => rowTexts(batch, fields, timezone));
  return { fields, rowCount, head: texts(head), tail: texts(tail).slice(-tailSize) };
}

function rowTexts({ columns, length }: Batch, fields: readonly Field[], timezone: string): string[][] {
  return Array.from({ length }, (_, row) =>
    fields.map(({ type }, position) => formatValue(valueAt(columns[position], row), type, timezone)),
  );
}
