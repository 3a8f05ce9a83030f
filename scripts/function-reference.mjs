// Writes docs/functions.md from the function registry and function-reference/template.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { importTypeScript } from './import-typescript.mjs';

const { referencePage } = await importTypeScript('scripts/function-reference/page.ts');
writeFileSync('docs/functions.md', referencePage(readFileSync('scripts/function-reference/template.md', 'utf8')));
