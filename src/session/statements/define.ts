// CREATE and DROP.
import { OgiveError, type Span } from '../../../grammar/errors.js';
import { printExpression } from '../../../grammar/print.js';
import type { Creation, KeyDefinition, StatementOf } from '../../../grammar/statements.js';
import { didYouMean } from '../../../grammar/suggest.js';
import type { Query } from '../../../grammar/tree.js';
import { isBuiltInType, resolveType } from '../../../planner/binder/type-names.js';
import { type Field, INTEGER, listOf, type SqlType, sameType } from '../../../planner/types.js';
import { distinctIdentifiers } from '../../javascript/names.js';
import { appendRows } from '../../storage/changes.js';
import { emptyTable, type StoredColumn, type StoredTable } from '../../storage/stored-table.js';
import { type KeyDescription, UniqueKey } from '../../storage/unique-key.js';
import { commonTableNames, rewriteTree } from '../rewrite.js';
import { type Entry, keyOf, MEMORY, type Schema } from '../schema.js';
import type { Session } from '../session.js';
import type { Task } from '../task.js';
import { checkDistinct, positionsOfNames } from './columns.js';

type Placed<Statement> = Statement & Readonly<{ at?: Span }>;

export async function createTable(statement: StatementOf<'createTable'>, session: Session, task: Task): Promise<void> {
  if (!shouldCreateEntry(statement, 'table', session.schema)) return;
  const { path, keys, at } = statement;
  const name = path.at(-1)!;
  const names = statement.columns.map((column) => column.name);
  checkDistinct(names, at);
  if (statement.columns.length === 0) throw noColumns(at);
  if (keys.filter((key) => key.primary).length > 1) {
    throw new OgiveError('bind', `The table "${name}" has more than one PRIMARY KEY.`, { at });
  }
  const declared = statement.columns.map((column) => ({
    ...column,
    type: resolveType(column.type, session.schema.types),
    defaultText: column.default && printExpression(column.default),
  }));
  const descriptions = keys.map((key) => describeKey({ name, columns: declared }, key, at));
  const columns = declared.map((column, position) => withKeyMarks(column, position, descriptions));
  await checkDefaults(columns, session, task);
  const uniqueKeys = descriptions.map((description) => new UniqueKey(description, session.memory));
  session.setEntry(keyOf(path), { kind: 'table', name, table: emptyTable(name, columns, uniqueKeys) });
}

export async function createTableAs(
  statement: StatementOf<'createTableAs'>,
  session: Session,
  task: Task,
): Promise<number> {
  if (!shouldCreateEntry(statement, 'table', session.schema)) return 0;
  const name = statement.path.at(-1)!;
  const table = await session.runStatement(task, async (planner) => {
    const relation = await planner.bind(statement.query);
    if (relation.columns.length === 0) throw noColumns(statement.at);
    const names = columnNames(statement, relation.columns);
    const columns = relation.columns.map(({ type }, position) => ({ name: names[position], type: storedType(type) }));
    const isTyped = columns.every(({ type }, position) => sameType(type, relation.columns[position].type));
    const rows = await planner.collect(isTyped ? relation : await planner.bind(statement.query, columns));
    return planner.context.run(appendRows(emptyTable(name, columns, []), rows));
  });
  session.setEntry(keyOf(statement.path), { kind: 'table', name, table });
  return table.rows.rowCount;
}

export async function createView(statement: StatementOf<'createView'>, session: Session, task: Task): Promise<void> {
  if (!shouldCreateEntry(statement, 'view', session.schema)) return;
  const { path, columns, at } = statement;
  const name = path.at(-1)!;
  const query = await session.runStatement(task, async (planner) => {
    columnNames(statement, (await planner.bind(statement.query)).columns);
    if (planner.catalog.viewsUsed.has(keyOf(path))) {
      throw new OgiveError('bind', `The view "${name}" would refer to itself.`, { at });
    }
    return planner.schema.current === MEMORY ? statement.query : qualified(statement.query, planner.schema);
  });
  session.setEntry(keyOf(path), { kind: 'view', name, open: () => ({ query, columns }) });
}

export function createType(statement: StatementOf<'createType'>, session: Session): void {
  const key = keyOf(statement.path);
  if (isBuiltInType(key)) throw new OgiveError('bind', `"${key}" is a built-in type.`, { at: statement.at });
  if (!shouldCreate(statement, 'type', session.schema.types.has(key), session.schema)) return;
  const type = resolveType(statement.type, session.schema.types);
  session.schemaToChange().types.set(key, type);
}

export async function createIndex(statement: StatementOf<'createIndex'>, session: Session, task: Task): Promise<void> {
  const { keys, at } = statement;
  const index = keyOf(statement.path);
  if (!shouldCreate(statement, 'index', session.schema.indexes.has(index), session.schema)) return;
  const table = session.schema.storedTable(statement.table, at);
  const unique = statement.unique ? new UniqueKey(describeIndex(statement, table), session.memory) : undefined;
  try {
    await session.runStatement(task, async (planner) => {
      const items = keys.map((expression) => ({ expression }));
      await planner.bind({ kind: 'select', items, from: { kind: 'table', path: statement.table } });
      if (unique) await planner.context.run(unique.build(table.rows));
    });
    const added = unique ? [unique] : [];
    session.replaceTable(table, { ...table, keys: [...keysWithout(table, index), ...added] });
  } catch (error) {
    unique?.release();
    throw error;
  }
  if (session.schema.indexes.get(index) !== keyOf(statement.table)) dropIndex(index, session);
  session.schemaToChange().indexes.set(index, keyOf(statement.table));
}

