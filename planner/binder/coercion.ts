// Which types turn into which without a CAST, and the type that two of them share.
import {
  asDecimal,
  DOUBLE,
  decimalOf,
  type Field,
  fieldPosition,
  isNumeric,
  listOf,
  MAX_PRECISION,
  type SqlType,
  type StructType,
  sameType,
  VARCHAR,
} from '../types.js';

type Kind = SqlType['kind'];

/** The order of these costs is DuckDB's. Integer arithmetic gives BIGINT, so that must still reach an INTEGER parameter. */
const COSTS: Readonly<Partial<Record<Kind, Partial<Record<Kind, number>>>>> = {
  integer: { bigint: 101, decimal: 103, double: 104 },
  bigint: { decimal: 103, double: 104, integer: 300 },
  decimal: { decimal: 100, double: 104 },
  enum: { varchar: 149 },
  date: { timestamp: 120, timestamptz: 121 },
  timestamp: { timestamptz: 121 },
};

/** The cost of passing a value of one type where another is wanted, or Infinity if that takes a CAST. */
export function implicitCost(from: SqlType, to: SqlType): number {
  if (from.kind === 'list' && to.kind === 'list') return implicitCost(from.element, to.element);
  if (sameType(from, to)) return 0;
  if (from.kind === 'null') return 1;
  if (from.kind === 'struct' && to.kind === 'struct') return commonStruct(from, to, commonType) ? 100 : Infinity;
  return COSTS[from.kind]?.[to.kind] ?? Infinity;
}

export type Combine = (a: SqlType, b: SqlType) => SqlType | undefined;

/** The type that holds the values of both, as the branches of a CASE need. */
export function commonType(a: SqlType, b: SqlType): SqlType | undefined {
  return combine(a, b, commonType);
}

/** The type of a UNION's column: anything may also become text. */
export function unionType(a: SqlType, b: SqlType): SqlType | undefined {
  return combine(a, b, unionType) ?? (isText(a) || isText(b) ? VARCHAR : undefined);
}

/** The type in which two values are tested for equality: text is also read as the other side's type. */
export function equalityType(a: SqlType, b: SqlType): SqlType | undefined {
  const common = combine(a, b, equalityType);
  if (common || isText(a) === isText(b)) return common;
  return isText(a) ? b : a;
}

export function isText({ kind }: SqlType): boolean {
  return kind === 'varchar' || kind === 'enum';
}

const INSTANTS: readonly Kind[] = ['date', 'timestamp', 'timestamptz'];

function combine(a: SqlType, b: SqlType, members: Combine): SqlType | undefined {
  if (a === b || b.kind === 'null') return a;
  if (a.kind === 'null') return b;
  if (a.kind === 'list' && b.kind === 'list') {
    const element = members(a.element, b.element);
    return element && listOf(element);
  }
  if (a.kind === 'struct' && b.kind === 'struct') return commonStruct(a, b, members);
  if (sameType(a, b)) return a;
  if (isNumeric(a) && isNumeric(b)) return commonNumber(a, b);
  if (a.kind === 'boolean' && isNumeric(b)) return b;
  if (b.kind === 'boolean' && isNumeric(a)) return a;
  if (isText(a) && isText(b)) return VARCHAR;
  const [first, second] = [INSTANTS.indexOf(a.kind), INSTANTS.indexOf(b.kind)];
  if (first < 0 || second < 0) return undefined;
  return first > second ? a : b;
}

function commonNumber(a: SqlType, b: SqlType): SqlType {
  if (a.kind === 'double' || b.kind === 'double') return DOUBLE;
  if (a.kind !== 'decimal' && b.kind !== 'decimal') return a.kind === 'bigint' ? a : b;
  const [first, second] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(first.scale, second.scale);
  const wholeDigits = Math.max(first.precision - first.scale, second.precision - second.scale);
  return decimalOf(Math.min(MAX_PRECISION, wholeDigits + scale), scale);
}

/** Fields pair by name, and one that a side lacks is NULL there. Those of a row value pair by position. */
function commonStruct(a: StructType, b: StructType, members: Combine): StructType | undefined {
  const byPosition = isRow(a) || isRow(b);
  if (byPosition && a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [...a.fields];
  for (const [position, field] of b.fields.entries()) {
    const index = byPosition ? position : fieldPosition(a, field.name);
    if (index < 0) {
      fields.push(field);
      continue;
    }
    const type = members(fields[index].type, field.type);
    if (!type) return undefined;
    fields[index] = { name: fields[index].name || field.name, type };
  }
  return { kind: 'struct', fields };
}

function isRow({ fields }: StructType): boolean {
  return fields.every((field) => field.name === '');
}
