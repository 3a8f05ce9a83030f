// Appending, updating and deleting rows. Each gives a new version of a table, or throws and leaves the old one good.
import type { Batch, Column } from '../../exec/columns/column.js';
import { concat, concatBatches, totalLength } from '../../exec/columns/concat.js';
import { rowRange, rowsWhere, take, takeBatch } from '../../exec/columns/take.js';
import type { Work } from '../../exec/runtime/work.js';
import { OgiveError } from '../../grammar/errors.js';
import { compactBatch, textUseOf } from './compact.js';
import { RowStore, runsToMerge } from './row-store.js';
import { emptyTable, type StoredTable } from './stored-table.js';

/** Row ids are 32 bits wide. */
const MOST_ROWS = 2 ** 31 - 1;

/** The batches have all the table's columns. */
export function* appendRows(table: StoredTable, added: readonly Batch[]): Work<StoredTable> {
  const rowCount = table.rows.rowCount + totalLength(added);
  if (rowCount > MOST_ROWS) throw new OgiveError('limit', `A table holds at most ${MOST_ROWS} rows.`);
  const positions = table.columns.map((_, position) => position);
  checkNotNull(table, positions, added);
  for (const key of table.keys) yield* key.checkAbsent(added, table.rows);
  const rows = yield* store(table.rows, yield* encodeText(table, positions, added, rowCount));
  for (const key of table.keys) yield* key.add(added, rows);
  return { ...table, rows };
}

/** Which rows a statement chose, given batches whose last column holds row ids. */
export interface Selection {
  readonly count: number;
  /** For each row of the table, one more than its position in the batches, or 0 if it was not chosen. */
  readonly matches: Int32Array;
}

/** A row that a join gives several times counts once, with its first match. */
export function* selectRows(table: StoredTable, chosen: readonly Batch[]): Work<Selection> {
  const matches = new Int32Array(table.rows.rowCount);
  let count = 0;
  let position = 0;
  for (const { columns } of chosen) {
    const { values } = columns.at(-1) as Column & { values: ArrayLike<number> };
    for (let row = 0; row < values.length; row++) {
      position++;
      if (matches[values[row]] !== 0) continue;
      matches[values[row]] = position;
      count++;
    }
    yield;
  }
  return { count, matches };
}

export function* deleteRows(table: StoredTable, { count, matches }: Selection): Work<StoredTable> {
  if (count === table.rows.rowCount) return emptyTable(table.name, table.columns, table.keys);
  return yield* rewrite(table, matches, (batch, matched) => {
    const isKept = new Uint8Array(batch.length);
    for (let row = 0; row < isKept.length; row++) isKept[row] = matched[row] === 0 ? 1 : 0;
    return takeBatch(batch, rowsWhere(isKept));
  });
}

/** `changes` holds the new values of the columns at `positions`. */
export function* updateRows(
  table: StoredTable,
  { matches }: Selection,
  positions: readonly number[],
  changes: readonly Batch[],
): Work<StoredTable> {
  checkNotNull(table, positions, changes);
  const encoded = yield* encodeText(table, positions, changes, table.rows.rowCount);
  const values = positions.map((position, index) => concat(table.columns[position].type, partsOf(encoded, index)));
  const updated = yield* rewrite(table, matches, (batch, matched) => patch(batch, matched, positions, values));
  for (const key of table.keys) {
    if (key.description.positions.some((position) => positions.includes(position))) yield* key.build(updated.rows);
    else key.carryOver(table.rows, updated.rows);
  }
  return updated;
}

function patch(batch: Batch, matched: Int32Array, positions: readonly number[], values: readonly Column[]): Batch {
  const { length } = batch;
  const sources = matched.filter((match) => match !== 0).map((match) => match - 1);
  const merged = rowRange(0, length);
  for (let row = 0, next = length; row < length; row++) if (matched[row] !== 0) merged[row] = next++;
  const columns = [...batch.columns];
  positions.forEach((position, index) => {
    const fresh = take(values[index], sources);
    columns[position] = fresh.length === length ? fresh : take(concat(fresh.type, [columns[position], fresh]), merged);
  });
  return { length, columns };
}

/** Batches without a chosen row are shared with the old version. */
function* rewrite(
  table: StoredTable,
  matches: Int32Array,
  change: (batch: Batch, matched: Int32Array) => Batch,
): Work<StoredTable> {
  let rows = new RowStore(table.rows.types);
  let start = 0;
  for (const batch of table.rows.batches) {
    const matched = matches.subarray(start, start + batch.length);
    rows = rows.append([isAllZero(matched) ? batch : compactBatch(change(batch, matched))]);
    start += batch.length;
    yield;
  }
  return { ...table, rows, samples: new Map() };
}

function isAllZero(values: Int32Array): boolean {
  for (let index = 0; index < values.length; index++) if (values[index] !== 0) return false;
  return true;
}

function* store(rows: RowStore, added: readonly Batch[]): Work<RowStore> {
  const use = textUseOf(added);
  let longer = rows;
  for (const run of runsToMerge(added)) {
    longer = longer.append([compactBatch(concatBatches(rows.types, run), use)]);
    yield;
  }
  return longer;
}

function* encodeText(
  table: StoredTable,
  positions: readonly number[],
  batches: readonly Batch[],
  rowCount: number,
): Work<Batch[]> {
  const encoded: (readonly Column[])[] = [];
  for (const [index, position] of positions.entries()) {
    const dictionary = table.dictionaries[position];
    const parts = partsOf(batches, index);
    encoded.push(dictionary ? yield* dictionary.encode(parts, rowCount) : parts);
  }
  return batches.map(({ length }, at) => ({ length, columns: encoded.map((parts) => parts[at]) }));
}

function partsOf(batches: readonly Batch[], position: number): Column[] {
  return batches.map((batch) => batch.columns[position]);
}

function checkNotNull(table: StoredTable, positions: readonly number[], batches: readonly Batch[]): void {
  positions.forEach((position, index) => {
    const { name, notNull } = table.columns[position];
    if (notNull && batches.some((batch) => batch.columns[index].validity?.includes(0))) {
      throw new OgiveError('constraint', `The column "${name}" of "${table.name}" is NOT NULL, but was given a NULL.`);
    }
  });
}
