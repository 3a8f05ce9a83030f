import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/function-types/files.js';
import { col, fn } from '../../src/index.js';
import { createProject, ROOT, typeErrors } from '../docs/project.js';

const START = "import { from } from 'ogive';\nconst start = from([{ c0: 1, city: 'Oslo' }]);\n";

const longChain = Array.from(
  { length: 10 },
  (_, step) => `
    .withColumns((c) => ({ next: c.c${step}.add(1), mean${step}: c.c${step}.avg() }))
    .rename({ next: 'c${step + 1}' })
    .join(start.select('city', { joined${step}: 'c0' }), { on: 'city', how: 'left' })
    .drop('c${step}')`,
);

let errors;
beforeAll(async () => {
  const project = createProject();
  errors = await typeErrors(project, {
    'rows.ts': readFileSync(join(import.meta.dirname, 'types.sample.ts'), 'utf8'),
    'long.ts': `${START}const [row] = await start${longChain.join('')}.toArray();\nconst wrong: string = row.city.length + row.c10;`,
    'misspelt.ts': `${START}start.select('citty');\nstart.filter((c) => c.citty.eq('Oslo'));`,
  }).finally(() => rmSync(project, { recursive: true }));
}, 60_000);

const errorsIn = (name) => errors.filter(({ file }) => file === name).map(({ line, message }) => `${line}: ${message}`);

test('row types follow the verbs', () => {
  expect(errorsIn('rows.ts')).toEqual([]);
});

test('a chain of 40 verbs keeps its types', () => {
  expect(errorsIn('long.ts')).toEqual([expect.stringContaining("Type 'number' is not assignable to type 'string'")]);
});

test('the error for a misspelt column names the right one', () => {
  expect(errorsIn('misspelt.ts')).toEqual([
    expect.stringMatching(/"citty".*"city"/),
    expect.stringContaining("Did you mean 'city'?"),
  ]);
});

test.each(Object.entries(generatedFiles()))(
  '%s is current: `node scripts/frame-functions.mjs` writes it',
  (path, text) => {
    expect(readFileSync(join(ROOT, path), 'utf8') === text).toBe(true);
  },
);

test('the declared functions and methods are those that exist', () => {
  const [functions, methods] = Object.values(generatedFiles()).map((text) => new Set(text.match(/(?<=^ {2})\w+/gm)));
  expect(new Set(Object.keys(fn))).toEqual(functions);
  expect([...methods].filter((name) => typeof col('x')[name] !== 'function')).toEqual([]);
});
