// A folder in which the built package is installed, as it is for a user.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

export function createProject() {
  if (!existsSync(join(ROOT, 'dist/types'))) throw new Error('This test uses the built package: run `npm run build`.');
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ogive-')));
  const packages = join(folder, 'node_modules');
  mkdirSync(packages);
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (!name.startsWith('.')) symlinkSync(join(ROOT, 'node_modules', name), join(packages, name), 'junction');
  }
  symlinkSync(ROOT, join(packages, 'ogive'), 'junction');
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return folder;
}

export function runNode(args: string[], cwd: string): Promise<{ failed: boolean; stdout: string; stderr: string }> {
  return new Promise((done) => {
    execFile(process.execPath, args, { cwd, timeout: 50_000, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      done({ failed: error !== null, stdout, stderr }),
    );
  });
}

/** Compiles files strictly, and gives the errors. */
export async function typeErrors(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'nodenext',
    types: ['node'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: Object.keys(files) }));
  const { failed, stdout, stderr } = await runNode(
    [join(ROOT, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'],
    folder,
  );
  const found = [...stdout.matchAll(/^(\S+)\((\d+),\d+\): error (.*(?:\n .*)*)/gm)];
  if (failed && found.length === 0) throw new Error(stdout + stderr);
  return found.map(([, file, line, message]) => ({ file, line: Number(line), message }));
}
