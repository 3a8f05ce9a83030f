// Functions of DOUBLEs. Outside its domain each gives NaN, and no error.
import { BOOLEAN, DATE, DOUBLE, TIMESTAMP, TIMESTAMPTZ } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { numberColumn } from '../../../columns/column.js';
import { gamma, logGamma } from '../../../numeric/gamma.js';
import { isFiniteDate, isFiniteTimestamp } from '../../../temporal/calendar.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';

function ofDouble(
  name: string,
  row: (x: number) => number,
  description: string,
  [sql, result]: readonly [string, string],
): SqlFunction {
  const overloads = [{ args: [DOUBLE], returns: DOUBLE, row }];
  return scalar({ name, parameters: ['x'], description, example: { sql, result }, overloads });
}

const trigonometry = [
  ofDouble('sin', Math.sin, 'The sine of an angle in radians.', ['sin(pi() / 2)', '1.0']),
  ofDouble('cos', Math.cos, 'The cosine of an angle in radians.', ['cos(pi())', '-1.0']),
  ofDouble('tan', Math.tan, 'The tangent of an angle in radians.', ['round(tan(1), 4)', '1.5574']),
  ofDouble('cot', (x) => 1 / Math.tan(x), 'The cotangent of an angle in radians.', ['round(cot(1), 4)', '0.6421']),
  ofDouble('asin', Math.asin, 'The inverse sine, in radians.', ['degrees(asin(1))', '90.0']),
  ofDouble('acos', Math.acos, 'The inverse cosine, in radians.', ['degrees(acos(-1))', '180.0']),
  ofDouble('atan', Math.atan, 'The inverse tangent, in radians.', ['degrees(atan(1))', '45.0']),
  scalar({
    name: 'atan2',
    parameters: ['y', 'x'],
    description: 'The angle of the point (x, y), in radians from −π to π.',
    example: { sql: 'degrees(atan2(1, -1))', result: '135.0' },
    overloads: [{ args: [DOUBLE, DOUBLE], returns: DOUBLE, row: Math.atan2 }],
  }),
  ofDouble('sinh', Math.sinh, 'The hyperbolic sine.', ['round(sinh(1), 4)', '1.1752']),
  ofDouble('cosh', Math.cosh, 'The hyperbolic cosine.', ['cosh(0)', '1.0']),
  ofDouble('tanh', Math.tanh, 'The hyperbolic tangent.', ['tanh(1000)', '1.0']),
  ofDouble('asinh', Math.asinh, 'The inverse hyperbolic sine.', ['round(asinh(1), 4)', '0.8814']),
  ofDouble('acosh', Math.acosh, 'The inverse hyperbolic cosine.', ['acosh(1)', '0.0']),
  ofDouble('atanh', Math.atanh, 'The inverse hyperbolic tangent.', ['atanh(1)', 'inf']),
  ofDouble('degrees', (x) => x * (180 / Math.PI), 'Radians as degrees.', ['degrees(pi())', '180.0']),
  ofDouble('radians', (x) => x * (Math.PI / 180), 'Degrees as radians.', ['radians(180)', '3.141592653589793']),
];

/** V8 misses by one place at some powers of two, where the answer is a whole number. */
function log2(x: number): number {
  const result = Math.log2(x);
  const whole = Math.round(result);
  return Math.abs(result - whole) < 1e-12 && 2 ** whole === x ? whole : result;
}

function finiteness(answer: (isFinite: boolean) => boolean): ScalarOverload[] {
  return [
    { args: [DATE], returns: BOOLEAN, row: (days: number) => answer(isFiniteDate(days)) },
    ...[TIMESTAMP, TIMESTAMPTZ].map((type) => ({
      args: [type],
      returns: BOOLEAN,
      row: (micros: Exact) => answer(isFiniteTimestamp(micros)),
    })),
  ];
}

export const elementaryFunctions: readonly SqlFunction[] = [
  ofDouble('sqrt', Math.sqrt, 'The square root.', ['sqrt(16)', '4.0']),
  ofDouble('cbrt', Math.cbrt, 'The cube root.', ['cbrt(-27)', '-3.0']),
  ofDouble('exp', Math.exp, 'e to the power of x.', ['exp(1)', '2.718281828459045']),
  ofDouble('ln', Math.log, 'The natural logarithm.', ['ln(exp(2))', '2.0']),
  ofDouble('log10', Math.log10, 'The logarithm to base 10.', ['log10(1000)', '3.0']),
  ofDouble('log2', log2, 'The logarithm to base 2.', ['log2(8)', '3.0']),
  scalar({
    name: 'log',
    parameters: ['base', 'x'],
    description: 'The logarithm to a base, or to base 10.',
    example: { sql: 'log(2, 8)', result: '3.0' },
    overloads: [
      { args: [DOUBLE], parameters: ['x'], returns: DOUBLE, row: Math.log10 },
      { args: [DOUBLE, DOUBLE], returns: DOUBLE, row: (base: number, x: number) => Math.log10(x) / Math.log10(base) },
    ],
  }),
  ofDouble('gamma', gamma, 'The gamma function: (x − 1)! for a whole number.', ['gamma(5)', '24.0']),
  ofDouble('lgamma', logGamma, 'The logarithm of the magnitude of the gamma function.', ['lgamma(2)', '0.0']),
  ...trigonometry,
  scalar({
    name: 'pi',
    parameters: [],
    description: 'The number π.',
    example: { sql: 'pi()', result: '3.141592653589793' },
    overloads: [{ args: [], returns: DOUBLE, row: () => Math.PI }],
  }),
  scalar({
    name: 'random',
    parameters: [],
    description: 'A random number from 0 up to 1. `SET seed` makes it repeatable.',
    example: { sql: 'random() < 1', result: 'true' },
    volatile: true,
    overloads: [
      {
        args: [],
        returns: DOUBLE,
        prepareBatch: (_, context) => (_args, length) => {
          const values = new Float64Array(length);
          for (let row = 0; row < length; row++) values[row] = context.random.next();
          return numberColumn(DOUBLE, values);
        },
      },
    ],
  }),
  scalar({
    name: 'isnan',
    parameters: ['x'],
    description: 'Whether a number is NaN.',
    example: { sql: 'isnan(sqrt(-1))', result: 'true' },
    overloads: [{ args: [DOUBLE], returns: BOOLEAN, row: Number.isNaN }],
  }),
  scalar({
    name: 'isinf',
    parameters: ['x'],
    description: 'Whether a number, date or timestamp is infinite.',
    example: { sql: 'isinf(1 / 0)', result: 'true' },
    overloads: [
      { args: [DOUBLE], returns: BOOLEAN, row: (x: number) => Math.abs(x) === Infinity },
      ...finiteness((isFinite) => !isFinite),
    ],
  }),
  scalar({
    name: 'isfinite',
    parameters: ['x'],
    description: 'Whether a number, date or timestamp is neither infinite nor NaN.',
    example: { sql: 'isfinite(1 / 0)', result: 'false' },
    overloads: [{ args: [DOUBLE], returns: BOOLEAN, row: Number.isFinite }, ...finiteness((isFinite) => isFinite)],
  }),
];
