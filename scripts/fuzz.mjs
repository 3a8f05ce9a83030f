// Runs the fuzzer on the bundled engine, which is several times quicker than under the test runner.
import { build } from 'esbuild';

const bundledEngine = {
  name: 'bundled-engine',
  setup(builder) {
    builder.onResolve({ filter: /\/src\/index\.js$/ }, () => ({ path: '../dist/node/index.js', external: true }));
  },
};

await build({
  entryPoints: ['test/fuzz/main.ts'],
  outfile: '.cache/fuzz.mjs',
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  plugins: [bundledEngine],
  logLevel: 'warning',
});
await import('../.cache/fuzz.mjs');
