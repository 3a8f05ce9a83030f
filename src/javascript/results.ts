// Whole results as JavaScript rows or columns.
import type { Batch } from '../../exec/columns/column.js';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import type { ResultStream } from '../io/format.js';
import { distinctKeys } from './names.js';
import { heapBytes, javascriptValues, type ValueOptions } from './output.js';
import type { RowMaker } from './rows.js';

const ROW_BYTES = 64;

/** Joining more arrays than this in one call could exhaust the stack. */
const MOST_PARTS_AT_ONCE = 10_000;

export async function rowsOf(
  { batches }: ResultStream,
  makeRows: RowMaker,
  options: ValueOptions,
  context: ExecutionContext,
): Promise<unknown[]> {
  const parts: unknown[][] = [];
  for await (const batch of batches) parts.push(makeRows(converted(batch, ROW_BYTES, options, context), batch.length));
  return joined(parts);
}

export async function columnsOf(
  { fields, batches }: ResultStream,
  options: ValueOptions,
  context: ExecutionContext,
): Promise<Record<string, unknown[]>> {
  const parts: unknown[][][] = [];
  for await (const batch of batches) parts.push(converted(batch, 0, options, context));
  const keys = distinctKeys(fields.map((field) => field.name));
  return Object.fromEntries(keys.map((key, position) => [key, joined(parts.map((part) => part[position]))]));
}

function converted(batch: Batch, rowBytes: number, options: ValueOptions, context: ExecutionContext): unknown[][] {
  context.memory.reserve(
    Math.ceil(batch.columns.reduce((sum, each) => sum + heapBytes(each), batch.length * rowBytes)),
  );
  return batch.columns.map((column) => javascriptValues(column, options));
}

/** `concat` copies whole arrays at once, where `flat` goes item by item. */
function joined(parts: readonly unknown[][]): unknown[] {
  let whole = parts[0] ?? [];
  for (let start = 1; start < parts.length; start += MOST_PARTS_AT_ONCE) {
    whole = whole.concat(...parts.slice(start, start + MOST_PARTS_AT_ONCE));
  }
  return whole;
}
