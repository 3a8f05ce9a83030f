// The bundles leave code out and rewrite the rest, so they are tested as well as the source.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { Database } from '../../src/index.js';
import { ROOT, runNode } from '../docs/project.js';
import { temporaryFolder } from '../helpers.js';
import { answersOf } from './answers.js';
import { SCRIPTS } from './scripts.js';

const CORE_BUDGET = 250_000;

test('the bundle for Node answers as the source does, even where it may not generate code', async () => {
  const folder = temporaryFolder({ 'scripts.json': JSON.stringify(SCRIPTS) });
  const contents = `
    import { readFileSync } from 'node:fs';
    import { answersOf } from './answers.js';
    const { Database } = await import(process.argv[2]);
    console.log(JSON.stringify(await answersOf(Database, JSON.parse(readFileSync('scripts.json', 'utf8')))));`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  await build({ stdin, bundle: true, platform: 'node', format: 'esm', outfile: join(folder, 'main.mjs') });
  const library = new URL('../../dist/node/index.js', import.meta.url).href;
  const [{ stdout, stderr }, expected] = await Promise.all([
    runNode(['--disallow-code-generation-from-strings', 'main.mjs', library], folder),
    answersOf(Database, SCRIPTS),
  ]);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual(expected);
});

test(`what a page loads before its first query is at most ${CORE_BUDGET} bytes, gzipped`, async () => {
  const { metafile, outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: { main: 'dist/browser/index.js' },
    external: ['apache-arrow', 'vega', 'vega-lite'],
    outdir: 'out',
    format: 'esm',
    bundle: true,
    splitting: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const core = new Set(['out/main.js']);
  for (const path of core) {
    for (const each of metafile.outputs[path].imports) if (each.kind === 'import-statement') core.add(each.path);
  }
  const sizes = [...core].map(
    (name) => gzipSync(outputFiles.find(({ path }) => path === join(ROOT, name)).contents).length,
  );
  expect(sizes.reduce((total, size) => total + size)).toBeLessThanOrEqual(CORE_BUDGET);
});

test('bundled libraries keep their licences', () => {
  const notices = readFileSync(join(ROOT, 'dist/NOTICES.md'), 'utf8');
  expect(notices).toMatch(/## chevrotain [^#]*Apache License/);
  expect(notices).toMatch(/## sql\.js [^#]*Permission is hereby granted/);
});
