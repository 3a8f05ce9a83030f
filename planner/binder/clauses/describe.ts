// DESCRIBE, SUMMARIZE and SHOW TABLES, with DuckDB's columns.
import { call, cast, column, literal, namedType } from '../../../grammar/build.js';
import type { Expression, Query, SelectItem, TableReference } from '../../../grammar/tree.js';
import type { TableColumn } from '../../catalog.js';
import { type ColumnRef, constant, newColumn } from '../../expression.js';
import type { Plan, Relation } from '../../plan.js';
import { isNumeric, typeName, VARCHAR } from '../../types.js';
import type { Surroundings } from '../context.js';
import { withUniqueNames } from '../scope.js';
import { BoundRelation } from './tables.js';

function textTable(names: readonly string[], texts: readonly (readonly (string | null)[])[]): Relation {
  const columns = names.map((name) => newColumn(name, VARCHAR));
  const rows = texts.map((row) => row.map((text) => constant(text, VARCHAR)));
  return { plan: { kind: 'values', columns, rows }, columns };
}

export function bindShowTables(
  { database, at }: Extract<Query, { kind: 'showTables' }>,
  { binder }: Surroundings,
): Relation {
  const rows = binder.environment.catalog.tableNames(database, at).map((name) => [name]);
  return textTable(['name'], rows);
}

export function bindDescribe(query: Query, surroundings: Surroundings): Relation {
  const { plan, columns } = surroundings.binder.query(query, surroundings);
  const rows = withUniqueNames(columns).map((output) => {
    const { notNull, key = null, defaultText = null } = storedColumn(plan, output) ?? {};
    return [output.name, typeName(output.type), notNull ? 'NO' : 'YES', key, defaultText, null];
  });
  return textTable(['column_name', 'column_type', 'null', 'key', 'default', 'extra'], rows);
}

/** The table's column that an output is, where the query only picks rows and columns of one table. */
function storedColumn(root: Plan, { id }: ColumnRef): TableColumn | undefined {
  let plan = root;
  while ('input' in plan) plan = plan.input;
  if (plan.kind !== 'scan') return undefined;
  return plan.table.columns[plan.positions[plan.columns.findIndex((scanned) => scanned.id === id)]];
}

const AVERAGED_INSTANTS = ['date', 'time', 'timestamp', 'timestamptz'];

/** One pass gives a list of structs, one for each column, which is then unnested. */
export function bindSummarize(query: Query, surroundings: Surroundings): Relation {
  const { binder } = surroundings;
  const { plan, columns: given } = binder.query(query, surroundings);
  const columns = withUniqueNames(given);
  const summaries = columns.map((output): Expression => {
    const fields = Object.entries(summaryOf(output)).map(([name, value]) => ({ name, value }));
    return { kind: 'struct', fields };
  });
  const unnest = call('unnest', [{ kind: 'list', items: summaries }]);
  const items: SelectItem[] = [{ expression: { ...unnest, named: [{ name: 'recursive', value: literal(true) }] } }];
  const from: TableReference = { kind: 'embedded', name: 'summarized', data: new BoundRelation({ plan, columns }) };
  return binder.query({ kind: 'select', items, from }, surroundings);
}

function summaryOf({ name, type }: ColumnRef): Record<string, Expression> {
  const value = column(name);
  const number = (text: string): Expression => ({ kind: 'number', text });
  const text = (applies: boolean, expression: Expression): Expression =>
    cast(applies ? expression : literal(null), namedType('VARCHAR'));
  const isNumber = isNumeric(type);
  const isOrdered = isNumber || AVERAGED_INSTANTS.includes(type.kind);
  const quantile = (share: string): Expression =>
    text(isOrdered, call(type.kind === 'double' ? 'quantile_cont' : 'quantile_disc', [value, number(share)]));
  const missing = call('avg', [{ kind: 'is', operand: value, value: null, negated: false }]);
  const percentage: Expression = { kind: 'binary', operator: '*', left: missing, right: number('100') };
  return {
    column_name: literal(name),
    column_type: literal(typeName(type)),
    min: text(true, call('min', [value])),
    max: text(true, call('max', [value])),
    approx_unique: { ...call('count', [value]), distinct: true },
    avg: text(isOrdered, call('avg', [value])),
    std: text(isNumber, call('stddev', [value])),
    q25: quantile('0.25'),
    q50: quantile('0.5'),
    q75: quantile('0.75'),
    count: call('count', []),
    null_percentage: cast(percentage, { kind: 'named', name: 'DECIMAL', parameters: [9, 2] }),
  };
}
