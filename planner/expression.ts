// Bound expressions: typed, with every name resolved and every cast explicit. They hold no subquery or aggregate.
import type { ComparisonOperator } from '../grammar/tree.js';
import { BOOLEAN, type SqlType, typeName } from './types.js';
import { type Value, valueKey } from './values.js';

export type ColumnId = number;

/** A column of a plan, and the expression that reads it. Its id is unique; its name is only for people. */
export type ColumnRef = Typed<'column', { id: ColumnId; name: string }>;
export type Constant = Typed<'constant', { value: Value }>;
export type Comparison = Typed<'compare', { operator: CompareOperator; left: Scalar; right: Scalar }>;
export type ScalarCall = Typed<'call', BoundCall & { volatile: boolean; propagatesNull: boolean }>;
export type CompareOperator = ComparisonOperator | 'is distinct from' | 'is not distinct from';

type Typed<Kind extends string, Fields> = Readonly<{ kind: Kind; type: SqlType } & Fields>;

/** What scalar, aggregate and window calls share. */
export interface BoundCall {
  readonly name: string;
  /** The position of the chosen signature in the function's definition. */
  readonly overload: number;
  /** The positional arguments, then the named ones that may differ from row to row. */
  readonly args: readonly Scalar[];
  /** The name of each argument, where it was given one. */
  readonly names: readonly (string | undefined)[];
  /** The constant named options, with their defaults filled in. */
  readonly options: Readonly<Record<string, Value>>;
}

export type Scalar =
  | ColumnRef
  | Constant
  | ScalarCall
  /** Both sides have one type. */
  | Comparison
  | Typed<'cast', { operand: Scalar; orNull: boolean }>
  | Typed<'and' | 'or' | 'coalesce', { operands: readonly Scalar[] }>
  | Typed<'not' | 'isNull', { operand: Scalar }>
  /** `operand IN (constants of its type)`. */
  | Typed<'in', { operand: Scalar; values: readonly Value[] }>
  /** A result is computed only for the rows that choose it. The same holds for `coalesce`. */
  | Typed<'case', { branches: readonly Readonly<{ when: Scalar; result: Scalar }>[]; otherwise: Scalar }>
  /** Only as an argument of a call. Its type is its body's. */
  | Typed<'lambda', { parameters: readonly ColumnRef[]; body: Scalar }>;

let lastColumnId = 0;

export function newColumn(name: string, type: SqlType): ColumnRef {
  return { kind: 'column', type, id: ++lastColumnId, name };
}

export function idsOf(columns: readonly ColumnRef[]): Set<ColumnId> {
  return new Set(columns.map((column) => column.id));
}

export function constant(value: Value, type: SqlType): Constant {
  return { kind: 'constant', type, value };
}

export const TRUE = constant(true, BOOLEAN);
export const FALSE = constant(false, BOOLEAN);

export function compare(operator: CompareOperator, left: Scalar, right: Scalar): Comparison {
  return { kind: 'compare', type: BOOLEAN, operator, left, right };
}

export function not(operand: Scalar): Scalar {
  return { kind: 'not', type: BOOLEAN, operand };
}

export function isNull(operand: Scalar): Scalar {
  return { kind: 'isNull', type: BOOLEAN, operand };
}

export function and(operands: readonly Scalar[]): Scalar {
  const flat = operands.flatMap(conjunctsOf);
  return flat.length > 1 ? { kind: 'and', type: BOOLEAN, operands: flat } : (flat[0] ?? TRUE);
}

export function or(operands: readonly Scalar[]): Scalar {
  return operands.length > 1 ? { kind: 'or', type: BOOLEAN, operands } : (operands[0] ?? FALSE);
}

export function sameKeys(left: readonly Scalar[], right: readonly Scalar[]): Scalar[] {
  return left.map((key, index) => compare('is not distinct from', key, right[index]));
}

/** The conditions that must all hold. TRUE has none. */
export function conjunctsOf(condition: Scalar): readonly Scalar[] {
  if (condition.kind === 'and') return condition.operands.flatMap(conjunctsOf);
  return condition.kind === 'constant' && condition.value === true ? [] : [condition];
}

/** The operator that gives the same answer with its sides exchanged. */
export const MIRRORED: Readonly<Record<CompareOperator, CompareOperator>> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  'is distinct from': 'is distinct from',
  'is not distinct from': 'is not distinct from',
};

