// What is public must stay. After adding to it, pin the additions with `PIN=1 npx vitest run test/package/surface`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../docs/project.js';
import { surface } from './surface.js';

const PINNED = join(import.meta.dirname, 'surface.txt');

const folder = join(ROOT, 'dist/types');
const declarations = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.d.ts'))
  .map((name) => readFileSync(join(folder, name), 'utf8'))
  .join('\n');

test('nothing public has been removed', async () => {
  const present = new Set(await surface(declarations));
  const pinned = readFileSync(PINNED, 'utf8').trim().split(/\r?\n/);
  expect(pinned.filter((line) => !present.has(line))).toEqual([]);
  if (process.env.PIN) writeFileSync(PINNED, `${[...present].join('\n')}\n`);
});

test('the declarations do not reach the session', () => {
  expect(declarations.match(/^.*\b(Session|session:|buildQuery).*$/gm)).toBeNull();
});
