// The FROM clause: tables, their aliases and joins.
import { selectAll } from '../build.js';
import { OgiveError } from '../errors.js';
import { MAX_CHAIN } from '../limits.js';
import type { Expression, Join, JoinType, Query, TableAlias, TableReference } from '../tree.js';
import { argumentList } from './call.js';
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
  list,
  nested,
  on,
  optional,
  parenthesised,
  parenthesisedList,
  peek,
  refuseIf,
  repeat,
  rule,
  spanFrom,
  spanOf,
  textOf,
  tokenSet,
  when,
} from './engine.js';
import { alias, expression, label, opensQuery, optionalColumnNames, path, query } from './names.js';
import { pivotSuffix, unpivotSuffix } from './pivot.js';
import { constant, sample } from './sample.js';

export const values = rule('values', (): Query => {
  const start = consume('VALUES');
  const rows = [parenthesisedList(expression)];
  repeat(
    () => at(',') && at('(', 2),
    () => consumeAll(',') && rows.push(parenthesisedList(expression)),
  );
  optional(
    () => at(',') && !at('name', 2) && !at('string', 2),
    () => consume(','),
  );
  return { kind: 'values', rows, at: spanFrom(start) };
});

function derived(inner: Query): TableReference {
  return { kind: 'derived', query: inner, at: inner.at };
}

function file(): TableReference {
  const start = peek();
  return { kind: 'file', path: textOf('string'), at: spanFrom(start) };
}

function tableOrCall(): TableReference {
  const start = peek();
  const parts = path();
  const given = optional(
    () => at('('),
    () => parenthesised(() => argumentList(true)),
  );
  const ordinality = optional(
    () => given !== undefined && at('WITH') && peek(2).word === 'ORDINALITY',
    () => consumeAll('WITH', 'identifier'),
  );
  return action(() =>
    given
      ? { kind: 'tableCall', name: parts[parts.length - 1].toLowerCase(), ...given, ordinality, at: spanFrom(start) }
      : { kind: 'table', path: parts, at: spanFrom(start) },
  );
}

const TABLES = [
  when(opensQuery, () => derived(parenthesised(query))),
  alternative(() => parenthesised(() => nested(tables))),
  when(
    () => at('(', 2),
    () => derived(values()),
  ),
  alternative(file),
  alternative(tableOrCall),
];

export const bareTable = rule('bareTable', (): TableReference => {
  refuseIf(
    () => at('parameter'),
    'A parameter is a value, and cannot name a table. To read a file, pass it to a function: read_csv(?).',
  );
  return choose('a table', TABLES);
});

function startsNearest(): boolean {
  return at('NEAREST') && (at('number', 2) || at('parameter', 2) || at('BY', 2));
}

function withAlias(table: TableReference): TableReference {
  const given = optional(
    () => at('AS') || (at('alias') && !startsNearest()),
    (): TableAlias => ({ name: alias(), columns: optionalColumnNames() }),
  );
  return aliased(table, given);
}

/** The `t:` of `FROM t: sales`. */
const prefixAlias = rule('prefixAlias', (): TableAlias => {
  const name = label();
  consume(':');
  return { name };
});

function aliased(table: TableReference, given: TableAlias | undefined): TableReference {
  if (given === undefined) return table;
  const target = table.kind === 'join' || table.alias ? derived(selectAll(table)) : table;
  return { ...target, alias: given } as TableReference;
}

/** The sample is taken in a subquery that goes by the table's name. */
function sampled(table: TableReference): TableReference {
  const rows = { ...selectAll(table), sample: sample() };
  const given = table.kind === 'join' ? undefined : table.alias?.name;
  const name = given ?? (table.kind === 'table' ? table.path.at(-1) : undefined);
  return { kind: 'derived', query: rows, alias: name === undefined ? undefined : { name }, at: table.at };
}

const reshaped = rule('reshaped', (source: TableReference) => {
  const result = choose<Query>('PIVOT or UNPIVOT', [
    alternative(() => pivotSuffix(source)),
    alternative(() => unpivotSuffix(source)),
  ]);
  return withAlias(derived(result));
});

