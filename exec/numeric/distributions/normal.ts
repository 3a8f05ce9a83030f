// The standard normal distribution, with full relative accuracy in both tails.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Within this distance of 0, a Taylor series gives the distribution function. */
const CENTRE = 0.5;

/**
 * The Chebyshev coefficients of (1 + z) times Mills' ratio, in t = (z − 5) / (z + 5), after Shepherd and Laframboise
 * (1981). They come from interpolation at 60 nodes in 50-digit arithmetic.
 */
const MILLS_SERIES = [
  1.1579976221305188, -0.1633449388451398, -0.013683136055781576, 0.03082200019810004, -0.016220073012046806,
  0.005616691016460094, -0.0014133933783549216, 0.0002502625460725661, -2.468907239728387e-5, -1.0107964061837592e-6,
  7.495419179740573e-7, -7.600274268728337e-8, -1.1574771441328644e-8, 3.333386472599843e-9, 7.538039628171347e-11,
  -1.1104247263727494e-10, 3.509243776551059e-12, 3.6894953861750955e-12, -2.3376697776383095e-13,
  -1.3271797523541405e-13, 9.921706995888276e-15, 5.276004995455379e-15, -3.373097694187922e-16,
  -2.2804338776379946e-16,
];

/** The upper tail over the density, for z ≥ 0, by Clenshaw's recurrence. */
export function millsRatio(z: number): number {
  const t = (z - 5) / (z + 5);
  let next = 0;
  let afterNext = 0;
  for (let degree = MILLS_SERIES.length - 1; degree > 0; degree--) {
    const current = 2 * t * next + (MILLS_SERIES[degree] - afterNext);
    afterNext = next;
    next = current;
  }
  return (t * next - afterNext + MILLS_SERIES[0]) / (1 + z);
}

export function normalDensity(z: number): number {
  if (Math.abs(z) > 40) return 0;
  // The exponential would magnify the rounding of z², so a part whose square is exact is taken out.
  const head = Math.trunc(z * 16) / 16;
  return (Math.exp((-head * head) / 2) * Math.exp((-(z - head) * (z + head)) / 2)) / ROOT_TWO_PI;
}

/** The probability between 0 and z, for z near 0. */
function centralMass(z: number): number {
  let sum = 1;
  for (let odd = 23; odd > 1; odd -= 2) sum = 1 + (sum * z * z) / odd;
  return z * sum * normalDensity(z);
}

/** P(Z > z). */
export function normalTail(z: number): number {
  const distance = Math.abs(z);
  if (distance < CENTRE) return 0.5 - centralMass(z);
  const tail = distance > 40 ? 0 : normalDensity(distance) * millsRatio(distance);
  return z > 0 ? tail : 1 - tail;
}

/** Newton's method, from formula 26.2.23 of Abramowitz and Stegun, which is within 0.00045. */
export function normalQuantile(p: number): number {
  if (Math.abs(p - 0.5) < 0.19) return centralQuantile(p - 0.5);
  const logTail = Math.log(Math.min(p, 1 - p));
  const t = Math.sqrt(-2 * logTail);
  let z = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  for (let step = 0; step < 3; step++) {
    const ratio = millsRatio(z);
    z += ratio * (Math.log(ratio / ROOT_TWO_PI) - (z * z) / 2 - logTail);
  }
  if (t === Infinity) z = Infinity;
  return p < 0.5 ? -z : z;
}

function centralQuantile(mass: number): number {
  const first = mass * ROOT_TWO_PI;
  let z = first * (1 + (first * first) / 6);
  for (let step = 0; step < 3; step++) z -= (centralMass(z) - mass) / normalDensity(z);
  return z;
}
