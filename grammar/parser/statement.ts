// Statements, and the script that holds them.
import { literal, selectAll } from '../build.js';
import type { Statement } from '../statements.js';
import type { Expression, NamedExpression, Query } from '../tree.js';
import { create, drop } from './create.js';
import {
  accept,
  action,
  after,
  alternative,
  at,
  choose,
  consume,
  consumeAll,
  list,
  on,
  optional,
  parenthesised,
  parenthesisedList,
  peek,
  refuseIf,
  repeat,
  rule,
  spanFrom,
  textOf,
  when,
} from './engine.js';
import { tables } from './from.js';
import { expression, label, name, optionalAlias, optionalColumnNames, path, query } from './names.js';
import { parameter, string } from './primary.js';

const NO_UPSERT = 'ON CONFLICT, INSERT OR REPLACE and INSERT OR IGNORE are not offered yet.';

function insert(): Statement {
  refuseIf(() => at('OR'), NO_UPSERT);
  consume('INTO');
  const table = path();
  const columns = optionalColumnNames();
  const byName = accept('BY', 'NAME');
  optional(
    () => at('BY') && peek(2).word === 'POSITION',
    () => consumeAll('BY', 'identifier'),
  );
  const defaults = accept('DEFAULT', 'VALUES');
  const rows = optional(() => !defaults, query);
  refuseIf(() => at('ON') && peek(2).word === 'CONFLICT', NO_UPSERT);
  return { kind: 'insert', table, columns, byName, query: rows };
}

function assignment(): NamedExpression {
  const column = name();
  consume('=');
  return { name: column, value: expression() };
}

function update(): Statement {
  const table = path();
  const alias = optionalAlias();
  consume('SET');
  const assignments = list(assignment);
  return { kind: 'update', table, alias, assignments, from: after('FROM', tables), where: after('WHERE', expression) };
}

function remove(): Statement {
  consume('FROM');
  const table = path();
  const alias = optionalAlias();
  return { kind: 'delete', table, alias, using: after('USING', tables), where: after('WHERE', expression) };
}

function truncate(): Statement {
  accept('TABLE');
  return { kind: 'delete', table: path() };
}

/** The value of an option or a setting, where a bare word stands for itself: `FORMAT csv`. */
const optionValue = rule('optionValue', (): Expression => {
  const value = choose('a value', [on('ON', () => literal(true)), alternative(expression)]);
  return action(() => (value.kind === 'column' && value.path.length === 1 ? literal(value.path[0], value.at) : value));
});

function option(): NamedExpression {
  const optionName = textOf('word');
  accept('=');
  const value = optional(() => !at(',') && !at(')'), optionValue);
  return { name: optionName.toLowerCase(), value: value ?? literal(true) };
}

const options = rule('options', (): NamedExpression[] => {
  accept('WITH');
  const given = optional(
    () => at('('),
    () => parenthesisedList(option),
  );
  return given ?? [];
});

const location = rule('location', () => choose('a path in single quotes', [string, parameter].map(alternative)));

/** The `t` or `t (a, b)` of COPY. */
function copiedTable(): Query {
  const start = peek();
  const whole = selectAll({ kind: 'table', path: path(), at: spanFrom(start) });
  const columns = optionalColumnNames();
  return action(() =>
    columns
      ? { ...whole, items: columns.map((column) => ({ expression: { kind: 'column', path: [column] } })) }
      : whole,
  );
}

const copy = rule('copy', (): Statement => {
  const rows = choose('a table, or a query in parentheses', [
    alternative(() => parenthesised(query)),
    alternative(copiedTable),
  ]);
  refuseIf(() => at('FROM'), "COPY … FROM is not offered yet. Write INSERT INTO t FROM 'file.csv'.");
  consume('TO');
  return { kind: 'copy', query: rows, target: location(), options: options() };
});

function attach(): Statement {
  accept('DATABASE');
  const ifNotExists = accept('IF', 'NOT', 'EXISTS');
  return { kind: 'attach', source: location(), name: optionalAlias(), ifNotExists, options: options() };
}

function detach(): Statement {
  optional(
    () => at('DATABASE') && at('name', 2),
    () => consume('DATABASE'),
  );
  const ifExists = accept('IF', 'EXISTS');
  return { kind: 'detach', name: label(), ifExists };
}

/** A setting's name. There is one scope, so SESSION and GLOBAL before it change nothing. */
const settingName = rule('settingName', (): string => {
  refuseIf(() => peek().word === 'VARIABLE' && at('name', 2), 'Variables are not offered yet. Use a parameter.');
  optional(() => /^(SESSION|GLOBAL|LOCAL)$/.test(peek().word ?? '') && at('name', 2), name);
  return choose('the name of a setting', [
    when(
      () => at('ZONE', 2),
      () => consumeAll('TIME', 'ZONE') && 'timezone',
    ),
    alternative(name),
  ]);
});

const set = rule('set', (): Statement => {
  const setting = settingName();
  optional(
    () => !at('ZONE', 0) || at('=') || at('TO'),
    () => choose('= or TO', [alternative(() => consume('=')), alternative(() => consume('TO'))]),
  );
  const value = optionValue();
  return { kind: 'set', name: setting, value: value.kind === 'default' ? undefined : value };
});

function explain(): Statement {
  const analyze = [accept('ANALYZE'), accept('(', 'ANALYZE', ')')].includes(true);
  refuseIf(
    () => at('INSERT') || at('UPDATE') || at('DELETE') || at('CREATE') || at('COPY'),
    'EXPLAIN takes a query. Explaining other statements is not offered yet.',
  );
  return { kind: 'explain', analyze, query: query() };
}

const STATEMENTS = [
  alternative<Statement>(() => ({ kind: 'query', query: query() })),
  on('EXPLAIN', explain),
  alternative(create),
  alternative(drop),
  on('INSERT', insert),
  on('UPDATE', update),
  on('DELETE', remove),
  on('TRUNCATE', truncate),
  on('COPY', copy),
  on('ATTACH', attach),
  on('DETACH', detach),
  on<Statement>('USE', () => ({ kind: 'use', name: label() })),
  on('SET', set),
  on('PRAGMA', set),
  on<Statement>('RESET', () => ({ kind: 'set', name: settingName() })),
];

const TRANSACTION_WORD = /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT)$/;
const ABSENT_STATEMENT = /^(ALTER|MERGE|PREPARE|EXECUTE|CALL|EXPORT|IMPORT|COMMENT|GRANT|VACUUM|CHECKPOINT)$/;

const statement = rule('statement', (): Statement => {
  const start = peek();
  const word = start.word ?? '';
  refuseIf(
    () => TRANSACTION_WORD.test(word),
    `Transactions (${word}) are not offered yet. Each statement takes effect whole or not at all.`,
  );
  refuseIf(() => ABSENT_STATEMENT.test(word), `${word} is not offered yet.`);
  refuseIf(() => word === 'INSTALL' || word === 'LOAD', `${word} is not needed: there are no extensions to load.`);
  const result = choose('a statement', STATEMENTS);
  refuseIf(() => at('RETURNING'), 'RETURNING is not offered yet.');
  return { ...result, at: spanFrom(start) };
});

rule('script', (): Statement[] => {
  const statements: Statement[] = [];
  const next = (): unknown =>
    optional(
      () => !at(';') && !at('end'),
      () => statements.push(statement()),
    );
  next();
  repeat(
    () => at(';'),
    () => consumeAll(';') && next(),
  );
  return statements;
});
