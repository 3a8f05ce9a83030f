// Native DuckDB and Ogive in each of its modes, giving answers in one form.
import * as duckdb from '@duckdb/node-api';
import type { Tuning } from '../../exec/runtime/context.js';
import { Database, OgiveError } from '../../src/index.js';
import type { Schema, Size } from './schemas.js';

export type Cell = null | boolean | number | string | Cell[];
export type Answer = { readonly rows: Cell[][]; readonly error?: undefined } | { readonly error: string };

const TINY_BATCH: Record<Size, number> = { small: 3, medium: 32, large: 1000 };

/** A hash that always collides takes quadratic time, so large tables are spared it. */
const MODES = {
  usual: () => ({}),
  unoptimized: () => ({ optimize: false }),
  'tiny batches': (size) => ({ batchSize: TINY_BATCH[size] }),
  'colliding hashes': (size) => ({ collideHashes: size !== 'large' }),
  'two threads': (size) => ({ parallelRows: 1, batchSize: size === 'large' ? undefined : TINY_BATCH[size] + 1 }),
} satisfies Record<string, (size: Size) => Tuning>;

export type Mode = keyof typeof MODES;
export const OTHER_MODES = Object.keys(MODES).slice(1) as Mode[];

/** Moments become milliseconds, a DECIMAL is its digits without final zeros, and -0 is 0, as either may stand for a group. */
function cellOf(value: unknown): Cell {
  if (typeof value === 'number') return value + 0;
  if (typeof value === 'bigint') return value >= -(2n ** 53n) && value <= 2n ** 53n ? Number(value) : String(value);
  if (typeof value === 'string') return /^-?\d+\.\d+$/.test(value) ? value.replace(/\.?0+$/, '') : value;
  if (typeof value !== 'object' || value === null) return value as Cell;
  if (Array.isArray(value)) return value.map(cellOf);
  if (value instanceof Date) return value.getTime();
  if (value instanceof duckdb.DuckDBListValue) return value.items.map(cellOf);
  if (value instanceof duckdb.DuckDBStructValue) return Object.values(value.entries).map(cellOf);
  if (value instanceof duckdb.DuckDBDateValue) return value.days * 86_400_000;
  if (value instanceof duckdb.DuckDBTimestampValue) return Number(value.micros / 1000n);
  return value instanceof duckdb.DuckDBDecimalValue ? cellOf(value.toString()) : Object.values(value).map(cellOf);
}

export class Ogive {
  readonly #single = new Database({ threads: 1, memoryLimit: '1GB' });
  readonly #threaded = new Database({ threads: 2, memoryLimit: '1GB' });
  #size: Size = 'small';

  async load({ sql, size }: Schema) {
    this.#size = size;
    await this.#database('usual').exec(sql);
    await this.#database('two threads').exec(sql);
  }

  async answer(sql: string, mode: Mode): Promise<Answer> {
    try {
      const rows = await this.#database(mode).sql(sql).toRows({ decimal: 'string' });
      return { rows: rows.map((row) => row.map(cellOf)) };
    } catch (error) {
      return {
        error: error instanceof OgiveError ? `${error.code}: ${error.message}` : String((error as Error).stack),
      };
    }
  }

  async close() {
    await Promise.all([this.#single.close(), this.#threaded.close()]);
  }

  #database(mode: Mode) {
    const db = mode === 'two threads' ? this.#threaded : this.#single;
    db.session.tuning = MODES[mode](this.#size);
    return db;
  }
}

export class DuckDb {
  #instance: duckdb.DuckDBInstance | undefined;
  #connection!: duckdb.DuckDBConnection;
  #schema!: Schema;

  async load(schema: Schema) {
    this.#schema = schema;
    if (!this.#instance) {
      this.#instance = await duckdb.DuckDBInstance.create(':memory:', {
        threads: '1',
        autoinstall_known_extensions: 'false',
      });
      this.#connection = await this.#instance.connect();
    }
    await this.#connection.run(schema.sql);
  }

  /** The queries run one after another on a thread of DuckDB's, while the caller goes on. */
  async answers(queries: readonly string[]): Promise<Answer[]> {
    const answers = await Promise.all(queries.map((sql) => this.#run(sql)));
    if (!answers.some(({ error }) => /INTERNAL|FATAL/.test(error ?? ''))) return answers;
    // An internal error may leave the database unusable for the queries after it.
    this.close();
    await this.load(this.#schema);
    for (const [index, { error }] of answers.entries()) {
      if (queries.length > 1 && error !== undefined) [answers[index]] = await this.answers([queries[index]]);
    }
    return answers;
  }

  async #run(sql: string): Promise<Answer> {
    try {
      const result = await this.#connection.run(sql);
      const chunks = Array.from({ length: result.chunkCount }, (_, index) => result.getChunk(index));
      return { rows: chunks.flatMap((chunk) => chunk.getRows().map((row) => row.map(cellOf))) };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  async answerUnoptimized(sql: string) {
    await this.#connection.run('PRAGMA disable_optimizer');
    const [answer] = await this.answers([sql]);
    await this.#connection.run('PRAGMA enable_optimizer');
    return answer;
  }

  close() {
    this.#connection?.closeSync();
    this.#instance?.closeSync();
    this.#instance = undefined;
  }
}
