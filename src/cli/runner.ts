// Runs statements and dot commands one at a time, for a script or for the shell.
import { messageOf } from '../../grammar/errors.js';
import type { Statement } from '../../grammar/statements.js';
import { escapeControls } from '../display/text.js';
import { DataFrame } from '../frame/data-frame.js';
import { Database } from '../session/database.js';
import { queryOfStatement } from '../session/embedded.js';
import { withParameters } from '../session/parameters.js';
import { runStatement } from '../session/statements/run.js';
import type { RunOptions } from '../session/task.js';
import { type Invocation, UsageError } from './arguments.js';
import { type Layout, printResult } from './results.js';
import type { Terminal } from './terminal.js';

/** What is done with a query's rows in place of printing them. */
export type Destination = (frame: DataFrame, run: RunOptions) => Promise<void>;

const CHANGES: Partial<Record<Statement['kind'], string>> = {
  insert: 'inserted',
  update: 'updated',
  delete: 'deleted',
  copy: 'written',
  createTableAs: 'stored',
};

export class Runner {
  readonly db: Database;
  layout: Layout;
  isTimed = false;
  isInteractive = false;
  hasQuit = false;
  /** The last query that succeeded. */
  lastQuery: DataFrame | undefined;
  readonly #parameters: Invocation['parameters'];
  /** The warnings of the work in hand. Between pieces of work, as during completion, there are none to give. */
  #warnings: Set<string> | undefined;
  #controller: AbortController | undefined;

  constructor(
    { format, maxRows, parameters, threads, memoryLimit }: Invocation,
    readonly terminal: Terminal,
  ) {
    this.layout = { format, maxRows };
    this.#parameters = parameters;
    try {
      this.db = new Database({ threads, memoryLimit, onWarning: (message) => this.#warn(message) });
    } catch (error) {
      throw new UsageError(messageOf(error));
    }
  }

  /** Cancels the work in hand, and says whether there was any. */
  cancel(): boolean {
    this.#controller?.abort();
    return this.#controller !== undefined;
  }

  /** Does some work that can be cancelled and shows its progress. */
  async perform<Result>(work: (run: RunOptions) => Promise<Result>): Promise<Result> {
    const { progress } = this.terminal;
    this.#controller = new AbortController();
    this.#warnings = new Set();
    progress.start();
    try {
      return await work({ signal: this.#controller.signal, onProgress: progress.report });
    } finally {
      progress.stop();
      this.#controller = undefined;
      this.#warnings = undefined;
    }
  }

  async run(statement: Statement, destination?: Destination): Promise<void> {
    const startedAt = performance.now();
    const filled = withParameters(statement, this.#parameters);
    await this.perform((run) => this.#execute(filled, run, destination));
    if (this.isTimed) this.terminal.note(`Time: ${((performance.now() - startedAt) / 1000).toFixed(3)} s`);
  }

  async #execute(statement: Statement, run: RunOptions, destination?: Destination): Promise<void> {
    const { session } = this.db;
    const query = queryOfStatement(statement);
    if (!query) {
      const count = await session.write(run, (task) => runStatement(statement, session, task));
      const change = this.isInteractive && CHANGES[statement.kind];
      if (change) this.terminal.note(`${count.toLocaleString('en-US')} ${count === 1 ? 'row' : 'rows'} ${change}`);
      return;
    }
    const frame = new DataFrame(session, () => query);
    if (destination) await destination(frame, run);
    else if (statement.kind === 'explain' && (this.layout.format ?? 'table') === 'table') await this.#plan(frame, run);
    else await printResult(frame, this.layout, this.terminal, run);
    if (statement.kind === 'query') this.lastQuery = frame;
  }

  /** A plan is read as it stands: a table would cut its lines short. */
  async #plan(frame: DataFrame, run: RunOptions): Promise<void> {
    const rows = await frame.toRows(run);
    await this.terminal.print(rows.map(([line]) => escapeControls(line as string)).join('\n'));
  }

  #warn(message: string): void {
    if (!this.#warnings || this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.terminal.warn(message);
  }
}
