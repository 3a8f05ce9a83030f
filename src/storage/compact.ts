// What it costs to keep a batch, and how to keep no more than its own rows.
import {
  type Batch,
  type Column,
  type Dictionary,
  listColumn,
  type NumberColumn,
  numberColumn,
  structColumn,
} from '../../exec/columns/column.js';
import { coveredSize, packBytes, packList } from '../../exec/columns/concat.js';
import { batchBytes, columnBytes } from '../../exec/columns/size.js';
import { slice } from '../../exec/columns/take.js';
import { isExact } from '../../planner/types.js';

/** A column is copied out of a buffer that is more than this many times its size. */
const MOST_WASTE = 3;
const SLACK = 1024;

const borrowed = new WeakSet<ArrayBufferLike>();

/** Notes that a buffer is the caller's, who may fill it again. Queries read it in place, but a table copies it. */
export function markBorrowed(buffer: ArrayBufferLike): ArrayBufferLike {
  borrowed.add(buffer);
  return buffer;
}

export function isBorrowed({ columns }: Batch): boolean {
  return columns.some((column) => column.form === 'numbers' && borrowed.has(column.values.buffer));
}

/** For each buffer, how many bytes of text the batches that are kept together use. */
export type TextUse = ReadonlyMap<ArrayBufferLike, number>;

/** It leaves out text that is scattered over its buffer, which is quicker to read once it is copied. */
export function textUseOf(batches: readonly Batch[]): TextUse {
  const use = new Map<ArrayBufferLike, number>();
  for (const column of batches.flatMap((batch) => batch.columns)) {
    if (column.form !== 'bytes' || column.length === 0) continue;
    const covered = coveredSize(column);
    const span = column.ends[column.length - 1] - column.starts[0];
    const { buffer } = column.bytes;
    if (span >= covered && !isWasteful(span, covered)) use.set(buffer, (use.get(buffer) ?? 0) + covered);
  }
  return use;
}

/** The same rows, sharing memory with the given ones unless that would pin much more than they need. */
export function compactBatch({ length, columns }: Batch, use?: TextUse): Batch {
  const isWellUsed = (column: Column): boolean =>
    column.form === 'bytes' && !isWasteful(column.bytes.buffer.byteLength, use?.get(column.bytes.buffer) ?? 0);
  return { length, columns: columns.map((column) => (isWellUsed(column) ? column : compact(column))) };
}

function compact(column: Column): Column {
  const kept = compactForm(column);
  return kept !== column && column.residue ? { ...kept, residue: column.residue } : kept;
}

function compactForm(column: Column): Column {
  const { type, validity } = column;
  switch (column.form) {
    case 'numbers':
      return borrowed.has(column.values.buffer)
        ? numberColumn(type, column.values.slice(), validity)
        : narrowed(column);
    case 'bytes':
      if (!isWasteful(column.bytes.buffer.byteLength, coveredSize(column))) return column;
      return packBytes(type, [column], validity);
    case 'list': {
      const list = isWasteful(column.elements.length, coveredSize(column)) ? packList(column) : column;
      const elements = compact(list.elements);
      return elements === list.elements ? list : listColumn(type, elements, list, validity);
    }
    case 'struct':
      return structColumn(type, column.fields.map(compact), column.length, validity);
    default:
      return column;
  }
}

/** Whole numbers that fit in 32 bits take half the room that way, and are quicker to scan, hash and sort. */
function narrowed(column: NumberColumn): Column {
  const { type, values, validity } = column;
  const isWide = values instanceof Float64Array && isExact(type);
  return isWide && fitsInt32(values) ? numberColumn(type, new Int32Array(values), validity) : column;
}

function fitsInt32(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if ((values[row] | 0) !== values[row]) return false;
  return true;
}

function isWasteful(held: number, used: number): boolean {
  return held > used * MOST_WASTE + SLACK;
}

/** Measures batches that are kept together, and counts a dictionary that they share once. */
export class SizeTally {
  readonly #entriesCounted = new WeakMap<Dictionary, number>();

  /** The bytes that this batch adds. */
  add(batch: Batch): number {
    return batch.columns.reduce((sum, column) => sum + this.#newDictionaryBytes(column), batchBytes(batch));
  }

  #newDictionaryBytes(column: Column): number {
    if (column.form === 'list') return this.#newDictionaryBytes(column.elements);
    if (column.form === 'struct') return column.fields.reduce((sum, field) => sum + this.#newDictionaryBytes(field), 0);
    if (column.form !== 'dictionary') return 0;
    const { entries } = column.dictionary;
    const counted = this.#entriesCounted.get(column.dictionary) ?? 0;
    if (counted === entries.length) return 0;
    this.#entriesCounted.set(column.dictionary, entries.length);
    return columnBytes(slice(entries, counted, entries.length));
  }
}
