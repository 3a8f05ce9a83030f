// From the arguments to the exit status.
import { readFile } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { selectAll } from '../../grammar/build.js';
import { explainFailure } from '../io/failures.js';
import { STDIN } from '../io/open.js';
import { type Invocation, UsageError } from './arguments.js';
import { openFiles, sortOperands } from './operands.js';
import { isBinary, saveResult } from './results.js';
import { type Destination, Runner } from './runner.js';
import { type Step, stepsOf } from './script.js';
import type { Terminal } from './terminal.js';

/** What shells report for a process that Ctrl-C ended. */
const INTERRUPTED = 130;

export async function run(invocation: Invocation, terminal: Terminal, version: () => string): Promise<number> {
  const { files, sql } = sortOperands(invocation.operands);
  const hasWork = sql !== undefined || invocation.script !== undefined || invocation.plot !== undefined;
  const script = hasWork || isatty(0) ? invocation.script : '-';
  if (sql !== undefined && script !== undefined) throw new UsageError('Give either SQL or a script, not both.');
  if (files.includes('-') && (script === '-' || !hasWork)) {
    throw new UsageError('stdin cannot hold both SQL and a table.');
  }
  if (isBinary(invocation.format) && terminal.isScreen && invocation.output === undefined) {
    throw new UsageError(`The ${invocation.format} format is binary. Send it to a pipe, or to a file with -o.`);
  }
  const runner = new Runner(invocation, terminal);
  const destination = await destinationOf(invocation, runner);
  const text = script === undefined ? sql : await readScript(script);
  if (text === undefined && invocation.plot === undefined) {
    if (destination) throw new UsageError('-o needs a query whose result it can write.');
    await runner.perform((options) => openFiles(runner.db, files, options));
    await (await import('./shell/shell.js')).runShell(runner, version());
    return 0;
  }
  const readsStdin = text === undefined ? files.length === 0 && !isatty(0) : script !== '-' && /\bstdin\b/i.test(text);
  if (readsStdin) runner.db.register('stdin', runner.db.read(STDIN));
  return untilInterrupted(runner, async () => {
    await runner.perform((options) => openFiles(runner.db, files, options));
    await runScript(text === undefined ? [onlyTable(runner)] : stepsOf(text), runner, destination);
  });
}

async function destinationOf({ plot, output, format }: Invocation, runner: Runner): Promise<Destination | undefined> {
  if (plot !== undefined) {
    if (format !== undefined) {
      throw new UsageError('--format does not apply to --plot. The name after -o gives the format.');
    }
    return (await import('./plot.js')).plotDestination(plot, output, runner.terminal);
  }
  if (output === undefined || output === '-') return undefined;
  return (frame, options) => saveResult(frame, runner.layout, output, options);
}

/** Editors on Windows may save a script as UTF-16, with a byte-order mark. */
async function readScript(path: string): Promise<string> {
  const bytes = await explainFailure(`Cannot read '${path}'`, async () =>
    path === '-' ? Buffer.concat(await process.stdin.toArray()) : readFile(path),
  );
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes).replace(/^#!.*/, '');
}

function onlyTable({ db }: Runner): Step {
  const names = db.session.schema.unqualifiedNames();
  if (names.length !== 1) throw new UsageError('--plot needs a query, or exactly one table.');
  return { kind: 'query', query: selectAll({ kind: 'table', path: names }) };
}

async function runScript(steps: readonly Step[], runner: Runner, destination?: Destination): Promise<void> {
  const last = steps.findLast(({ kind }) => kind === 'query' || kind === 'explain');
  if (destination && !last) throw new UsageError('There is no query whose result could be written or plotted.');
  for (const step of steps) {
    if (step.kind === 'command') await (await import('./commands.js')).runCommand(step.line, runner);
    else await runner.run(step, step === last ? destination : undefined);
    if (runner.hasQuit) return;
  }
}

/** Ctrl-C cancels, so that a half-written file is removed. A second one ends the process at once. */
async function untilInterrupted(runner: Runner, work: () => Promise<void>): Promise<number> {
  let isInterrupted = false;
  process.once('SIGINT', () => {
    isInterrupted = true;
    runner.hasQuit = true;
    runner.cancel();
  });
  try {
    await work();
  } catch (error) {
    if (!isInterrupted) throw error;
  }
  // A pending read of stdin would keep the process alive.
  if (isInterrupted) process.exit(INTERRUPTED);
  return 0;
}
