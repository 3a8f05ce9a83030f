// Whole queries: WITH, set operations, ORDER BY and LIMIT around the forms that give rows.
import { hasClauses, selectAll } from '../build.js';
import type { CommonTable, Expression, Query, QueryClauses, SetOperation } from '../tree.js';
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
  nested,
  on,
  optional,
  parenthesised,
  peek,
  refuseIf,
  repeat,
  rule,
  spanFrom,
  tokenSet,
  when,
} from './engine.js';
import { bareTable, joinedTable, values } from './from.js';
import { expression, name, opensQuery, optionalColumnNames, query, startsQuery } from './names.js';
import { pivotQuery, unpivotQuery } from './pivot.js';
import { constant } from './sample.js';
import { select } from './select.js';
import { optionalOrderBy } from './window.js';

/** What DESCRIBE and SUMMARIZE look at: a query or a table. */
const subject = rule('subject', () =>
  choose<Query>('a table or a query', [
    when(() => startsQuery() || opensQuery(), query),
    alternative(() => selectAll(bareTable())),
  ]),
);

function inspection(kind: 'describe' | 'summarize'): Query {
  const start = peek(0);
  return { kind, query: subject(), at: spanFrom(start) };
}

const show = rule('show', (): Query => {
  const start = consume('SHOW');
  refuseIf(
    () => at('ALL') || peek().word === 'DATABASES',
    'The tables of all the databases are listed by FROM information_schema.tables.',
  );
  return choose<Query>('TABLES', [
    when(
      () => at('TABLES'),
      () => consumeAll('TABLES') && { kind: 'showTables', database: after('FROM', name), at: spanFrom(start) },
    ),
    alternative(() => inspection('describe')),
  ]);
});

const TERMS = [
  alternative<Query>(select),
  alternative(values),
  alternative(() => parenthesised(query)),
  on<Query>('TABLE', () => selectAll(bareTable())),
  alternative<Query>(() => pivotQuery(joinedTable)),
  alternative<Query>(() => unpivotQuery(joinedTable)),
  on('DESCRIBE', () => inspection('describe')),
  on('DESC', () => inspection('describe')),
  on('SUMMARIZE', () => inspection('summarize')),
  alternative(show),
];

const term = rule('queryTerm', () => choose('a query', TERMS));

function combined(operator: SetOperation['operator'], left: Query, operand: () => Query): Query {
  const all = accept('ALL');
  optional(
    () => !all,
    () => accept('DISTINCT'),
  );
  const byName = accept('BY', 'NAME');
  const right = operand();
  return { kind: 'setOperation', operator, all, byName, left, right, at: spanFrom(left) };
}

/** INTERSECT binds more tightly than UNION and EXCEPT. */
const intersection = rule('intersection', (): Query => {
  let result = term();
  repeat(
    () => at('INTERSECT'),
    () => {
      consume('INTERSECT');
      result = combined('intersect', result, term);
    },
  );
  return result;
});

const union = rule('union', (): Query => {
  let result = intersection();
  repeat(
    () => at('UNION') || at('EXCEPT'),
    () => {
      const operator = choose<'union' | 'except'>('UNION', [on('UNION', () => 'union'), on('EXCEPT', () => 'except')]);
      result = combined(operator, result, intersection);
    },
  );
  return result;
});

const commonTable = rule('commonTable', (): CommonTable => {
  const start = peek();
  const tableName = name();
  const span = spanFrom(start);
  const columns = optionalColumnNames();
  consume('AS');
  accept('NOT', 'MATERIALIZED');
  accept('MATERIALIZED');
  return { name: tableName, columns, query: parenthesised(query), at: span };
});

const CHANGES = tokenSet('INSERT', 'UPDATE', 'DELETE');

function withClause(): QueryClauses['with'] {
  const recursive = optional(
    () => at('RECURSIVE') && at('name', 2),
    () => consumeAll('RECURSIVE'),
  );
  const tables = [commonTable()];
  repeat(
    () => at(','),
    () =>
      consumeAll(',') &&
      optional(
        () => !startsQuery(),
        () => tables.push(commonTable()),
      ),
  );
  refuseIf(
    () => atAny(CHANGES),
    'WITH before INSERT, UPDATE or DELETE is not offered yet. Put it in the query: INSERT INTO t WITH … SELECT ….',
  );
  return { recursive: recursive !== undefined, tables };
}

function rowWord(): void {
  accept('ROWS');
  accept('ROW');
}

/** `10%`, which is not the start of `10 % 3`. */
function startsPercentage(): boolean {
  return at('%', 2) && !at('number', 3) && !at('(', 3) && !at('parameter', 3);
}

type Limit = Pick<QueryClauses, 'limit' | 'percent'>;

const limitCount = rule('limitCount', () =>
  choose<Limit>('a number of rows', [
    on('ALL', () => ({})),
    when(startsPercentage, () => ({ limit: constant(), percent: consumeAll('%') })),
    alternative(() => ({ limit: expression(), percent: accept('PERCENT') || undefined })),
  ]),
);

/** The standard's `FETCH FIRST 10 ROWS ONLY`. */
const fetchCount = rule('fetchCount', (): Expression => {
  choose('FIRST or NEXT', [alternative(() => consume('FIRST')), alternative(() => consume('NEXT'))]);
  const count = optional(() => !at('ROW') && !at('ROWS'), constant);
  rowWord();
  consume('ONLY');
  return count ?? { kind: 'number', text: '1' };
});

function offsetCount(): Expression {
  const count = expression();
  rowWord();
  return count;
}

function paging(): Pick<QueryClauses, 'limit' | 'percent' | 'offset'> {
  const earlyOffset = after('OFFSET', offsetCount);
  const { limit, percent } = after('LIMIT', limitCount) ?? {};
  refuseIf(() => limit !== undefined && at(','), 'Write LIMIT count OFFSET start in place of LIMIT start, count.');
  const offset = earlyOffset ?? after('OFFSET', offsetCount);
  return { limit: limit ?? after('FETCH', fetchCount), percent, offset };
}

function wholeQuery(): Query {
  const common = after('WITH', withClause);
  const body = union();
  const orderBy = optionalOrderBy();
  const { limit, percent, offset } = paging();
  if (!common && !orderBy && !limit && !offset) return body;
  const bare = hasClauses(body) ? selectAll({ kind: 'derived', query: body, at: body.at }) : body;
  return action(() => ({ ...bare, with: common, orderBy, limit, percent, offset }));
}

// The rule that `query` refers to.
rule('query', () => nested(wholeQuery));
