// The published files, bundled with no configuration and run in Chromium.
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { build as vite } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Database, from } from '../../src/index.js';
import { ROOT } from '../docs/project.js';
import { sqliteBytes } from '../io/sqlite/databases.js';
import { workbook } from '../io/xlsx/workbook.js';
import { answersOf } from '../package/answers.js';
import { SCRIPTS } from '../package/scripts.js';
import { launch, STRICT_POLICY, visit } from './chromium.js';

const TOWNS = [
  ['Oslo', 7],
  ['Tromsø', 1],
];
const FORMATS = ['csv', 'csv.gz', 'json', 'parquet', 'arrow'];
const PAGE = '<!doctype html><meta charset="utf-8"><script type="module" src="./main.js"></script>';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'ogive-')));
const data = join(scratch, 'data');
let browser: Browser;

beforeAll(async () => {
  browser = await launch();
  mkdirSync(data);
  const towns = from(TOWNS.map(([name, size]) => ({ name, size })));
  for (const format of FORMATS) await towns.write(join(data, `towns.${format}`));
  writeFileSync(join(data, 'towns.xlsx'), workbook({ towns: [['name', 'size'], ...TOWNS] }));
  const statements = "CREATE TABLE towns (name, size); INSERT INTO towns VALUES ('Oslo', 7), ('Tromsø', 1)";
  writeFileSync(join(data, 'towns.sqlite'), sqliteBytes(statements));
  writeFileSync(join(data, 'scripts.json'), JSON.stringify(SCRIPTS));
});
afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

/** A project with a copy of the package, so that nothing resolves to this repository's own dependencies. */
async function createProject(packages: string[]) {
  const root = mkdtempSync(join(scratch, 'project-'));
  for (const path of ['package.json', 'dist/browser']) {
    cpSync(join(ROOT, path), join(root, 'node_modules/ogive', path), { recursive: true });
  }
  for (const name of packages) {
    symlinkSync(join(ROOT, 'node_modules', name), join(root, 'node_modules', name), 'junction');
  }
  const entryPoints = [join(import.meta.dirname, 'app.ts')];
  await esbuild({ entryPoints, bundle: true, format: 'esm', external: ['ogive'], outfile: join(root, 'main.js') });
  writeFileSync(join(root, 'index.html'), PAGE);
  return root;
}

const withEsbuild = (options) => async (root: string) => {
  const { warnings } = await esbuild({
    entryPoints: [join(root, 'main.js')],
    outdir: join(root, 'dist'),
    bundle: true,
    ...options,
  });
  expect(warnings).toEqual([]);
  writeFileSync(join(root, 'dist/index.html'), PAGE);
};

async function withVite(root: string) {
  await vite({ root, logLevel: 'error' });
}

function ask(page: Page, ...task: string[]) {
  return page.evaluate((message) => {
    const { port1, port2 } = new MessageChannel();
    postMessage(message, '*', [port2]);
    return new Promise((resolve) => (port1.onmessage = (event) => resolve(event.data)));
  }, task);
}

describe.each([
  { name: 'Vite', bundle: withVite, splits: true },
  { name: 'esbuild', bundle: withEsbuild({}), splits: false },
  {
    name: 'esbuild, minified with names kept',
    bundle: withEsbuild({ format: 'esm', splitting: true, minify: true, keepNames: true }),
    splits: true,
  },
])('$name', ({ bundle, splits }) => {
  async function site(packages: string[]) {
    const root = await createProject(['apache-arrow', ...packages]);
    await bundle(root);
    cpSync(data, join(root, 'dist'), { recursive: true });
    return join(root, 'dist');
  }

  let folder: string;
  beforeAll(async () => {
    folder = await site(['vega', 'vega-lite']);
  });

  test.each([
    ['no policy', undefined],
    ['a policy that forbids eval', STRICT_POLICY],
  ])('everything works under %s', async (_, policy) => {
    const { page, errors } = await visit(browser, folder, policy);
    expect(await ask(page, 'evaluates')).toBe(policy === undefined);
    expect(await ask(page, 'answers')).toEqual(await answersOf(Database, SCRIPTS));
    for (const format of [...FORMATS, 'xlsx']) {
      expect(await ask(page, 'read', `towns.${format}`), format).toEqual(TOWNS);
    }
    expect(await ask(page, 'url')).toEqual(TOWNS);
    expect(await ask(page, 'write')).toMatch(/^OgiveError (io|denied): /);
    expect(await ask(page, 'sqlite')).toEqual(TOWNS);
    expect(await ask(page, 'objects')).toEqual({ id: 2999, half: 1499.5 });
    expect(await ask(page, 'arrow')).toBe('i,name\n0,n0\n1,n1\n');
    expect(await ask(page, 'plot')).toMatch(/^<svg[^]*Spread/);
    expect(errors).toEqual([]);
  });

  test('it builds without vega, and a picture says what to install', async () => {
    const { page } = await visit(browser, await site([]));
    expect(await ask(page, 'query')).toEqual([{ total: 42 }]);
    expect(await ask(page, 'plot')).toContain('npm install vega vega-lite');
  });

  if (!splits) return;

  test('SQLite, Parquet, Excel and plots are fetched when first used', async () => {
    const { page, served } = await visit(browser, folder);
    const scriptsFor = async (...task: string[]) => {
      await ask(page, ...task);
      return served.splice(0).filter((path) => path.endsWith('.js'));
    };
    await scriptsFor('read', 'towns.csv');
    for (const task of [['sqlite'], ['read', 'towns.parquet'], ['read', 'towns.xlsx'], ['plot']]) {
      expect(await scriptsFor(...task), task.join(' ')).not.toEqual([]);
    }
  });

  test('a policy that forbids WebAssembly stops only SQLite, with a clear error', async () => {
    const { page } = await visit(browser, folder, "default-src 'self'");
    expect(await ask(page, 'sqlite')).toMatch(/^OgiveError io: Cannot load sql\.js.*WebAssembly/s);
    expect(await ask(page, 'query')).toEqual([{ total: 42 }]);
  });
});
