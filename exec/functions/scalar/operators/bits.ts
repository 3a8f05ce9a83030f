import { BIGINT, INTEGER } from '../../../../planner/types.js';
import { type Exact, exact } from '../../../../planner/values.js';
import { divideDown, exactOfWhole, multiply, overflow, subtract } from '../../../casts/exact.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid } from '../arguments.js';
import { checked } from './kernels.js';

const WORD = 2 ** 32;

/** A safe integer is done as two 32-bit words, since BigInt allocates. */
function bitwise(
  onWords: (a: number, b: number) => number,
  onBigInts: (a: bigint, b: bigint) => bigint,
): ScalarOverload[] {
  const onExacts = (a: Exact, b: Exact): Exact => {
    if (typeof a === 'number' && typeof b === 'number') {
      const result = onWords(Math.floor(a / WORD), Math.floor(b / WORD)) * WORD + (onWords(a, b) >>> 0);
      if (Number.isSafeInteger(result)) return result;
    }
    return exact(onBigInts(BigInt(a), BigInt(b)));
  };
  return [
    { args: [INTEGER, INTEGER], returns: INTEGER, row: onWords },
    { args: [BIGINT, BIGINT], returns: BIGINT, row: onExacts },
  ];
}

function shiftLeft(value: Exact, places: Exact): Exact {
  if (value < 0 || places < 0) invalid(`Cannot shift ${value} left by ${places}: neither may be negative.`);
  if (value === 0) return 0;
  return places < 64 ? multiply(value, exactOfWhole(2 ** Number(places))) : overflow(`${value} << ${places}`, BIGINT);
}

function shiftRight(value: Exact, places: Exact, width: number): Exact {
  return places < 0 || places >= width ? 0 : divideDown(value, exactOfWhole(2 ** Number(places)));
}

function countBits(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function countWideBits(value: Exact): number {
  const low = typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));
  return countBits(low) + countBits(Number(divideDown(value, WORD)));
}

export const bitOperators: readonly SqlFunction[] = [
  scalar({
    name: '&',
    parameters: ['a', 'b'],
    description: 'The bits that are set in both integers.',
    example: { sql: '12 & 10', result: '8' },
    overloads: bitwise(
      (a, b) => a & b,
      (a, b) => a & b,
    ),
  }),
  scalar({
    name: '|',
    parameters: ['a', 'b'],
    description: 'The bits that are set in either integer.',
    example: { sql: '12 | 10', result: '14' },
    overloads: bitwise(
      (a, b) => a | b,
      (a, b) => a | b,
    ),
  }),
  scalar({
    name: 'xor',
    parameters: ['a', 'b'],
    description: 'The bits that are set in just one of two integers.',
    example: { sql: 'xor(12, 10)', result: '6' },
    overloads: bitwise(
      (a, b) => a ^ b,
      (a, b) => a ^ b,
    ),
  }),
  scalar({
    name: '~',
    parameters: ['x'],
    description: 'Flips every bit of an integer.',
    example: { sql: '~5', result: '-6' },
    overloads: [
      { args: [INTEGER], returns: INTEGER, row: (x: number) => ~x },
      { args: [BIGINT], returns: BIGINT, row: (x: Exact) => subtract(-1, x) },
    ],
  }),
  scalar({
    name: '<<',
    parameters: ['x', 'places'],
    description: 'Shifts the bits of an integer left. Neither argument may be negative.',
    example: { sql: '1 << 40', result: '1099511627776' },
    overloads: [
      {
        args: [BIGINT, BIGINT],
        returns: BIGINT,
        prepareRow: (call) => (x: Exact, places: Exact) => checked(shiftLeft(x, places), call),
      },
    ],
  }),
  scalar({
    name: '>>',
    parameters: ['x', 'places'],
    description: 'Shifts the bits of an integer right, keeping its sign.',
    example: { sql: '-8 >> 1', result: '-4' },
    overloads: [
      { args: [INTEGER, INTEGER], returns: INTEGER, row: (x: number, places: number) => shiftRight(x, places, 32) },
      { args: [BIGINT, BIGINT], returns: BIGINT, row: (x: Exact, places: Exact) => shiftRight(x, places, 64) },
    ],
  }),
  scalar({
    name: 'bit_count',
    parameters: ['x'],
    description: 'The number of bits that are set in an integer.',
    example: { sql: 'bit_count(7)', result: '3' },
    overloads: [
      { args: [INTEGER], returns: INTEGER, row: countBits },
      { args: [BIGINT], returns: INTEGER, row: countWideBits },
    ],
  }),
];
