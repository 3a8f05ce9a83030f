// Runs the analyses in examples/ on the built package. The figures expected here were computed with SciPy and scikit-learn.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

/** What an example prints, with each table row reduced to its cells and single spaces. */
function run(name: string): string {
  const path = fileURLToPath(new URL(`../examples/${name}.mjs`, import.meta.url));
  return execFileSync(process.execPath, [path], { encoding: 'utf8' }).replaceAll(/[ │|]+/g, ' ');
}

it.each([
FIGURES
])('the %s example prints its findings', (name, findings) => {
  const output = run(name);
  for (const finding of findings) expect(output).toContain(finding);
});
