// Bound expressions as text that reads like SQL.
import { quoteIdentifier, quoteText } from '../../grammar/print.js';
import type { BoundCall, Scalar } from '../expression.js';
import { type SqlType, typeName } from '../types.js';
import { type Interval, MICROS_PER_DAY, type Value } from '../values.js';
import type { PlanNames } from './names.js';

export function scalarText(scalar: Scalar, names: PlanNames): string {
  const text = (operand: Scalar): string => scalarText(operand, names);
  const inner = (operand: Scalar): string => operandText(operand, names);
  switch (scalar.kind) {
    case 'column':
      return names.column(scalar);
    case 'constant':
      return valueText(scalar.value, scalar.type);
    case 'call':
      if (!isOperator(scalar)) return `${scalar.name}(${argumentsText(scalar, names)})`;
      return scalar.args.length === 1
        ? scalar.name + inner(scalar.args[0])
        : scalar.args.map(inner).join(` ${scalar.name} `);
    case 'compare':
      return `${inner(scalar.left)} ${scalar.operator.toUpperCase()} ${inner(scalar.right)}`;
    case 'cast':
      return `${scalar.orNull ? 'TRY_CAST' : 'CAST'}(${text(scalar.operand)} AS ${typeName(scalar.type)})`;
    case 'and':
    case 'or': {
      const parts = scalar.operands.map((part) =>
        part.kind === 'and' || part.kind === 'or' ? inner(part) : text(part),
      );
      return parts.join(` ${scalar.kind.toUpperCase()} `);
    }
    case 'coalesce':
      return `coalesce(${scalar.operands.map(text).join(', ')})`;
    case 'not':
      return `NOT ${inner(scalar.operand)}`;
    case 'isNull':
      return `${inner(scalar.operand)} IS NULL`;
    case 'in':
      return `${inner(scalar.operand)} IN (${listText(scalar.values, scalar.operand.type)})`;
    case 'case': {
      const branches = scalar.branches.map(({ when, result }) => `WHEN ${text(when)} THEN ${text(result)}`);
      return `CASE ${branches.join(' ')} ELSE ${text(scalar.otherwise)} END`;
    }
    default:
      return `lambda ${scalar.parameters.map(text).join(', ')}: ${text(scalar.body)}`;
  }
}

function isOperator({ name }: BoundCall): boolean {
  return !/^\w/.test(name);
}

function operandText(scalar: Scalar, names: PlanNames): string {
  const isWhole = ['column', 'constant', 'cast', 'coalesce', 'case'].includes(scalar.kind);
  const text = scalarText(scalar, names);
  return isWhole || (scalar.kind === 'call' && !isOperator(scalar)) ? text : `(${text})`;
}

export function argumentsText(call: BoundCall, names: PlanNames): string {
  const args = call.args.map(
    (argument, at) => (call.names[at] ? `${call.names[at]} => ` : '') + scalarText(argument, names),
  );
  const options = Object.entries(call.options).flatMap(([name, value]) =>
    value === null ? [] : `${name} => ${valueText(value)}`,
  );
  return [...args, ...options].join(', ');
}

const MAX_LISTED = 10;

function listText(values: readonly Value[], type?: SqlType): string {
  const shown = values.slice(0, MAX_LISTED).map((value) => valueText(value, type));
  return [...shown, ...(values.length > MAX_LISTED ? [`… ${values.length} in all`] : [])].join(', ');
}

function valueText(value: Value, type?: SqlType): string {
  if (value === null || typeof value === 'boolean') return String(value).toUpperCase();
  if (typeof value === 'string') return quoteText(value);
  if (typeof value !== 'object') return numberText(value, type);
  if (value instanceof Uint8Array) return `BLOB of ${value.length} bytes`;
  if ('micros' in value) return intervalText(value);
  if (type?.kind !== 'struct') return `[${listText(value, type?.kind === 'list' ? type.element : undefined)}]`;
  const members = type.fields.map((field, at) => `${quoteIdentifier(field.name)}: ${valueText(value[at], field.type)}`);
  return `{${members.join(', ')}}`;
}

function intervalText({ months, days, micros }: Interval): string {
  const parts = [months && `${months} months`, days && `${days} days`, micros && `${micros / 1e6} seconds`];
  return `INTERVAL '${parts.filter(Boolean).join(' ') || '0 seconds'}'`;
}

function numberText(value: number | bigint, type?: SqlType): string {
  switch (type?.kind) {
    case 'decimal':
      return String(Number(`${value}e-${type.scale}`));
    case 'enum':
      return quoteText(type.labels[Number(value)]);
    case 'date':
      return `DATE '${instantText(Number(value) * MICROS_PER_DAY).split(' ')[0]}'`;
    case 'time':
      return `TIME '${instantText(Number(value)).split(' ')[1]}'`;
    case 'timestamp':
    case 'timestamptz':
      return `${type.kind.toUpperCase()} '${instantText(Number(value))}'`;
    default:
      return String(value);
  }
}

function instantText(micros: number): string {
  const date = new Date(micros / 1000);
  if (Number.isNaN(date.getTime())) return micros > 0 ? 'infinity' : '-infinity';
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}
