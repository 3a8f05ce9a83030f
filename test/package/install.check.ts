// Installs the package into empty projects, as a user would, and uses it there.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../docs/project.js';
import { isScript, samplesOf } from '../docs/samples.js';
import { sqliteBytes } from '../io/sqlite/databases.js';

const scratch = mkdtempSync(join(tmpdir(), 'ogive-'));
const repository = join(scratch, 'repository');
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const tarball = join(scratch, `ogive-${manifest.version}.tgz`);

/** `npm run` describes this project in the environment, and a nested npm would believe it. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);

async function run(cwd: string, program: string, ...args: string[]) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout.trimEnd();
}

// The working tree as a repository with nothing built, so that what is not yet committed is tested too.
beforeAll(async () => {
  const files = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((path) => path !== '' && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '--all');
  await run(repository, 'git', ...identity, 'commit', '--quiet', '--message', 'Everything');
  await run(ROOT, 'npm', 'pack', '--pack-destination', scratch);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('publint has nothing to say', async () => {
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } });
  expect(messages).toEqual([]);
});

/** A worker is said to have had a part when it has sent something after its greeting. */
const THREADS = `
  import { Database } from 'ogive';
  let reports = 0;
  process.on('worker', (worker) => worker.on('message', (message) => message !== 'ready' && reports++));
  const db = new Database({ threads: 2 });
  await db.exec('CREATE TABLE t AS FROM range(2000000) r(i)');
  let rows;
  for (let round = 0; round < 200 && reports === 0; round++) {
    rows = await db.sql('SELECT count(*), sum(i) FROM t GROUP BY i % 2 ORDER BY ALL').toRows();
  }
  console.log(JSON.stringify(rows), reports > 0);`;

const TYPED = `
  import { col, Database, type DataFrame, from, OgiveError } from 'ogive';
  const frame: DataFrame<{ city: string }> = from([{ city: 'Oslo', size: 1 }]).filter(col('size').gt(0)).select('city');
  export const count: Promise<number> = frame.toArrow().then((table) => table.numRows);
  export const isParse = (error: unknown) => error instanceof OgiveError && error.code === 'parse';
  // @ts-expect-error There is no such column.
  frame.select('town');
  // @ts-expect-error It is internal.
  void new Database().session;
  // @ts-expect-error It is internal.
  void frame.session;`;

describe.each([
  ['the tarball', [tarball]],
  ['the tarball, without scripts', [tarball, '--ignore-scripts']],
  ['a git URL', [`git+${pathToFileURL(repository).href}`]],
])('installed from %s', (name, source) => {
  const project = join(scratch, name);
  const node = (file: string, code: string) => {
    writeFileSync(join(project, file), code);
    return run(project, process.execPath, file);
  };

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...source);
  });

  test("the README's first example prints what it says", async () => {
    const { code, output } = samplesOf(readFileSync(join(ROOT, 'README.md'), 'utf8')).find(isScript);
    expect(await node('example.js', code)).toBe(output.trimEnd());
  });

  test('npx ogive runs a query', async () => {
    expect(await run(project, 'npx', '--no', 'ogive', 'SELECT 6 * 7 AS answer')).toBe('answer\n42');
  });

  test('a SQLite file is attached', async () => {
    writeFileSync(join(project, 'shop.sqlite'), sqliteBytes('CREATE TABLE t (x); INSERT INTO t VALUES (40), (2)'));
    const code = `
      import { Database } from 'ogive';
      const db = new Database();
      await db.attach('shop.sqlite', 'shop');
      console.log(await db.sql('SELECT sum(x) FROM shop.t').toRows());`;
    expect(await node('sqlite.js', code)).toBe('[ [ 42 ] ]');
  });

  test('a worker thread takes part in a query', async () => {
    expect(await node('threads.js', THREADS)).toBe('[[1000000,999999000000],[1000000,1000000000000]] true');
  });

  test('require gives the library, with Arrow', async () => {
    const code = "require('ogive').sql`SELECT 42 AS x`.toArrow().then((table) => console.log(table.get(0).x));";
    expect(await node('required.cjs', code)).toBe('42');
  });

  test('a picture says what to install', async () => {
    const code = `
      import { from } from 'ogive';
      await from({ x: [1, 2] }).plot.histogram('x').toSVG().catch((error) => console.log(error.message));`;
    expect(await node('plot.js', code)).toContain('npm install vega vega-lite');
  });

  test.each([
    ['nodenext', 'nodenext'],
    ['bundler', 'esnext'],
  ])('the types resolve under %s', async (moduleResolution, module) => {
    const compilerOptions = { module, moduleResolution, target: 'es2022', strict: true, noEmit: true, types: ['node'] };
    writeFileSync(join(project, 'typed.ts'), TYPED);
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['typed.ts'] }));
    expect(await run(project, process.execPath, join(ROOT, 'node_modules/typescript/bin/tsc'))).toBe('');
  });
});
