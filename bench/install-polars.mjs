// npm skips the binary package of nodejs-polars on Node 20, where it works all the same. This installs it by name.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { optionalDependencies } = JSON.parse(readFileSync('node_modules/nodejs-polars/package.json', 'utf8'));
const isOurs = ([name]) => name.includes(`${process.platform}-${process.arch}`) && !name.endsWith('musl');
const [name, version] = Object.entries(optionalDependencies).find(isOurs) ?? [];
if (name && !existsSync(`node_modules/${name}`)) {
  execSync(`npm install --no-save --ignore-scripts ${name}@${version}`, { stdio: 'inherit' });
}
