import type { ScanFilter, Table } from '../planner/catalog.js';
import type { Batch } from './columns/column.js';
import type { ExecutionContext } from './runtime/context.js';

export interface ScanRequest {
  /** The table's columns to give, in this order. With none, batches carry only their length. */
  readonly positions: readonly number[];
  /** The source may leave out rows that fail these. The engine applies them again. */
  readonly filters: readonly ScanFilter[];
  /** The source may stop after this many rows. */
  readonly limit?: number;
}

/** Every table that the catalog hands to the planner is one of these. */
export interface Source extends Table {
  /** Batches may have any length. A scan may be abandoned midway, so it frees what it holds in `finally`. */
  scan(request: ScanRequest, context: ExecutionContext): Iterable<Batch> | AsyncIterable<Batch>;
  /**
   * Present if the rows are in memory and never change. It gives the same batches each time, in which at least the
   * columns at `positions` are filled in. None of those is hidden. Threads replace a column with an equal, shared one.
   */
  resident?(positions: readonly number[]): readonly Batch[];
  /**
   * Present while the column types rest on a sample. It checks the whole input, and throws `SchemaChanged`
   * if they were wrong. It is called before anything that cannot be taken back.
   */
  settle?(context: ExecutionContext): Promise<void>;
}

/** A source found that its sampled types were wrong. Opening it again gives better ones, so the query starts over. */
export class SchemaChanged extends Error {}
