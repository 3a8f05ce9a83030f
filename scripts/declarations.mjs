// Writes dist/types: the declarations that the public ones refer to, and no others.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const RELATIVE_IMPORT = /(?:from |import\()['"](\.[^'"]*)\.js['"]/g;

const everything = mkdtempSync(join(tmpdir(), 'ogive-'));
try {
  const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--outDir', everything];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
  rmSync('dist/types', { recursive: true, force: true });
  const reached = new Set([join('src', 'index.d.ts')]);
  for (const path of reached) {
    cpSync(join(everything, path), join('dist/types', path));
    for (const [, target] of readFileSync(join(everything, path), 'utf8').matchAll(RELATIVE_IMPORT)) {
      reached.add(join(dirname(path), `${target}.d.ts`));
    }
  }
} finally {
  rmSync(everything, { recursive: true });
}
