// Installs from the lockfile of the current folder, unless what is installed is already as new as it.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });
if (!installed || installed.mtimeMs < statSync('package-lock.json').mtimeMs) {
  execSync('npm ci --ignore-scripts --include=dev', { stdio: 'inherit' });
}
