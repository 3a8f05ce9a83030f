// D_pdf, D_cdf, D_sf, D_ppf and D_rand for each family. Invalid parameters give NaN.
import { DOUBLE } from '../../../planner/types.js';
import { type Curve, FAMILIES, type Family } from '../../numeric/distributions/families.js';
import { fromLower } from '../../numeric/distributions/invert.js';
import { kolmogorovQuantile, kolmogorovTails } from '../../numeric/distributions/kolmogorov.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../definition.js';

const CURVES = {
  pdf: 'The density at x',
  cdf: 'The probability of a value up to x',
  sf: 'The probability of a value above x',
  ppf: 'The quantile at the probability p',
};

type CurveName = keyof typeof CURVES;

interface Page {
  readonly title: string;
  /** Parameters for the examples. */
  readonly sample: string;
  /** Each curve at 0.75 with those parameters, to three places. */
  readonly results: Readonly<Partial<Record<CurveName, string>>>;
}

const PAGES: Readonly<Record<string, Page>> = {
  norm: {
    title: 'the normal distribution, by default the standard one',
    sample: '0, 1',
    results: { pdf: '0.301', cdf: '0.773', sf: '0.227', ppf: '0.674' },
  },
  lognorm: {
    title: 'the log-normal distribution, whose logarithm has mean mu and deviation sigma',
    sample: '0, 1',
    results: { pdf: '0.51', cdf: '0.387', sf: '0.613', ppf: '1.963' },
  },
  pareto: {
    title: 'the Pareto distribution that begins at scale',
    sample: '2, 0.5',
    results: { pdf: '1.185', cdf: '0.556', sf: '0.444', ppf: '1.0' },
  },
  uniform: {
    title: 'the uniform distribution from a to b',
    sample: '0, 2',
    results: { pdf: '0.5', cdf: '0.375', sf: '0.625', ppf: '1.5' },
  },
  expon: {
    title: 'the exponential distribution whose mean is scale',
    sample: '2',
    results: { pdf: '0.344', cdf: '0.313', sf: '0.687', ppf: '2.773' },
  },
  chi2: {
    title: 'the chi-squared distribution',
    sample: '3',
    results: { pdf: '0.237', cdf: '0.139', sf: '0.861', ppf: '4.108' },
  },
  t: {
    title: "Student's t distribution",
    sample: '3',
    results: { pdf: '0.261', cdf: '0.746', sf: '0.254', ppf: '0.765' },
  },
  kstwo: {
    title: 'the distribution of the two-sided Kolmogorov-Smirnov statistic of n values',
    sample: '2',
    results: { cdf: '0.875', sf: '0.125', ppf: '0.646' },
  },
};

type Shape = Pick<Family, 'parameters' | 'isValid'>;

/** How many parameters a call may have. Only the normal distribution's may be left out, and are then 0 and 1. */
function aritiesOf(name: string, { parameters }: Shape): number[] {
  return name === 'norm' ? [0, 1, 2] : [parameters.length];
}

function curveFunction(name: string, shape: Shape, curveName: CurveName, curve: Curve): SqlFunction {
  const { title, sample, results } = PAGES[name];
  const isQuantile = curveName === 'ppf';
  const row = (x: number, a = 0, b = 1): number => {
    const inDomain = isQuantile ? x >= 0 && x <= 1 : !Number.isNaN(x);
    return inDomain && shape.isValid(a, b) ? curve(x, a, b) : Number.NaN;
  };
  return scalar({
    name: `${name}_${curveName}`,
    parameters: [isQuantile ? 'p' : 'x', ...shape.parameters],
    description: `${CURVES[curveName]} in ${title}.`,
    example: { sql: `round(${name}_${curveName}(0.75, ${sample}), 3)`, result: results[curveName]! },
    overloads: aritiesOf(name, shape).map((arity) => ({ args: doubles(arity + 1), returns: DOUBLE, row })),
  });
}

function randomFunction(name: string, family: Family): SqlFunction {
  const overloadFor = (arity: number): ScalarOverload => ({
    args: doubles(arity),
    returns: DOUBLE,
    prepareRow:
      (_call, { random }) =>
      (a: number = 0, b: number = 1) =>
        family.isValid(a, b) ? family.draw(random, a, b) : Number.NaN,
  });
  return scalar({
    name: `${name}_rand`,
    parameters: family.parameters,
    description: `A random value from ${PAGES[name].title}. SET seed makes it repeat.`,
    example: { sql: `isfinite(${name}_rand(${PAGES[name].sample}))`, result: 'true' },
    volatile: true,
    overloads: aritiesOf(name, family).map(overloadFor),
  });
}

function doubles(count: number): ScalarOverload['args'] {
  return Array.from({ length: count }, () => DOUBLE);
}

const KOLMOGOROV: Shape = { parameters: ['n'], isValid: (n) => Number.isSafeInteger(n) && n >= 1 };

export const distributionFunctions: readonly SqlFunction[] = [
  ...Object.entries(FAMILIES).flatMap(([name, family]) => [
    ...(Object.keys(CURVES) as CurveName[]).map((curve) => curveFunction(name, family, curve, family[curve])),
    randomFunction(name, family),
  ]),
  curveFunction('kstwo', KOLMOGOROV, 'cdf', (x, n) => kolmogorovTails(x, n).lower),
  curveFunction('kstwo', KOLMOGOROV, 'sf', (x, n) => kolmogorovTails(x, n).upper),
  curveFunction('kstwo', KOLMOGOROV, 'ppf', (p, n) => kolmogorovQuantile(fromLower(p), n)),
];
