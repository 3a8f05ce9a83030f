import type { ColumnDefinition, Creation, KeyDefinition, Statement, StatementOf } from '../statements.js';
import type { Expression, NamedExpression } from '../tree.js';
import { operand } from './expression.js';
import { printColumnNames, printPath, printType, quoteIdentifier, words } from './names.js';
import { clause, writeExpression, writeQuery, writeTable } from './query.js';

export function writeStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'query':
      return writeQuery(statement.query);
    case 'explain':
      return words('EXPLAIN', statement.analyze && 'ANALYZE', writeQuery(statement.query));
    case 'createTable': {
      const elements = [...statement.columns.map(writeColumn), ...statement.keys.map(writeKey)];
      return `${writeCreation('TABLE', statement)} (${elements.join(', ')})`;
    }
    case 'createTableAs':
    case 'createView': {
      const head = writeCreation(statement.kind === 'createView' ? 'VIEW' : 'TABLE', statement);
      return `${head}${printColumnNames(statement.columns)} AS ${writeQuery(statement.query)}`;
    }
    case 'createType':
      return `${writeCreation('TYPE', statement)} AS ${printType(statement.type)}`;
    case 'createIndex': {
      const head = writeCreation(statement.unique ? 'UNIQUE INDEX' : 'INDEX', statement);
      return `${head} ON ${printPath(statement.table)} (${statement.keys.map(writeExpression).join(', ')})`;
    }
    case 'drop':
      return words(
        'DROP',
        statement.object.toUpperCase(),
        statement.ifExists && 'IF EXISTS',
        printPath(statement.path),
      );
    case 'insert':
      return writeInsert(statement);
    case 'update':
      return writeUpdate(statement);
    case 'delete':
      return writeDelete(statement);
    case 'copy':
      return writeCopy(statement);
    case 'attach':
      return writeAttach(statement);
    case 'detach':
      return words('DETACH', statement.ifExists && 'IF EXISTS', quoteIdentifier(statement.name));
    case 'use':
      return `USE ${quoteIdentifier(statement.name)}`;
    case 'set':
      return (
        clause(`SET ${quoteIdentifier(statement.name)} =`, statement.value) ||
        `RESET ${quoteIdentifier(statement.name)}`
      );
  }
}

function writeInsert({ table, columns, byName, query }: StatementOf<'insert'>): string {
  return words(
    `INSERT INTO ${printPath(table)}${printColumnNames(columns)}`,
    byName && 'BY NAME',
    query ? writeQuery(query) : 'DEFAULT VALUES',
  );
}

function writeUpdate({ table, alias, assignments, from, where }: StatementOf<'update'>): string {
  return words(
    `UPDATE ${printPath(table)}`,
    writeAlias(alias),
    `SET ${assignments.map(({ name, value }) => clause(`${quoteIdentifier(name)} =`, value)).join(', ')}`,
    from && `FROM ${writeTable(from)}`,
    clause('WHERE', where),
  );
}

function writeDelete({ table, alias, using, where }: StatementOf<'delete'>): string {
  return words(
    `DELETE FROM ${printPath(table)}`,
    writeAlias(alias),
    using && `USING ${writeTable(using)}`,
    clause('WHERE', where),
  );
}

function writeAttach({ ifNotExists, source, name, options }: StatementOf<'attach'>): string {
  return words(
    clause(ifNotExists ? 'ATTACH IF NOT EXISTS' : 'ATTACH', source),
    writeAlias(name),
    writeOptions(options),
  );
}

function writeCopy({ query, target, options }: StatementOf<'copy'>): string {
  return words(`COPY (${writeQuery(query)})`, clause('TO', target), writeOptions(options));
}

function writeCreation(object: string, { path, orReplace, ifNotExists }: Creation): string {
  return words('CREATE', orReplace && 'OR REPLACE', object, ifNotExists && 'IF NOT EXISTS', printPath(path));
}

function writeDefault(value: Expression): string {
  return `DEFAULT ${operand(value, writeQuery)}`;
}

function writeColumn({ name, type, notNull, default: value }: ColumnDefinition): string {
  return words(quoteIdentifier(name), printType(type), notNull && 'NOT NULL', value && writeDefault(value));
}

function writeKey({ primary, columns }: KeyDefinition): string {
  return (primary ? 'PRIMARY KEY' : 'UNIQUE') + printColumnNames(columns);
}

function writeAlias(alias: string | undefined): string {
  return alias === undefined ? '' : `AS ${quoteIdentifier(alias)}`;
}

function writeOptions(options: readonly NamedExpression[]): string {
  if (options.length === 0) return '';
  return `(${options.map(({ name, value }) => clause(quoteIdentifier(name), value)).join(', ')})`;
}
