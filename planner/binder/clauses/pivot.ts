// PIVOT and UNPIVOT, restated as SELECTs.
import { call, cast, column, literal, namedType } from '../../../grammar/build.js';
import { OgiveError } from '../../../grammar/errors.js';
import type { Expression, Pivot, Select, SelectItem, TableReference, Unpivot } from '../../../grammar/tree.js';
import { type ColumnRef, columnsRead, constant, isNull, newColumn, not } from '../../expression.js';
import type { Plan, Relation } from '../../plan.js';
import { VARCHAR } from '../../types.js';
import { unify } from '../casts.js';
import { bind, plainContext, type Surroundings } from '../context.js';
import { bindConstant } from '../expressions/constants.js';
import { findFunction, listOfScalars } from '../expressions/functions.js';
import { rowsNow } from '../finish.js';
import type { Scope } from '../scope.js';
import { Stage } from '../stage.js';
import { findParts, replaceParts } from '../syntax.js';
import { bindFrom } from './from.js';
import { project } from './projection.js';
import { nameOf } from './select-list.js';
import { expandItem } from './star.js';

const MAX_PIVOT_COLUMNS = 10_000;

/** One combination of pivoted values. */
type Cell = Readonly<{ names: readonly string[]; conditions: readonly Expression[] }>;

export function bindPivot(query: Pivot, surroundings: Surroundings): Relation {
  const { source, at } = query;
  const using = query.using.length > 0 ? query.using : [{ expression: call('count', []) }];
  const { scope } = bindFrom(source, surroundings);
  const keys = query.groupBy ?? unusedColumns(scope, [...query.on, ...using]);
  let cells: Cell[] = [{ names: [], conditions: [] }];
  for (const on of query.on) {
    const choices = cellsOf(on, query, scope, surroundings);
    if (cells.length * choices.length * using.length > MAX_PIVOT_COLUMNS) {
      throw new OgiveError('limit', `PIVOT would make more than ${MAX_PIVOT_COLUMNS} columns.`, { at });
    }
    cells = cells.flatMap((cell) =>
      choices.map(({ names, conditions }) => ({
        names: [...cell.names, ...names],
        conditions: [...cell.conditions, ...conditions],
      })),
    );
  }
  const items = cells.flatMap(({ names, conditions }) =>
    using.map(({ expression, alias }) => {
      const suffix = alias ?? (using.length > 1 || names.length === 0 ? nameOf(expression) : undefined);
      const name = (suffix === undefined ? names : [...names, suffix]).join('_');
      return { expression: restricted(expression, conditions, surroundings), alias: name };
    }),
  );
  const select: Select = {
    kind: 'select',
    items: [...keys.map((expression) => ({ expression })), ...items],
    from: source,
    groupBy: [{ kind: 'keys', keys }],
    at,
  };
  return surroundings.binder.query(select, surroundings);
}

function unusedColumns(scope: Scope, items: readonly SelectItem[]): Expression[] {
  const names = items.flatMap(({ expression }) => findParts(expression, ({ kind }) => kind === 'column'));
  const used = new Set(
    names.flatMap((name) => (name.kind === 'column' ? name.path.map((part) => part.toLowerCase()) : [])),
  );
  const unused = scope.visible().filter(({ key }) => !used.has(key));
  return unused.map(({ table, column: { name } }) => (table ? column(table, name) : column(name)));
}

function asText(expression: Expression): Expression {
  return cast(expression, namedType('VARCHAR'));
}

function cellsOf(
  { expression, values }: Pivot['on'][number],
  query: Pivot,
  scope: Scope,
  surroundings: Surroundings,
): Cell[] {
  const cell = (name: string, right: Expression): Cell => ({
    names: [name],
    conditions: [{ kind: 'binary', operator: 'is not distinct from', left: expression, right, at: right.at }],
  });
  if (!values) {
    return distinctTexts(expression, query.source, scope, surroundings).map((text) => cell(text, literal(text)));
  }
  return values.map((item) => {
    // A bare word stands for its own text.
    const value = item.expression.kind === 'column' ? literal(item.expression.path.join('.')) : item.expression;
    const parts = value.kind === 'row' ? value.items : [value];
    const texts = parts.map(
      (part) => bindConstant(part, surroundings, 'A value of PIVOT', VARCHAR).value as string | null,
    );
    return cell(item.alias ?? texts.map((text) => text ?? 'NULL').join('_'), value);
  });
}

