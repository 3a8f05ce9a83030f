// Reading and checking the arguments of statistical functions.
import { OgiveError } from '../../../grammar/errors.js';
import type { CallShape } from '../../../planner/signature.js';
import { DOUBLE, listOf, type SqlType, structOf } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column, NumberColumn } from '../../columns/column.js';
import { extremes } from '../../numeric/sums.js';

export const VECTOR = listOf(DOUBLE);
export const MATRIX = listOf(VECTOR);

/** The values of a DOUBLE column. */
export function doublesOf(column: Column): Float64Array {
  return (column as NumberColumn).values as Float64Array;
}

/** For a fault in the rows. */
export function dataError({ name }: CallShape, message: string): OgiveError {
  return new OgiveError('data', `${name}: ${message}`);
}

/** For a fault in a constant argument or an option. */
export function argumentError({ name }: CallShape, message: string): OgiveError {
  return new OgiveError('bind', `${name}: ${message}`);
}

/** Looks up an option or argument that names one of a few choices. */
export function choose<Choice>(
  call: CallShape,
  what: string,
  given: Value | undefined,
  choices: Readonly<Record<string, Choice>>,
): Choice {
  const name = typeof given === 'string' ? given.toLowerCase() : undefined;
  if (name !== undefined && Object.hasOwn(choices, name)) return choices[name];
  const shown = typeof given === 'string' ? `'${given}'` : 'NULL';
  throw argumentError(call, `${shown} is not a known ${what}. The choices are ${Object.keys(choices).join(', ')}.`);
}

/** A number as SQL spells it, for messages and labels. */
export function spell(value: Value | undefined): string {
  if (typeof value !== 'number' && typeof value !== 'bigint') return 'NULL';
  return String(value).replace('Infinity', 'inf');
}

/** A ratio with a zero denominator is NULL. */
export function ratio(numerator: number, denominator: number): number | null {
  return denominator === 0 ? null : numerator / denominator;
}

/** For `returns`: refuses bad constants when the query is bound, even if no row ever reaches the function. */
export function checked<Type>(check: (call: CallShape) => unknown, type: Type): (call: CallShape) => Type {
  return (call) => {
    check(call);
    return type;
  };
}

/** A constant or option that must be a whole number from 1. */
export function countOf(call: CallShape, what: string, given: Value | undefined): number {
  if (typeof given === 'number' && Number.isInteger(given) && given >= 1) return given;
  throw argumentError(call, `${what} must be a whole number from 1, but is ${spell(given)}.`);
}

export function flagOf(call: CallShape, option: string): boolean {
  const given = call.options[option];
  if (typeof given === 'boolean') return given;
  throw argumentError(call, `${option} must be true or false, but is NULL.`);
}

/** A constant list of bin edges. */
export function edgesOf(call: CallShape, given: Value | undefined): Float64Array {
  const edges = Float64Array.from(Array.isArray(given) ? given : [], (edge: Value) => Number(edge ?? Number.NaN));
  if (edges.length >= 2 && edges.every((edge, index) => index === 0 || edge > edges[index - 1])) return edges;
  throw argumentError(call, 'the edges must be two or more numbers in increasing order.');
}

/** The column of a named argument that may differ from row to row, if it was given. */
export function namedColumn(call: CallShape, args: readonly Column[], name: string): Column | undefined {
  const position = call.names.indexOf(name);
  return position < 0 ? undefined : args[position];
}

/** Models and tests refuse NaN and infinities. */
export function finite(call: CallShape, what: string, values: Float64Array): Float64Array {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) {
      throw dataError(call, `${what} holds ${spell(values[index])}, but must be finite. Filter with isfinite().`);
    }
  }
  return values;
}

/** A number that may come from a column, such as one of a fitted model, if it is the same throughout the group. */
export function groupConstant(call: CallShape, what: string, args: readonly Column[], position: number): number {
  const constant = call.constants[position];
  const values = typeof constant === 'number' ? Float64Array.of(constant) : doublesOf(args[position]);
  const [least, greatest] = extremes(finite(call, what, values));
  if (least !== greatest) throw dataError(call, `${what} must be the same in every row of a group.`);
  return least;
}

/** Weights or counts: finite, not negative, and not all zero. */
export function frequencies(call: CallShape, what: string, values: Float64Array): Float64Array {
  const [least, greatest] = extremes(finite(call, what, values));
  if (least < 0) throw dataError(call, `${what} holds ${spell(least)}, but must not be negative.`);
  if (greatest === 0) throw dataError(call, `${what} holds only zeros.`);
  return values;
}

/** A STRUCT type, with a way to build its values by field name. */
export function resultType<Name extends string>(
  fields: Readonly<Record<Name, SqlType>>,
): { type: SqlType; build: (values: Readonly<Record<Name, Value>>) => Value } {
  const names = Object.keys(fields) as Name[];
  return { type: structOf(fields), build: (values) => names.map((name) => values[name]) };
}
