// The state of one database, and the running of statements against it.
import { host } from '#host';
import type { FunctionRegistry, SqlFunction } from '../../exec/functions/definition.js';
import { builtInFunctions, createRegistry } from '../../exec/functions/registry.js';
import { Random } from '../../exec/numeric/random.js';
import { ThreadPool } from '../../exec/parallel/pool.js';
import { ExecutionContext, type Tuning } from '../../exec/runtime/context.js';
import { MemoryAccount, MemoryPool } from '../../exec/runtime/memory.js';
import { SchemaChanged, type Source } from '../../exec/source.js';
import { type ErrorCode, OgiveError } from '../../grammar/errors.js';
import type { Statement } from '../../grammar/statements.js';
import type { Query } from '../../grammar/tree.js';
import type { Eventually, Settings } from '../../planner/catalog.js';
import type { Field } from '../../planner/types.js';
import type { Value } from '../../planner/values.js';
import { escapeControls } from '../display/text.js';
import { type Access, accessPolicy } from '../io/access.js';
import { batchSource } from '../storage/batch-source.js';
import { compactBatch, textUseOf } from '../storage/compact.js';
import { RowStore } from '../storage/row-store.js';
import type { StoredTable } from '../storage/stored-table.js';
import { queryOfOpener } from './embedded.js';
import { asOgiveError } from './failures.js';
import { ParseCache } from './parse-cache.js';
import { Planner } from './planning.js';
import { type Entry, Schema } from './schema.js';
import { type DatabaseOptions, initialSettings, seedValue } from './settings.js';
import { type Converter, type StartedQuery, streamOf } from './stream.js';
import { type RunOptions, Task } from './task.js';

/** Builds a frame's tree. It is called each time the frame runs, so what it throws rejects the result method. */
export type QueryBuilder = () => Eventually<Query>;

/** Work that can be done again from its start, because nothing outside has seen it until it succeeds. */
export type Attempt<Result> = (planner: Planner) => Promise<Result>;

/** The failures that a wrong guess at a file's types can cause. */
const TYPE_FAILURES: readonly ErrorCode[] = ['bind', 'type', 'conversion', 'data'];

/** Each new attempt widens a type, so only a file that keeps changing gets this far. */
const MOST_ATTEMPTS = 1000;

const threadPool = new ThreadPool(host.startThread);

export class Session {
  readonly options: DatabaseOptions;
  readonly access: Access;
  readonly memory: MemoryPool;
  tuning: Tuning | undefined;
  readonly #tableMemory: MemoryAccount;
  readonly #parsed = new ParseCache();
  readonly #running = new Set<Task>();
  readonly #ownFunctions = new Map<string, SqlFunction>();
  #functions: FunctionRegistry = builtInFunctions;
  #settings: Settings;
  #random: Random;
  #schema = new Schema();
  #lastWriter: Promise<void> | undefined;
  #closing: Promise<void> | undefined;

