// CREATE and DROP.
import { Precedence } from '../precedence.js';
import type { ColumnDefinition, Creation, KeyDefinition, Statement } from '../statements.js';
import type { Expression } from '../tree.js';
import {
  accept,
  action,
  after,
  alternative,
  at,
  atAny,
  choose,
  consume,
  consumeAll,
  on,
  parenthesisedList,
  peek,
  refuseIf,
  repeat,
  rule,
  tokenSet,
  when,
} from './engine.js';
import { expression, expressionAbove, label, name, optionalColumnNames, path, query } from './names.js';
import { typeName } from './types.js';

function creation(orReplace: boolean): Creation {
  const ifNotExists = accept('IF', 'NOT', 'EXISTS');
  return { path: path(), orReplace, ifNotExists };
}

function refuseUnenforced(): void {
  refuseIf(() => at('CHECK') && at('(', 2), 'CHECK constraints are not offered yet.');
  refuseIf(
    () => (at('REFERENCES') && !at(',', 0) && !at('(', 0)) || (at('FOREIGN') && at('KEY', 2)),
    'FOREIGN KEY and REFERENCES constraints are not offered yet.',
  );
}

type Constraint = Readonly<{ notNull?: boolean; default?: Expression; key?: 'primary' | 'unique' }>;

const CONSTRAINT_WORDS = tokenSet('NOT', 'NULL', 'DEFAULT', 'PRIMARY', 'UNIQUE', 'CONSTRAINT', 'CHECK', 'REFERENCES');

const columnConstraint = rule('columnConstraint', (): Constraint => {
  after('CONSTRAINT', name);
  refuseUnenforced();
  return choose<Constraint>('a constraint', [
    on('NOT', () => consumeAll('NULL') && { notNull: true }),
    on('NULL', () => ({})),
    // Read above the level of `x NOT NULL`, which here is the next constraint.
    on('DEFAULT', () => ({ default: expressionAbove(Precedence.comparison) })),
    on('PRIMARY', () => consumeAll('KEY') && { key: 'primary' }),
    on('UNIQUE', () => ({ key: 'unique' })),
  ]);
});

function columnDefinition(keys: KeyDefinition[]): ColumnDefinition {
  let definition: ColumnDefinition = { name: name(), type: typeName(), notNull: false };
  repeat(
    () => atAny(CONSTRAINT_WORDS),
    () => {
      const { key, ...rest } = columnConstraint();
      if (key) keys.push({ primary: key === 'primary', columns: [definition.name] });
      definition = { ...definition, ...rest };
    },
  );
  refuseIf(() => at('AS') || peek().word === 'GENERATED', 'Generated columns are not offered yet. Use a view.');
  refuseIf(() => at('COLLATE'), 'A collation on a column is not offered yet. Write COLLATE in the query.');
  return definition;
}

const tableKey = rule('tableKey', (): KeyDefinition => {
  after('CONSTRAINT', name);
  refuseUnenforced();
  const primary = choose('PRIMARY KEY or UNIQUE', [on('PRIMARY', () => consumeAll('KEY')), on('UNIQUE', () => false)]);
  return { primary, columns: parenthesisedList(label) };
});

function startsTableKey(): boolean {
  return at('CONSTRAINT') || (at('PRIMARY') && at('KEY', 2)) || (at('UNIQUE') && at('(', 2));
}

const tableElement = rule('tableElement', (columns: ColumnDefinition[] = [], keys: KeyDefinition[] = []): void => {
  refuseUnenforced();
  choose('the name of a column', [
    when(startsTableKey, () => keys.push(tableKey())),
    alternative(() => columns.push(columnDefinition(keys))),
  ]);
});

const createTable = rule('createTable', (orReplace: boolean): Statement => {
  const target = creation(orReplace);
  return choose<Statement>('"(" or AS', [
    when(
      () => at('AS') || at('AS', 2 + (peek().reach ?? 0)),
      () => ({ kind: 'createTableAs', ...target, columns: optionalColumnNames(), query: consumeAll('AS') && query() }),
    ),
    alternative(() => {
      const columns: ColumnDefinition[] = [];
      const keys: KeyDefinition[] = [];
      parenthesisedList(() => tableElement(columns, keys));
      return { kind: 'createTable', ...target, columns, keys };
    }),
  ]);
});

function createView(orReplace: boolean): Statement {
  const target = creation(orReplace);
  return { kind: 'createView', ...target, columns: optionalColumnNames(), query: consumeAll('AS') && query() };
}

function createType(orReplace: boolean): Statement {
  const target = creation(orReplace);
  consume('AS');
  refuseIf(
    () => at('ENUM') && (at('SELECT', 3) || at('FROM', 3)),
    'An ENUM made from a query is not offered yet. List its labels.',
  );
  return { kind: 'createType', ...target, type: typeName() };
}

/** The order of an index's key changes nothing here. */
function indexKey(): Expression {
  const key = expression();
  accept('ASC');
  accept('DESC');
  return key;
}

function createIndex(orReplace: boolean): Statement {
  const unique = accept('UNIQUE');
  consume('INDEX');
  const target = creation(orReplace);
  consume('ON');
  const table = path();
  after('USING', name);
  return { kind: 'createIndex', ...target, unique, table, keys: parenthesisedList(indexKey) };
}

function refuseOtherObjects(verb: string): void {
  const word = peek().word ?? '';
  refuseIf(
    () => /^(SCHEMA|SEQUENCE|MACRO|FUNCTION|TRIGGER|SECRET|DATABASE)$/.test(word),
    `${verb} ${word} is not offered yet.`,
  );
}

export const create = rule('create', (): Statement => {
  consume('CREATE');
  const orReplace = accept('OR', 'REPLACE');
  // Every table lives in memory, so a temporary one is like any other.
  accept('TEMP');
  accept('TEMPORARY');
  refuseOtherObjects('CREATE');
  return choose('TABLE, VIEW, TYPE or INDEX', [
    on('TABLE', () => createTable(orReplace)),
    on('VIEW', () => createView(orReplace)),
    on('TYPE', () => createType(orReplace)),
    alternative(() => createIndex(orReplace)),
  ]);
});

export const drop = rule('drop', (): Statement => {
  consume('DROP');
  refuseOtherObjects('DROP');
  const object = choose<'table' | 'view' | 'type' | 'index'>('TABLE, VIEW, TYPE or INDEX', [
    on('TABLE', () => 'table'),
    on('VIEW', () => 'view'),
    on('TYPE', () => 'type'),
    on('INDEX', () => 'index'),
  ]);
  const ifExists = accept('IF', 'EXISTS');
  const target = path();
  accept('CASCADE');
  accept('RESTRICT');
  return action(() => ({ kind: 'drop', object, path: target, ifExists }));
});
