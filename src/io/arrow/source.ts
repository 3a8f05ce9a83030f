// A source over record batches, whether they are in memory or in a file.
import type { Batch, Column } from '../../../exec/columns/column.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import type { ScanRequest, Source } from '../../../exec/source.js';
import type { TableColumn } from '../../../planner/catalog.js';
import type { SqlType } from '../../../planner/types.js';
import { usableNames } from '../names.js';
import type { ArrowField } from './model.js';

export interface ArrowSource extends Source {
  /** What each column was before it widened, so that one that passes through a query can leave as it came. */
  readonly arrowFields: readonly ArrowField[];
}

export function tableColumns(fields: readonly ArrowField[], types: readonly SqlType[]): TableColumn[] {
  const names = usableNames(fields.map((field) => field.name));
  return names.map((name, position) => ({ name, type: types[position] }));
}

/** Scans record batches, converting only the columns asked for and stopping at the limit. */
export async function* scanRecordBatches<RecordBatch extends { readonly length: number }>(
  batches: readonly RecordBatch[],
  { positions, filters, limit = Infinity }: ScanRequest,
  context: ExecutionContext,
  columnsOf: (batch: RecordBatch) => (position: number) => Column | Promise<Column>,
): AsyncGenerator<Batch> {
  let wanted = filters.length === 0 ? limit : Infinity;
  for (const batch of batches) {
    if (wanted <= 0) return;
    if (batch.length === 0) continue;
    const columnAt = columnsOf(batch);
    const columns: Column[] = [];
    for (const position of positions) {
      await context.checkpoint();
      columns.push(await columnAt(position));
    }
    yield { length: batch.length, columns };
    wanted -= batch.length;
  }
}
