// Covariance, correlation and the SQL standard's simple regression. Edge cases follow DuckDB.
import { BIGINT, DOUBLE } from '../../../planner/types.js';
import { numberColumn } from '../../columns/column.js';
import { COUNT, correlation, PAIR, type Pair, pairAt, SPREAD } from '../../numeric/moments.js';
import { aggregate, type SqlFunction } from '../definition.js';
import { ratio } from './arguments.js';
import { summarised, summaryAccumulator } from './summaries.js';

const POINTS = '(VALUES (1, 1), (2, 5), (3, 3)) t(x, y)';

/** A function of (y, x), with its result on `POINTS`. */
function ofPairs(name: string, description: string, result: string, read: (pair: Pair) => number | null): SqlFunction {
  return aggregate({
    name,
    parameters: ['y', 'x'],
    description,
    example: { sql: `round(${name}(y, x), 3) FROM ${POINTS}`, result },
    overloads: summarised(2, PAIR, (records, at) => read(swapped(pairAt(records, at)))),
  });
}

/** SQL puts the dependent variable first. */
function swapped({ count, meanX, meanY, xx, yy, xy }: Pair): Pair {
  return { count, meanX: meanY, meanY: meanX, xx: yy, yy: xx, xy };
}

function intercept({ meanX, meanY, xx, xy }: Pair): number | null {
  return xx === 0 ? null : meanY - (xy / xx) * meanX;
}

function determination(pair: Pair): number | null {
  if (pair.xx === 0) return null;
  return pair.yy === 0 ? 1 : correlation(pair) ** 2;
}

const regrCount = aggregate({
  name: 'regr_count',
  parameters: ['y', 'x'],
  description: 'The number of rows in which neither is NULL.',
  example: { sql: `regr_count(y, x) FROM ${POINTS}`, result: '3' },
  ofNothing: 0,
  overloads: [
    {
      args: [DOUBLE, DOUBLE],
      returns: BIGINT,
      prepareAccumulator: (_call, context) =>
        summaryAccumulator(SPREAD, context, (records, length) => {
          const counts = Float64Array.from({ length }, (_, group) => records[group * SPREAD.width + COUNT]);
          return numberColumn(BIGINT, counts);
        }),
    },
  ],
});

export const pairFunctions: readonly SqlFunction[] = [
  ofPairs('corr', "Pearson's correlation coefficient.", '0.5', correlation),
  ofPairs('covar_pop', 'The population covariance, which divides by n.', '0.667', ({ xy, count }) => xy / count),
  ofPairs('covar_samp', 'The sample covariance, which divides by n − 1.', '1.0', ({ xy, count }) =>
    ratio(xy, count - 1),
  ),
  ofPairs('regr_slope', 'The slope of the least-squares line.', '1.0', ({ xy, xx }) => xy / xx),
  ofPairs('regr_intercept', 'The intercept of the least-squares line.', '1.0', intercept),
  ofPairs('regr_r2', 'The coefficient of determination of the least-squares line.', '0.25', determination),
  ofPairs('regr_avgx', 'The mean of x over the complete pairs.', '2.0', ({ meanX }) => meanX),
  ofPairs('regr_avgy', 'The mean of y over the complete pairs.', '3.0', ({ meanY }) => meanY),
  ofPairs('regr_sxx', 'The sum of squared deviations of x over the complete pairs.', '2.0', ({ xx }) => xx),
  ofPairs('regr_syy', 'The sum of squared deviations of y over the complete pairs.', '8.0', ({ yy }) => yy),
  ofPairs('regr_sxy', 'The sum of products of the deviations of x and y.', '2.0', ({ xy }) => xy),
  regrCount,
];