  constructor(options: DatabaseOptions) {
    this.#settings = initialSettings(options);
    this.options = { ...options };
    this.access = accessPolicy(options.access);
    this.#random = new Random(seedValue(options.seed));
    this.memory = new MemoryPool(this.#settings.memoryLimit);
    this.#tableMemory = new MemoryAccount(this.memory);
  }

  get settings(): Settings {
    return this.#settings;
  }

  set settings(settings: Settings) {
    this.#settings = settings;
    this.memory.limit = settings.memoryLimit;
  }

  get functions(): FunctionRegistry {
    return this.#functions;
  }

  /** As it now stands. Use `schemaToChange` to change it. */
  get schema(): Schema {
    return this.#schema;
  }

  /** Change it at once: a query that begins later would hold it. */
  schemaToChange(): Schema {
    this.#checkOpen();
    if (this.#schema.readers > 0) this.#schema = this.#schema.copy();
    return this.#schema;
  }

  /** Creates, replaces or drops a table or view. If its rows do not fit in memory, it throws and changes nothing. */
  setEntry(key: string, entry: Entry | undefined): void {
    const schema = this.schemaToChange();
    this.#putEntry(schema, key, entry);
    for (const [index, table] of schema.indexes) if (table === key) schema.indexes.delete(index);
  }

  /** Makes a new version of a table the current one. */
  replaceTable(old: StoredTable, table: StoredTable): void {
    const schema = this.schemaToChange();
    const key = old.name.toLowerCase();
    const entry = schema.entries.get(key);
    if (entry?.kind !== 'table' || entry.table !== old) {
      throw new OgiveError('bind', `The table "${old.name}" was replaced while the statement was running.`);
    }
    this.#putEntry(schema, key, { ...entry, table });
  }

  addFunction(definition: SqlFunction): void {
    this.#checkOpen();
    this.#ownFunctions.set(definition.name, definition);
    this.#functions = createRegistry([...this.#ownFunctions.values()], builtInFunctions);
  }

  parse(text: string): readonly Statement[] {
    return this.#parsed.parse(text);
  }

  reseed(seed: unknown): void {
    this.#random = new Random(seedValue(seed));
  }

  /** A whole number for seeding, which repeats after `SET seed`. */
  nextSeed(): number {
    return this.#random.word() >>> 1;
  }

  /** A frame's tree, for use in a query here. A frame of another database runs there, where its names have meaning. */
  queryOf({ session, buildQuery }: Readonly<{ session: Session; buildQuery: QueryBuilder }>): Eventually<Query> {
    if (session === this) return buildQuery();
    return queryOfOpener('data', ({ context }) => session.collect(buildQuery, { signal: context.options.signal }));
  }

  /** The names and types of a query's columns. */
  fields(query: Query | QueryBuilder, options: RunOptions = {}): Promise<readonly Field[]> {
    return this.run(options, async (planner) => {
      const { columns } = await planner.bind(typeof query === 'function' ? await query() : query);
      await planner.catalog.settle();
      return columns.map(({ name, type }) => ({ name, type }));
    });
  }

  /** Quicker than `fields`, because the types that were guessed for files need not be checked. */
  columnNames(query: Query): Promise<readonly string[]> {
    return this.run({}, async (planner) => (await planner.bind(query)).columns.map(({ name }) => name));
  }

  values(query: Query): Promise<Value[][]> {
    return this.run({}, async (planner) => planner.values(await planner.bind(query)));
  }

  /** A query's rows, held in memory. */
  collect(buildQuery: QueryBuilder, options: RunOptions): Promise<Source> {
    return this.run(options, async (planner) => {
      const relation = await planner.bind(await buildQuery());
      const fields = relation.columns.map(({ name, type }) => ({ name, type }));
      const collected = await planner.collect(relation);
      const use = textUseOf(collected);
      const batches = collected.map((batch) => compactBatch(batch, use));
      return batchSource('data', fields, new RowStore(fields.map((field) => field.type)).append(batches).batches);
    });
  }

  /** Runs work that only reads. */
  run<Result>(options: RunOptions, attempt: Attempt<Result>): Promise<Result> {
    return this.runTask(options, (task) => this.runStatement(task, attempt));
  }

  async runTask<Result>(options: RunOptions, work: (task: Task) => Promise<Result>): Promise<Result> {
    const task = this.#begin(options);
    try {
      const result = await work(task);
      task.report(1);
      return result;
    } catch (error) {
      throw asOgiveError(error);
    } finally {
      task.end();
    }
  }

  /** Runs one statement against the schema as it now stands. */
  async runStatement<Result>(task: Task, attempt: Attempt<Result>): Promise<Result> {
    const { result, release } = await this.#attempt(task, attempt);
    release();
    return result;
  }

  /** Statements that change the database run one at a time, in the order in which they were asked for. */
  write<Result>(options: RunOptions, work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.runTask(options, (task) => this.#inTurn(task, () => work(task)));
  }

  async #inTurn<Result>(task: Task, work: () => Promise<Result>): Promise<Result> {
    const before = this.#lastWriter;
    let leave = (): void => undefined;
    const own = new Promise<void>((resolve) => (leave = resolve));
    const turn = before ? before.then(() => own) : own;
    this.#lastWriter = turn;
    void turn.then(() => {
      if (this.#lastWriter === turn) this.#lastWriter = undefined;
    });
    try {
      if (before) await task.waitFor(before);
      return await work();
    } finally {
      leave();
    }
  }

  /** What has been handed out cannot be taken back, so the types of files are checked first. */
  stream<Item>(buildQuery: QueryBuilder, options: RunOptions, convert: Converter<Item>): AsyncGenerator<Item> {
    return streamOf(() => this.#startQuery(buildQuery, options), convert);
  }

  close(): Promise<void> {
    this.#closing ??= this.#shutDown();
    return this.#closing;
  }

  async #shutDown(): Promise<void> {
    const reason = new OgiveError('cancelled', 'The database was closed.');
    await Promise.all(Array.from(this.#running, (task) => task.stop(reason)));
    for (const attachment of this.#schema.attachments.values()) attachment.database.close();
    for (const key of this.#schema.entries.keys()) this.#putEntry(this.#schema, key, undefined);
    this.#schema = new Schema();
  }

  #putEntry({ entries }: Schema, key: string, entry: Entry | undefined): void {
    const old = entries.get(key);
    const growth = bytesOf(entry) - bytesOf(old);
    if (growth > 0) this.#tableMemory.reserve(growth);
    else this.#tableMemory.release(-growth);
    if (entry) entries.set(key, entry);
    else entries.delete(key);
    const keptKeys = entry?.kind === 'table' ? entry.table.keys : [];
    if (old?.kind === 'table') for (const unique of old.table.keys) if (!keptKeys.includes(unique)) unique.release();
  }

  #checkOpen(): void {
    if (this.#closing) throw new OgiveError('io', 'The database is closed.');
  }

  #begin(options: RunOptions): Task {
    this.#checkOpen();
    return new Task(options, this.#running);
  }

  async #startQuery(buildQuery: QueryBuilder, options: RunOptions): Promise<StartedQuery> {
    const task = this.#begin(options);
    try {
      const { result, release } = await this.#attempt(task, async (planner) => {
        const relation = await planner.bind(await buildQuery());
        await planner.catalog.settle();
        return { planner, result: planner.open(relation) };
      });
      const finish = (): void => {
        release();
        task.end();
      };
      return { ...result, task, finish };
    } catch (error) {
      task.end();
      throw error;
    }
  }

  /** Starts over whenever a file's sampled types turn out wrong. On success, the caller must `release`. */
  async #attempt<Result>(task: Task, attempt: Attempt<Result>): Promise<{ result: Result; release: () => void }> {
    const schema = this.#schema;
    const seed = this.#random.next();
    schema.readers++;
    for (let count = 1; ; count++) {
      const planner = new Planner(schema, this.access, this.#newContext(task, seed));
      const release = (): void => {
        planner.context.close();
        schema.readers--;
      };
      try {
        task.throwIfCancelled();
        return { result: await attempt(planner), release };
      } catch (error) {
        if (count === MOST_ATTEMPTS || !(await typesWereWrong(error, planner))) {
          release();
          task.throwIfCancelled();
          throw error;
        }
        planner.context.close();
      }
    }
  }

  #newContext(task: Task, seed: number): ExecutionContext {
    const warn = this.options.onWarning ?? printWarning;
    return new ExecutionContext({
      settings: this.#settings,
      functions: this.#functions,
      memory: this.memory,
      random: new Random(seed),
      signal: task.signal,
      tuning: this.tuning,
      pool: threadPool,
      warn: (message) => task.isNewWarning(message) && warn(message),
      onProgress: task.options.onProgress && ((fraction) => task.report(fraction)),
    });
  }
}

async function typesWereWrong(error: unknown, { catalog, context }: Planner): Promise<boolean> {
  if (error instanceof SchemaChanged) return true;
  if (!(error instanceof OgiveError && TYPE_FAILURES.includes(error.code))) return false;
  context.memory.release();
  return catalog.settle().then(
    () => false,
    (failure: unknown) => failure instanceof SchemaChanged,
  );
}

function bytesOf(entry: Entry | undefined): number {
  return entry?.kind === 'table' ? Math.ceil(entry.table.rows.bytes) : 0;
}

function printWarning(message: string): void {
  host.terminal.warn(`Warning: ${escapeControls(message)}`);
}
