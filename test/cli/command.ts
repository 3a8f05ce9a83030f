// Runs the built command, through pipes or on a terminal.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';

export const CLI = resolve(import.meta.dirname, '../../dist/node/cli.js');
if (!existsSync(CLI)) throw new Error('These tests use the built command: run `npm run build`.');

export const SALES = 'city,total\nOslo,12.5\nKraków,40\nOslo,7.25\n';

/** It would take hours. */
export const ENDLESS = 'SELECT sum(sin(range)) FROM range(1000000000000)';

/** The folder is the home folder too, so that no test touches the real history. */
function surroundings(folder: string, env: Record<string, string> = {}) {
  return { cwd: folder, env: { PATH: process.env.PATH, HOME: folder, USERPROFILE: folder, TERM: 'xterm', ...env } };
}

function watch(child: ReturnType<typeof spawn>) {
  const [out, err]: Buffer[][] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => undefined);
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = new Promise<{ status: number; stdout: string; stderr: string; bytes: Buffer }>((done) => {
    child.on('close', (status) => {
      const bytes = Buffer.concat(out);
      done({ status, stdout: bytes.toString(), stderr: Buffer.concat(err).toString(), bytes });
    });
  });
  return { child, ended, output: () => Buffer.concat(out).toString() };
}

export function start(folder: string, args: string[]) {
  return watch(spawn(process.execPath, [CLI, ...args], surroundings(folder)));
}

export function ogive(folder: string, args: string[], input: string | Buffer = '') {
  const { child, ended } = start(folder, args);
  child.stdin.end(input);
  return ended;
}

export const HAS_TERMINAL = /util-linux/.test(String(spawnSync('script', ['--version']).stdout));

/** The command on a pseudo-terminal of 80 columns, by way of util-linux's `script`. */
export function onTerminal(folder: string, args: string[], env: Record<string, string> = {}) {
  const words = [process.execPath, CLI, ...args].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const line = `stty cols 80 rows 24; exec ${words.join(' ')}`;
  const { child, ended, output } = watch(spawn('script', ['-qefc', line, '/dev/null'], surroundings(folder, env)));
  const plain = () => stripVTControlCharacters(output()).replaceAll('\r', '');
  let seen = 0;

  /** Waits for text after what was last waited for, and gives all that came up to its end. */
  async function until(text: string) {
    const deadline = Date.now() + 30_000;
    while (!plain().includes(text, seen)) {
      if (Date.now() > deadline) throw new Error(`"${text}" never came after:\n${plain().slice(seen)}`);
      await new Promise((wake) => setTimeout(wake, 10));
    }
    const start = seen;
    seen = plain().indexOf(text, seen) + text.length;
    return plain().slice(start, seen);
  }

  const type = (keys: string) => void child.stdin.write(keys);

  /** Enters a line at a prompt, and gives what comes before the next one. */
  async function enter(keys: string, prompt = 'ogive> ') {
    type(`${keys}\r`);
    await until('\n');
    return (await until(prompt)).slice(0, -prompt.length);
  }

  return { type, until, enter, ended, raw: output };
}
