// Loader's (2000) saddle-point form of Poisson and binomial terms, in which large logarithms never cancel.

/** ln Γ(a + 1) minus Stirling's approximation to it, for a > 0. */
export function stirlingError(a: number): number {
  let steps = 0;
  for (; a < 12; a++) steps += (a + 0.5) * Math.log1p(1 / a) - 1;
  const s = 1 / (a * a);
  return steps + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s * (1 / 1188 - (s * 691) / 360360))))) / a;
}

/** a·ln(a / x) + x − a, for a > 0. */
export function deviance(a: number, x: number): number {
  const v = (a - x) / (a + x);
  if (!(Math.abs(v) < 0.2)) {
    const logRatio = Math.log(a / x);
    return a * (Number.isFinite(logRatio) ? logRatio : Math.log(a) - Math.log(x)) + x - a;
  }
  let series = 0;
  for (let odd = 25; odd > 1; odd -= 2) series = (series + 1 / odd) * v * v;
  return (a - x) * v + 2 * a * v * series;
}

/** xᵃ·e⁻ˣ / Γ(a + 1). */
export function poissonTerm(a: number, x: number): number {
  return Math.exp(-stirlingError(a) - deviance(a, x) - Math.log(2 * Math.PI * a) / 2);
}

/** The probability of k successes in n trials, for 0 < k < n, when `expected` of them are expected. */
export function binomialTerm(k: number, n: number, expected: number): number {
  const correction = stirlingError(n) - stirlingError(k) - stirlingError(n - k);
  const exponent = correction - deviance(k, expected) - deviance(n - k, n - expected);
  return Math.exp(exponent) * Math.sqrt(n / (2 * Math.PI * k * (n - k)));
}
