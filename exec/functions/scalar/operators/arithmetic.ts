// Operators are functions named by their symbols.
import { BIGINT, DOUBLE, INTEGER } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { add, divide, multiply, negate, remainder, subtract } from '../../../casts/exact.js';
import { firstType, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { alignedDecimals, decimalProduct } from './decimal.js';
import { checked, doubleKernel, exactKernel } from './kernels.js';
import { intervalProducts, intervalQuotient, temporalDifferences, temporalSums } from './temporal.js';

const INTEGERS = { args: [INTEGER, INTEGER], returns: INTEGER };
const BIGINTS = { args: [BIGINT, BIGINT], returns: BIGINT };
const DOUBLES = { args: [DOUBLE, DOUBLE], returns: DOUBLE };

// Adding 0 turns -0 into 0.
const sum = exactKernel({ quick: (a, b) => a + b, exact: add });
const difference = exactKernel({ quick: (a, b) => a - b, exact: subtract });
const product = exactKernel({ quick: (a, b) => a * b + 0, exact: multiply });
const quotient = exactKernel({ quick: (a, b) => Math.trunc(a / b) + 0, exact: divide, divides: true });
const modulo = exactKernel({
  quick: (a, b) => a - Math.trunc(a / b) * b,
  exact: remainder,
  divides: true,
  isRemainder: true,
});

const negations: readonly ScalarOverload[] = [
  {
    args: [BIGINT],
    returns: BIGINT,
    prepareRow: (call) => (x: Exact) => (typeof x === 'number' ? 0 - x : checked(-x, call)),
  },
  { args: [DOUBLE], returns: DOUBLE, row: (x: number) => -x },
  { args: ['decimal'], returns: firstType, row: negate },
];

/** C's `pow`, which unlike JavaScript's gives 1 for 1 to any power, and for -1 to an infinite one. */
export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  // V8 misses some powers of ten by one place, which shows when they are printed.
  return base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400
    ? powersOfTen()[exponent + 400]
    : base ** exponent;
}

let tens: Float64Array | undefined;

function powersOfTen(): Float64Array {
  tens ??= Float64Array.from({ length: 800 }, (_, index) => Number(`1e${index - 400}`));
  return tens;
}

export const arithmeticOperators: readonly SqlFunction[] = [
  scalar({
    name: '+',
    aliases: ['add'],
    parameters: ['a', 'b'],
    description: 'Adds numbers or intervals, days to a date, or an interval to a date, time or timestamp.',
    example: { sql: "DATE '2024-02-28' + 2", result: '2024-03-01' },
    overloads: [
      { ...BIGINTS, prepareBatch: sum },
      { ...alignedDecimals(1), prepareBatch: sum },
      { ...DOUBLES, prepareBatch: doubleKernel((a, b) => a + b) },
      ...temporalSums,
      {
        args: ['numeric'],
        returns: firstType,
        prepareBatch:
          () =>
          ([x]) =>
            x,
      },
    ],
  }),
  scalar({
    name: '-',
    aliases: ['subtract'],
    parameters: ['a', 'b'],
    description: 'Subtracts or negates. Two dates differ by a number of days, and two timestamps by an interval.',
    example: { sql: "DATE '2024-03-01' - DATE '2024-02-01'", result: '29' },
    overloads: [
      { ...BIGINTS, prepareBatch: difference },
      { ...alignedDecimals(1), prepareBatch: difference },
      { ...DOUBLES, prepareBatch: doubleKernel((a, b) => a - b) },
      ...negations,
      ...temporalDifferences,
    ],
  }),
  scalar({
    name: '*',
    aliases: ['multiply'],
    parameters: ['a', 'b'],
    description: 'Multiplies numbers, or an interval by a number.',
    example: { sql: '6 * 7', result: '42' },
    overloads: [
      { ...BIGINTS, prepareBatch: product },
      { ...decimalProduct, prepareBatch: product },
      { ...DOUBLES, prepareBatch: doubleKernel((a, b) => a * b) },
      ...intervalProducts,
    ],
  }),
  scalar({
    name: '/',
    parameters: ['a', 'b'],
    description:
      'Divides as DOUBLEs, so dividing by zero gives an infinity or NaN. Also divides an interval by a number.',
    example: { sql: '7 / 2', result: '3.5' },
    overloads: [{ ...DOUBLES, prepareBatch: doubleKernel((a, b) => a / b) }, intervalQuotient],
  }),
  scalar({
    name: '//',
    aliases: ['divide'],
    parameters: ['a', 'b'],
    description: 'Divides and rounds toward zero. Dividing by zero gives NULL.',
    example: { sql: '-7 // 2', result: '-3' },
    overloads: [
      { ...INTEGERS, prepareBatch: quotient },
      { ...BIGINTS, prepareBatch: quotient },
      { ...alignedDecimals(0), returns: DOUBLE, row: (a: Exact, b: Exact) => (b === 0 ? null : Number(divide(a, b))) },
      { ...DOUBLES, row: (a: number, b: number) => (b === 0 ? null : Math.trunc(a / b)) },
    ],
  }),
  scalar({
    name: '%',
    aliases: ['mod'],
    parameters: ['a', 'b'],
    description: 'The remainder of a division, with the sign of a. Dividing by zero gives NULL, or NaN for DOUBLEs.',
    example: { sql: '-7 % 3', result: '-1' },
    overloads: [
      { ...INTEGERS, prepareBatch: modulo },
      { ...BIGINTS, prepareBatch: modulo },
      { ...alignedDecimals(0), prepareBatch: modulo },
      { ...DOUBLES, prepareBatch: doubleKernel((a, b) => a % b) },
    ],
  }),
  scalar({
    name: '^',
    aliases: ['pow', 'power'],
    parameters: ['base', 'exponent'],
    description: 'Raises a number to a power.',
    example: { sql: '2 ^ 10', result: '1024.0' },
    overloads: [{ ...DOUBLES, prepareBatch: doubleKernel(power) }],
  }),
];
