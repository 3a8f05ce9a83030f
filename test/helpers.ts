// What many tests need: a database, its answers and failures, and a folder to write in.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Tuning } from '../exec/runtime/context.js';
import { Database, type DatabaseOptions, OgiveError } from '../src/index.js';
import type { Parameters } from '../src/session/parameters.js';

/** A database that collects its warnings. `tuning` reaches rare paths: tiny batches, no optimizer, colliding hashes. */
export function database(options: DatabaseOptions & { tuning?: Tuning } = {}) {
  const { tuning, ...others } = options;
  const warnings: string[] = [];
  const db = new Database({ onWarning: (message) => warnings.push(message), ...others });
  db.session.tuning = tuning;
  return Object.assign(db, { warnings });
}

/** A query's rows as arrays, from a new database. */
export function rows(text: string, parameters?: Parameters) {
  return database().sql(text, parameters).toRows();
}

/** The value of an expression, which may go on to a FROM clause. */
export async function value(expression: string, parameters?: Parameters) {
  return (await rows(`SELECT ${expression}`, parameters))[0][0];
}

/** The OgiveError that a promise, a function or some SQL fails with. Any other outcome fails the test. */
export async function failure(work: string | Promise<unknown> | (() => unknown)) {
  try {
    if (typeof work === 'string') await database().exec(work);
    else await (typeof work === 'function' ? work() : work);
  } catch (error) {
    if (error instanceof OgiveError) return error;
    throw error;
  }
  throw new Error('It was expected to fail, but it succeeded.');
}

/** A folder with these files in it, which goes when the test ends. */
export function temporaryFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ogive-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
