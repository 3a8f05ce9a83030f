// Choosing among values. coalesce, nullif and if are forms of the binder, as they compute only the value chosen.
import { NULL, VARCHAR } from '../../../planner/types.js';
import { compareValues } from '../../../planner/values.js';
import { loopFor } from '../../casts/map-rows.js';
import { type Column, type NumberArray, type NumberColumn, numberColumn } from '../../columns/column.js';
import { arrayFor, columnOf, valuesOf } from '../../columns/values.js';
import { arrayKind } from '../../runtime/specialise.js';
import { firstType, type ScalarOverload, type SqlFunction, scalar } from '../definition.js';
import { invalid } from './arguments.js';

/** 1 keeps the greater value, and -1 the lesser. */
type Direction = 1 | -1;

function keepExtremes(
  results: NumberArray,
  seen: Uint8Array,
  values: NumberArray,
  validity: Uint8Array | null,
  direction: Direction,
): void {
  for (let row = 0; row < results.length; row++) {
    if (validity !== null && validity[row] === 0) continue;
    const value = values[row];
    const best = results[row];
    // NaN is above every number.
    const isBetter = direction === 1 ? value > best || Number.isNaN(value) : value < best || Number.isNaN(best);
    if (isBetter || seen[row] === 0) results[row] = value;
    seen[row] = 1;
  }
}

function extremeNumbers(args: readonly NumberColumn[], direction: Direction): Column {
  const { type, length } = args[0];
  const results = arrayFor(type, length);
  const seen = new Uint8Array(length);
  for (const { values, validity } of args) {
    const loop = loopFor(keepExtremes, `${arrayKind(results)}${arrayKind(values)}`, length);
    loop(results, seen, values, validity, direction);
  }
  return numberColumn(type, results, seen.includes(0) ? seen : null);
}

function extremeValues(args: readonly Column[], direction: Direction): Column {
  const [results, ...others] = args.map(valuesOf);
  for (const values of others) {
    values.forEach((value, row) => {
      if (value === null) return;
      if (results[row] === null || compareValues(value, results[row]) * direction > 0) results[row] = value;
    });
  }
  return columnOf(args[0].type, results);
}

function extreme(direction: Direction): ScalarOverload {
  return {
    args: ['any'],
    rest: 'any',
    unify: 'all',
    returns: firstType,
    takesNulls: true,
    prepareBatch: () => (args) =>
      args.every((column) => column.form === 'numbers')
        ? extremeNumbers(args, direction)
        : extremeValues(args, direction),
  };
}

export const conditionalFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'greatest',
    parameters: ['value'],
    description: 'The largest of its arguments, leaving out NULLs.',
    example: { sql: 'greatest(3, NULL, 7)', result: '7' },
    overloads: [extreme(1)],
  }),
  scalar({
    name: 'least',
    parameters: ['value'],
    description: 'The smallest of its arguments, leaving out NULLs.',
    example: { sql: 'least(3, NULL, 7)', result: '3' },
    overloads: [extreme(-1)],
  }),
  scalar({
    name: 'error',
    parameters: ['message'],
    description: 'Fails the query with a message, if any row reaches it.',
    example: { sql: "CASE WHEN 1 < 2 THEN 'fine' ELSE error('out of order') END", result: 'fine' },
    volatile: true,
    overloads: [{ args: [VARCHAR], returns: NULL, row: invalid }],
  }),
];
