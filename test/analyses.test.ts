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
  ['distribution-fitting', ['log-normal 0.0487', 'normal 0.1086', '830 797']],
  ['regression', ['logarithmic 0.652 4.56 578', 'Swaziland 6095 51.5 -18']],
  ['clustering', ['0.688 [0.46, -0.4, 0.58, 0.55]', '132 Adelie', '87 Chinstrap', '123 Gentoo']],
  ['classification', ['45 7 55 4']],
  ['time-series', ['1960 0.86', '2010 2.41', 'false 0.9', 'true 1.66']],
])('the %s example prints its findings', (name, findings) => {
  const output = run(name);
  for (const finding of findings) expect(output).toContain(finding);
});
