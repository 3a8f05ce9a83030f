import type { RecordBatch, Table } from 'apache-arrow';
import { host } from '#host';
import type { ExecutionContext } from '../../exec/runtime/context.js';
import { onDemand } from '../../exec/runtime/on-demand.js';
import { call } from '../../grammar/build.js';
import { OgiveError } from '../../grammar/errors.js';
import { typeName } from '../../planner/types.js';
import type { FormatOptions, ResultStream } from '../io/format.js';
import { distinctKeys } from '../javascript/names.js';
import type { ValueOptions } from '../javascript/output.js';
import { columnsOf, rowsOf } from '../javascript/results.js';
import { arraysOf, objectsOf } from '../javascript/rows.js';
import { checkRunOptions, checkValueOptions, type ShowOptions, showOptions, splitOptions } from '../session/options.js';
import { type QueryBuilder, type Session } from '../session/session.js';
import type { RunOptions } from '../session/task.js';

const writing = onDemand(() => import('../io/write.js'));

export type LooseRow = Record<string, unknown>;

export type ResultOptions = RunOptions & ValueOptions;

/** A format's own options, such as `delim` or `header`, beside `signal` and `onProgress`. */
export type WriteOptions = RunOptions & FormatOptions;

/** The ways to get rows out of a query. Each of them runs it afresh. */
export class FrameResults<Row = LooseRow> {
  declare readonly rowType?: Row;
  /** @internal */
  readonly session: Session;
  /** @internal */
  readonly buildQuery: QueryBuilder;

  /** @internal */
  constructor(session: Session, buildQuery: QueryBuilder) {
    this.session = session;
    this.buildQuery = buildQuery;
  }

  /** The rows as objects. */
  async toArray(options: ResultOptions = {}): Promise<Row[]> {
    checkValueOptions(options, 'toArray');
    const rows = await this.#run(options, (result, context) =>
      rowsOf(result, objectsOf(result.fields.map((field) => field.name)), options, context),
    );
    return rows as Row[];
  }

  /** The rows as arrays of values. */
  async toRows(options: ResultOptions = {}): Promise<unknown[][]> {
    checkValueOptions(options, 'toRows');
    return (await this.#run(options, (result, context) => rowsOf(result, arraysOf, options, context))) as unknown[][];
  }

  /** An object with an array of values for each column. */
  async toColumns(options: ResultOptions = {}): Promise<{ [Name in keyof Row]: Row[Name][] }> {
    checkValueOptions(options, 'toColumns');
    const columns = await this.#run(options, (result, context) => columnsOf(result, options, context));
    return columns as { [Name in keyof Row]: Row[Name][] };
  }

  /** An Apache Arrow table. */
  async toArrow(options: RunOptions = {}): Promise<Table> {
    checkRunOptions(options, 'toArrow');
    return this.session.run(options, async (planner) => {
      const result = planner.hold(planner.open(await planner.bind(await this.buildQuery())));
      return (await import('../io/arrow/results.js')).toArrowTable(result);
    });
  }

  /** Arrow record batches, made only as fast as they are read. Leaving the loop stops the query. */
  batches(options: RunOptions = {}): AsyncGenerator<RecordBatch> {
    checkRunOptions(options, 'batches');
    return this.session.stream(this.buildQuery, options, async function* (result) {
      yield* (await import('../io/arrow/results.js')).toRecordBatches(result);
    });
  }

  toCSV(options: WriteOptions = {}): Promise<string> {
    return this.#text('csv', options);
  }

  toMarkdown(options: WriteOptions = {}): Promise<string> {
    return this.#text('markdown', options);
  }

  toHTML(options: WriteOptions = {}): Promise<string> {
    return this.#text('html', options);
  }

  /** Writes a file, in the format that its name or the `format` option gives. A failure leaves any old file whole. */
  async write(path: string | URL, options: WriteOptions = {}): Promise<void> {
    if (typeof path !== 'string' && !(path instanceof URL)) throw new OgiveError('type', 'write takes a path.');
    const { run, format } = splitOptions(options);
    await this.#run(run, async (result, context) =>
      (await writing()).writeResult(result, String(path), format, this.session.access, context),
    );
  }

  /** Prints the rows as a table that fits the terminal. A number stands for `maxRows`. */
  async show(options: ShowOptions | number = {}): Promise<void> {
    const { maxRows, width, ...run } = showOptions(options);
    const text = await this.#run(run, async (result, { settings }) => {
      const { tableText } = await import('../display/table.js');
      return tableText(result, { maxRows, width, timezone: settings.timezone });
    });
    host.terminal.print(text);
  }

  /** The number of rows. */
  async count(options: RunOptions = {}): Promise<number> {
    checkRunOptions(options, 'count');
    return this.session.run(options, async (planner) => {
      const from = { kind: 'derived', query: await this.buildQuery() } as const;
      const [count] = await planner.row({ kind: 'select', items: [{ expression: call('count', []) }], from });
      return Number(count);
    });
  }

  /** The columns' names and SQL types. A text file is read to its end, so that the types hold for all of it. */
  async schema(options: RunOptions = {}): Promise<{ name: string; type: string }[]> {
    checkRunOptions(options, 'schema');
    const fields = await this.session.fields(this.buildQuery, options);
    const names = distinctKeys(fields.map((field) => field.name));
    return fields.map(({ type }, position) => ({ name: names[position], type: typeName(type) }));
  }

  /** The optimized plan. With `analyze`, the query is run, and each step shows its rows and time. */
  async explain(options: RunOptions & { readonly analyze?: boolean } = {}): Promise<string> {
    checkRunOptions(options, 'explain', ['analyze']);
    return this.session.run(options, async (planner) => planner.explain(await this.buildQuery(), !!options.analyze));
  }

  /** What Node's console shows. It runs nothing. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'DataFrame (lazy): await its show() to see the rows, toArray() to get them, or schema() for the columns';
  }

  /** @internal What Deno's Jupyter kernel shows. */
  [Symbol.for('Jupyter.display')](): Promise<Record<string, string>> {
    return this.#run({}, async (result, { settings }) =>
      (await import('../display/notebook.js')).notebookBundle(result, settings.timezone),
    );
  }

  async #text(formatName: string, options: WriteOptions): Promise<string> {
    const { run, format } = splitOptions(options);
    return this.#run(run, async (result, context) => (await writing()).resultText(result, formatName, format, context));
  }

  #run<Result>(
    options: RunOptions,
    consume: (result: ResultStream, context: ExecutionContext) => Promise<Result>,
  ): Promise<Result> {
    return this.session.run(options, async (planner) => {
      const relation = await planner.bind(await this.buildQuery());
      return consume(planner.open(relation), planner.context);
    });
  }
}
