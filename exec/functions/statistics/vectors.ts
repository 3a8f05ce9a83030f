// Euclidean geometry on lists of numbers. A list that holds a NULL gives NULL.
import { DOUBLE } from '../../../planner/types.js';
import { type ListColumn, numberColumn } from '../../columns/column.js';
import { dot, largestMagnitude, scaleFor, squaredDistance } from '../../numeric/matrix.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../definition.js';
import { dataError, doublesOf, VECTOR } from './arguments.js';
import { isComplete } from './features.js';

type Measure = (a: Float64Array, atA: number, b: Float64Array, atB: number, length: number) => number | null;

/** Whether a sum of squares is clear of overflow and underflow. */
function isInRange(squares: number): boolean {
  return squares > 1e-290 && squares < Infinity;
}

/** The slow way to a length, for when its square is out of range. */
function scaledLength(vector: Float64Array): number {
  const largest = largestMagnitude(vector);
  const scale = largest < Infinity ? scaleFor(largest) : 1;
  return Math.sqrt(vector.reduce((sum, entry) => sum + (entry * scale) ** 2, 0)) / scale;
}

function lengthOf(a: Float64Array, at: number, length: number): number {
  const squares = dot(a, at, a, at, length);
  return isInRange(squares) ? Math.sqrt(squares) : scaledLength(a.subarray(at, at + length));
}

const distance: Measure = (a, atA, b, atB, length) => {
  const squares = squaredDistance(a, atA, b, atB, length);
  if (squares !== Infinity) return Math.sqrt(squares);
  return scaledLength(a.subarray(atA, atA + length).map((entry, index) => entry - b[atB + index]));
};

const cosine: Measure = (a, atA, b, atB, length) => {
  const lengthA = lengthOf(a, atA, length);
  const lengthB = lengthOf(b, atB, length);
  if (lengthA === 0 || lengthB === 0) return null;
  const squares = dot(a, atA, a, atA, length) * dot(b, atB, b, atB, length);
  const similarity = isInRange(squares)
    ? dot(a, atA, b, atB, length) / Math.sqrt(squares)
    : a
        .subarray(atA, atA + length)
        .reduce((sum, entry, index) => sum + (entry / lengthA) * (b[atB + index] / lengthB), 0);
  return Math.max(-1, Math.min(1, similarity));
};

function ofVectors(arity: 1 | 2, measure: Measure): ScalarOverload[] {
  const overload: ScalarOverload = {
    args: arity === 1 ? [VECTOR] : [VECTOR, VECTOR],
    returns: DOUBLE,
    prepareBatch: (call) => (args, length) => {
      const a = args[0] as ListColumn;
      const b = args[arity - 1] as ListColumn;
      const valuesA = doublesOf(a.elements);
      const valuesB = doublesOf(b.elements);
      const results = new Float64Array(length);
      const validity = new Uint8Array(length);
      for (let row = 0; row < length; row++) {
        if (!isComplete(a, row) || !isComplete(b, row)) continue;
        const width = a.ends[row] - a.starts[row];
        const other = b.ends[row] - b.starts[row];
        if (width !== other) {
          throw dataError(call, `the lists must have the same length, but have ${width} and ${other}.`);
        }
        const result = measure(valuesA, a.starts[row], valuesB, b.starts[row], width);
        if (result === null) continue;
        results[row] = result;
        validity[row] = 1;
      }
      return numberColumn(DOUBLE, results, validity.includes(0) ? validity : null);
    },
  };
  return [overload];
}

export const vectorFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'distance',
    aliases: ['list_distance'],
    parameters: ['a', 'b'],
    description: 'The Euclidean distance between two points. Joins on it use a k-d tree.',
    example: { sql: 'distance([0, 0], [3, 4])', result: '5.0' },
    euclidean: true,
    overloads: ofVectors(2, distance),
  }),
  scalar({
    name: 'dot',
    aliases: ['list_dot_product', 'list_inner_product'],
    parameters: ['a', 'b'],
    description: 'The dot product of two vectors.',
    example: { sql: 'dot([1, 2], [3, 4])', result: '11.0' },
    overloads: ofVectors(2, dot),
  }),
  scalar({
    name: 'norm',
    parameters: ['a'],
    description: 'The Euclidean length of a vector.',
    example: { sql: 'norm([3, 4])', result: '5.0' },
    overloads: ofVectors(1, (a, at, _b, _atB, length) => lengthOf(a, at, length)),
  }),
  scalar({
    name: 'cosine_similarity',
    aliases: ['list_cosine_similarity'],
    parameters: ['a', 'b'],
    description: 'The cosine of the angle between two vectors, or NULL if either is zero.',
    example: { sql: 'cosine_similarity([1, 0], [3, 4])', result: '0.6' },
    overloads: ofVectors(2, cosine),
  }),
  scalar({
    name: 'list_cosine_distance',
    parameters: ['a', 'b'],
    description: '1 minus the cosine similarity of two vectors. Also written `a <=> b`.',
    example: { sql: 'list_cosine_distance([1, 0], [3, 4])', result: '0.4' },
    overloads: ofVectors(2, (...vectors) => {
      const similarity = cosine(...vectors);
      return similarity === null ? null : 1 - similarity;
    }),
  }),
];
