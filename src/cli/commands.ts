// The dot commands.
import { messageOf, OgiveError } from '../../grammar/errors.js';
import { quoteIdentifier } from '../../grammar/print.js';
import { didYouMean } from '../../grammar/suggest.js';
import { displayWidth, escapeControls, widest } from '../display/text.js';
import type { DataFrame } from '../frame/data-frame.js';
import { PLOT_KINDS } from '../plot/request.js';
import type { RunOptions } from '../session/task.js';
import { countOf, FORMATS, outputFormat, UsageError } from './arguments.js';
import { plotCommand, plotHelp } from './plot.js';
import { isBinary, printedFormat } from './results.js';
import type { Runner } from './runner.js';
import { wordsOf } from './script.js';
import { tablesOf } from './tables.js';

/** `words` follow the command's name, and `rest` is the same as it was typed. */
type Call = Readonly<{ words: readonly string[]; rest: string; runner: Runner; run: RunOptions }>;

interface Command {
  readonly usage: string;
  readonly description: string;
  /** What completion offers for the first argument. */
  readonly choices?: readonly string[];
  /** Gives the text to print, if there is any. */
  readonly run: (call: Call) => Promise<string | undefined> | string | undefined;
}

const TEXT_FORMATS = FORMATS.filter((format) => !isBinary(format));

export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ['.help', { usage: '[FUNCTION]', description: 'Show this, or how a function is used', run: help }],
  ['.tables', { usage: '', description: 'List the tables and views', run: tables }],
  ['.schema', { usage: '[TABLE…]', description: 'Show the columns and their types', run: schema }],
  [
    '.mode',
    { usage: '[FORMAT]', description: `Print as ${TEXT_FORMATS.join(', ')}`, choices: TEXT_FORMATS, run: mode },
  ],
  ['.maxrows', { usage: 'N|all', description: 'Set the most rows that a table shows', choices: ['all'], run: maxRows }],
  ['.timer', { usage: '[on|off]', description: 'Show the time of each statement', choices: ['on', 'off'], run: timer }],
  [
    '.plot',
    { usage: 'KIND COLUMN…', description: 'Plot the last result. See .help plot', choices: PLOT_KINDS, run: plot },
  ],
  ['.quit', { usage: '', description: 'Leave, as .exit and Ctrl-D do', run: quit }],
]);

export async function runCommand(line: string, runner: Runner): Promise<void> {
  const [, name, rest] = /^([^\s;]+)\s*(.*)$/s.exec(line)!;
  const command = COMMANDS.get(name.toLowerCase().replace(/^\.exit$/, '.quit'));
  if (!command) {
    throw new OgiveError('parse', `There is no command ${name}.${didYouMean(name, COMMANDS.keys()) || ' See .help.'}`);
  }
  const words = wordsOf(rest).map(({ text }) => text);
  try {
    const text = await runner.perform(async (run) => command.run({ words, rest, runner, run }));
    if (text !== undefined) await runner.terminal.print(text);
  } catch (error) {
    // Within a script, a wrong command is a failed statement.
    throw error instanceof UsageError ? new OgiveError('parse', messageOf(error)) : error;
  }
}

function aligned(rows: readonly (readonly [string, string])[], indent = ''): string {
  const width = widest(rows.map(([first]) => first));
  return rows
    .map(([first, second]) => indent + first + ' '.repeat(width + 2 - displayWidth(first)) + second)
    .join('\n');
}

async function help(call: Call): Promise<string> {
  const topic = call.words[0]?.toLowerCase().replace(/^\.|\(\)?$/g, '');
  if (topic === 'plot') return plotHelp();
  // `mode` is both a function and a command, and only the command has a dot.
  if (topic !== undefined && !(COMMANDS.has(`.${topic}`) && call.words[0] !== 'mode')) return functionHelp(topic, call);
  const rows = Array.from(COMMANDS, ([name, { usage, description }]) => [`${name} ${usage}`, description] as const);
  return `${aligned(rows)}\n\nEnd SQL with a semicolon. Tab completes names, and Ctrl-C cancels a query.`;
}

async function functionHelp(topic: string, { runner, run }: Call): Promise<string> {
  type Entry = Record<'name' | 'kind' | 'signature' | 'description' | 'example' | 'result', string>;
  const entries = await runner.db.sql<Entry>('FROM ogive_functions()').toArray(run);
  const entry = entries.find(({ name }) => name === topic);
  if (entry) {
    const { kind, signature, description, example, result } = entry;
    return `${signature}\n\n${description} (${kind} function)\n\n  SELECT ${example};\n  -- ${result}`;
  }
  const related = entries.filter(({ name, description }) => `${name} ${description}`.toLowerCase().includes(topic));
  if (related.length > 0) return aligned(related.map(({ name, description }) => [name, description]));
  const names = entries.map(({ name }) => name);
  throw new OgiveError('bind', `There is no function "${topic}".${didYouMean(topic, names)}`);
}

function tables({ runner }: Call): string | undefined {
  const names = tablesOf(runner.db).map(({ reference }) => escapeControls(reference));
  if (names.length > 0) return names.join('\n');
  runner.terminal.note("There are no tables. A file can be queried by its path: FROM 'data.csv';");
  return undefined;
}

async function schema(call: Call): Promise<string | undefined> {
  const { db } = call.runner;
  const named = call.words.map((name) => ({ reference: name, frame: db.table(name) }));
  const chosen: readonly { reference: string; frame: DataFrame }[] = named.length > 0 ? named : tablesOf(db);
  if (chosen.length === 0) return tables(call);
  const parts: string[] = [];
  for (const { reference, frame } of chosen) {
    const columns = await frame.schema(call.run);
    const rows = columns.map(
      ({ name, type }) => [escapeControls(quoteIdentifier(name)), escapeControls(type)] as const,
    );
    parts.push(`${escapeControls(reference)}\n${aligned(rows, '  ')}`);
  }
  return parts.join('\n\n');
}

function mode({ words: [name], runner }: Call): string | undefined {
  if (name === undefined) return printedFormat(runner.layout, runner.terminal);
  const format = outputFormat(name);
  if (isBinary(format)) throw new UsageError(`The ${format} format is binary. Write it with COPY … TO.`);
  runner.layout = { ...runner.layout, format };
  return undefined;
}

function maxRows({ words: [count = ''], runner }: Call): undefined {
  runner.layout = { ...runner.layout, maxRows: count === 'all' ? Infinity : countOf('.maxrows', count) };
}

function timer({ words: [state], runner }: Call): undefined {
  if (state !== undefined && !/^(on|off)$/i.test(state)) {
    throw new UsageError(`.timer takes on or off, not "${state}".`);
  }
  runner.isTimed = state === undefined ? !runner.isTimed : state.toLowerCase() === 'on';
  if (state === undefined) runner.terminal.note(`The timer is ${runner.isTimed ? 'on' : 'off'}.`);
}

async function plot({ words, rest, runner, run }: Call): Promise<string | undefined> {
  if (words.length === 0) return plotHelp();
  await plotCommand(rest, runner, run);
  return undefined;
}

function quit({ runner }: Call): undefined {
  runner.hasQuit = true;
}
