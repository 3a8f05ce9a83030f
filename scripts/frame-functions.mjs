// Writes the types of `fn` and of the expression methods, from the function registry.
import { writeFileSync } from 'node:fs';
import { importTypeScript } from './import-typescript.mjs';

const { generatedFiles } = await importTypeScript('scripts/function-types/files.ts');
for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
