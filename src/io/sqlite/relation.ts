// A table or view as a source. Its types come from its first rows, and are checked as the rest is read.
import type { Batch } from '../../../exec/columns/column.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { type ScanRequest, SchemaChanged, type Source } from '../../../exec/source.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { TableColumn } from '../../../planner/catalog.js';
import type { SqlType } from '../../../planner/types.js';
import { explainDamage } from '../binary/damage.js';
import { usableNames } from '../names.js';
import { Cells } from './cells.js';
import { allOf, type Condition, conditionOf } from './filters.js';
import { canReadPages, estimateRows, isWorthPushing, openCursor, type StoredRelation } from './reading.js';
import { type DeclaredColumn, ROWID } from './schema.js';
import { caveatOf, classify, columnOfCells, isFinal, typeOf } from './typing.js';

const SAMPLE_ROWS = 1024;

/** Reading this many rows twice is hardly noticed. */
const FEW_ROWS = 50_000;

/** The guess for a view that outlasts the sample. */
const LONG_VIEW_ROWS = 100_000;

/** A run of a wide table has fewer rows, to hold about this many values at most. */
const RUN_VALUES = 1 << 20;

interface Run {
  readonly length: number;
  readonly cells: readonly Cells[];
}

/** Keeps what has been learnt of the columns for as long as the database stays the same. */
export class Relation {
  /** For each column, the kinds of value seen so far. */
  readonly #kinds: number[];
  /** The positions of the columns that have been read to their end. */
  readonly #complete = new Set<number>();
  readonly #columns: readonly DeclaredColumn[];
  readonly #positions: readonly number[];
  #rowCount: number | undefined;

  /** `subject` is for messages: `table "t" of 'shop.sqlite'`. */
  constructor(
    readonly stored: StoredRelation,
    readonly subject: string,
  ) {
    this.#columns = stored.declaration.columns;
    this.#positions = this.#columns.map((_, position) => position);
    this.#kinds = this.#columns.map(() => 0);
    let sampled = 0;
    for (const { length } of this.#runs(this.#positions, SAMPLE_ROWS)) {
      sampled += length;
      if (sampled >= SAMPLE_ROWS) break;
    }
    this.#rowCount ??= estimateRows(stored);
  }

