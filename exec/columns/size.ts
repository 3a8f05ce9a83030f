import type { Batch, Column } from './column.js';
import { coveredSize } from './concat.js';

const BOXED_VALUE_BYTES = 32;

/** About how much memory it takes to keep a column. A dictionary is left out, since many columns share it. */
export function columnBytes(column: Column): number {
  const validity = column.validity ? column.length : 0;
  switch (column.form) {
    case 'numbers':
      return validity + column.values.byteLength;
    case 'boxed':
      return validity + column.length * BOXED_VALUE_BYTES;
    case 'bytes':
      return validity + column.length * 8 + Math.min(column.bytes.length, coveredSize(column));
    case 'dictionary':
      return validity + column.codes.byteLength;
    case 'list': {
      const share = Math.min(1, coveredSize(column) / Math.max(1, column.elements.length));
      return validity + column.length * 8 + share * columnBytes(column.elements);
    }
    case 'struct':
      return validity + batchBytes({ length: column.length, columns: column.fields });
  }
}

export function batchBytes(batch: Batch): number {
  return batch.columns.reduce((sum, column) => sum + columnBytes(column), 0);
}
