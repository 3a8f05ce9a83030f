// Pearson's chi-squared tests.
import type { CallShape } from '../../../planner/signature.js';
import { BIGINT, DOUBLE } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { association, type Factor, goodnessOfFit } from '../../numeric/contingency.js';
import { chiSquaredQuantile, chiSquaredTails } from '../../numeric/distributions/chi-squared.js';
import { fromUpper } from '../../numeric/distributions/invert.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, type GroupFunction, type SqlFunction } from '../definition.js';
import { checked, dataError, doublesOf, frequencies, namedColumn, resultType } from './arguments.js';
import { ALPHA_OPTION, alphaOf, factorOf, remembered, TEST_FIELDS } from './hypothesis.js';

const FIT = resultType({ ...TEST_FIELDS, df: BIGINT });
const INDEPENDENCE = resultType({ ...TEST_FIELDS, df: BIGINT, cramers_v: DOUBLE });

type Verdict = Record<keyof typeof TEST_FIELDS | 'df', Value>;

function prepareVerdict(call: CallShape): (statistic: number, df: number, n: number) => Verdict {
  const alpha = alphaOf(call);
  const criticalFor = remembered((df) => chiSquaredQuantile(fromUpper(alpha), df));
  return (statistic, df, n) => {
    if (df === 0) return { statistic, pvalue: 1, critical: null, alpha, n, df };
    return { statistic, pvalue: chiSquaredTails(statistic, df).upper, critical: criticalFor(df), alpha, n, df };
  };
}

function* factor(call: CallShape, what: string, column: Column): Work<Factor> {
  const { codes, counts } = yield* factorOf(call, what, column);
  return { codes, levels: counts.length };
}

function prepareIndependence(call: CallShape): GroupFunction {
  const verdict = prepareVerdict(call);
  return function* (args, n): Work<Value> {
    const weightColumn = namedColumn(call, args, 'weights');
    const weights = weightColumn ? frequencies(call, 'weights', doublesOf(weightColumn)) : null;
    const a = yield* factor(call, 'a', args[0]);
    const b = yield* factor(call, 'b', args[1]);
    const { statistic, df, cramersV } = yield* association(a, b, weights);
    return INDEPENDENCE.build({ ...verdict(statistic, df, n), cramers_v: cramersV });
  };
}

function prepareFit(call: CallShape): GroupFunction {
  const verdict = prepareVerdict(call);
  return (args, n) => {
    const counts = frequencies(call, 'count', doublesOf(args[0]));
    const shares = args.length > 1 ? frequencies(call, 'expected', doublesOf(args[1])) : new Float64Array(n).fill(1);
    if (shares.includes(0)) throw dataError(call, 'expected holds 0, but must be positive.');
    if (n < 2) throw dataError(call, 'at least two categories are needed, one in each row.');
    return FIT.build(verdict(goodnessOfFit(counts, shares), n - 1, n));
  };
}

export const chiSquaredFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'chisqtest',
    parameters: ['a', 'b'],
    description: "The chi-squared test that two factors are independent, with Cramér's V and no continuity correction.",
    example: { sql: '(chisqtest(i % 2, i < 4)).pvalue FROM range(8) t(i)', result: '1.0' },
    overloads: [
      {
        args: ['any', 'any'],
        options: { weights: { type: DOUBLE, perRow: true }, ...ALPHA_OPTION },
        returns: checked(alphaOf, INDEPENDENCE.type),
        prepareGroup: prepareIndependence,
      },
    ],
  }),
  aggregate({
    name: 'chisqgof',
    parameters: ['count', 'expected'],
    description: 'The chi-squared test that counts, one row for each category, fit the expected or equal shares.',
    example: { sql: '(chisqgof(c)).statistic FROM (VALUES (30), (20)) t(c)', result: '2.0' },
    overloads: [[DOUBLE], [DOUBLE, DOUBLE]].map((args) => ({
      args,
      options: ALPHA_OPTION,
      returns: checked(alphaOf, FIT.type),
      prepareGroup: prepareFit,
    })),
  }),
];
