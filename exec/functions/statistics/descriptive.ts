// Other means, measures of spread and inequality, and the box plot.
import type { CallShape } from '../../../planner/signature.js';
import { DOUBLE } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { boxAndWhiskers, gini, meanAbsoluteDeviation, trimmedMean, winsorizedMean } from '../../numeric/descriptive.js';
import type { Work } from '../../runtime/work.js';
import { type AggregateOverload, aggregate, type SqlFunction } from '../definition.js';
import { argumentError, checked, doublesOf, resultType, spell, VECTOR } from './arguments.js';
import { ofMean } from './summaries.js';

const BOX = resultType({ q1: DOUBLE, median: DOUBLE, q3: DOUBLE, lower: DOUBLE, upper: DOUBLE, outliers: VECTOR });

function* boxplot([x]: readonly Column[]): Work<Value> {
  return BOX.build(yield* boxAndWhiskers(doublesOf(x)));
}

function shareAtEachEnd(call: CallShape): number {
  const share = call.constants[1];
  if (typeof share === 'number' && share >= 0 && share < 0.5) return share;
  throw argumentError(call, `p must be at least 0 and below 0.5, but is ${spell(share)}.`);
}

function robustMean(compute: (values: Float64Array, share: number) => number): AggregateOverload {
  return {
    args: [DOUBLE, DOUBLE],
    constant: [1],
    returns: checked(shareAtEachEnd, DOUBLE),
    prepareGroup(call) {
      const share = shareAtEachEnd(call);
      return ([x]) => compute(doublesOf(x), share);
    },
  };
}

function reciprocal(x: number): number {
  return x < 0 ? Number.NaN : 1 / Math.abs(x);
}

const SAMPLE = '(VALUES (1), (2), (3), (7), (92)) t(x)';

export const descriptiveFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'geomean',
    aliases: ['geometric_mean'],
    parameters: ['x'],
    description: 'The geometric mean. It is NaN if a value is negative.',
    example: { sql: 'round(geomean(x), 3) FROM (VALUES (2), (8)) t(x)', result: '4.0' },
    overloads: ofMean(1, Math.log, Math.exp),
  }),
  aggregate({
    name: 'harmonic_mean',
    parameters: ['x'],
    description: 'The harmonic mean. It is NaN if a value is negative.',
    example: { sql: 'harmonic_mean(x) FROM (VALUES (1), (4)) t(x)', result: '1.6' },
    overloads: ofMean(1, reciprocal, reciprocal),
  }),
  aggregate({
    name: 'trimmed_mean',
    parameters: ['x', 'p'],
    description: 'The mean without the ⌊p·n⌋ least and the ⌊p·n⌋ greatest values.',
    example: { sql: `trimmed_mean(x, 0.2) FROM ${SAMPLE}`, result: '4.0' },
    overloads: [robustMean(trimmedMean)],
  }),
  aggregate({
    name: 'winsorized_mean',
    parameters: ['x', 'p'],
    description: 'The mean once the ⌊p·n⌋ values at each end are replaced by the nearest that remains.',
    example: { sql: `winsorized_mean(x, 0.2) FROM ${SAMPLE}`, result: '4.2' },
    overloads: [robustMean(winsorizedMean)],
  }),
  aggregate({
    name: 'mean_abs_dev',
    parameters: ['x'],
    description: 'The mean absolute deviation from the mean.',
    example: { sql: `mean_abs_dev(x) FROM ${SAMPLE}`, result: '28.4' },
    overloads: [
      { args: [DOUBLE], returns: DOUBLE, prepareGroup: () => (args) => meanAbsoluteDeviation(doublesOf(args[0])) },
    ],
  }),
  aggregate({
    name: 'gini',
    parameters: ['x'],
    description: 'The Gini index: 0 when all values are equal, and 1 when one has the whole sum.',
    example: { sql: 'gini(x) FROM (VALUES (1), (3)) t(x)', result: '0.5' },
    overloads: [{ args: [DOUBLE], returns: DOUBLE, prepareGroup: () => (args) => gini(doublesOf(args[0])) }],
  }),
  aggregate({
    name: 'boxplot',
    parameters: ['x'],
    description: 'The quartiles, the furthest values within 1.5 IQR of them, and the outliers beyond.',
    example: { sql: `(boxplot(x)).outliers FROM ${SAMPLE}`, result: '[92.0]' },
    overloads: [{ args: [DOUBLE], returns: BOX.type, prepareGroup: () => boxplot }],
  }),
];
