// The chi-squared distribution, through the regularised incomplete gamma function.
import { fromLower, fromUpper, invert, type Tails } from './invert.js';
import { millsRatio, normalQuantile } from './normal.js';
import { deviance, poissonTerm } from './saddle-point.js';

/** The series and the continued fraction take O(√a) steps, so beyond this shape an expansion is used. */
const LARGE_SHAPE = 1e6;
/** Below this shape, the upper tail is small even where x is. */
const TINY_SHAPE = 1e-3;

export function chiSquaredDensity(x: number, df: number): number {
  if (x < 0 || x === Infinity) return 0;
  if (x === 0) return 0 ** (df / 2 - 1) / 2;
  return df > 2 ? poissonTerm(df / 2 - 1, x / 2) / 2 : (poissonTerm(df / 2, x / 2) * df) / (2 * x);
}

export function chiSquaredTails(value: number, df: number): Tails {
  const a = df / 2;
  const x = value / 2;
  if (x <= 0) return fromLower(0);
  if (x === Infinity) return fromUpper(0);
  if (a > LARGE_SHAPE) return uniformExpansion(a, x);
  if (x >= a + 1) return fromUpper(upperFraction(a, x));
  return a < TINY_SHAPE ? fromUpper(upperSeries(a, x)) : fromLower(lowerSeries(a, x));
}

/** The search starts from the cube-root approximation of Wilson and Hilferty (1931). */
export function chiSquaredQuantile(tails: Tails, df: number): number {
  if (tails.lower === 0) return 0;
  if (tails.upper === 0) return Infinity;
  const z = tails.lower < 0.5 ? normalQuantile(tails.lower) : -normalQuantile(tails.upper);
  const variance = 2 / (9 * df);
  const root = 1 - variance + z * Math.sqrt(variance);
  return invert((x) => chiSquaredTails(x, df), tails, df * Math.max(root, 0.1) ** 3);
}

/** DLMF 8.7.1. */
function lowerSeries(a: number, x: number): number {
  let sum = 1;
  for (let term = 1, k = 1; term > sum * 1e-18; k++) {
    term *= x / (a + k);
    sum += term;
  }
  return poissonTerm(a, x) * sum;
}

/** DLMF 8.7.3, with ln Γ(1 + a) from its Taylor series. */
function upperSeries(a: number, x: number): number {
  const logGamma = a * (-0.5772156649015329 + a * (0.8224670334241132 - a * (0.40068563438653 - a * 0.27058080842778)));
  const logLead = a * Math.log(x) - logGamma;
  let sum = 0;
  for (let term = 1, k = 1; k < 25; k++) {
    term *= -x / k;
    sum += term / (a + k);
  }
  return -Math.expm1(logLead) - a * Math.exp(logLead) * sum;
}

/** Legendre's continued fraction, by Lentz's method. */
function upperFraction(a: number, x: number): number {
  const front = a * poissonTerm(a, x);
  if (front === 0) return 0;
  let value = x + 1 - a;
  let above = value;
  let below = 0;
  for (let k = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; k++) {
    const numerator = k * (a - k);
    const denominator = x - a + 2 * k + 1;
    above = denominator + numerator / above;
    below = 1 / (denominator + numerator * below);
    change = above * below;
    value *= change;
  }
  return front / value;
}

/** Temme's uniform expansion, DLMF 8.12. Wherever a tail does not underflow, η is below 0.04. */
function uniformExpansion(a: number, x: number): Tails {
  const exponent = deviance(a, x);
  if (exponent > 750) return x > a ? fromUpper(0) : fromLower(0);
  const z = Math.sqrt(2 * exponent);
  const eta = (x > a ? z : -z) / Math.sqrt(a);
  const first = -1 / 3 + eta * (1 / 12 - eta * (2 / 135 - eta * (1 / 864 + eta * (1 / 2835 - (eta * 139) / 777600))));
  const second = -1 / 540 - eta * (1 / 288 - eta / 378);
  const correction = (first + second / a) / Math.sqrt(a);
  const density = Math.exp(-exponent) / Math.sqrt(2 * Math.PI);
  return x > a ? fromUpper(density * (millsRatio(z) + correction)) : fromLower(density * (millsRatio(z) - correction));
}
