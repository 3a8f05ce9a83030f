// The families of distributions, behind one interface. Each takes one or two parameters, `a` and `b`.
import type { Random } from '../random.js';
import { extremes, mean, sampleDeviation } from '../sums.js';
import { chiSquaredDensity, chiSquaredQuantile, chiSquaredTails } from './chi-squared.js';
import { fromLower } from './invert.js';
import { normalDensity, normalQuantile, normalTail } from './normal.js';
import { studentDensity, studentQuantile, studentTail } from './student.js';

/** The parameters are valid, x is not NaN, and a probability is within [0, 1]. */
export type Curve = (x: number, a: number, b: number) => number;

export interface Family {
  readonly parameters: readonly string[];
  readonly isValid: (a: number, b: number) => boolean;
  readonly pdf: Curve;
  readonly cdf: Curve;
  readonly sf: Curve;
  readonly ppf: Curve;
  readonly draw: (random: Random, a: number, b: number) => number;
  /** Parameters that fit a sample. They are invalid when no member of the family does. */
  readonly estimate?: (values: Float64Array) => number[];
}

function isPositive(value: number): boolean {
  return value > 0 && value < Infinity;
}

/** Box and Muller (1958). */
function drawNormal(random: Random): number {
  return Math.sqrt(2 * drawExponential(random)) * Math.cos(2 * Math.PI * random.next());
}

function drawExponential(random: Random): number {
  return -Math.log1p(-random.next());
}

/** Marsaglia and Tsang (2000). */
function drawGamma(random: Random, shape: number): number {
  if (shape < 1) return drawGamma(random, shape + 1) * Math.exp(-drawExponential(random) / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const z = drawNormal(random);
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && -drawExponential(random) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

const norm = {
  parameters: ['mu', 'sigma'],
  isValid: (mu, sigma) => Number.isFinite(mu) && isPositive(sigma),
  pdf: (x, mu, sigma) => normalDensity((x - mu) / sigma) / sigma,
  cdf: (x, mu, sigma) => normalTail((mu - x) / sigma),
  sf: (x, mu, sigma) => normalTail((x - mu) / sigma),
  ppf: (p, mu, sigma) => mu + sigma * normalQuantile(p),
  draw: (random, mu, sigma) => mu + sigma * drawNormal(random),
  estimate: (values) => [mean(values), sampleDeviation(values)],
} satisfies Family;

const lognorm: Family = {
  parameters: ['mu', 'sigma'],
  isValid: norm.isValid,
  pdf: (x, mu, sigma) => (x > 0 ? norm.pdf(Math.log(x), mu, sigma) / x : 0),
  cdf: (x, mu, sigma) => (x > 0 ? norm.cdf(Math.log(x), mu, sigma) : 0),
  sf: (x, mu, sigma) => (x > 0 ? norm.sf(Math.log(x), mu, sigma) : 1),
  ppf: (p, mu, sigma) => Math.exp(norm.ppf(p, mu, sigma)),
  draw: (random, mu, sigma) => Math.exp(norm.draw(random, mu, sigma)),
  estimate: (values) => norm.estimate(values.map(Math.log)),
};

/** ln(x / scale) for x ≥ scale, accurate even just above it. */
function logExcess(x: number, scale: number): number {
  return Math.log1p((x - scale) / scale);
}

const pareto: Family = {
  parameters: ['alpha', 'scale'],
  isValid: (alpha, scale) => isPositive(alpha) && isPositive(scale),
  pdf: (x, alpha, scale) => (x < scale ? 0 : (alpha / x) * (scale / x) ** alpha),
  cdf: (x, alpha, scale) => (x <= scale ? 0 : -Math.expm1(-alpha * logExcess(x, scale))),
  sf: (x, alpha, scale) => (x <= scale ? 1 : (scale / x) ** alpha),
  ppf: (p, alpha, scale) => scale * (1 - p) ** (-1 / alpha),
  draw: (random, alpha, scale) => scale * Math.exp(drawExponential(random) / alpha),
  estimate(values) {
    const [scale] = extremes(values);
    return [1 / mean(values.map((value) => logExcess(value, scale))), scale];
  },
};

const uniform: Family = {
  parameters: ['a', 'b'],
  isValid: (a, b) => isPositive(b - a),
  pdf: (x, a, b) => (x < a || x > b ? 0 : 1 / (b - a)),
  cdf: (x, a, b) => Math.min(Math.max((x - a) / (b - a), 0), 1),
  sf: (x, a, b) => Math.min(Math.max((b - x) / (b - a), 0), 1),
  ppf: (p, a, b) => (p === 1 ? b : a + p * (b - a)),
  draw: (random, a, b) => a + random.next() * (b - a),
  estimate: extremes,
};

const expon: Family = {
  parameters: ['scale'],
  isValid: isPositive,
  pdf: (x, scale) => (x < 0 ? 0 : Math.exp(-x / scale) / scale),
  cdf: (x, scale) => (x <= 0 ? 0 : -Math.expm1(-x / scale)),
  sf: (x, scale) => (x <= 0 ? 1 : Math.exp(-x / scale)),
  ppf: (p, scale) => -scale * Math.log1p(-p),
  draw: (random, scale) => scale * drawExponential(random),
  estimate: (values) => [mean(values)],
};

const chi2: Family = {
  parameters: ['df'],
  isValid: isPositive,
  pdf: chiSquaredDensity,
  cdf: (x, df) => chiSquaredTails(x, df).lower,
  sf: (x, df) => chiSquaredTails(x, df).upper,
  ppf: (p, df) => chiSquaredQuantile(fromLower(p), df),
  draw: (random, df) => 2 * drawGamma(random, df / 2),
};

const t: Family = {
  parameters: ['df'],
  isValid: (df) => df > 0,
  pdf: studentDensity,
  cdf: (x, df) => studentTail(-x, df),
  sf: studentTail,
  ppf: studentQuantile,
  draw: (random, df) => drawNormal(random) / (df === Infinity ? 1 : Math.sqrt((2 * drawGamma(random, df / 2)) / df)),
};

export const FAMILIES: Readonly<Record<string, Family>> = { norm, lognorm, pareto, uniform, expon, chi2, t };
