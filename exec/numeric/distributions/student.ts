// Student's t distribution, through the incomplete beta function I(df/2, 1/2) at x = df / (df + t²).
import { fromLower, fromUpper, invert, type Tails } from './invert.js';
import { normalDensity, normalQuantile, normalTail } from './normal.js';
import { stirlingError } from './saddle-point.js';

/** With more degrees of freedom, it equals the normal distribution to the last digit. */
const NORMAL_DF = 1e22;

function logDensity(t: number, df: number): number {
  const a = df / 2;
  const logPeak = stirlingError(a + 0.5) - stirlingError(a) + a * Math.log1p(1 / df) - 0.5 - Math.log(2 * Math.PI) / 2;
  const relative = (t * t) / df;
  const logDecay = relative < Infinity ? Math.log1p(relative) : 2 * Math.log(Math.abs(t)) - Math.log(df);
  return logPeak - (a + 0.5) * logDecay;
}

export function studentDensity(t: number, df: number): number {
  return df > NORMAL_DF ? normalDensity(t) : Math.exp(logDensity(t, df));
}

/** P(T > t). */
export function studentTail(t: number, df: number): number {
  if (df > NORMAL_DF) return normalTail(t);
  const { lower, upper } = absoluteTails(Math.abs(t), df);
  return t > 0 ? upper / 2 : 0.5 + lower / 2;
}

export function studentQuantile(p: number, df: number): number {
  const z = normalQuantile(p);
  if (df > NORMAL_DF || z === 0 || !Number.isFinite(z)) return z;
  const guess = Math.abs(z) * (1 + (z * z + 1) / (4 * df));
  return Math.sign(z) * invert((t) => absoluteTails(t, df), fromUpper(2 * Math.min(p, 1 - p)), guess);
}

/** The tails of |T| at t ≥ 0. */
function absoluteTails(t: number, df: number): Tails {
  if (t === Infinity) return fromUpper(0);
  const front = Math.exp(Math.log(t) + logDensity(t, df));
  const x = 1 / (1 + (t * t) / df);
  const y = 1 / (1 + df / (t * t));
  if (t * t < Math.min(3, df)) return fromLower(2 * front * centralSeries(df / 2, y));
  return fromUpper(front / betaFraction(df / 2, 0.5, x, y));
}

/** DLMF 8.17.8. */
function centralSeries(a: number, y: number): number {
  let sum = 1;
  for (let term = 1, k = 0; term > sum * 1e-17; k++) {
    term *= ((a + 0.5 + k) * y) / (1.5 + k);
    sum += term;
  }
  return sum;
}

/** The continued fraction of DiDonato and Morris (1992). Given y = 1 − x apart, it stays accurate for x near 1. */
function betaFraction(a: number, b: number, x: number, y: number): number {
  const lead = a * y - b * x + 1;
  let value = (a * lead) / (a + 1);
  let above = value;
  let below = 0;
  for (let m = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; m++) {
    const span = a + 2 * m - 1;
    const shared = (m * (b - m) * x) / span;
    const numerator = ((a + m - 1) * (a + b + m - 1) * shared * x) / span;
    const denominator = m + shared + ((a + m) * (lead + m * (1 + y))) / (span + 2);
    above = denominator + numerator / above;
    below = 1 / (denominator + numerator * below);
    change = above * below;
    value *= change;
  }
  return value;
}