/** The values that occur, as text. An ENUM's come in its own order, and others in the order of their text. */
function distinctTexts(
  expression: Expression,
  from: TableReference,
  scope: Scope,
  surroundings: Surroundings,
): string[] {
  const { type } = bind(expression, plainContext(surroundings, 'PIVOT … ON', scope));
  const values: Select = { kind: 'select', distinct: true, items: [{ expression, alias: 'value' }], from };
  const relation = surroundings.binder.query(
    {
      kind: 'select',
      items: [{ expression: asText(column('value')), alias: 'text' }],
      from: { kind: 'derived', query: values },
      where: { kind: 'is', operand: column('value'), value: null, negated: true },
      orderBy: [{ expression: column(type.kind === 'enum' ? 'value' : 'text') }],
      limit: { kind: 'number', text: String(MAX_PIVOT_COLUMNS + 1) },
    },
    surroundings,
  );
  return rowsNow(relation, surroundings, 'PIVOT without IN', expression.at).map(([text]) => text as string);
}

/** The expression with its aggregates limited to the rows that meet the conditions. */
function restricted(expression: Expression, conditions: readonly Expression[], { binder }: Surroundings): Expression {
  const isAggregate = (part: Expression): boolean =>
    part.kind === 'call' &&
    (Boolean(part.withinGroup) || binder.environment.functions.find(part.name)?.kind === 'aggregate');
  const calls = findParts(expression, (part) => part.kind === 'call');
  if (findParts(expression, isAggregate).length === 0) {
    for (const part of calls)
      if (part.kind === 'call' && part.name !== 'coalesce') findFunction(part.name, binder, part.at);
    throw new OgiveError('bind', 'PIVOT … USING needs an aggregate, such as sum(x) or first(x).', {
      at: expression.at,
    });
  }
  return replaceParts(expression, (part) => {
    if (part.kind !== 'call' || !isAggregate(part)) return undefined;
    const operands = part.filter ? [...conditions, part.filter] : conditions;
    return operands.length > 0 ? { ...part, filter: { kind: 'logical', operator: 'and', operands } } : part;
  });
}

export function bindUnpivot(query: Unpivot, surroundings: Surroundings): Relation {
  const { binder } = surroundings;
  const { at } = query;
  const { plan: input, scope } = bindFrom(query.source, surroundings);
  const context = plainContext(surroundings, 'UNPIVOT', scope, new Stage(input));
  const items = query.on.flatMap((item) => expandItem(item, context));
  const bound = items.map(({ expression }) => bind(expression, context));
  const names = items.map(({ alias, name }, index) => alias ?? name ?? columnsRead([bound[index]])[0]?.name);
  if (names.length === 0 || names.includes(undefined!)) {
    throw new OgiveError('bind', 'UNPIVOT needs columns to stack.', { at });
  }
  const values = context.stage.prepare(unify(bound, binder.environment, { place: 'UNPIVOT', at }));
  const name = newColumn(query.nameColumn, VARCHAR);
  const value = newColumn(query.valueColumn, values[0].type);
  const labels = names.map((label) => constant(label, VARCHAR));
  const lists = [
    { column: name, value: listOfScalars(labels, binder) },
    { column: value, value: listOfScalars(values, binder) },
  ];
  const stacked: Plan = { kind: 'unnest', input: context.stage.plan, lists };
  const plan: Plan = query.includeNulls ? stacked : { kind: 'filter', input: stacked, condition: not(isNull(value)) };
  const used = new Set(columnsRead(bound).map(({ id }) => id));
  const kept = scope.visible().flatMap((entry): ColumnRef[] => (used.has(entry.column.id) ? [] : [entry.column]));
  const outputs = [...kept, name, value].map((output) => ({ name: output.name, value: output }));
  return project(plan, outputs);
}
