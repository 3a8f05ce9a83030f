import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, BOOLEAN, DOUBLE, VARCHAR } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { FAMILIES, type Family } from '../../numeric/distributions/families.js';
import { fromUpper } from '../../numeric/distributions/invert.js';
import { kolmogorovQuantile, kolmogorovTails } from '../../numeric/distributions/kolmogorov.js';
import { oneSampleDistance, twoSampleTest } from '../../numeric/kolmogorov-smirnov.js';
import { sortNumbers } from '../../numeric/order.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, type GroupFunction } from '../definition.js';
import {
  argumentError,
  checked,
  choose,
  dataError,
  doublesOf,
  finite,
  groupConstant,
  resultType,
  VECTOR,
} from './arguments.js';
import {
  ALPHA_OPTION,
  alphaOf,
  remembered,
  TEST_FIELDS,
  type TwoSampleTest,
  twoSampleOverloads,
} from './hypothesis.js';

const ONE_SAMPLE = resultType({ ...TEST_FIELDS, estimated: BOOLEAN, params: VECTOR });
const TWO_SAMPLES = resultType({ ...TEST_FIELDS, n2: BIGINT });

/** The parameters of the distribution follow x and its name. */
const FIRST_PARAMETER = 2;

function familyOf(call: CallShape): Family {
  const family = choose(call, 'distribution', call.constants[1], FAMILIES);
  const given = call.types.length - FIRST_PARAMETER;
  if (given === family.parameters.length || (given === 0 && family.estimate)) return family;
  const otherwise = family.estimate ? ', or no parameters to have them estimated' : '';
  throw argumentError(call, `'${call.constants[1] as string}' takes ${family.parameters.join(' and ')}${otherwise}.`);
}

function givenParameters(call: CallShape, family: Family, args: readonly Column[]): number[] {
  return family.parameters.map((name, index) => groupConstant(call, name, args, FIRST_PARAMETER + index));
}

function estimatedParameters(call: CallShape, family: Family, values: Float64Array): number[] {
  const params = family.estimate!(values);
  if (family.isValid(params[0], params[1])) return params;
  const name = call.constants[1] as string;
  throw dataError(
    call,
    `the parameters of '${name}' cannot be estimated: x has too few distinct values, or some that the distribution cannot take.`,
  );
}

function prepareOneSample(call: CallShape): GroupFunction {
  const family = familyOf(call);
  const alpha = alphaOf(call);
  const estimated = call.types.length === FIRST_PARAMETER;
  const criticalFor = remembered((n) => kolmogorovQuantile(fromUpper(alpha), n));
  return function* (args, n): Work<Value> {
    const values = finite(call, 'x', doublesOf(args[0]));
    const params = estimated ? estimatedParameters(call, family, values) : givenParameters(call, family, args);
    const [a, b] = params;
    const common = { critical: criticalFor(n), alpha, n, estimated, params };
    if (!family.isValid(a, b)) return ONE_SAMPLE.build({ statistic: Number.NaN, pvalue: Number.NaN, ...common });
    yield* sortNumbers(values);
    const statistic = oneSampleDistance(values, (x) => family.cdf(x, a, b));
    yield;
    return ONE_SAMPLE.build({ statistic, pvalue: kolmogorovTails(statistic, n).upper, ...common });
  };
}

function prepareTwoSamples(call: CallShape): TwoSampleTest {
  const alpha = alphaOf(call);
  return function* (first, second): Work<Value> {
    yield* sortNumbers(first);
    yield* sortNumbers(second);
    const n = first.length;
    const n2 = second.length;
    const critical = Math.sqrt((-Math.log(alpha / 2) * (n + n2)) / (2 * n * n2));
    return TWO_SAMPLES.build({ ...(yield* twoSampleTest(first, second)), critical, alpha, n, n2 });
  };
}

export const kstest = aggregate({
  name: 'kstest',
  parameters: ['x', 'distribution', 'parameter'],
  description: 'The Kolmogorov-Smirnov test of a sample against a distribution, or of two samples.',
  example: { sql: "(kstest(x, 'uniform', 0, 4)).statistic FROM (VALUES (1), (2)) t(x)", result: '0.5' },
  overloads: [
    {
      args: [DOUBLE, VARCHAR],
      rest: DOUBLE,
      constant: [1],
      options: ALPHA_OPTION,
      returns: checked(prepareOneSample, ONE_SAMPLE.type),
      prepareGroup: prepareOneSample,
    },
    ...twoSampleOverloads(TWO_SAMPLES.type, prepareTwoSamples),
  ],
});
