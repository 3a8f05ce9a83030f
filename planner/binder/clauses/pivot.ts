// PIVOT, restated as two SELECTs. The first aggregates by the keys and the pivoted values together, in one pass over
// the rows however many values there are. The second spreads its few rows into columns.
import { call, cast, column, literal, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Call, Expression, Pivot, Query, Select, SelectItem, TableReference } from '../../../grammar/tree.js';
import type { Relation } from '../../plan.js';
import { VARCHAR } from '../../types.js';
import { type Binder, bind, plainContext, type Surroundings } from '../context.js';
import { bindConstant } from '../expressions/constants.js';
import { rowsNow } from '../finish.js';
import type { Scope } from '../scope.js';
import { findParts, replaceParts } from '../syntax.js';
import { bindFrom } from './from.js';
import { nameOf } from './select-list.js';

const MAX_PIVOT_COLUMNS = 10_000;

/** One value of a pivoted expression, and the name that it gives its columns. */
type Choice = Readonly<{ name: string; value: Expression }>;

export function bindPivot(query: Pivot, surroundings: Surroundings): Relation {
  const { source, at } = query;
  const { binder } = surroundings;
  const using: readonly SelectItem[] = query.using.length > 0 ? query.using : [{ expression: call('count', []) }];
  const { scope } = bindFrom(source, surroundings);
  const keys = query.groupBy ?? unusedColumns(scope, [...query.on, ...using]);
  const pivoted = query.on.map(({ expression }) => expression);
  const aggregates = using.flatMap(({ expression }) => aggregatesIn(expression, scope, surroundings));
  const parts = [...keys, ...pivoted, ...aggregates];
  const totalOf = (part: Expression): Expression => column(`pivot ${parts.indexOf(part)}`);
  const totals: Select = {
    kind: 'select',
    items: parts.map((expression, index) => ({ expression, alias: `pivot ${index}` })),
    from: source,
    groupBy: [{ kind: 'keys', keys: [...keys, ...pivoted] }],
  };

  const items = combinations(query, using.length, surroundings).flatMap((choices) => {
    const operands = choices.map(({ value: right }, index): Expression => {
      return { kind: 'binary', operator: 'is not distinct from', left: totalOf(pivoted[index]), right, at: right.at };
    });
    const filter: Expression = { kind: 'logical', operator: 'and', operands };
    const pick = (part: Expression): Expression | undefined =>
      part.kind === 'call' && aggregates.includes(part) ? picked(totalOf(part), part, filter, binder) : undefined;
    return using.map(({ expression, alias }) => {
      const suffix = alias ?? (using.length > 1 || choices.length === 0 ? nameOf(expression) : []);
      const names = choices.map(({ name }) => name);
      return { expression: replaceParts(expression, pick), alias: names.concat(suffix).join('_') };
    });
  });
  const context = plainContext(surroundings, 'GROUP BY', scope);
  const keyItems = keys.map((key) => ({ expression: totalOf(key), alias: nameOf(key, bind(key, context)) }));
  const from: TableReference = { kind: 'derived', query: totals };
  const groupBy = [{ kind: 'keys', keys: keys.map(totalOf) }] as const;
  return binder.query({ kind: 'select', items: [...keyItems, ...items], from, groupBy, at }, surroundings);
}

/** A cell with no rows has what the aggregate gives for none. */
function picked(total: Expression, { name }: Call, filter: Expression, { environment }: Binder): Expression {
  const value: Expression = { ...call('any_value', [total]), filter };
  const ofNothing = environment.functions.find(name)?.ofNothing;
  return ofNothing === undefined ? value : call('coalesce', [value, { kind: 'value', value: ofNothing }]);
}

function aggregatesIn(expression: Expression, scope: Scope, surroundings: Surroundings): Expression[] {
  const { functions } = surroundings.binder.environment;
  const found = findParts(
    expression,
    (part) =>
      part.kind === 'call' && (part.withinGroup !== undefined || functions.find(part.name)?.kind === 'aggregate'),
  );
  if (found.length > 0) return found;
  // A misspelt function is the likelier fault, and binding reports it.
  bind(expression, plainContext(surroundings, 'PIVOT … USING', scope));
  throw new OgiveError('bind', 'PIVOT … USING needs an aggregate, such as sum(x) or first(x).', { at: expression.at });
}

function unusedColumns(scope: Scope, items: readonly SelectItem[]): Expression[] {
  const names = items.flatMap(({ expression }) => findParts(expression, ({ kind }) => kind === 'column'));
  const used = new Set(
    names.flatMap((name) => (name.kind === 'column' ? name.path : [])).map((part) => part.toLowerCase()),
  );
  const unused = scope.visible().filter(({ key }) => !used.has(key));
  return unused.map(({ table, column: { name } }) => (table ? column(table, name) : column(name)));
}

/** Every way to choose a value for each pivoted expression. Each makes `width` columns. */
function combinations({ on, source, at }: Pivot, width: number, surroundings: Surroundings): Choice[][] {
  let found: Choice[][] = [[]];
  for (const { expression, values, query } of on) {
    const choices =
      values?.map((item) => listedChoice(item, surroundings)) ??
      queriedChoices(query ?? occurringValues(expression, source), expression, surroundings);
    if (found.length * choices.length * width > MAX_PIVOT_COLUMNS) {
      throw new OgiveError('limit', `PIVOT would make more than ${MAX_PIVOT_COLUMNS} columns.`, { at });
    }
    found = found.flatMap((earlier) => choices.map((choice) => [...earlier, choice]));
  }
  return found;
}

/** A bare word stands for its own text. */
function listedChoice({ expression, alias }: SelectItem, surroundings: Surroundings): Choice {
  const value = replaceParts(expression, (part) => (part.kind === 'column' ? literal(part.path.join('.')) : undefined));
  const parts = value.kind === 'row' ? value.items : [value];
  const texts = parts.map((part) => bindConstant(part, surroundings, 'A value of PIVOT', VARCHAR).value ?? 'NULL');
  return { name: alias ?? (texts as string[]).join('_'), value };
}

/** As in DuckDB, they come in the order of their text. */
function occurringValues(expression: Expression, from: TableReference): Query {
  const values: Select = { kind: 'select', distinct: true, items: [{ expression, alias: 'value' }], from };
  return {
    kind: 'select',
    items: [{ expression: cast(column('value'), namedType('VARCHAR')), alias: 'text' }],
    from: { kind: 'derived', query: values },
    orderBy: [{ expression: column('text') }],
    limit: { kind: 'number', text: String(MAX_PIVOT_COLUMNS + 1) },
  };
}

/** The distinct values that a query gives, in its order and without NULL. */
function queriedChoices(query: Query, { at }: Expression, surroundings: Surroundings): Choice[] {
  const relation = surroundings.binder.query(
    {
      kind: 'select',
      items: [{ expression: cast({ kind: 'columns', selector: { kind: 'star' } }, namedType('VARCHAR')) }],
      from: { kind: 'derived', query },
    },
    surroundings,
  );
  if (relation.columns.length !== 1) {
    throw new OgiveError('bind', 'The query after PIVOT … IN must give one column.', { at: query.at });
  }
  const texts = rowsNow(relation, surroundings, "PIVOT's search for its values", at).map(
    ([text]) => text as string | null,
  );
  return [...new Set(texts)].filter((text) => text !== null).map((name) => ({ name, value: literal(name) }));
}
