// Every code sample in the README and docs/ is compiled and run. docs/samples.ts has the conventions.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { transform } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parseStatements } from '../grammar/parse.js';
import { createProject, ROOT, runNode, typeErrors } from './docs/project.js';
import { isRun, isScript, MARK, moduleOf, type Sample, samplesOf, scriptsOfSql } from './docs/samples.js';

const paths = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const pages = paths
  .filter((path) => path.endsWith('.md') && existsSync(join(ROOT, path)))
  .map((path) => {
    const samples = samplesOf(readFileSync(join(ROOT, path), 'utf8'));
    const sql = samples.filter(({ language }) => language === 'sql');
    return { path, name: basename(path, '.md'), scripts: samples.filter(isScript), sql };
  });

let project: string;
beforeAll(() => {
  project = createProject();
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

/** Runs samples in a folder of their own that holds the sample data, and gives what each printed, by its line. */
async function run(name: string, samples: Sample[]) {
  const folder = join(project, name);
  mkdirSync(folder);
  symlinkSync(join(project, 'node_modules'), join(folder, 'node_modules'), 'junction');
  for (const data of ['examples/data', 'docs/data'].filter((path) => existsSync(join(ROOT, path)))) {
    for (const target of [folder, join(folder, data)]) cpSync(join(ROOT, data), target, { recursive: true });
  }
  const { code } = await transform(moduleOf(samples.filter(isRun)), { loader: 'ts', format: 'esm' });
  writeFileSync(join(folder, 'samples.mjs'), code);
  const { failed, stdout, stderr } = await runNode(['samples.mjs'], folder);
  const parts = stdout.split(MARK).slice(1);
  if (failed) {
    throw new Error(`The sample at line ${Number.parseInt(parts.at(-1), 10)} failed:\n${stderr.slice(-2000)}`);
  }
  return new Map(parts.map((part) => [Number.parseInt(part, 10), part.slice(part.indexOf('\n') + 1)]));
}

const trimmed = (text: string) => text.replace(/\s+$/gm, '');

test('the TypeScript samples compile', async () => {
  const files = Object.fromEntries(pages.map(({ name, scripts }) => [`${name}.ts`, moduleOf(scripts)]));
  const isInJavaScript = ({ file, line }) =>
    pages.find(({ name }) => `${name}.ts` === file)?.scripts.findLast((sample) => sample.line <= line)?.language ===
    'js';
  // Plain JavaScript has no annotations to satisfy a strict compiler with.
  expect((await typeErrors(project, files)).filter((error) => !isInJavaScript(error))).toEqual([]);
});

describe.concurrent('the samples run', () => {
  test.for(pages.filter(({ scripts }) => scripts.some(isRun)))('$path', async ({ name, scripts }, { expect }) => {
    const printed = await run(name, scripts);
    expect([...printed.keys()]).toEqual(scripts.filter(isRun).map(({ line }) => line));
    for (const { line, output } of scripts.filter((sample) => isRun(sample) && sample.output !== undefined)) {
      expect.soft(trimmed(printed.get(line)), `The sample at line ${line}`).toBe(trimmed(output));
    }
  });

  test.for(pages.filter(({ sql }) => sql.length > 0))('$path, SQL', async ({ name, sql }, { expect }) => {
    for (const { code } of sql.filter((sample) => !isRun(sample))) expect(parseStatements(code)).not.toEqual([]);
    const printed = await run(`${name}-sql`, scriptsOfSql(sql));
    expect([...printed.keys()].slice(1)).toEqual(sql.filter(isRun).map(({ line }) => line));
  });
});
