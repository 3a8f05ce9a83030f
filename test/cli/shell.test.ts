import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { temporaryFolder } from '../helpers.js';
import { ENDLESS, HAS_TERMINAL, onTerminal, SALES } from './command.js';

const [CTRL_C, CTRL_D, UP] = ['\x03', '\x04', '\x1b[A'];

beforeEach(({ skip }) =>
  skip(!HAS_TERMINAL, 'These tests get their terminal from the `script` command of util-linux.'),
);

async function openShell(folder = temporaryFolder({ 'sales.csv': SALES }), env = {}) {
  const shell = onTerminal(folder, ['sales.csv'], env);
  await shell.until('ogive> ');
  return { ...shell, folder };
}

test('a statement may span lines, and is recalled whole in this shell and the next', async () => {
  const shell = await openShell();
  await shell.enter('SELECT sum(total) -- of all;', '   ... ');
  expect(await shell.enter('FROM sales;')).toMatch(/│ +59.75 │/);
  expect(await shell.enter(UP)).toMatch(/│ +59.75 │/);
  shell.type(CTRL_D);
  expect((await shell.ended).status).toBe(0);
  const path = join(shell.folder, '.ogive_history');
  expect(readFileSync(path, 'utf8')).toBe('SELECT sum(total) FROM sales;\n');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(await (await openShell(shell.folder)).enter(UP)).toMatch(/│ +59.75 │/);
});

test('dot commands, errors and completion', async () => {
  const shell = await openShell();
  expect(await shell.enter('.help')).toContain('.schema');
  expect(await shell.enter('.help lstsq')).toMatch(/lstsq\(y DOUBLE, features.*least squares.*SELECT/s);
  expect(await shell.enter('.tables')).toBe('sales\n');
  expect(await shell.enter('.schema sales')).toBe('sales\n  city   VARCHAR\n  total  DOUBLE\n');
  expect(await shell.enter('.tabels')).toContain('Did you mean ".tables"?');
  expect(await shell.enter('SELECT totl FROM sales;')).toContain('Did you mean "total"?');
  expect(await shell.enter('CREATE TABLE t AS SELECT 1 AS one;')).toBe('1 row stored\n');
  expect(await shell.enter('.plot histogram total bins=2')).toMatch(/\[7.25, 23.63\) │█+ 2\n/);
  await shell.enter('.mode csv');
  await shell.enter('.timer on');
  // Keys that arrive together count as pasted, and a pasted tab does not complete.
  shell.type('FROM sales SELECT DISTINCT ci');
  await shell.until('DISTINCT ci');
  shell.type('\t');
  await shell.until('ty');
  expect(await shell.enter(' ORDER BY 1;')).toMatch(/^city\nKraków\nOslo\nTime: \d+\.\d{3} s\n$/);
  expect(await shell.enter('.plot bar city')).toMatch(/Kraków │█+ 1\n +Oslo │█+ 1\n/);
  await shell.enter('.plot ecdf total from=sales file=e.json');
  expect(readFileSync(join(shell.folder, 'e.json'), 'utf8')).toContain('vega-lite');
  shell.type('.quit\r');
  expect((await shell.ended).status).toBe(0);
});

test('long work shows progress, and Ctrl-C cancels it or the line, but not the shell', async () => {
  const shell = await openShell();
  await shell.enter('CREATE TABLE kept AS SELECT 42 AS answer;');
  shell.type(`${ENDLESS}; DROP TABLE kept;\rDROP TABLE kept;\r`);
  await shell.until('░   0% ');
  shell.type(CTRL_C);
  await shell.until('Cancelled.\nogive> ');
  await shell.enter('SELECT nonsense', '   ... ');
  shell.type(`more${CTRL_C}`);
  await shell.until('^C\nogive> ');
  expect(await shell.enter('FROM kept;')).toMatch(/│ +42 │/);
  expect(shell.raw()).toContain('\x1b[1mogive> ');
});

test('data never reaches the terminal as an escape sequence, and NO_COLOR leaves no colour', async () => {
  const odd = '\x1b]0;title\x07\x1b[35m\u009b35m';
  const folder = temporaryFolder({ 'sales.csv': `"n${odd}",v\n"${odd}",1\n` });
  const shell = await openShell(folder, { NO_COLOR: '1' });
  for (const mode of ['table', 'csv', 'tsv', 'json', 'ndjson', 'markdown', 'html']) {
    await shell.enter(`.mode ${mode}`);
    expect(await shell.enter('FROM sales;')).toMatch(/\\x9b35m/);
  }
  await shell.enter('CREATE VIEW named AS FROM sales s(a, v);');
  for (const line of ['.schema sales', 'SELECT a::INTEGER FROM named;', '.plot bar a v from=named color=a']) {
    expect(await shell.enter(line)).toMatch(/\\x9b35m/);
  }
  // All that may be left are the editor's own moves of the cursor, and the erasing of a progress bar.
  // oxlint-disable-next-line no-control-regex
  expect(shell.raw().replace(/\x1b\[\d*[GJK]|\r|\n|\t/g, '')).not.toMatch(/\p{Cc}/u);
});

test('one query on a terminal is a table of at most 40 rows, and binary output is refused', async () => {
  const folder = temporaryFolder();
  const [table, arrow] = await Promise.all([
    onTerminal(folder, ['FROM range(100)']).ended,
    onTerminal(folder, ['--format', 'arrow', 'SELECT 1']).ended,
  ]);
  expect(table).toMatchObject({ status: 0, stdout: expect.stringContaining('100 rows (40 shown)') });
  expect(arrow).toMatchObject({ status: 2, stdout: expect.stringContaining('binary') });
});
