// `.plot` and `--plot`: a kind, its columns, and options as name=value.
import { messageOf, OgiveError } from '../../grammar/errors.js';
import { didYouMean } from '../../grammar/suggest.js';
import { hasName } from '../frame/checks.js';
import type { DataFrame } from '../frame/data-frame.js';
import { checkRequest, GRAMMARS, isTextOption } from '../plot/grammar.js';
import { Plot } from '../plot/plot.js';
import { PLOT_KINDS, type PlotRequest } from '../plot/request.js';
import type { RunOptions } from '../session/task.js';
import { UsageError, valueOfText } from './arguments.js';
import type { Destination, Runner } from './runner.js';
import { wordsOf } from './script.js';
import { columnNamesOf, tablesOf } from './tables.js';
import type { Terminal } from './terminal.js';

type Word = ReturnType<typeof wordsOf>[number];

export function plotHelp(): string {
  const kinds = PLOT_KINDS.map(
    (kind) => `  ${`${kind} ${GRAMMARS[kind].usage}`.padEnd(24)}${GRAMMARS[kind].options.join(' ')}`,
  );
  return `.plot KIND COLUMN… [OPTION=VALUE…] [from=TABLE] [file=PATH]

${kinds.join('\n')}

Also title, xLabel, yLabel, width and height. A file may be .svg, .html or .json.
Without one, histogram, bar, line, scatter and box are drawn as text.

  .plot scatter height weight color=sex fit=true file=body.svg`;
}

export function plotDestination(text: string, file: string | undefined, terminal: Terminal): Destination {
  const request = requestOf(wordsOf(text));
  if (file === undefined) requireText(request, '-o');
  return (frame, run) => draw(new Plot(frame, request), file, terminal, run);
}

export async function plotCommand(text: string, runner: Runner, run: RunOptions): Promise<void> {
  const words = wordsOf(text);
  const [table, file] = ['from', 'file'].map((option) => words.findLast(({ name }) => name === option)?.text);
  const request = requestOf(words.filter(({ name }) => name !== 'from' && name !== 'file'));
  if (file === undefined) requireText(request, 'file=');
  const frame = table === undefined ? await subjectOf(request, runner) : runner.db.table(table);
  await draw(new Plot(frame, request), file, runner.terminal, run);
}

async function draw(plot: Plot, file: string | undefined, terminal: Terminal, run: RunOptions): Promise<void> {
  if (file !== undefined) await plot.write(file, run);
  else await terminal.print(await plot.toText(run));
}

function requireText({ kind }: PlotRequest, flag: string): void {
  const example = `${flag}${flag.endsWith('=') ? '' : ' '}${kind}.svg`;
  if (!GRAMMARS[kind].hasText) {
    throw new UsageError(`${kind} is not drawn as text. Write it to a file with ${example}.`);
  }
}

function requestOf(words: readonly Word[]): PlotRequest {
  const [name = '', ...columns] = words.filter((word) => word.name === undefined).map(({ text }) => text);
  const kind = PLOT_KINDS.find((each) => each === name.toLowerCase());
  if (!kind) {
    const hint = didYouMean(name, PLOT_KINDS) || ` The kinds are ${PLOT_KINDS.join(', ')}.`;
    throw new UsageError(`There is no plot "${name}".${hint}`);
  }
  const options = words.flatMap((word) => (word.name === undefined ? [] : [optionOf(word.name, word.text)]));
  const request = { kind, columns, options: Object.fromEntries(options) };
  try {
    checkRequest(request);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return request;
}

/** `log-x` and `log_x` are `logX`. Numbers with commas between them are a list. */
function optionOf(spelling: string, text: string): [string, unknown] {
  const name = spelling.replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase());
  if (isTextOption(name)) return [name, text];
  return [name, text.includes(',') ? text.split(',').map(valueOfText) : valueOfText(text)];
}

/** The last result. If there is none, or it lacks the columns, the one table that has them. */
async function subjectOf({ columns }: PlotRequest, { db, lastQuery, terminal }: Runner): Promise<DataFrame> {
  const hasColumns = async (frame: DataFrame): Promise<boolean> => {
    const names = await columnNamesOf(frame).catch(() => []);
    return columns.every((column) => hasName(names, column as string));
  };
  if (lastQuery && (await hasColumns(lastQuery))) return lastQuery;
  const tables = tablesOf(db);
  const fitting = [];
  for (const table of tables) if (await hasColumns(table.frame)) fitting.push(table);
  if (fitting.length === 1) {
    if (lastQuery) terminal.note(`The last result lacks a column, so this is of the table ${fitting[0].reference}.`);
    return fitting[0].frame;
  }
  const nearest = fitting.length === 0 && (lastQuery ?? (tables.length === 1 && tables[0].frame));
  if (nearest) return nearest;
  throw new OgiveError('bind', 'Run a query first, or say which table to plot with from=TABLE.');
}
