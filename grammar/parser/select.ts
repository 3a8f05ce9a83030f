// SELECT and its clauses, in either order of SELECT and FROM.
import type { Expression, GroupingElement, Sample, Select, SelectItem, TableReference } from '../tree.js';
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
  nested,
  on,
  optional,
  parenthesisedList,
  peek,
  refuseIf,
  rule,
  spanFrom,
  when,
} from './engine.js';
import { tables } from './from.js';
import { alias, expression, label, name } from './names.js';
import { sample } from './sample.js';
import { windowSpecification } from './window.js';

/** `x + 1 AS y`, `x + 1 y` or `y: x + 1`. */
const selectItem = rule('selectItem', (): SelectItem => {
  const prefix = optional(
    () => (at('name') || at('string')) && at(':', 2),
    () => {
      const given = label();
      consume(':');
      return given;
    },
  );
  const value = expression();
  const suffix = optional(() => prefix === undefined && (at('AS') || (at('alias') && value.kind !== 'star')), alias);
  return { expression: value, alias: prefix ?? suffix };
});

type SelectList = Pick<Select, 'distinct' | 'distinctOn' | 'items'>;

const selectList = rule('selectList', (): SelectList => {
  consume('SELECT');
  refuseIf(() => peek().word === 'TOP' && at('number', 2), 'Write LIMIT at the end of the query in place of TOP.');
  const distinctOn = optional(
    () => at('DISTINCT') && at('ON', 2),
    () => consumeAll('DISTINCT', 'ON') && parenthesisedList(expression),
  );
  const distinct = distinctOn ? undefined : after('DISTINCT', () => true);
  accept('ALL');
  return { distinct, distinctOn, items: list(selectItem) };
});

function grouping(kind: 'rollup' | 'cube' | 'sets'): GroupingElement {
  const start = peek(0);
  return { kind, elements: nested(() => parenthesisedList(groupingElement)), at: spanFrom(start) };
}

function keys(key: Expression): GroupingElement {
  return { kind: 'keys', keys: key.kind === 'row' ? key.items : [key], at: key.at };
}

const GROUPING_ELEMENTS = [
  when(
    () => at('(', 2),
    () => consumeAll('ROLLUP') && grouping('rollup'),
  ),
  when(
    () => at('(', 2),
    () => consumeAll('CUBE') && grouping('cube'),
  ),
  when(
    () => at('SETS', 2),
    () => consumeAll('GROUPING', 'SETS') && grouping('sets'),
  ),
  when<GroupingElement>(
    () => at(')', 2),
    () => consumeAll('(', ')') && { kind: 'keys', keys: [] },
  ),
  alternative(() => keys(expression())),
];

const groupingElement: () => GroupingElement = rule('groupingElement', () =>
  choose('an expression', GROUPING_ELEMENTS),
);

const groupBy = rule('groupBy', () => {
  consume('BY');
  return choose<Select['groupBy']>('an expression or ALL', [
    on('ALL', () => 'all'),
    alternative(() => list(groupingElement)),
  ]);
});

function namedWindow(): NonNullable<Select['windows']>[number] {
  const windowName = name();
  consume('AS');
  return { name: windowName, window: windowSpecification() };
}

function optionalSample(): Sample | undefined {
  return optional(
    () => at('USING') && at('SAMPLE', 2),
    () => consumeAll('USING', 'SAMPLE') && sample(),
  );
}

const head = rule('selectHead', () =>
  choose<{ list?: SelectList; from?: TableReference }>('SELECT or FROM', [
    alternative(() => {
      const items = selectList();
      refuseIf(() => at('INTO'), 'Write CREATE TABLE … AS SELECT in place of SELECT … INTO.');
      return { list: items, from: after('FROM', tables) };
    }),
    on('FROM', () => ({ from: tables(), list: optional(() => at('SELECT'), selectList) })),
  ]),
);

export const select = rule('select', (): Select => {
  const start = peek();
  const { list: chosen, from } = head();
  const earlySample = optionalSample();
  const where = after('WHERE', expression);
  const groups = after('GROUP', groupBy);
  const having = after('HAVING', expression);
  const earlyWindows = after('WINDOW', () => list(namedWindow));
  const qualify = after('QUALIFY', expression);
  const windows = earlyWindows ?? after('WINDOW', () => list(namedWindow));
  const sampled = earlySample ?? optionalSample();
  return action(() => ({
    kind: 'select',
    distinct: chosen?.distinct,
    distinctOn: chosen?.distinctOn,
    items: chosen?.items ?? [{ expression: { kind: 'star' } }],
    from,
    where,
    groupBy: groups,
    having,
    windows,
    qualify,
    sample: sampled,
    at: spanFrom(start),
  }));
});
