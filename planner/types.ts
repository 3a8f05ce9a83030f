import { doubleQuoted, quoteText } from '../grammar/printer/names.js';

export type SimpleKind =
  /** The type of a bare NULL, which casts to every other. */
  | 'null'
  | 'boolean'
  | 'integer'
  | 'bigint'
  | 'double'
  | 'varchar'
  | 'blob'
  | 'date'
  | 'time'
  | 'timestamp'
  | 'timestamptz'
  | 'interval';

export type DecimalType = Readonly<{ kind: 'decimal'; precision: number; scale: number }>;
export type EnumType = Readonly<{ kind: 'enum'; labels: readonly string[] }>;
export type ListType = Readonly<{ kind: 'list'; element: SqlType }>;
export type StructType = Readonly<{ kind: 'struct'; fields: readonly Field[] }>;
export type SqlType = Readonly<{ kind: SimpleKind }> | DecimalType | EnumType | ListType | StructType;

export interface Field {
  readonly name: string;
  readonly type: SqlType;
}

export const NULL: SqlType = { kind: 'null' };
export const BOOLEAN: SqlType = { kind: 'boolean' };
export const INTEGER: SqlType = { kind: 'integer' };
export const BIGINT: SqlType = { kind: 'bigint' };
export const DOUBLE: SqlType = { kind: 'double' };
export const VARCHAR: SqlType = { kind: 'varchar' };
export const BLOB: SqlType = { kind: 'blob' };
export const DATE: SqlType = { kind: 'date' };
export const TIME: SqlType = { kind: 'time' };
export const TIMESTAMP: SqlType = { kind: 'timestamp' };
export const TIMESTAMPTZ: SqlType = { kind: 'timestamptz' };
export const INTERVAL: SqlType = { kind: 'interval' };

export const MAX_PRECISION = 38;

export function decimalOf(precision: number, scale: number): DecimalType {
  return { kind: 'decimal', precision, scale };
}

/** The DECIMAL that holds every value of an INTEGER, BIGINT or DECIMAL. */
export function asDecimal(type: SqlType): DecimalType {
  if (type.kind === 'decimal') return type;
  return decimalOf(type.kind === 'bigint' ? 19 : 10, 0);
}

export function enumOf(labels: readonly string[]): EnumType {
  return { kind: 'enum', labels };
}

export function listOf(element: SqlType): ListType {
  return { kind: 'list', element };
}

export function structOf(fields: Readonly<Record<string, SqlType>>): StructType {
  return { kind: 'struct', fields: Object.entries(fields).map(([name, type]) => ({ name, type })) };
}

/** The position of the field with this name, in any letter case, or -1. */
export function fieldPosition({ fields }: StructType, name: string): number {
  const wanted = name.toLowerCase();
  return fields.findIndex((field) => field.name.toLowerCase() === wanted);
}

export function isIntegral(type: SqlType): boolean {
  return type.kind === 'integer' || type.kind === 'bigint';
}

export function isNumeric(type: SqlType): boolean {
  return isIntegral(type) || type.kind === 'double' || type.kind === 'decimal';
}

export function isNested(type: SqlType): type is ListType | StructType {
  return type.kind === 'list' || type.kind === 'struct';
}

/** Whether the type is DATE, TIMESTAMP or TIMESTAMPTZ. */
export function isOnCalendar({ kind }: SqlType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamptz';
}

/** Whether the type's values are whole numbers that may pass 2^53: see `Exact`. */
export function isExact({ kind }: SqlType): boolean {
  return kind === 'bigint' || kind === 'decimal' || kind === 'time' || kind === 'timestamp' || kind === 'timestamptz';
}

/** Whether the type's values are numbers or booleans, and sort as those do. */
export function isNumberLike(type: SqlType): boolean {
  return !isNested(type) && type.kind !== 'varchar' && type.kind !== 'blob' && type.kind !== 'interval';
}

export function sameType(a: SqlType, b: SqlType): boolean {
  if (a === b) return true;
  return a.kind === b.kind && typeName(a) === typeName(b);
}

/** The type as DESCRIBE shows it. */
export function typeName(type: SqlType): string {
  switch (type.kind) {
    case 'decimal':
      return `DECIMAL(${type.precision},${type.scale})`;
    case 'enum':
      return `ENUM(${type.labels.map(quoteText).join(', ')})`;
    case 'list':
      return `${typeName(type.element)}[]`;
    case 'struct':
      return `STRUCT(${type.fields.map(fieldText).join(', ')})`;
    case 'timestamptz':
      return 'TIMESTAMP WITH TIME ZONE';
    default:
      return type.kind.toUpperCase();
  }
}

function fieldText({ name, type }: Field): string {
  if (name === '') return typeName(type);
  const spelling = /^[A-Za-z_]\w*$/.test(name) ? name : doubleQuoted(name);
  return `${spelling} ${typeName(type)}`;
}
