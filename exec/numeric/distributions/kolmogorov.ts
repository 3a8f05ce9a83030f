// The distribution of the two-sided Kolmogorov-Smirnov statistic of n values. The choice of method for each region
// follows Simard and L'Ecuyer (2011), with the exact one carried further.
import { fromLower, fromUpper, invert, type Tails } from './invert.js';
import { binomialTerm, poissonTerm } from './saddle-point.js';

/** Up to this n every region is computed exactly. Above it, the upper tail has at least five correct digits. */
const EXACT_COUNT = 400;

/** Durbin's matrix has Poisson weights, and those further from its diagonal than this are below rounding. */
const BAND = 22;

export function kolmogorovTails(x: number, n: number): Tails {
  if (2 * n * x <= 1) return fromLower(0);
  if (x >= 1) return fromUpper(0);
  const exact = n <= EXACT_COUNT;
  // Crossing both bounds is impossible from 0.5, and otherwise rarer than crossing one by a factor of exp(−6·n·x²).
  if (x >= 0.5 || n * x * x >= (exact ? 4 : 2.2)) return fromUpper(2 * oneSidedTail(x, n));
  const farBelow = n <= 100_000 && n * x ** 1.5 <= 1.4;
  return fromLower(exact || farBelow ? durbin(x, n) : pelzGood(x, n));
}

export function kolmogorovQuantile(tails: Tails, n: number): number {
  if (tails.lower === 0) return 1 / (2 * n);
  if (tails.upper === 0) return 1;
  // Each tail's leading term in the limit, with the correction for n of Stephens (1970).
  const limit = tails.upper < 0.7 ? Math.log(2 / tails.upper) / 2 : Math.PI ** 2 / (8 * Math.log(4 / tails.lower));
  const guess = Math.sqrt(limit) / (Math.sqrt(n) + 0.12 + 0.11 / Math.sqrt(n));
  return invert((x) => kolmogorovTails(x, n), tails, guess);
}

/**
 * The exact sum of Birnbaum and Tingey (1951). For large n its terms lie on a smooth bump that vanishes at both ends,
 * so a few thousand evenly spaced ones give the sum to full precision.
 */
function oneSidedTail(x: number, n: number): number {
  const stride = Math.ceil(n / 2000);
  const excess = n * x;
  let sum = 0;
  for (let j = stride; j + excess < n; j += stride) sum += (excess / (j + excess)) * binomialTerm(j, n, j + excess);
  return stride * sum + Math.exp(n * Math.log1p(-x));
}

/**
 * The central entry of the n-th power of Durbin's (1973) matrix, as laid out by Marsaglia, Tsang and Wang (2003).
 * The matrix is symmetric about its antidiagonal, so two walks of half the length meet in the middle.
 */
function durbin(x: number, n: number): number {
  const centre = Math.ceil(n * x) - 1;
  const size = 2 * centre + 1;
  const step = durbinStep(size, centre + 1 - n * x);
  let walk = new Float64Array(size);
  let spare = new Float64Array(size);
  walk[centre] = 1;
  for (let taken = 0; taken < Math.ceil(n / 2); taken++) {
    step(walk, spare);
    [walk, spare] = [spare, walk];
  }
  const returning = n % 2 === 0 ? walk : spare;
  return walk.reduce((sum, value, index) => sum + value * returning[size - 1 - index], 0) / poissonTerm(n, n);
}

/** Multiplies a vector by the matrix, scaled by 1/e so that its entries are probabilities. */
function durbinStep(size: number, h: number): (from: Float64Array, into: Float64Array) => void {
  const inner = new Float64Array(size + 1).fill(1 / Math.E);
  for (let k = 1; k <= size; k++) inner[k] = inner[k - 1] / k;
  const edge = inner.map((weight, k) => weight * (1 - h ** k));
  const corner = inner[size] * (1 - 2 * h ** size + Math.max(0, 2 * h - 1) ** size);
  return (from, into) => {
    for (let row = 0; row < size; row++) {
      const isLast = row === size - 1;
      const weights = isLast ? edge : inner;
      let sum = (isLast ? corner : edge[row + 1]) * from[0];
      const end = Math.min(size, row + 2);
      for (let column = Math.max(1, row - BAND); column < end; column++) {
        sum += weights[row + 1 - column] * from[column];
      }
      into[row] = sum;
    }
  };
}

/** The expansion of Pelz and Good (1976) in powers of 1/√n. */
function pelzGood(x: number, n: number): number {
  const root = Math.sqrt(n);
  const z = root * x;
  const s = z * z;
  const orders = [0, 0, 0, 0];
  for (let k = 1; k <= 8; k++) {
    const w = (Math.PI * (k - 0.5)) ** 2;
    const atHalf = Math.exp(-w / (2 * s));
    const v = (Math.PI * k) ** 2;
    const atWhole = Math.exp(-v / (2 * s));
    const quadratic = s * s * (6 * s + 2) + w * (s * (2 * s - 5) + w * (1 - 2 * s));
    const cubic = w * (s * s * (135 - 96 * s) + w * (s * (212 * s - 60) + w * (5 - 30 * s))) - s ** 3 * (30 + 90 * s);
    orders[0] += atHalf / z;
    orders[1] += ((w - s) * atHalf) / (6 * z ** 4);
    orders[2] += (quadratic * atHalf) / (72 * z ** 7) - (v * atWhole) / (36 * z ** 3);
    orders[3] += (cubic * atHalf) / (6480 * z ** 10) + (v * (3 * s - v) * atWhole) / (216 * z ** 6);
  }
  return Math.max(0, Math.sqrt(2 * Math.PI) * orders.reduceRight((sum, order) => order + sum / root));
}
