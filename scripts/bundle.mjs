// Bundles the package into dist/. Development dependencies that the source imports are bundled, because
// Chevrotain alone takes half a second to import unbundled. Each dynamic import becomes a chunk of its own.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  logLevel: 'warning',
};

rmSync('dist/node', { recursive: true, force: true });
await build({
  ...common,
  platform: 'node',
  outdir: 'dist/node',
  entryPoints: { index: 'src/index.ts', worker: 'src/host/node-worker.ts', cli: 'src/cli/main.ts' },
});
