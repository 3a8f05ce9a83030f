import type { Scalar } from '../../../planner/expression.js';
import type { MatchMethod, Pairs } from './matcher.js';

/** The last resort: every left row with every right row. */
export function matchAllPairs(conditions: readonly Scalar[]): MatchMethod {
  return {
    leftValues: [],
    rightValues: [],
    residual: conditions,
    build: (right, context) => ({
      pairs: (probe) => allPairs(probe.length, right.length, context.batchSize),
      exists: (probe) => new Uint8Array(probe.length).fill(right.length > 0 ? 1 : 0),
    }),
  };
}

function* allPairs(leftCount: number, rightCount: number, size: number): Generator<Pairs> {
  const total = leftCount * rightCount;
  for (let start = 0; start < total; start += size) yield pairsFrom(start, Math.min(size, total - start), rightCount);
}

function pairsFrom(start: number, count: number, rightCount: number): Pairs {
  const left = new Int32Array(count);
  const right = new Int32Array(count);
  let leftRow = Math.floor(start / rightCount);
  let rightRow = start % rightCount;
  for (let index = 0; index < count; index++) {
    left[index] = leftRow;
    right[index] = rightRow++;
    if (rightRow < rightCount) continue;
    rightRow = 0;
    leftRow++;
  }
  return { left, right };
}
