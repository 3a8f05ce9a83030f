// Reading and checking the arguments of statistical functions.
import { OgiveError } from '../../../grammar/errors.js';
import type { CallShape } from '../../../planner/signature.js';
import { DOUBLE, listOf } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column, NumberColumn } from '../../columns/column.js';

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
