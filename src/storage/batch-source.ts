import type { Batch } from '../../exec/columns/column.js';
import { totalLength } from '../../exec/columns/concat.js';
import { splitBatch } from '../../exec/columns/take.js';
import { columnOf } from '../../exec/columns/values.js';
import { DEFAULT_BATCH_SIZE } from '../../exec/runtime/context.js';
import type { Source } from '../../exec/source.js';
import type { ColumnStatistics } from '../../planner/catalog.js';
import type { Field } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { isBorrowed } from './compact.js';
import { sampleStatistics } from './statistics.js';

/** Rows in memory. */
export function batchSource(name: string, columns: readonly Field[], rows: readonly Batch[]): Source {
  const batches = rows.flatMap((batch) => [...splitBatch(batch, DEFAULT_BATCH_SIZE)]);
  const statistics = new Map<number, ColumnStatistics | undefined>();
  return {
    name,
    columns,
    resident: rows.some(isBorrowed) ? undefined : () => batches,
    estimatedRows: totalLength(batches),
    statistics(position) {
      if (!statistics.has(position)) statistics.set(position, sampleStatistics(batches, position));
      return statistics.get(position);
    },
    *scan({ positions }) {
      for (const batch of batches) yield pickColumns(batch, positions);
    },
  };
}

export function sourceOfValues(name: string, fields: readonly Field[], rows: readonly (readonly Value[])[]): Source {
  const columns = fields.map(({ type }, position) => {
    const values = rows.map((row) => row[position]);
    return columnOf(type, values);
  });
  return batchSource(name, fields, [{ length: rows.length, columns }]);
}

export function pickColumns({ length, columns }: Batch, positions: readonly number[]): Batch {
  return { length, columns: positions.map((position) => columns[position]) };
}
