// Filters as a WHERE clause for SQLite. The engine applies them again, so the clause may let too much through,
// but must never hold back a row that the engine would keep.
import type { SqlValue } from 'sql.js';
import type { ScanFilter } from '../../../planner/catalog.js';
import type { SqlType } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { KIND } from './cells.js';
import { quoted } from './connection.js';
import type { DeclaredColumn } from './schema.js';

/** With more values than this, a list is left to the engine. */
const MOST_LISTED_VALUES = 500;

export interface Condition {
  readonly sql: string;
  readonly parameters: readonly SqlValue[];
}

/** A column whose type is certain. */
export interface KnownColumn {
  readonly column: DeclaredColumn;
  readonly type: SqlType;
  readonly kinds: number;
}

export function conditionOf(filter: ScanFilter, known: KnownColumn): Condition | undefined {
  const name = quoted(known.column.name);
  if (!('value' in filter || 'values' in filter)) return { sql: `${name} ${filter.operator}`, parameters: [] };
  const values = 'values' in filter ? filter.values : [filter.value];
  if (values.length > MOST_LISTED_VALUES) return undefined;
  if (known.type.kind === 'varchar') return textCondition(filter.operator, known.column, values as string[]);
  if (!comparesAsNumber(known) || values.some((value) => Number.isNaN(value))) return undefined;
  // sql.js does not promise to bind a bigint as an integer.
  const slots = values.map((value) => (typeof value === 'bigint' ? 'CAST(? AS INTEGER)' : '?'));
  return { sql: `${name} ${filter.operator} (${slots.join()})`, parameters: values.map(numberParameter) };
}

/** Dates have many spellings, and SQLite compares an integer with a real exactly where a DOUBLE has rounded it. */
function comparesAsNumber({ column, type, kinds }: KnownColumn): boolean {
  if (column.affinity === 'text') return false;
  if (type.kind === 'double') return !(kinds & KIND.huge);
  return type.kind === 'bigint' || (type.kind === 'boolean' && !(kinds & KIND.spelt));
}

function numberParameter(value: Value): SqlValue {
  return typeof value === 'bigint' ? String(value) : Number(value);
}

/** Only equality means the same in every encoding and under every affinity. */
function textCondition(operator: string, column: DeclaredColumn, values: readonly string[]): Condition | undefined {
  // A backslash may be one that we wrote for a byte that is not UTF-8.
  if ((operator !== '=' && operator !== 'in') || values.some((value) => /[\0\\]/.test(value))) return undefined;
  const name = `${quoted(column.name)} COLLATE BINARY`;
  // Numbers sort before all text and blobs after it. Both became text here, so both are let through.
  const others = `${name} < '' OR ${name} >= x''`;
  return { sql: `(${name} IN (${values.map(() => '?').join()}) OR ${others})`, parameters: values };
}

export function allOf(conditions: readonly Condition[]): Condition {
  const sql = conditions.map((condition) => condition.sql).join(' AND ');
  return { sql, parameters: conditions.flatMap((condition) => condition.parameters) };
}
