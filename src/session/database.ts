import { onDemand } from '../../exec/runtime/on-demand.js';
import { OgiveError } from '../../grammar/errors.js';
import type { Statement } from '../../grammar/statements.js';
import type { Eventually } from '../../planner/catalog.js';
import { DataFrame } from '../frame/data-frame.js';
import { FrameResults, type LooseRow } from '../frame/results.js';
import type { ArrowTableLike } from '../io/arrow/table.js';
import type { FormatOptions } from '../io/format.js';
import type { Location, SingleLocation } from '../io/input/locations.js';
import {
  aggregateOfFunction,
  type FunctionOptions,
  type Reducer,
  scalarOfFunction,
  type UserFunction,
} from '../javascript/functions.js';
import { sourceOfData } from '../javascript/input.js';
import { onlyQuery, queryOfLocation, queryOfSource } from './embedded.js';
import { asOgiveError } from './failures.js';
import { checkRunOptions } from './options.js';
import { copyParameters, type Parameters, withParameters } from './parameters.js';
import { registerFrame, registerSource, tableQuery } from './register.js';
import { Session } from './session.js';
import type { DatabaseOptions } from './settings.js';
import type { RunOptions } from './task.js';
import { isTemplate, statementsOfTemplate } from './template.js';

const statementRunner = onDemand(() => import('./statements/run.js'));
const attaching = onDemand(() => import('./statements/attach.js'));

/** Row objects, an object of arrays or typed arrays, or an Arrow table. */
export type TableData = Iterable<object> | Readonly<Record<string, ArrayLike<unknown>>> | ArrowTableLike;

export interface ExecResult {
  /** The rows that all the statements together inserted, updated, deleted or copied. */
  readonly rowsChanged: number;
}

/** Tables, views, functions and settings, all in memory. Making one is cheap. */
export class Database {
  /** @internal */
  readonly session: Session;

  constructor(options: DatabaseOptions = {}) {
    this.session = new Session(options);
  }

  /** A lazy frame of one query. In a template a value is a parameter, a frame is a table, and an array after IN a set. */
  sql<Row = LooseRow>(template: TemplateStringsArray, ...values: unknown[]): DataFrame<Row>;
  sql<Row = LooseRow>(text: string, parameters?: Parameters): DataFrame<Row>;
  sql<Row>(text: string | TemplateStringsArray, ...values: unknown[]): DataFrame<Row> {
    const statements = this.#statements(text, values);
    return new DataFrame(this.session, async () => onlyQuery(await statements()));
  }

  /** Runs statements in order. Each takes effect whole or not at all, and the first to fail stops the rest. */
  exec(template: TemplateStringsArray, ...values: unknown[]): Promise<ExecResult>;
  exec(text: string, parameters?: Parameters, options?: RunOptions): Promise<ExecResult>;
  async exec(text: string | TemplateStringsArray, ...values: unknown[]): Promise<ExecResult> {
    const { session } = this;
    const statements = this.#statements(text, values);
    const options = isTemplate(text) ? {} : (values[1] ?? {});
    checkRunOptions(options, 'exec');
    return session.write(options, async (task) => {
      const { runStatement } = await statementRunner();
      let rowsChanged = 0;
      for (const statement of await statements()) {
        await task.breathe();
        task.throwIfCancelled();
        rowsChanged += await runStatement(statement, session, task);
      }
      return { rowsChanged };
    });
  }

  /** A lazy frame of a path, glob, URL, bytes, Blob or stream. The format comes from the name or the content. */
  read<Row = LooseRow>(source: Location, options: FormatOptions = {}): DataFrame<Row> {
    const query = guarded(() => queryOfLocation(source, options));
    return new DataFrame(this.session, () => query);
  }

  /** A frame of data that the program holds. Arrow tables, Float64Arrays and Int32Arrays are read in place. */
  from<Row = LooseRow>(table: ArrowTableLike): DataFrame<Row>;
  from<Row>(frame: FrameResults<Row>): DataFrame<Row>;
  from<Row extends object>(rows: Iterable<Row>): DataFrame<Row>;
  from<Columns extends Record<keyof Columns, ArrayLike<unknown>>>(
    columns: Columns,
  ): DataFrame<{ [Name in keyof Columns]: Columns[Name][number] }>;
  from(data: unknown): unknown {
    const { session } = this;
    if (data instanceof FrameResults) return new DataFrame(session, () => session.queryOf(data));
    const query = queryOfSource(guarded(() => sourceOfData('data', data)));
    return new DataFrame(session, () => query);
  }

  /** A lazy frame of a table or view: `'orders'`, or `'shop.orders'` in an attached database. */
  table<Row = LooseRow>(name: string): DataFrame<Row> {
    checkName(name, 'table');
    return new DataFrame(this.session, () => tableQuery(name, this.session));
  }

  /** Gives data or a frame a name in SQL, in place of anything that had it. `DROP VIEW` takes the name away. */
  register<Row>(name: string, data: TableData | FrameResults<Row>): this {
    checkName(name, 'register');
    if (data instanceof FrameResults) {
      registerFrame(name, data, this.session);
    } else {
      const source = guarded(() => sourceOfData(name, data));
      registerSource(name, source, this.session);
    }
    return this;
  }

  /** Attaches a SQLite file or its bytes, read-only. A file's name is by default its stem. */
  async attach(source: SingleLocation, name?: string, options: RunOptions = {}): Promise<void> {
    checkRunOptions(options, 'attach');
    await this.session.write(options, async (task) =>
      (await attaching()).attachLocation({ location: source, name }, this.session, task),
    );
  }

  /** Adds a scalar function. It must be synchronous. */
  createFunction(name: string, options: FunctionOptions, body: UserFunction): this {
    this.session.addFunction(scalarOfFunction(name, options, body, this.session.schema.types));
    return this;
  }

  /** Adds an aggregate, which is also a window function: a function of each argument's values in a group, or a fold. */
  createAggregate<State>(name: string, options: FunctionOptions, body: UserFunction | Reducer<State>): this {
    this.session.addFunction(aggregateOfFunction(name, options, body, this.session.schema.types));
    return this;
  }

  /** Cancels whatever is running and frees the tables. A database that is merely dropped is freed too. */
  close(): Promise<void> {
    return this.session.close();
  }

  #statements(text: string | TemplateStringsArray, values: readonly unknown[]): () => Eventually<readonly Statement[]> {
    if (isTemplate(text)) return () => statementsOfTemplate(this.session, text, values);
    const parameters = copyParameters(values[0] as Parameters | undefined);
    return () => withParameters(this.session.parse(text), parameters);
  }
}

function checkName(name: unknown, method: string): void {
  if (typeof name !== 'string' || name === '') throw new OgiveError('type', `${method} takes the name of a table.`);
}

function guarded<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw asOgiveError(error);
  }
}
