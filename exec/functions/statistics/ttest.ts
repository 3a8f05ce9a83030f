import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, DOUBLE } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { studentQuantile, studentTail } from '../../numeric/distributions/student.js';
import { mean, sampleVariance } from '../../numeric/sums.js';
import { aggregate, type GroupFunction } from '../definition.js';
import { checked, dataError, doublesOf, finite, groupConstant, ratio, resultType } from './arguments.js';
import {
  ALPHA_OPTION,
  alphaOf,
  remembered,
  TEST_FIELDS,
  type TwoSampleTest,
  twoSampleOverloads,
} from './hypothesis.js';

const ONE_SAMPLE = resultType({ ...TEST_FIELDS, df: DOUBLE });
const TWO_SAMPLES = resultType({ ...TEST_FIELDS, df: DOUBLE, n2: BIGINT });

function varianceOfMean(call: CallShape, values: Float64Array): number {
  if (values.length < 2) throw dataError(call, 'a sample needs at least two values, but has one.');
  const variance = sampleVariance(values) / values.length;
  if (!Number.isFinite(variance)) throw dataError(call, 'the variance of a sample overflows.');
  return variance;
}

function verdict(difference: number, variance: number, df: number): { statistic: Value; pvalue: Value } {
  const statistic = ratio(difference, Math.sqrt(variance));
  return { statistic, pvalue: statistic === null ? null : 2 * studentTail(Math.abs(statistic), df) };
}

function prepareOneSample(call: CallShape): GroupFunction {
  const alpha = alphaOf(call);
  const criticalFor = remembered((df) => -studentQuantile(alpha / 2, df));
  return (args, n) => {
    const values = finite(call, 'x', doublesOf(args[0]));
    const mu = call.names.includes('mu') ? groupConstant(call, 'mu', args, 1) : 0;
    const df = n - 1;
    const outcome = verdict(mean(values) - mu, varianceOfMean(call, values), df);
    return ONE_SAMPLE.build({ ...outcome, critical: criticalFor(df), alpha, n, df });
  };
}

/** Welch's test, with the degrees of freedom of Satterthwaite. */
function prepareTwoSamples(call: CallShape): TwoSampleTest {
  const alpha = alphaOf(call);
  return (first, second) => {
    const common = { alpha, n: first.length, n2: second.length };
    const variances = [varianceOfMean(call, first), varianceOfMean(call, second)];
    const variance = variances[0] + variances[1];
    if (variance === 0) {
      return TWO_SAMPLES.build({ statistic: null, pvalue: null, critical: null, df: null, ...common });
    }
    const df = 1 / ((variances[0] / variance) ** 2 / (common.n - 1) + (variances[1] / variance) ** 2 / (common.n2 - 1));
    const outcome = verdict(mean(first) - mean(second), variance, df);
    return TWO_SAMPLES.build({ ...outcome, critical: -studentQuantile(alpha / 2, df), df, ...common });
  };
}

export const ttest = aggregate({
  name: 'ttest',
  parameters: ['x'],
  description: "The two-sided t-test of a mean against mu, or Welch's test of two samples.",
  example: { sql: '(ttest(x, mu => 1)).statistic FROM (VALUES (2), (4)) t(x)', result: '2.0' },
  overloads: [
    {
      args: [DOUBLE],
      options: { mu: { type: DOUBLE, default: 0, perRow: true }, ...ALPHA_OPTION },
      returns: checked(prepareOneSample, ONE_SAMPLE.type),
      prepareGroup: prepareOneSample,
    },
    ...twoSampleOverloads(TWO_SAMPLES.type, prepareTwoSamples),
  ],
});
