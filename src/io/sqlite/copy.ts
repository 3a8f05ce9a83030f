// COPY to a SQLite file. The whole database is rebuilt in memory and replaces the file, so a failure changes nothing.
import type { SqlValue } from 'sql.js';
import { formatDecimal, formatValue } from '../../../exec/casts/format.js';
import type { Column } from '../../../exec/columns/column.js';
import { batchBytes } from '../../../exec/columns/size.js';
import { splitBatch } from '../../../exec/columns/take.js';
import { valuesOf } from '../../../exec/columns/values.js';
import type { ExecutionContext } from '../../../exec/runtime/context.js';
import { OgiveError } from '../../../grammar/errors.js';
import { type Field, type SqlType, TIMESTAMP, typeName } from '../../../planner/types.js';
import type { Exact, Value } from '../../../planner/values.js';
import type { Access } from '../access.js';
import { ioFailure } from '../failures.js';
import type { FormatOptions, ResultStream } from '../format.js';
import { usableNames } from '../names.js';
import { checkOptionNames, textOption } from '../options.js';
import { writeFile } from '../output.js';
import { type Connection, loadSqlite, queryRows, quoted } from './connection.js';
import { checkSignature, type DatabaseFiles, inspectFiles, isSameFile, setUsesLog } from './image.js';

/** A double holds every decimal of this many digits. */
const SAFE_DIGITS = 15;
const VALUES_BETWEEN_CHECKPOINTS = 16_384;

/** A journal that is kept between transactions has this much of its start zeroed. */
const JOURNAL_HEADER_BYTES = 28;

export async function copyToSqlite(
  result: ResultStream,
  target: string,
  options: FormatOptions,
  access: Access,
  context: ExecutionContext,
): Promise<void> {
  checkOptionNames(options, ['table'], 'COPY to SQLite');
  const table = textOption(options, 'table') ?? target.replace(/^.*[/\\]|\.[^./\\]*$/g, '');
  const before = await inspectFiles(target, access, context);
  refuseIfInUse(target, before);
  checkSignature(target, before.main.content);
  const usedLog = before.main.exists && setUsesLog(before.main.content, false);
  const connection = (await loadSqlite())(before.main.content);
  try {
    refuseIfTaken(connection, table, target);
    await addTable(connection, table, result, context);
    const bytes = connection.export();
    setUsesLog(bytes, usedLog);
    await writeFile(target, unlessChanged(bytes, target, before, access), access, context);
  } catch (error) {
    throw ioFailure(`Cannot write '${target}'`, error);
  } finally {
    connection.close();
  }
}

/** The check comes after the bytes are written, which is the last moment before they replace the file. */
async function* unlessChanged(
  bytes: Uint8Array,
  target: string,
  before: DatabaseFiles,
  access: Access,
): AsyncIterable<Uint8Array> {
  yield bytes;
  const now = await inspectFiles(target, access);
  refuseIfInUse(target, now);
  if (isSameFile(before.main, now.main)) return;
  throw new OgiveError('io', `Cannot write '${target}': something else changed it in the meantime.`);
}

function refuseIfInUse(target: string, { log, journal }: DatabaseFiles): void {
  const isJournalLive = journal.head.subarray(0, JOURNAL_HEADER_BYTES).some((byte) => byte !== 0);
  if (!log.exists && !isJournalLive) return;
  throw new OgiveError(
    'io',
    `Cannot write '${target}': it has a live journal, '${target}${log.exists ? '-wal' : '-journal'}'. ` +
      'Close the program that is using it, or open and close it once with SQLite.',
  );
}

function refuseIfTaken(connection: Connection, table: string, target: string): void {
  const sql = "SELECT type, name FROM sqlite_schema WHERE name = ? COLLATE NOCASE AND type <> 'trigger'";
  const [taken] = queryRows(connection, sql, [table]);
  if (!taken) return;
  const [kind, name] = taken.map(String);
  const fault = `the ${kind} "${name}" already exists`;
  throw new OgiveError('io', `Cannot write '${target}': ${fault}. The TABLE option gives another name.`);
}

async function addTable(
  connection: Connection,
  table: string,
  { fields, batches }: ResultStream,
  context: ExecutionContext,
): Promise<void> {
  const names = usableNames(fields.map((field) => field.name));
  if ([table, ...names].some((name) => name.includes('\0'))) throw new Error('a name cannot hold a NUL character');
  const definitions = fields.map(({ type }, position) => `${quoted(names[position])} ${declaredType(type)}`.trimEnd());
  connection.run('PRAGMA journal_mode = OFF; BEGIN');
  connection.run(`CREATE TABLE ${quoted(table)} (${definitions.join(', ')})`);
  const insert = connection.prepare(`INSERT INTO ${quoted(table)} VALUES (${fields.map(() => '?').join()})`);
  for await (const whole of batches) {
    context.memory.reserve(batchBytes(whole));
    for (const batch of splitBatch(whole, Math.ceil(VALUES_BETWEEN_CHECKPOINTS / fields.length))) {
      const columns = batch.columns.map((column, position) => storedValues(fields[position], column, context));
      for (let row = 0; row < batch.length; row++) insert.run(columns.map((values) => values[row]));
      await context.checkpoint();
    }
  }
  connection.run('COMMIT');
}

function declaredType(type: SqlType): string {
  switch (type.kind) {
    case 'integer':
    case 'bigint':
      return 'INTEGER';
    case 'double':
      return 'REAL';
    case 'boolean':
    case 'blob':
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return type.kind.toUpperCase();
    case 'decimal':
      // Under any numeric declaration SQLite would round the text of a long value to a double.
      return type.precision <= SAFE_DIGITS ? typeName(type) : '';
    default:
      return 'TEXT';
  }
}

function storedValues({ name, type }: Field, column: Column, context: ExecutionContext): SqlValue[] {
  const values = valuesOf(column);
  if (type.kind === 'double' && values.includes(NaN)) {
    context.warn(`SQLite has no NaN, so each one in column "${name}" was written as NULL.`);
  }
  return values.map((value) => (value === null ? null : storedValue(value, type, context.settings.timezone)));
}

function storedValue(value: Value, type: SqlType, timezone: string): SqlValue {
  switch (type.kind) {
    case 'boolean':
      return Number(value);
    case 'integer':
    case 'bigint':
    case 'double':
    case 'varchar':
    case 'blob':
      // The column's affinity turns the digits into an integer.
      return typeof value === 'bigint' ? String(value) : (value as SqlValue);
    case 'decimal': {
      const text = formatDecimal(value as Exact, type.scale);
      return text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= SAFE_DIGITS ? Number(text) : text;
    }
    case 'timestamptz':
      return `${formatValue(value, TIMESTAMP, 'UTC')}+00:00`;
    default:
      return formatValue(value, type, timezone);
  }
}
