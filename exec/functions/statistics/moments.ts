// Spread and shape. Those that DuckDB has follow it in their edge cases too.
import { SHAPE, type Shape, shapeAt } from '../../numeric/moments.js';
import { type AggregateOverload, aggregate, type SqlFunction } from '../definition.js';
import { ratio } from './arguments.js';
import { ofSpread } from './spread.js';
import { summarised } from './summaries.js';

/** Below this, the fourth powers have lost their digits. */
const UNDERFLOWING_VARIANCE = 1e-154;

function ofShape(read: (shape: Shape) => number | null): AggregateOverload[] {
  return summarised(1, SHAPE, (records, at) => read(shapeAt(records, at)));
}

function sampleSkewness({ count, second, third }: Shape): number | null {
  if (count < 3) return null;
  return ((Math.sqrt(count * (count - 1)) / (count - 2)) * third) / second ** 1.5;
}

function populationKurtosis({ second, fourth }: Shape): number | null {
  if (second === 0) return null;
  return second < UNDERFLOWING_VARIANCE ? Number.NaN : fourth / second / second - 3;
}

function sampleKurtosis(shape: Shape): number | null {
  const { count } = shape;
  const excess = populationKurtosis(shape);
  if (count < 4 || excess === null) return null;
  return ((count - 1) * ((count + 1) * excess + 6)) / ((count - 2) * (count - 3));
}

export const momentFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'var_samp',
    aliases: ['variance'],
    parameters: ['x'],
    description: 'The sample variance, which divides by n − 1.',
    example: { sql: 'var_samp(x) FROM (VALUES (1), (3), (5)) t(x)', result: '4.0' },
    overloads: ofSpread((squares, count, unit) => (count < 2 ? null : (squares / (count - 1)) * unit * unit)),
  }),
  aggregate({
    name: 'var_pop',
    parameters: ['x'],
    description: 'The population variance, which divides by n.',
    example: { sql: 'var_pop(x) FROM (VALUES (1), (5)) t(x)', result: '4.0' },
    overloads: ofSpread((squares, count, unit) => (squares / count) * unit * unit),
  }),
  aggregate({
    name: 'stddev_samp',
    aliases: ['stddev'],
    parameters: ['x'],
    description: 'The sample standard deviation, which divides by n − 1.',
    example: { sql: 'stddev(x) FROM (VALUES (1), (3), (5)) t(x)', result: '2.0' },
    overloads: ofSpread((squares, count, unit) => (count < 2 ? null : Math.sqrt(squares / (count - 1)) * unit)),
  }),
  aggregate({
    name: 'stddev_pop',
    parameters: ['x'],
    description: 'The population standard deviation, which divides by n.',
    example: { sql: 'stddev_pop(x) FROM (VALUES (1), (5)) t(x)', result: '2.0' },
    overloads: ofSpread((squares, count, unit) => Math.sqrt(squares / count) * unit),
  }),
  aggregate({
    name: 'sem',
    parameters: ['x'],
    description: 'The standard error of the mean, as stddev_pop(x) / √n.',
    example: { sql: 'sem(x) FROM (VALUES (1), (1), (5), (5)) t(x)', result: '1.0' },
    overloads: ofSpread((squares, count, unit) => (Math.sqrt(squares) / count) * unit),
  }),
  aggregate({
    name: 'skewness',
    parameters: ['x'],
    description: 'The sample skewness, corrected for bias.',
    example: { sql: 'round(skewness(x), 3) FROM (VALUES (1), (2), (9)) t(x)', result: '1.63' },
    overloads: ofShape(sampleSkewness),
  }),
  aggregate({
    name: 'skewness_pop',
    parameters: ['x'],
    description: 'The third standardised moment, with no correction for bias.',
    example: { sql: 'round(skewness_pop(x), 3) FROM (VALUES (1), (2), (9)) t(x)', result: '0.665' },
    overloads: ofShape(({ second, third }) => ratio(third, second ** 1.5)),
  }),
  aggregate({
    name: 'kurtosis',
    parameters: ['x'],
    description: 'The sample excess kurtosis, corrected for bias.',
    example: { sql: 'round(kurtosis(x), 3) FROM (VALUES (1), (2), (3), (4)) t(x)', result: '-1.2' },
    overloads: ofShape(sampleKurtosis),
  }),
  aggregate({
    name: 'kurtosis_pop',
    parameters: ['x'],
    description: 'The fourth standardised moment minus 3, with no correction for bias.',
    example: { sql: 'kurtosis_pop(x) FROM (VALUES (1), (3)) t(x)', result: '-2.0' },
    overloads: ofShape(populationKurtosis),
  }),
];
