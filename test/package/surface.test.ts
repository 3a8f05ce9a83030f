// What is public must stay. After adding to it, pin the additions with `PIN=1 npx vitest run test/package/surface`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { declarationsOf, OBJECTS, surface } from './surface.js';

const PINNED = join(import.meta.dirname, 'surface.txt');

test('nothing public has been removed', async () => {
  const present = new Set(await surface());
  const pinned = readFileSync(PINNED, 'utf8').trim().split(/\r?\n/);
  expect(pinned.filter((line) => !present.has(line))).toEqual([]);
  if (process.env.PIN) writeFileSync(PINNED, `${[...present].join('\n')}\n`);
});

test.each(Object.entries(OBJECTS))('the type of %s shows no internals', (_, [, ...modules]) => {
  expect(modules.map(declarationsOf).join('\n')).not.toMatch(/\bSession\b|session:|buildQuery/);
});
