// esbuild makes a chunk for each set of entry points that share code, and counts every dynamic import as an entry
// point. That would cut the core into dozens of files, which load more slowly and compress less well than one.
import { relative, resolve } from 'node:path';

const NAMESPACE = 'on-demand';

/** Has every module that is loaded on demand import `core` too, so that all of the core falls into one chunk. */
export function oneCore(core) {
  return {
    name: 'one-core',
    setup(build) {
      build.onResolve({ filter: /./ }, async ({ kind, path, resolveDir }) => {
        if (kind !== 'dynamic-import') return undefined;
        const target = await build.resolve(path, { kind: 'import-statement', resolveDir });
        if (target.external || target.errors.length > 0) return undefined;
        return { namespace: NAMESPACE, path: relative('.', target.path) };
      });
      // Only named exports pass through, which is all that the project's modules have.
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: `import ${JSON.stringify(resolve(core))}; export * from ${JSON.stringify(resolve(path))};`,
        resolveDir: process.cwd(),
      }));
    },
  };
}
