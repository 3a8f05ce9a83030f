import { OgiveError } from '../../../grammar/errors.js';
import { BIGINT, DOUBLE, type SqlType } from '../../../planner/types.js';
import { type Column, numberColumn } from '../../columns/column.js';
import { asDoubles } from '../../columns/doubles.js';
import type { Work } from '../../runtime/work.js';
import type { WindowInput } from '../../window/input.js';
import { eachRun } from '../../window/steps.js';
import { type SqlFunction, type WindowOverload, windowFunction } from '../definition.js';
import { refuseInnerOrder } from './arguments.js';
import { type Score, scoreRows, type Ties } from './standings.js';

function ranking(returns: SqlType, ties: Ties, score: Score): WindowOverload {
  return {
    args: [],
    returns,
    prepareWindow: (call) =>
      function* (input) {
        return numberColumn(returns, yield* scoreRows(input, ties, score, call.name));
      },
  };
}

function rowNumbers(start: number, end: number): Column {
  const numbers = new Float64Array(end - start);
  for (let index = 0; index < numbers.length; index++) numbers[index] = start + index + 1;
  return numberColumn(BIGINT, numbers);
}

function* denseRank(input: WindowInput): Work<Column> {
  refuseInnerOrder('dense_rank', input);
  const peers = yield* input.peers();
  const ranks = new Int32Array(input.length);
  let run = 0;
  yield* eachRun(input.partitions, (start, end) => {
    for (let row = start, rank = 0; row < end; row++) {
      if (row === peers[run]) {
        run++;
        rank++;
      }
      ranks[row] = rank;
    }
  });
  return numberColumn(BIGINT, ranks);
}

function* ntile(input: WindowInput): Work<Column> {
  const { validity } = input.args[0];
  const counts = asDoubles(input.args[0]);
  if (counts.some((count, row) => count < 1 && validity?.[row] !== 0)) {
    throw new OgiveError('data', 'The number of buckets in ntile must be greater than zero.');
  }
  const bucket: Score = (before, _through, size, row) => bucketOf(before, size, Math.max(1, counts[row]));
  return numberColumn(BIGINT, yield* scoreRows(input, 'broken', bucket, 'ntile'), validity);
}

/** The first `size % count` buckets have one row more than the rest. */
function bucketOf(position: number, size: number, count: number): number {
  const small = Math.floor(size / count);
  if (small === 0) return position + 1;
  const largeBuckets = size - small * count;
  if (position < largeBuckets * (small + 1)) return Math.floor(position / (small + 1)) + 1;
  return Math.floor((position - largeBuckets) / small) + 1;
}

/** The example's result is that of the row with 30. */
const OVER_SAMPLE = 'OVER (ORDER BY x) FROM (VALUES (30), (10), (10), (30), (40)) t(x)';

export const rankingFunctions: readonly SqlFunction[] = [
  windowFunction({
    name: 'row_number',
    parameters: [],
    description: 'The position of the row in its partition, from 1. Rows that tie keep their input order.',
    example: { sql: `row_number() ${OVER_SAMPLE}`, result: '3' },
    ranks: true,
    overloads: [{ ...ranking(BIGINT, 'broken', (before) => before + 1), ofPositions: rowNumbers }],
  }),
  windowFunction({
    name: 'rank',
    parameters: [],
    description: 'The rank of the row, from 1. Rows that tie share the lowest rank, and leave a gap after it.',
    example: { sql: `rank() ${OVER_SAMPLE}`, result: '3' },
    ranks: true,
    overloads: [ranking(BIGINT, 'shared', (before) => before + 1)],
  }),
  windowFunction({
    name: 'dense_rank',
    aliases: ['rank_dense'],
    parameters: [],
    description: 'The rank of the row, from 1, with no gap after a tie.',
    example: { sql: `dense_rank() ${OVER_SAMPLE}`, result: '2' },
    overloads: [{ args: [], returns: BIGINT, prepareWindow: () => denseRank }],
  }),
  windowFunction({
    name: 'rank_avg',
    parameters: [],
    description: 'The rank of the row, from 1. Rows that tie share the average of their positions.',
    example: { sql: `rank_avg() ${OVER_SAMPLE}`, result: '3.5' },
    overloads: [ranking(DOUBLE, 'shared', (before, through) => (before + 1 + through) / 2)],
  }),
  windowFunction({
    name: 'percent_rank',
    parameters: [],
    description: 'The rank on a scale from 0 to 1: (rank − 1) / (rows − 1).',
    example: { sql: `percent_rank() ${OVER_SAMPLE}`, result: '0.5' },
    overloads: [ranking(DOUBLE, 'shared', (before, _through, size) => (size > 1 ? before / (size - 1) : 0))],
  }),
  windowFunction({
    name: 'cume_dist',
    parameters: [],
    description: 'The share of the rows that come before this one or tie with it: the empirical distribution function.',
    example: { sql: `cume_dist() ${OVER_SAMPLE}`, result: '0.8' },
    overloads: [ranking(DOUBLE, 'shared', (_before, through, size) => (size > 0 ? through / size : 0))],
  }),
  windowFunction({
    name: 'ntile',
    parameters: ['buckets'],
    description: 'The bucket that the row is in, from 1, when its partition is divided as evenly as possible.',
    example: { sql: `ntile(3) ${OVER_SAMPLE}`, result: '2' },
    overloads: [{ args: [BIGINT], returns: BIGINT, prepareWindow: () => ntile }],
  }),
];
