import { defineConfig } from 'vitest/config';
import { moduleOfWat } from './scripts/bundle/wat.mjs';

/** What esbuild's `binary` loader does in the bundle. */
const wasmAsBytes = {
  name: 'wasm-as-bytes',
  enforce: 'pre',
  load: (path) =>
    path.endsWith('.wasm')
      ? `import { readFileSync } from 'node:fs'; export default readFileSync(${JSON.stringify(path)});`
      : undefined,
};

const watAsBytes = {
  name: 'wat-as-bytes',
  enforce: 'pre',
  load: (path) => (path.endsWith('.wat') ? moduleOfWat(path) : undefined),
};

export default defineConfig({
  plugins: [wasmAsBytes, watAsBytes],
  test: {
    include: ['test/**/*.test.ts'],
    // No test changes a module's state, and loading the engine once for each worker keeps the run quick.
    isolate: false,
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: '100%',
    server: { deps: { inline: [/\.wasm$/] } },
    testTimeout: 60_000,
  },
});