/** The operator that gives the opposite answer. It does for doubles too, because NaN has a place in the order. */
export const NEGATED: Readonly<Record<CompareOperator, CompareOperator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  'is distinct from': 'is not distinct from',
  'is not distinct from': 'is distinct from',
};

export function operandsOf(scalar: Scalar): readonly Scalar[] {
  switch (scalar.kind) {
    case 'column':
    case 'constant':
      return [];
    case 'call':
      return scalar.args;
    case 'compare':
      return [scalar.left, scalar.right];
    case 'and':
    case 'or':
    case 'coalesce':
      return scalar.operands;
    case 'case':
      return [...scalar.branches.flatMap(({ when, result }) => [when, result]), scalar.otherwise];
    case 'lambda':
      return [scalar.body];
    default:
      return [scalar.operand];
  }
}

export function mapOperands(scalar: Scalar, change: (operand: Scalar) => Scalar): Scalar {
  switch (scalar.kind) {
    case 'column':
    case 'constant':
      return scalar;
    case 'call':
      return { ...scalar, args: scalar.args.map((argument) => change(argument)) };
    case 'compare':
      return { ...scalar, left: change(scalar.left), right: change(scalar.right) };
    case 'and':
    case 'or':
    case 'coalesce':
      return { ...scalar, operands: scalar.operands.map((operand) => change(operand)) };
    case 'case': {
      const branches = scalar.branches.map(({ when, result }) => ({ when: change(when), result: change(result) }));
      return { ...scalar, branches, otherwise: change(scalar.otherwise) };
    }
    case 'lambda':
      return { ...scalar, body: change(scalar.body) };
    default:
      return { ...scalar, operand: change(scalar.operand) };
  }
}

/** Adds to `found` the columns that an expression reads. A lambda's own parameters do not count. */
export function columnsIn(scalar: Scalar, found = new Map<ColumnId, ColumnRef>()): Map<ColumnId, ColumnRef> {
  if (scalar.kind === 'column') return found.set(scalar.id, scalar);
  for (const operand of operandsOf(scalar)) columnsIn(operand, found);
  if (scalar.kind === 'lambda') for (const { id } of scalar.parameters) found.delete(id);
  return found;
}

/** The columns that any of these expressions read, each once, in order of first use. */
export function columnsRead(scalars: readonly Scalar[]): ColumnRef[] {
  const found = new Map<ColumnId, ColumnRef>();
  for (const scalar of scalars) columnsIn(scalar, found);
  return [...found.values()];
}

export function substitute(scalar: Scalar, replacements: ReadonlyMap<ColumnId, Scalar>): Scalar {
  if (scalar.kind === 'column') return replacements.get(scalar.id) ?? scalar;
  return mapOperands(scalar, (operand) => substitute(operand, replacements));
}

export function isVolatile(scalar: Scalar): boolean {
  return (scalar.kind === 'call' && scalar.volatile) || operandsOf(scalar).some(isVolatile);
}

const keys = new WeakMap<Scalar, string>();

/** Text that is equal for two expressions when they compute the same thing in the same way. */
export function scalarKey(scalar: Scalar): string {
  if (scalar.kind === 'column') return `#${scalar.id}`;
  let key = keys.get(scalar);
  if (key === undefined) {
    key = `${scalar.kind} ${ownKey(scalar)}(${operandsOf(scalar).map(scalarKey).join()})`;
    keys.set(scalar, key);
  }
  return key;
}

function ownKey(scalar: Scalar): string {
  switch (scalar.kind) {
    case 'constant':
      return `${typeName(scalar.type)} ${literalKey(scalar.value)}`;
    case 'call':
      return callKey(scalar);
    case 'compare':
      return scalar.operator;
    case 'cast':
      return `${typeName(scalar.type)} ${scalar.orNull}`;
    case 'in':
      return valueKey(scalar.values);
    default:
      return '';
  }
}

/** Unlike `valueKey`, this keeps apart values that are equal but behave differently: 0 and -0, a month and 30 days. */
function literalKey(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(literalKey).join()}]`;
  if (typeof value === 'object' && value !== null && 'micros' in value) {
    return `${value.months} ${value.days} ${value.micros}`;
  }
  return Object.is(value, -0) ? '-0' : valueKey(value);
}

/** The part of a call's identity that is not its arguments. */
export function callKey({ name, overload, names, options }: BoundCall): string {
  return `${name}/${overload} ${JSON.stringify(names)} ${literalKey(Object.entries(options))}`;
}
