import { BIGINT, BOOLEAN, DOUBLE } from '../../../planner/types.js';
import type { Value } from '../../../planner/values.js';
import { studentTail } from '../../numeric/distributions/student.js';
import type { CrossProducts } from '../../numeric/regression/cross-products.js';
import { type LinearFit, leastSquares, type Term } from '../../numeric/regression/least-squares.js';
import type { Work } from '../../runtime/work.js';
import { aggregate, type FunctionContext, type TypedCall } from '../definition.js';
import { checked, dataError, flagOf, resultType, VECTOR } from './arguments.js';
import { RegressionSums } from './regression-sums.js';

/** From here, a change in the data's fourth digit may reach the first of a coefficient. */
const BADLY_CONDITIONED = 1e4;

const RESULT = resultType({
  intercept: DOUBLE,
  coef: VECTOR,
  intercept_stderr: DOUBLE,
  stderr: VECTOR,
  pvalue: VECTOR,
  r2: DOUBLE,
  adj_r2: DOUBLE,
  ssr: DOUBLE,
  rmse: DOUBLE,
  aic: DOUBLE,
  bic: DOUBLE,
  cond: DOUBLE,
  rank: BIGINT,
  n: BIGINT,
});

function prepareAccumulator(call: TypedCall, context: FunctionContext): RegressionSums {
  const intercept = flagOf(call, 'intercept');
  return new RegressionSums(call, context, intercept, function* (sums): Work<Value> {
    if (call.names.includes('weights') && isAllZero(sums)) throw dataError(call, 'weights holds only zeros.');
    const fit = yield* leastSquares(sums, intercept);
    warnOfTrouble(fit, intercept, context);
    return describe(fit, intercept, sums.rows);
  });
}

function isAllZero({ scales, products }: CrossProducts): boolean {
  return scales.every((_, variable) => products.get(variable, variable) === 0);
}

function warnOfTrouble({ terms, condition }: LinearFit, intercept: boolean, context: FunctionContext): void {
  const dependent = terms.indexOf(null);
  if (dependent >= 0) {
    const feature = intercept ? dependent : dependent + 1;
    context.warn(
      `lstsq: the fit is rank-deficient. Feature ${feature} is collinear with earlier terms, so its coefficient is NULL.`,
    );
  } else if (condition > BADLY_CONDITIONED) {
    context.warn(
      `lstsq: the features are badly conditioned (cond is above ${BADLY_CONDITIONED}), so small changes in the data move the coefficients a lot.`,
    );
  }
}

function describe({ terms, rank, ssr, unexplained, condition }: LinearFit, intercept: boolean, n: number): Value {
  const slopes = intercept ? terms.slice(1) : terms;
  const constant = intercept ? terms[0] : null;
  const freedom = n - rank;
  const misfit = n * Math.log(ssr / n);
  return RESULT.build({
    intercept: constant?.coefficient ?? 0,
    coef: slopes.map((term) => term?.coefficient ?? null),
    intercept_stderr: constant?.stderr ?? null,
    stderr: slopes.map((term) => term?.stderr ?? null),
    pvalue: slopes.map((term) => term && significance(term, freedom)),
    r2: unexplained === null ? null : 1 - unexplained,
    adj_r2: unexplained === null || freedom === 0 ? null : 1 - (unexplained * (n - Number(intercept))) / freedom,
    ssr,
    rmse: Math.sqrt(ssr / n),
    aic: 2 * rank + misfit,
    bic: rank * Math.log(n) + misfit,
    cond: condition,
    rank,
    n,
  });
}

function significance({ coefficient, stderr }: Term, freedom: number): number | null {
  if (stderr === null || (stderr === 0 && coefficient === 0)) return null;
  return 2 * studentTail(Math.abs(coefficient) / stderr, freedom);
}

export const lstsq = aggregate({
  name: 'lstsq',
  parameters: ['y', 'features'],
  description: 'Fits a linear model by least squares, with standard errors, p-values and measures of fit.',
  example: { sql: '(lstsq(y, [x])).coef FROM (VALUES (1, 3), (2, 5), (3, 7)) t(x, y)', result: '[2.0]' },
  overloads: [
    {
      args: [DOUBLE, 'features'],
      options: { intercept: { type: BOOLEAN, default: true }, weights: { type: DOUBLE, perRow: true } },
      returns: checked((call) => flagOf(call, 'intercept'), RESULT.type),
      prepareAccumulator,
    },
  ],
});
