// The mean of some term of each row, for many groups in one pass, with compensated sums.
import { COUNT, type Summary } from './moments.js';
import { sumError } from './sums.js';

const SUM = 1;
const ERROR = 2;
const WIDTH = 3;

export function runningMean(term: (x: number, y: number) => number): Summary {
  return {
    width: WIDTH,
    add(records, groups, x, y) {
      for (let row = 0; row < groups.length; row++) {
        const at = groups[row] * WIDTH;
        records[at + COUNT]++;
        addToSum(records, at, term(x[row], y[row]));
      }
    },
    merge(records, at, other) {
      records[at + COUNT] += other[COUNT];
      records[at + ERROR] += other[ERROR];
      addToSum(records, at, other[SUM]);
    },
  };
}

function addToSum(records: Float64Array, at: number, value: number): void {
  const sum = records[at + SUM] + value;
  records[at + ERROR] += sumError(records[at + SUM], value, sum);
  records[at + SUM] = sum;
}

export function runningMeanAt(records: Float64Array, at: number): number {
  const sum = records[at + SUM];
  return (Number.isFinite(sum) ? sum + records[at + ERROR] : sum) / records[at + COUNT];
}