export function drop({ object, path, ifExists, at }: StatementOf<'drop'>, session: Session): void {
  const { schema } = session;
  const key = keyOf(path);
  if (object === 'table' || object === 'view') {
    const entry = schema.findOwn(path, at);
    if (!entry && !ifExists) throw schema.unknownTable(path, at);
    if (!entry) return;
    checkKind(entry, object, at);
    session.setEntry(key, undefined);
    return;
  }
  const names = [...(object === 'type' ? schema.types : schema.indexes).keys()];
  if (!names.includes(key) && !ifExists) {
    throw new OgiveError('bind', `There is no ${object} "${path.join('.')}".${didYouMean(key, names)}`, { at });
  }
  if (object === 'type') session.schemaToChange().types.delete(key);
  else dropIndex(key, session);
}

function dropIndex(index: string, session: Session): void {
  const holder = session.schema.indexes.get(index);
  if (holder === undefined) return;
  const table = session.schema.storedTable([MEMORY, holder]);
  session.replaceTable(table, { ...table, keys: keysWithout(table, index) });
  session.schemaToChange().indexes.delete(index);
}

function noColumns(at?: Span): OgiveError {
  return new OgiveError('bind', 'A table needs at least one column.', { at });
}

function keysWithout(table: StoredTable, index: string): UniqueKey[] {
  return table.keys.filter((key) => key.description.index !== index);
}

function shouldCreate(creation: Placed<Creation>, object: string, exists: boolean, schema: Schema): boolean {
  const { path, orReplace, ifNotExists, at } = creation;
  schema.checkCreatable(path, at);
  if (!exists || orReplace) return true;
  if (ifNotExists) return false;
  throw new OgiveError('bind', `The ${object} "${path.at(-1)}" already exists. CREATE OR REPLACE replaces it.`, { at });
}

function shouldCreateEntry(creation: Placed<Creation>, kind: 'table' | 'view', schema: Schema): boolean {
  const entry = schema.entries.get(keyOf(creation.path));
  if (entry && creation.orReplace) checkKind(entry, kind, creation.at);
  return shouldCreate(creation, entry?.kind === 'view' ? 'view' : 'table', entry !== undefined, schema);
}

/** Registered data passes for either. */
function checkKind(entry: Entry, kind: 'table' | 'view', at?: Span): void {
  if (entry.kind === kind || entry.kind === 'registered') return;
  throw new OgiveError('bind', `"${entry.name}" is a ${entry.kind}, not a ${kind}.`, { at });
}

function describeKey(
  table: Readonly<{ name: string; columns: readonly Field[] }>,
  { primary, columns }: KeyDefinition,
  at?: Span,
): KeyDescription {
  const positions = positionsOfNames(table, columns, at);
  return { table: table.name, primary, positions, fields: positions.map((position) => table.columns[position]) };
}

function describeIndex({ keys, path, at }: StatementOf<'createIndex'>, table: StoredTable): KeyDescription {
  const columns = keys.map((key) => {
    if (key.kind === 'column') return key.path.at(-1)!;
    throw new OgiveError('bind', 'A UNIQUE index on an expression is not offered.', { at: key.at });
  });
  return { ...describeKey(table, { primary: false, columns }, at), index: keyOf(path) };
}

function withKeyMarks(column: StoredColumn, position: number, keys: readonly KeyDescription[]): StoredColumn {
  const own = keys.filter((key) => key.positions.includes(position));
  if (own.some((key) => key.primary)) return { ...column, key: 'PRI', notNull: true };
  return own.length > 0 ? { ...column, key: 'UNI' } : column;
}

/** Each is bound by itself, so that one cannot name another. */
async function checkDefaults(columns: readonly StoredColumn[], session: Session, task: Task): Promise<void> {
  await session.runStatement(task, async (planner) => {
    for (const column of columns) {
      if (column.default) await planner.bind({ kind: 'select', items: [{ expression: column.default }] }, [column]);
    }
  });
}

/** The names that the statement gives, and then the query's own. */
function columnNames(statement: Placed<{ columns?: readonly string[] }>, fields: readonly Field[]): readonly string[] {
  const { columns = [], at } = statement;
  checkDistinct(columns, at);
  if (columns.length > fields.length) {
    throw new OgiveError('bind', `${columns.length} columns are named, but the query gives ${fields.length}.`, { at });
  }
  return distinctIdentifiers(fields.map((field, position) => columns[position] ?? field.name));
}

/** As in DuckDB, a column of bare NULLs is stored as INTEGER. */
function storedType(type: SqlType): SqlType {
  if (type.kind === 'list') return listOf(storedType(type.element));
  if (type.kind !== 'struct') return type.kind === 'null' ? INTEGER : type;
  return { kind: 'struct', fields: type.fields.map((field) => ({ ...field, type: storedType(field.type) })) };
}

/** A view made after USE names the database of each table, so that it means the same after the next USE. */
function qualified(query: Query, schema: Schema): Query {
  const local = commonTableNames(query);
  return rewriteTree(query, (node) => {
    if (node.kind !== 'table' || local.has(keyOf(node.path))) return node;
    const place = schema.locate(node.path);
    return place ? { ...node, path: [place.database, node.path.at(-1)!] } : node;
  });
}