/** Bounds the height of a tree that a loop builds. */
function counter(what: string): () => void {
  let count = 0;
  return () => {
    if (++count <= MAX_CHAIN) return;
    throw new OgiveError('limit', `A FROM clause can have at most ${MAX_CHAIN} ${what}.`, { at: spanOf(peek()) });
  };
}

const table = rule('table', (): TableReference => {
  accept('LATERAL');
  const prefix = optional(() => at('name') && at(':', 2), prefixAlias);
  let result = withAlias(aliased(bareTable(), prefix));
  result = after('TABLESAMPLE', () => sampled(result)) ?? result;
  const count = counter('pivots');
  repeat(
    () => at('PIVOT') || at('UNPIVOT'),
    () => {
      count();
      result = reshaped(result);
    },
  );
  return result;
});

function outer(type: JoinType): JoinType {
  accept('OUTER');
  return type;
}

const joinType = rule('joinType', () =>
  choose<JoinType>('JOIN', [
    on('INNER', () => 'inner'),
    on('LEFT', () => after('SEMI', () => 'semi' as const) ?? after('ANTI', () => 'anti' as const) ?? outer('left')),
    on('RIGHT', () => outer('right')),
    on('FULL', () => outer('full')),
    on('CROSS', () => 'cross'),
    on('SEMI', () => 'semi'),
    on('ANTI', () => 'anti'),
    on('POSITIONAL', () => 'positional'),
  ]),
);

function nearestClause(): Join['nearest'] {
  consume('NEAREST');
  const count = optional(() => !at('BY'), constant);
  consume('BY');
  return { count: count ?? ({ kind: 'number', text: '1' } satisfies Expression), by: expression() };
}

// biome-ignore format: a table
const JOIN_WORDS = tokenSet(
  'JOIN', 'INNER', 'LEFT', 'RIGHT', 'FULL', 'CROSS', 'SEMI', 'ANTI', 'POSITIONAL', 'NATURAL', 'ASOF',
);

const join: (left: TableReference) => TableReference = rule('join', (left: TableReference): Join => {
  const natural = after('NATURAL', () => true);
  const asof = after('ASOF', () => true);
  const type = optional(() => !at('JOIN'), joinType) ?? 'inner';
  consume('JOIN');
  const conditional = !natural && type !== 'cross' && type !== 'positional';
  let right = table();
  // In `a JOIN b JOIN c ON … ON …`, the inner join takes the first condition.
  repeat(
    () => conditional && atAny(JOIN_WORDS),
    () => {
      right = nested(() => join(right));
    },
  );
  const nearestFirst = optional(() => conditional && startsNearest(), nearestClause);
  const condition = optional(
    () => conditional && at('ON'),
    () => consumeAll('ON') && expression(),
  );
  const using = optional(
    () => conditional && !condition && at('USING') && at('(', 2),
    () => consumeAll('USING') && parenthesisedList(label),
  );
  const nearest = nearestFirst ?? optional(() => conditional && startsNearest(), nearestClause);
  optional(
    () => conditional && !condition && !using && !nearest,
    () => consume('ON'),
  );
  return action(() => ({
    kind: 'join',
    type,
    left,
    right,
    natural,
    asof,
    on: condition,
    using,
    nearest,
    at: spanFrom(left),
  }));
});

export const joinedTable = rule('joinedTable', (): TableReference => {
  let result = table();
  const count = counter('joins');
  repeat(
    () => atAny(JOIN_WORDS),
    () => {
      count();
      result = join(result);
    },
  );
  return result;
});

/** Tables between commas, which bind less tightly than JOIN. */
export const tables: () => TableReference = rule('tables', () => {
  const count = counter('tables');
  const all = list(() => {
    count();
    return joinedTable();
  });
  return action(() => all.reduce((left, right) => ({ kind: 'join', type: 'cross', left, right, at: spanFrom(left) })));
});
