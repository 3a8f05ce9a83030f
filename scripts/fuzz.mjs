// Runs the fuzzer outside the test runner, bundled with the engine, which is several times quicker.
// The bundle has to lie inside the package, to find its dependencies and the worker's file.
import { build } from 'esbuild';

await build({
  entryPoints: ['test/fuzz/main.ts'],
  outfile: '.cache/fuzz.mjs',
  bundle: true,
  format: 'esm',
  platform: 'node',
  external: ['@duckdb/node-api', 'apache-arrow', 'sql.js'],
  logLevel: 'warning',
});
await import('../.cache/fuzz.mjs');
