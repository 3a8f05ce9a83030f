import type { ColumnDefinition, Creation, KeyDefinition, Statement } from '../statements.js';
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
      return words(
        `INSERT INTO ${printPath(statement.table)}${printColumnNames(statement.columns)}`,
        statement.byName && 'BY NAME',
        statement.query ? writeQuery(statement.query) : 'DEFAULT VALUES',
      );
    case 'update':
      return words(
        `UPDATE ${printPath(statement.table)}`,
        writeAlias(statement.alias),
        `SET ${statement.assignments.map(({ name, value }) => clause(`${quoteIdentifier(name)} =`, value)).join(', ')}`,
        statement.from && `FROM ${writeTable(statement.from)}`,
        clause('WHERE', statement.where),
      );
    case 'delete':
      return words(
        `DELETE FROM ${printPath(statement.table)}`,
        writeAlias(statement.alias),
        statement.using && `USING ${writeTable(statement.using)}`,
        clause('WHERE', statement.where),
      );
    case 'copy':
      return words(
        `COPY (${writeQuery(statement.query)})`,
        clause('TO', statement.target),
        writeOptions(statement.options),
      );
    case 'attach':
      return words(
        clause(statement.ifNotExists ? 'ATTACH IF NOT EXISTS' : 'ATTACH', statement.source),
        writeAlias(statement.name),
        writeOptions(statement.options),
      );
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
