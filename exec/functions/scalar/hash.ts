// hash(). It has the values of DuckDB 1.5, so that `hash(id) % 10 = 0` picks the same rows in both.
import { decimalOf, type SqlType } from '../../../planner/types.js';
import { type Exact, exact, type Value, valueKey } from '../../../planner/values.js';
import { encodeText } from '../../columns/utf8.js';
import { type SqlFunction, scalar } from '../definition.js';

const MULTIPLIER = 0xd6e8feb86659fd93n;
const LENGTH_MULTIPLIER = 0xc6a4a7935bd1e995n;
const BYTES_SEED = 0xe17a1465n;
const HASH_OF_NULL = 0xbf58476d1ce4e5b9n;

function scrambled(word: bigint): bigint {
  return BigInt.asUintN(64, (word ^ (word >> 32n)) * MULTIPLIER);
}

function hashWord(word: bigint): bigint {
  const mixed = scrambled(scrambled(word));
  return mixed ^ (mixed >> 32n);
}

function hashBytes(bytes: Uint8Array): bigint {
  const words = new BigUint64Array(Math.ceil(bytes.length / 8));
  new Uint8Array(words.buffer).set(bytes);
  const seed = BYTES_SEED ^ BigInt.asUintN(64, BigInt(bytes.length) * LENGTH_MULTIPLIER);
  return hashWord(words.reduce((state, word) => BigInt.asUintN(64, (state ^ word) * MULTIPLIER), seed));
}

/** Doubles that are equal must have the same bits: one zero, and one NaN. */
function bitsOf(value: number): bigint {
  return Number.isNaN(value) ? 0x7ff8000000000000n : new BigUint64Array(Float64Array.of(value + 0).buffer)[0];
}

function hashValue(value: Value, type: SqlType): bigint {
  if (value === null) return HASH_OF_NULL;
  switch (type.kind) {
    case 'boolean':
    case 'integer':
    case 'date':
    case 'enum':
      return hashWord(BigInt(Number(value) >>> 0));
    case 'bigint':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return hashWord(BigInt.asUintN(64, BigInt(value as Exact)));
    case 'double':
      return hashWord(bitsOf(value as number));
    case 'varchar':
      return hashBytes(encodeText(value as string));
    case 'blob':
      return hashBytes(value as Uint8Array);
    default:
      return hashBytes(encodeText(valueKey(value)));
  }
}

function hashAll(values: readonly Value[], types: readonly SqlType[]): Exact {
  const hashes = values.map((value, position) => hashValue(value, types[position]));
  return exact(hashes.reduce((earlier, next) => scrambled(earlier) ^ next));
}

export const hash: SqlFunction = scalar({
  name: 'hash',
  parameters: ['value'],
  description:
    'A whole number from 0 to 2⁶⁴ − 1 that is the same for equal values of one type. It is not a secure digest.',
  example: { sql: "hash('abc') % 100", result: '84' },
  overloads: [
    {
      args: ['any'],
      rest: 'any',
      returns: decimalOf(20, 0),
      takesNulls: true,
      prepareRow:
        ({ types }) =>
        (...values: Value[]) =>
          hashAll(values, types),
    },
  ],
});
