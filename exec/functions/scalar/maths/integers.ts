import { BIGINT, decimalOf, INTEGER, MAX_PRECISION } from '../../../../planner/types.js';
import type { Exact } from '../../../../planner/values.js';
import { divide, magnitude, multiply, overflow, remainder } from '../../../casts/exact.js';
import { type SqlFunction, scalar } from '../../definition.js';
import { invalid } from '../arguments.js';
import { checked } from '../operators/kernels.js';

const WIDEST_INTEGER = decimalOf(MAX_PRECISION, 0);
const LARGEST_FACTORIAL = 33;

function greatestCommonDivisor(a: Exact, b: Exact): Exact {
  return b === 0 ? magnitude(a) : greatestCommonDivisor(b, remainder(a, b));
}

function leastCommonMultiple(a: Exact, b: Exact): Exact {
  return a === 0 ? 0 : magnitude(multiply(divide(a, greatestCommonDivisor(a, b)), b));
}

function factorial(n: number): Exact {
  if (n < 0) invalid(`There is no factorial of the negative number ${n}.`);
  if (n > LARGEST_FACTORIAL) overflow(`factorial(${n})`, WIDEST_INTEGER);
  return n < 2 ? 1 : multiply(n, factorial(n - 1));
}

export const integerFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'gcd',
    aliases: ['greatest_common_divisor'],
    parameters: ['a', 'b'],
    description: 'The greatest common divisor.',
    example: { sql: 'gcd(42, 57)', result: '3' },
    overloads: [
      {
        args: [BIGINT, BIGINT],
        returns: BIGINT,
        prepareRow: (call) => (a: Exact, b: Exact) => checked(greatestCommonDivisor(a, b), call),
      },
    ],
  }),
  scalar({
    name: 'lcm',
    aliases: ['least_common_multiple'],
    parameters: ['a', 'b'],
    description: 'The least common multiple.',
    example: { sql: 'lcm(4, 6)', result: '12' },
    overloads: [
      {
        args: [BIGINT, BIGINT],
        returns: BIGINT,
        prepareRow: (call) => (a: Exact, b: Exact) => checked(leastCommonMultiple(a, b), call),
      },
    ],
  }),
  scalar({
    name: 'factorial',
    parameters: ['n'],
    description: 'The product of the integers from 1 to n, exactly, for n up to 33.',
    example: { sql: 'factorial(5)', result: '120' },
    overloads: [{ args: [INTEGER], returns: WIDEST_INTEGER, row: factorial }],
  }),
];
