#!/usr/bin/env node
// The `ogive` command. The engine is loaded only once the arguments are known to need it.
import { createRequire } from 'node:module';
import { parseArguments, USAGE, UsageError } from './arguments.js';
import { Terminal } from './terminal.js';

const terminal = new Terminal();

async function main(): Promise<number> {
  const invocation = parseArguments(process.argv.slice(2));
  if (invocation.help) await terminal.print(USAGE);
  else if (invocation.version) await terminal.print(version());
  else return (await import('./run.js')).run(invocation, terminal, version);
  return 0;
}

function version(): string {
  return (createRequire(import.meta.url)('ogive/package.json') as { version: string }).version;
}

try {
  process.exitCode = await main();
} catch (error) {
  terminal.fail(error);
  if (error instanceof UsageError) terminal.note('Run ogive --help to see how it is used.');
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
