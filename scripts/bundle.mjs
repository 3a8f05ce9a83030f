// Bundles the package into dist/. Development dependencies that the source imports are bundled, because
// Chevrotain alone takes half a second to import unbundled. Each dynamic import becomes a chunk of its own.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { leaveOut } from './bundle/leave-out.mjs';
import { notices } from './bundle/notices.mjs';
import { oneCore } from './bundle/one-core.mjs';
import { unroll } from './bundle/unroll.mjs';
import { wat } from './bundle/wat.mjs';

const LIBRARY = 'src/index.ts';
const WORKER = 'src/host/node-worker.ts';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function bundle(core, { plugins = [], ...options }) {
  return build({
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2023',
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    loader: { '.wasm': 'binary' },
    plugins: [oneCore(core), leaveOut, wat, ...plugins],
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
}

for (const folder of ['dist/node', 'dist/browser']) rmSync(folder, { recursive: true, force: true });

// Node's builds keep their names, for stack traces and profiles. A worker has its own, with no parser or dataframes.
// Lines are short because an uncaught error prints the line that threw it. Unrolled loops would not fit the
// browser's budget.
const node = { platform: 'node', outdir: 'dist/node', lineLimit: 120, plugins: [unroll] };
const builds = await Promise.all([
  bundle(LIBRARY, { ...node, entryPoints: { index: LIBRARY, cli: 'src/cli/main.ts' } }),
  bundle(WORKER, { ...node, entryPoints: { worker: WORKER }, chunkNames: 'worker/[name]-[hash]' }),
  bundle(LIBRARY, {
    platform: 'browser',
    outdir: 'dist/browser',
    entryPoints: { index: LIBRARY },
    minifyIdentifiers: true,
    banner: { js: '/*! Ogive, MIT licence. For the libraries within it, see ogive/dist/NOTICES.md */' },
  }),
]);
writeFileSync('dist/NOTICES.md', notices(builds.map(({ metafile }) => metafile)));
