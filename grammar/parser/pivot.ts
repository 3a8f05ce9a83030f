// PIVOT and UNPIVOT, in DuckDB's spelling (a query) and in the standard's (after a table).
import { Precedence } from '../precedence.js';
import type { Expression, Pivot, SelectItem, TableReference, Unpivot } from '../tree.js';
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
  optional,
  parenthesised,
  parenthesisedList,
  repeat,
  rule,
  spanFrom,
  when,
} from './engine.js';
import { expression, expressionAbove, label, opensQuery, optionalAlias, query } from './names.js';

function aliased(): SelectItem {
  return { expression: expression(), alias: optionalAlias() };
}

const pivotValues = rule('pivotValues', () =>
  choose<Omit<Pivot['on'][number], 'expression'>>('"("', [
    when(opensQuery, () => ({ query: parenthesised(query) })),
    alternative(() => ({ values: parenthesisedList(aliased) })),
  ]),
);

const pivotColumn = rule('pivotColumn', (): Pivot['on'][number] => ({
  expression: expressionAbove(Precedence.other),
  ...after('IN', pivotValues),
}));

function optionalGroupBy(): Expression[] | undefined {
  return after('GROUP', () => consumeAll('BY') && list(expression));
}

function includesNulls(): boolean {
  accept('EXCLUDE', 'NULLS');
  return accept('INCLUDE', 'NULLS');
}

const valueNames = rule('valueNames', (): string[] => {
  const bracketed = accept('(');
  const names = list(label);
  optional(
    () => bracketed,
    () => consume(')'),
  );
  return names;
});

export function pivotQuery(table: () => TableReference): Pivot {
  const start = consume('PIVOT');
  const source = table();
  const on = after('ON', () => list(pivotColumn));
  const using = after('USING', () => list(aliased));
  return { kind: 'pivot', source, on: on ?? [], using: using ?? [], groupBy: optionalGroupBy(), at: spanFrom(start) };
}

export function unpivotQuery(table: () => TableReference): Unpivot {
  const start = consume('UNPIVOT');
  const includeNulls = includesNulls();
  const source = table();
  consume('ON');
  const on = list(aliased);
  const names = after('INTO', () => {
    consume('NAME');
    const nameColumn = label();
    optional(
      () => at('VALUES'),
      () => consume('VALUES'),
    );
    optional(
      () => !at('VALUES', 0),
      () => consume('VALUE'),
    );
    return { nameColumn, valueColumns: valueNames() };
  });
  const { nameColumn = 'name', valueColumns = ['value'] } = names ?? {};
  return { kind: 'unpivot', source, on, nameColumn, valueColumns, includeNulls, at: spanFrom(start) };
}

/** `PIVOT (sum(x) FOR year IN (2020, 2021) GROUP BY city)`. */
export const pivotSuffix = rule('pivotSuffix', (source: TableReference): Pivot => {
  consumeAll('PIVOT', '(');
  const using = list(aliased);
  consume('FOR');
  const on = [pivotColumn()];
  repeat(
    () => !at(')') && !at('GROUP'),
    () => {
      accept(',');
      on.push(pivotColumn());
    },
  );
  const groupBy = optionalGroupBy();
  consume(')');
  return action(() => ({ kind: 'pivot', source, on, using, groupBy, at: spanFrom(source) }));
});

/** `UNPIVOT (sales FOR month IN (jan, feb))`. */
export const unpivotSuffix = rule('unpivotSuffix', (source: TableReference): Unpivot => {
  consume('UNPIVOT');
  const includeNulls = includesNulls();
  consume('(');
  const valueColumns = valueNames();
  consume('FOR');
  const nameColumn = label();
  consume('IN');
  const on = parenthesisedList(aliased);
  consume(')');
  return action(() => ({ kind: 'unpivot', source, on, nameColumn, valueColumns, includeNulls, at: spanFrom(source) }));
});
