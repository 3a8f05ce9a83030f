// Whole results as JavaScript rows or columns.
import { host } from '#host';
import type { Batch, Column } from '../../exec/columns/column.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { OgiveError } from '../../grammar/errors.js';
import type { ResultStream } from '../io/format.js';
import { distinctKeys } from './names.js';
import { heapBytes, javascriptValues, readableValues, SLOT_BYTES, type ValueOptions } from './output.js';
import type { RowMaker } from './rows.js';

const ROW_BYTES = 80;

/** The part of the heap that one result may take, and a size at which it is not worth asking. */
const HEAP_SHARE = 0.7;
const SURELY_FITS = 2 ** 22;

/** A little under the longest array that V8 holds in one piece. */
const MOST_ROWS = 100_000_000;

/** Joining more arrays than this in one call could exhaust the stack. */
const MOST_PARTS_AT_ONCE = 10_000;

export async function rowsOf(
  { batches }: ResultStream,
  makeRows: RowMaker,
  options: ValueOptions,
  context: ExecutionContext,
): Promise<unknown[]> {
  const parts: unknown[][] = [];
  const admit = heapGuard(ROW_BYTES, context);
  for await (const batch of batches) {
    const columns = admit(batch).map((column) => readableValues(column, options));
    parts.push(makeRows(columns, batch.length));
  }
  return joined(parts);
}

export async function columnsOf(
  { fields, batches }: ResultStream,
  options: ValueOptions,
  context: ExecutionContext,
): Promise<Record<string, unknown[]>> {
  const parts: unknown[][][] = [];
  const admit = heapGuard(fields.length * SLOT_BYTES, context);
  for await (const batch of batches) parts.push(admit(batch).map((column) => javascriptValues(column, options)));
  const keys = distinctKeys(fields.map((field) => field.name));
  return Object.fromEntries(keys.map((key, position) => [key, joined(parts.map((part) => part[position]))]));
}

/** Gives the columns of batch after batch, and refuses a result that would exhaust the heap, which would end the process. */
function heapGuard(rowBytes: number, { memory }: ExecutionContext): (batch: Batch) => readonly Column[] {
  let totalBytes = 0;
  let totalRows = 0;
  return ({ columns, length }) => {
    const bytes = Math.ceil(columns.reduce((sum, column) => sum + heapBytes(column), length * rowBytes));
    memory.reserve(bytes);
    totalBytes += bytes;
    totalRows += length;
    if (totalRows > MOST_ROWS || (totalBytes > SURELY_FITS && totalBytes > host.heapLimit() * HEAP_SHARE)) {
      throw new OgiveError(
        'limit',
        'The result is too large for the JavaScript heap. Use batches(), toArrow() or write().',
      );
    }
    return columns;
  };
}

/** `concat` copies whole arrays at once, where `flat` goes item by item. */
function joined(parts: readonly unknown[][]): unknown[] {
  let whole = parts[0] ?? [];
  for (let start = 1; start < parts.length; start += MOST_PARTS_AT_ONCE) {
    whole = whole.concat(...parts.slice(start, start + MOST_PARTS_AT_ONCE));
  }
  return whole;
}
