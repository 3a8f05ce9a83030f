// Aggregates that DuckDB answers from a sketch. Here they are exact.
import { BIGINT } from '../../../../planner/types.js';
import type { Value } from '../../../../planner/values.js';
import type { Column } from '../../../columns/column.js';
import { valueAt } from '../../../columns/values.js';
import type { Work } from '../../../runtime/work.js';
import { aggregate, type SqlFunction } from '../../definition.js';
import { levelsOf } from '../../statistics/levels.js';
import { listOfFirst, sizeOf } from './top.js';

function* mostFrequent(column: Column, size: number): Work<Value> {
  const { counts, firstRows } = yield* levelsOf(column);
  const ranked = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  return ranked.slice(0, size).map((level) => valueAt(column, firstRows[level]));
}

function* countDistinct([column]: readonly Column[]): Work<Value> {
  return (yield* levelsOf(column)).counts.length;
}

const SAMPLE = '(VALUES (1), (2), (3), (3), (2), (3)) t(x)';

export const approximateAggregates: readonly SqlFunction[] = [
  aggregate({
    name: 'approx_count_distinct',
    parameters: ['x'],
    description: 'The number of distinct values. The answer is exact.',
    example: { sql: `approx_count_distinct(x) FROM ${SAMPLE}`, result: '3' },
    ofNothing: 0,
    overloads: [{ args: ['any'], returns: BIGINT, prepareGroup: () => countDistinct }],
  }),
  aggregate({
    name: 'approx_top_k',
    parameters: ['x', 'n'],
    description: 'The n most frequent values, the most frequent first. The answer is exact.',
    example: { sql: `approx_top_k(x, 2) FROM ${SAMPLE}`, result: '[3, 2]' },
    orderSensitive: true,
    overloads: [
      {
        args: ['any', BIGINT],
        constant: [1],
        returns: listOfFirst,
        prepareGroup: (call) => (args) => mostFrequent(args[0], sizeOf(call)),
      },
    ],
  }),
];
