// The command's only way to stdout and stderr. What goes to a terminal is escaped here, so data cannot control it.
import { fstatSync } from 'node:fs';
import { messageOf } from '../../grammar/errors.js';
import { escapeControls } from '../display/text.js';
import { ProgressBar } from './progress.js';

const STYLES = { bold: 1, faint: 2, red: 31, yellow: 33 } as const;

export class Terminal {
  readonly isScreen = process.stdout.isTTY === true;
  readonly progress = new ProgressBar(process.stderr);
  readonly #decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  #isFile: boolean | undefined;

  constructor() {
    // A failure is handled where the write was made. If stderr is gone, there is nobody left to tell.
    process.stdout.on('error', () => undefined);
    process.stderr.on('error', () => undefined);
  }

  /** In characters. A pipe has no edge. */
  get width(): number {
    return this.isScreen ? process.stdout.columns || 80 : Infinity;
  }

  /** Resolves once the output has been taken, so a slow reader slows the query. */
  write(output: Uint8Array | string): Promise<void> {
    // Whatever reads a pipe may draw on the same screen.
    this.#isFile ??= fstatSync(process.stdout.fd).isFile();
    if (!this.#isFile) this.progress.stop();
    return new Promise((resolve, reject) => {
      process.stdout.write(this.isScreen ? this.#harmless(output) : output, (error) => {
        if (!error) resolve();
        else if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(0);
        else reject(new OutputError(`Cannot write the output: ${error.message}.`));
      });
    });
  }

  print(text: string): Promise<void> {
    return this.write(`${text}\n`);
  }

  note(message: string): void {
    this.#say(styled(escapeLines(message), 'faint', process.stderr));
  }

  warn(message: string): void {
    this.#say(`${styled('Warning:', 'yellow', process.stderr)} ${escapeControls(message)}`);
  }

  fail(error: unknown): void {
    const cause = error instanceof Error && error.cause instanceof OutputError ? error.cause : error;
    this.#say(`${styled('Error:', 'red', process.stderr)} ${escapeLines(messageOf(cause))}`);
  }

  #say(line: string): void {
    this.progress.erase();
    process.stderr.write(`${line}\n`);
  }

  #harmless(output: Uint8Array | string): string {
    return escapeLines(typeof output === 'string' ? output : this.#decoder.decode(output, { stream: true }));
  }
}

class OutputError extends Error {}

function escapeLines(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls);
}

/** Colour is for terminals, and not where NO_COLOR is set (https://no-color.org). */
export function styled(text: string, style: keyof typeof STYLES, stream: NodeJS.WriteStream): string {
  const hasColor = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return hasColor ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}
