// Writes the types of `fn` and of the expression methods, from the function registry.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { outputFiles } = await build({
  entryPoints: ['scripts/function-types/files.ts'],
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'bundle',
  external: ['apache-arrow', 'sql.js'],
  write: false,
});
const { generatedFiles } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
);
for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
