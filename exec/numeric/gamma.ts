// The gamma function, from Stirling's series, the recurrence Γ(x + 1) = x·Γ(x) and Euler's reflection formula.
import { stirlingError } from './distributions/saddle-point.js';

/** From here Stirling's series is good to the last place. */
const SERIES_START = 12;
/** Beyond this the result is too large for a double. */
const LARGEST = 171.7;

/** sin(πx), reduced first so that it stays accurate near whole numbers. */
function sinOfHalfTurns(x: number): number {
  const whole = Math.round(x);
  const sine = Math.sin(Math.PI * (x - whole));
  return whole % 2 === 0 ? sine : -sine;
}

export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x > LARGEST) return Infinity;
  if (Number.isInteger(x)) return x < 0 ? Number.NaN : wholeGamma(x);
  if (x < -1) return Math.PI / (sinOfHalfTurns(x) * gamma(1 - x));
  let shifted = x;
  let divisor = 1;
  for (; shifted < SERIES_START; shifted++) divisor *= shifted;
  // The power is taken in halves, as the whole of it overflows before the result does.
  const half = shifted ** (shifted / 2 - 0.25);
  return (half * Math.exp(-shifted) * half * Math.sqrt(2 * Math.PI) * Math.exp(stirlingError(shifted))) / divisor;
}

function wholeGamma(x: number): number {
  let product = 1;
  for (let factor = 2; factor < x; factor++) product *= factor;
  return product;
}

export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(sinOfHalfTurns(x))) - logGamma(1 - x);
  if (x < 1e-17) return -Math.log(x);
  if (x < SERIES_START) return Math.log(gamma(x));
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingError(x);
}
