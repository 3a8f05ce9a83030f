import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtInFunctions } from '../../../exec/functions/registry.js';
import { referencePage } from '../../../scripts/function-reference/page.js';

const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

test('docs/functions.md is current: `node scripts/function-reference.mjs` writes it', () => {
  expect(read('docs/functions.md') === referencePage(read('scripts/function-reference/template.md'))).toBe(true);
});

test('the reference has every name', () => {
  const page = referencePage('{{tables}}');
  const words = [...builtInFunctions.names()].filter((name) => /^\w/.test(name));
  expect(words.filter((name) => !page.includes(`\`${name}(`) && !page.includes(`\`${name}\``))).toEqual([]);
});
