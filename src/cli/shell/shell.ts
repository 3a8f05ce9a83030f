// The interactive shell.
import { type CompleterResult, createInterface, type Interface } from 'node:readline';
import { OgiveError } from '../../../grammar/errors.js';
import { escapeControls } from '../../display/text.js';
import { runCommand } from '../commands.js';
import type { Runner } from '../runner.js';
import { stateOf, stepsOf } from '../script.js';
import { tablesOf } from '../tables.js';
import { styled } from '../terminal.js';
import { complete } from './completion.js';
import { History, HISTORY_SIZE } from './history.js';

const PROMPT = 'ogive> ';
const CONTINUATION = '   ... ';
const MOST_TABLES_NAMED = 10;

export function runShell(runner: Runner, version: string): Promise<void> {
  const names = tablesOf(runner.db).map(({ reference }) => escapeControls(reference));
  const more = names.length > MOST_TABLES_NAMED ? ', …' : '';
  runner.isInteractive = true;
  runner.terminal.note(`Ogive ${version}. End SQL with a semicolon. Type .help for help.`);
  if (names.length > 0) runner.terminal.note(`Tables: ${names.slice(0, MOST_TABLES_NAMED).join(', ')}${more}`);
  return new Shell(runner).run();
}

class Shell {
  readonly #runner: Runner;
  /** Prompts stay out of results that are sent to a file. */
  readonly #screen = process.stdout.isTTY ? process.stdout : process.stderr;
  readonly #history: History;
  /** What the arrow keys go through. The editor adds each line to it, which is undone: see `#enter`. */
  readonly #recall: string[];
  readonly #editor: Interface;
  /** Lines that were typed or pasted, and have not had their turn. */
  readonly #waiting: string[] = [];
  /** The lines so far of a statement that has not ended. */
  #unfinished = '';
  #isBusy = false;
  #isInterrupted = false;
  #isClosed = false;
  #wake: (() => void) | undefined;

  constructor(runner: Runner) {
    this.#runner = runner;
    this.#history = new History((message) => runner.terminal.warn(message));
    this.#recall = this.#history.newestFirst();
    this.#editor = createInterface({
      input: process.stdin,
      output: this.#screen,
      history: this.#recall,
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, result: CompleterResult) => void) => {
        void complete(line, this.#unfinished + this.#editor.line, runner.db).then((result) => done(null, result));
      },
    });
    this.#editor.on('line', (line) => {
      this.#waiting.push(line);
      this.#wake?.();
    });
    this.#editor.on('close', () => {
      this.#isClosed = true;
      this.#wake?.();
    });
    this.#editor.on('SIGINT', () => this.#interrupt());
    // Where the editor does not have the keys, Ctrl-C comes as a signal.
    process.on('SIGINT', () => this.#interrupt());
  }

  async run(): Promise<void> {
    while (!this.#runner.hasQuit) {
      const line = await this.#nextLine();
      if (line === undefined) break;
      await this.#enter(line);
    }
    if (!this.#runner.hasQuit) this.#screen.write('\n');
    if (this.#unfinished !== '') this.#runner.terminal.warn('The last statement had no semicolon, and was not run.');
    this.#editor.close();
  }

  async #nextLine(): Promise<string | undefined> {
    if (this.#waiting.length === 0 && !this.#isClosed) {
      this.#prompt();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.#waiting.shift();
  }

  #prompt(): void {
    this.#editor.setPrompt(styled(this.#unfinished === '' ? PROMPT : CONTINUATION, 'bold', this.#screen));
    this.#editor.prompt(true);
  }

  async #enter(line: string): Promise<void> {
    const text = this.#unfinished + line;
    const state = this.#unfinished === '' && /^\s*\.[a-z]/i.test(line) ? 'command' : stateOf(text);
    this.#unfinished = state === 'open' ? `${text}\n` : '';
    if (state === 'open' || state === 'empty') return;
    // A statement is recalled whole, and not line by line.
    this.#history.add(text);
    this.#recall.splice(0, Infinity, ...this.#history.newestFirst());
    await this.#execute(text);
  }

  async #execute(text: string): Promise<void> {
    const runner = this.#runner;
    this.#isBusy = true;
    this.#isInterrupted = false;
    try {
      for (const step of stepsOf(text)) {
        if (this.#isInterrupted) break;
        await (step.kind === 'command' ? runCommand(step.line, runner) : runner.run(step));
      }
    } catch (error) {
      if (error instanceof OgiveError && error.code === 'cancelled') runner.terminal.note('Cancelled.');
      else runner.terminal.fail(error);
    } finally {
      this.#isBusy = false;
    }
  }

  /** Ctrl-C drops whatever has been typed, and cancels what is running. It never ends the shell. */
  #interrupt(): void {
    this.#waiting.length = 0;
    if (this.#isBusy) {
      this.#isInterrupted = true;
      this.#runner.cancel();
      return;
    }
    const wasEmpty = this.#unfinished === '' && this.#editor.line === '';
    this.#unfinished = '';
    if (this.#editor.terminal && process.env.TERM !== 'dumb') {
      this.#editor.write(null, { ctrl: true, name: 'e' });
      this.#editor.write(null, { ctrl: true, name: 'u' });
    } else {
      // On a dumb terminal the editor has no keys for erasing.
      Object.assign(this.#editor, { line: '', cursor: 0 });
    }
    this.#screen.write('^C\n');
    if (wasEmpty) this.#runner.terminal.note('To leave, press Ctrl-D or type .quit.');
    this.#prompt();
  }
}
