import type { CallShape } from '../../../../planner/signature.js';
import {
  asDecimal,
  BIGINT,
  DOUBLE,
  decimalOf,
  INTEGER,
  MAX_PRECISION,
  type SqlType,
} from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import {
  divide,
  divideDown,
  divideHalfAway,
  divideHalfEven,
  divideUp,
  multiply,
  powerOfTen,
  scaleOf,
} from '../../../casts/exact.js';
import { roundHalfAway, roundHalfEven } from '../../../numeric/rounding.js';
import { type Prepare, type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { power } from '../operators/arithmetic.js';
import { checked } from '../operators/kernels.js';

type Division = (digits: Exact, divisor: Exact) => Exact;

function roundDouble(x: number, places: number, toWhole: (x: number) => number): number {
  const factor = power(10, Math.abs(places));
  const rounded = places >= 0 ? toWhole(x * factor) / factor : toWhole(x / factor) * factor;
  if (Number.isFinite(rounded)) return rounded;
  return places >= 0 || !Number.isFinite(x) ? x : 0;
}

function roundedDecimal({ types, constants }: CallShape): SqlType {
  const { precision, scale } = asDecimal(types[0]);
  return decimalOf(precision, Math.max(0, Math.min(scale, Number(constants[1] ?? 0))));
}

function roundingExactly(division: Division): Prepare<RowFunction> {
  return (call) => {
    const scale = scaleOf(call.types[0]);
    return (digits: Exact, places = 0) => {
      if (places >= scale) return digits;
      if (scale - places > MAX_PRECISION) return 0;
      const kept = division(digits, powerOfTen(scale - places));
      return places >= 0 ? kept : checked(multiply(kept, powerOfTen(-places)), call);
    };
  };
}

function toWholeNumbers(row: (x: number) => number, division: Division): ScalarOverload[] {
  return [
    { args: [DOUBLE], returns: DOUBLE, row },
    { args: ['decimal'], returns: roundedDecimal, prepareRow: roundingExactly(division) },
  ];
}

function toPlaces(toWhole: (x: number) => number, division: Division): ScalarOverload[] {
  const prepareRow = roundingExactly(division);
  return [
    ...toWholeNumbers(toWhole, division),
    { args: [DOUBLE, INTEGER], returns: DOUBLE, row: (x: number, places: number) => roundDouble(x, places, toWhole) },
    { args: ['decimal', INTEGER], constant: [1], returns: roundedDecimal, prepareRow },
    ...[INTEGER, BIGINT].flatMap((type) => [
      { args: [type], returns: type, prepareRow },
      { args: [type, INTEGER], returns: type, prepareRow },
    ]),
  ];
}

function awayToEven(x: number): number {
  return x < 0 ? Math.floor(x / 2) * 2 : Math.ceil(Math.ceil(x) / 2) * 2;
}

export const roundingFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'round',
    parameters: ['x', 'places'],
    description: 'Rounds to a number of places, 0 by default and negative for tens. A half goes away from zero.',
    example: { sql: 'round(42.4382, 2)', result: '42.44' },
    overloads: toPlaces(roundHalfAway, divideHalfAway),
  }),
  scalar({
    name: 'round_even',
    aliases: ['roundbankers'],
    parameters: ['x', 'places'],
    description: 'Rounds to a number of places. A half goes to the even neighbour.',
    example: { sql: 'round_even(24.5, 0)', result: '24.0' },
    overloads: toPlaces(roundHalfEven, divideHalfEven),
  }),
  scalar({
    name: 'trunc',
    parameters: ['x', 'places'],
    description: 'Rounds toward zero, to a number of places that is 0 by default.',
    example: { sql: 'trunc(-17.8)', result: '-17.0' },
    overloads: toPlaces(Math.trunc, divide),
  }),
  scalar({
    name: 'floor',
    parameters: ['x'],
    description: 'Rounds down to a whole number.',
    example: { sql: 'floor(-17.4)', result: '-18.0' },
    overloads: toWholeNumbers(Math.floor, divideDown),
  }),
  scalar({
    name: 'ceil',
    aliases: ['ceiling'],
    parameters: ['x'],
    description: 'Rounds up to a whole number.',
    example: { sql: 'ceil(17.4)', result: '18.0' },
    overloads: toWholeNumbers(Math.ceil, divideUp),
  }),
  scalar({
    name: 'even',
    parameters: ['x'],
    description: 'Rounds away from zero to an even number.',
    example: { sql: 'even(2.1)', result: '4.0' },
    overloads: [{ args: [DOUBLE], returns: DOUBLE, row: awayToEven }],
  }),
  scalar({
    name: 'abs',
    parameters: ['x'],
    description: 'A number without its sign.',
    example: { sql: 'abs(-17.4)', result: '17.4' },
    overloads: [
      { args: [DOUBLE], returns: DOUBLE, row: Math.abs },
      {
        args: ['numeric'],
        // The least INTEGER has no opposite among them.
        returns: ({ types }) => (types[0].kind === 'integer' ? BIGINT : types[0]),
        prepareRow: (call) => (x: Exact) => (x < 0 ? checked(-x, call) : x),
      },
    ],
  }),
  scalar({
    name: 'sign',
    parameters: ['x'],
    description: '−1 for a negative number, 1 for a positive one, and otherwise 0.',
    example: { sql: 'sign(-349)', result: '-1' },
    overloads: [{ args: ['numeric'], returns: INTEGER, row: (x: Exact) => Number(x > 0) - Number(x < 0) }],
  }),
];
