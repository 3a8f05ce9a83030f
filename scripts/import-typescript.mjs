import { build } from 'esbuild';

/** Imports one of the project's TypeScript modules, which Node 20 cannot load as it is. */
export async function importTypeScript(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'bundle',
    external: ['apache-arrow', 'sql.js'],
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}
