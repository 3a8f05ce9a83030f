// The arguments that are not flags: files, which become tables, and SQL.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { OgiveError } from '../../grammar/errors.js';
import { quoteIdentifier } from '../../grammar/print.js';
import { formatOfPath, formatOfSignature } from '../io/formats.js';
import { isUrl } from '../io/input/url.js';
import { STDIN } from '../io/open.js';
import type { Database } from '../session/database.js';
import { RESERVED_NAMES } from '../session/statements/attach.js';
import type { RunOptions } from '../session/task.js';
import { UsageError } from './arguments.js';

const SQL_START = /^\s*(\(|--|\/\*|(select|from|with|describe|summarize|explain|table|pivot|unpivot|create|insert)\s)/i;
const DOT_COMMAND = /^\.[a-z]+(\s|$)/;
const WILDCARD = /[*?[{]/;
const SIGNATURE_BYTES = 16;

export function sortOperands(operands: readonly string[]): { files: string[]; sql?: string } {
  const texts = operands.filter((operand) => !isFile(operand));
  if (texts.length > 1) {
    throw new UsageError(`"${texts[0]}" is not a file. SQL goes in one argument, in quotes: ogive "SELECT 42".`);
  }
  return { files: operands.filter(isFile), sql: texts[0] };
}

/** A misspelt path should be reported as a missing file, and not as a syntax error. */
function isFile(operand: string): boolean {
  if (operand === '-' || isUrl(operand) || existsSync(operand)) return true;
  if (DOT_COMMAND.test(operand)) return false;
  if (/^[^\s'"();]+$/.test(operand)) return /[./\\]/.test(operand);
  return formatOfPath(operand) !== undefined && !SQL_START.test(operand);
}

/** Registers or attaches each file. No table is read until a query needs it. */
export async function openFiles(db: Database, files: readonly string[], options: RunOptions): Promise<void> {
  const tables = new Map<string, string>();
  const databases = new Map<string, string>();
  for (const file of files) {
    if (file !== '-' && !isUrl(file) && !WILDCARD.test(file) && !existsSync(file)) {
      throw new OgiveError('io', `Cannot open '${file}': there is no such file.`);
    }
    const stem = stemOf(file);
    if (isSqlite(file)) {
      const name = RESERVED_NAMES.includes(stem.toLowerCase()) ? `${stem}_db` : stem;
      await db.attach(file, claim(databases, name, file), options);
    } else {
      db.register(claim(tables, stem, file), db.read(file === '-' ? STDIN : file));
    }
  }
  if (databases.size === 1) await useUnlessItHides(db, [...databases.keys()][0], tables);
}

/** The tables of a lone database need no prefix. */
async function useUnlessItHides(db: Database, database: string, tables: ReadonlyMap<string, string>): Promise<void> {
  const hides = db.session.schema.tableNames(database).some((name) => tables.has(name.toLowerCase()));
  if (!hides) await db.exec(`USE ${quoteIdentifier(database)}`);
}

function claim(owners: Map<string, string>, name: string, file: string): string {
  const owner = owners.get(name.toLowerCase());
  if (owner !== undefined) {
    throw new UsageError(
      `'${owner}' and '${file}' would both be named "${name}". Name one in the SQL: FROM '${file}'.`,
    );
  }
  owners.set(name.toLowerCase(), file);
  return name;
}

/** A pattern is named by its last part that has no wildcard, so `logs/*.csv` is `logs`. */
function stemOf(file: string): string {
  if (file === '-') return 'stdin';
  const parts = (isUrl(file) ? file.replace(/[?#].*/s, '') : file).split(/[/\\]/);
  const isPattern = !isUrl(file) && !existsSync(file);
  const last = parts.findLast((part) => /[^.]/.test(part) && !(isPattern && WILDCARD.test(part))) ?? 'data';
  return last.replace(/(?<=.)\.gz$/i, '').replace(/(?<=.)\.\w+$/, '');
}

/** Only a plain file is looked into, since a pipe can be read only once. */
function isSqlite(file: string): boolean {
  if (formatOfPath(file)?.name === 'sqlite') return true;
  if (!existsSync(file) || !statSync(file).isFile()) return false;
  const head = Buffer.alloc(SIGNATURE_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, head, 0, SIGNATURE_BYTES, 0);
  } finally {
    closeSync(descriptor);
  }
  return formatOfSignature(head.toString('latin1'))?.name === 'sqlite';
}
