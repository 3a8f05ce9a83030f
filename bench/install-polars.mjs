// Installs nodejs-polars and its binary by name. It stays out of the lockfile, because `npm ci` refuses a package
// whose binaries are not all available, and because npm skips the binary on Node 20, where it works all the same.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const VERSION = '0.26.1';
const SUFFIXES = { linux: '-gnu', win32: '-msvc' };
const binary = `nodejs-polars-${process.platform}-${process.arch}${SUFFIXES[process.platform] ?? ''}`;

if (!existsSync(`node_modules/${binary}`)) {
  try {
    execSync(`npm install --no-save --ignore-scripts nodejs-polars@${VERSION} ${binary}@${VERSION}`, {
      stdio: 'inherit',
    });
  } catch {
    console.error(`${binary} ${VERSION} did not install, so the benchmarks run without Polars.`);
  }
}