  /** The relation with the types that are now believed. */
  source(): Source {
    const types = this.#positions.map((position) => this.#typeAt(position));
    const names = usableNames(this.#columns.map((column) => column.name));
    const columns = this.#columns.map(({ notNull, isKey }, position): TableColumn => {
      return { name: names[position], type: types[position], notNull, key: isKey ? 'PRI' : undefined };
    });
    const isSettled = this.#positions.every((position) => this.#isCertain(position));
    return {
      name: this.stored.declaration.name,
      columns,
      estimatedRows: this.#rowCount ?? LONG_VIEW_ROWS,
      scan: (request, context) => this.#scan(request, types, context),
      settle: isSettled ? undefined : (context) => this.#settle(this.#positions, types, context),
    };
  }

  async *#scan(request: ScanRequest, types: readonly SqlType[], context: ExecutionContext): AsyncGenerator<Batch> {
    const positions = [...new Set(request.positions)];
    const where = await this.#pushedCondition(request, types, context);
    const rowsAhead = this.#rowsToReadAhead(positions, request);
    if (rowsAhead > 0) await this.#settle(positions, types, context, rowsAhead);
    const capacity = Math.min(context.batchSize, request.filters.length > 0 ? Infinity : request.limit || Infinity);
    for (const { length, cells } of this.#runs(positions, capacity, where)) {
      if (!this.#haveTypes(positions, types)) await this.#settle(positions, types, context);
      this.#warn(positions, context);
      const columns = positions.map((position, index) => columnOfCells(types[position], cells[index], length));
      yield { length, columns: request.positions.map((position) => columns[positions.indexOf(position)]) };
      await context.checkpoint();
    }
  }

  /** A scan that stops early would not meet a value that changes a type. Pages are cheap to read, and SELECTs are not. */
  #rowsToReadAhead(positions: readonly number[], { limit }: ScanRequest): number {
    if (!canReadPages(this.stored, this.#declared(positions))) return limit === undefined ? 0 : FEW_ROWS;
    return limit !== undefined || this.#rowCount! <= FEW_ROWS ? Infinity : 0;
  }

  /** Rows that SQLite leaves out are never seen here, so the types are made certain first. */
  async #pushedCondition(
    { filters, positions }: ScanRequest,
    types: readonly SqlType[],
    context: ExecutionContext,
  ): Promise<Condition | undefined> {
    const conditions = (): Condition[] =>
      filters.flatMap((filter) => {
        const { position } = filter;
        const known = { column: this.#columns[position], type: types[position], kinds: this.#kinds[position] };
        return conditionOf(filter, known) ?? [];
      });
    const believed = conditions();
    if (believed.length === 0 || !isWorthPushing(this.stored, this.#declared(positions), allOf(believed))) {
      return undefined;
    }
    await this.#settle([...new Set([...positions, ...filters.map((filter) => filter.position)])], types, context);
    const certain = conditions();
    return certain.length > 0 ? allOf(certain) : undefined;
  }

  /** Reads the columns whose types could still change, and throws `SchemaChanged` if any is not as planned. */
  async #settle(
    positions: readonly number[],
    types: readonly SqlType[],
    context: ExecutionContext,
    mostRows = Infinity,
  ): Promise<void> {
    const open = positions.filter((position) => !this.#isCertain(position));
    let rows = 0;
    for (const { length } of open.length > 0 ? this.#runs(open, context.batchSize) : []) {
      rows += length;
      if (rows > mostRows) break;
      await context.checkpoint();
    }
    if (!this.#haveTypes(positions, types)) throw new SchemaChanged();
  }

  /** Reads classified cells, and notes their kinds. */
  *#runs(positions: readonly number[], mostRows: number, where?: Condition): Generator<Run> {
    const columns = this.#declared(positions);
    const capacity = Math.min(mostRows, Math.ceil(RUN_VALUES / columns.length));
    const cursor = openCursor(this.stored, columns, where);
    let rowCount = 0;
    try {
      for (;;) {
        const cells = columns.map(() => new Cells(capacity));
        const length = cursor.fill(cells, capacity);
        if (length === 0) break;
        positions.forEach((position, index) => {
          this.#kinds[position] |= classify(columns[index], cells[index], length);
        });
        rowCount += length;
        yield { length, cells };
      }
    } catch (error) {
      throw explainSqliteFailure(error, this.subject);
    } finally {
      cursor.close();
    }
    if (where) return;
    this.#rowCount = rowCount;
    for (const position of positions) this.#complete.add(position);
  }

  #declared(positions: readonly number[]): DeclaredColumn[] {
    return positions.map((position) => this.#columns[position]);
  }

  #typeAt(position: number): SqlType {
    return typeOf(this.#columns[position], this.#kinds[position]);
  }

  #haveTypes(positions: readonly number[], types: readonly SqlType[]): boolean {
    return positions.every((position) => this.#typeAt(position) === types[position]);
  }

  #isCertain(position: number): boolean {
    return this.#complete.has(position) || isFinal(this.#kinds[position]) || this.#columns[position].field === ROWID;
  }

  #warn(positions: readonly number[], context: ExecutionContext): void {
    for (const position of positions) {
      const column = this.#columns[position];
      const caveat = caveatOf(column, this.#kinds[position]);
      if (caveat) context.warn(`Column "${column.name}" of ${this.subject} ${caveat}.`);
    }
  }
}

/** sql.js throws plain errors with SQLite's messages. */
export function explainSqliteFailure(error: unknown, subject: string): OgiveError {
  const message = error instanceof Error && error.constructor === Error ? error.message : undefined;
  if (message === undefined) return explainDamage(error, subject);
  const lacking = /^no such (module|function|collation sequence): (.*)/.exec(message);
  const reason = lacking ? `it needs the ${lacking[1]} ${lacking[2]}, which sql.js does not have` : message;
  return new OgiveError(lacking ? 'io' : 'data', `Cannot read ${subject}: ${reason}.`, { cause: error });
}
