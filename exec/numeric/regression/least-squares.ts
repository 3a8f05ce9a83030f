// Linear least squares, from cross-products that are formed and swept in double-double precision. With condition
// number κ the error is about (κ·ε)², where QR in doubles gives κ·ε at best: so it is always less than the effect of
// having rounded the data to doubles.
import type { Work } from '../../runtime/work.js';
import type { CrossProducts } from './cross-products.js';
import { largestEigenvalue } from './eigenvalue.js';
import type { SweepMatrix } from './sweep.js';

/** A feature depends on earlier ones if its residual, beside the terms that cancel to leave it, is below this. */
const DEPENDENT = 1e-14;
/** A residual of the response this small, by the same measure, is only rounding. */
const EXACT_FIT = 1e-15;
/** The rounding in cross-products of n rows hides residuals below √n times this. */
const RESOLUTION = 5e-17;
/** A term that is this small a part of the response is what is left of a zero. */
const NO_EFFECT = 1e-24;

/** `stderr` is null when no degree of freedom is left to estimate it. */
export type Term = Readonly<{ coefficient: number; stderr: number | null }>;

export interface LinearFit {
  /** The intercept if there is one, then the features. One that depends on earlier terms is null. */
  readonly terms: readonly (Term | null)[];
  readonly rank: number;
  /** The weighted sum of squared residuals. */
  readonly ssr: number;
  /** `ssr` as a share of the same sum for a model without the features, or null if that is zero. */
  readonly unexplained: number | null;
  /** Of the standardised features. */
  readonly condition: number;
}

/** The variables are the intercept's ones if there is an intercept, then the features, then the response. */
export function* leastSquares({ rows, scales, products }: CrossProducts, intercept: boolean): Work<LinearFit> {
  const response = products.size - 1;
  const norms = scales.map((_, variable) => Math.sqrt(products.get(variable, variable)));
  const swept: number[] = [];
  const enter = (term: number): void => {
    products.sweep(term);
    swept.push(term);
  };
  const residual = (variable: number, tolerance: number): number => {
    let cancelled = norms[variable];
    for (const term of swept) cancelled += Math.abs(products.get(term, variable)) * norms[term];
    const noise = Math.max(tolerance, RESOLUTION * Math.sqrt(rows)) * cancelled;
    return products.get(variable, variable) > noise * noise ? products.get(variable, variable) : 0;
  };

  if (intercept) enter(0);
  const features = scales.map((_, variable) => variable).slice(swept.length, response);
  const total = residual(response, EXACT_FIT);
  const lengths = features.map((feature) => Math.sqrt(products.get(feature, feature)));
  const correlations = standardised(products, features, (i, j) => 1 / (lengths[i] * lengths[j]));
  for (const feature of features) {
    if (residual(feature, DEPENDENT) > 0) enter(feature);
    if (features.length > 30) yield;
  }
  const inverse = standardised(products, features, (i, j) => -lengths[i] * lengths[j]);

  const squares = residual(response, EXACT_FIT);
  const freedom = rows - swept.length;
  const terms = scales.slice(0, response).map((scale, term): Term | null => {
    if (!swept.includes(term)) return null;
    const unit = scale / scales[response];
    const estimate = products.get(term, response);
    return {
      coefficient: Math.abs(estimate) * norms[term] <= NO_EFFECT * norms[response] ? 0 : estimate * unit,
      stderr: freedom > 0 ? Math.sqrt((-products.get(term, term) * squares) / freedom) * unit : null,
    };
  });
  return {
    terms,
    rank: swept.length,
    ssr: squares / scales[response] / scales[response],
    unexplained: total === 0 ? null : squares / total,
    condition: swept.length < response ? Infinity : yield* conditionNumber(correlations, inverse),
  };
}

function standardised(products: SweepMatrix, features: number[], factor: (i: number, j: number) => number): number[][] {
  return features.map((row, i) => features.map((column, j) => products.get(row, column) * factor(i, j)));
}

/** Rounding would swamp the least eigenvalue of the correlations, but not the greatest of their inverse. */
function* conditionNumber(correlations: number[][], inverse: number[][]): Work<number> {
  if (correlations.length < 2) return 1;
  return Math.sqrt((yield* largestEigenvalue(correlations)) * (yield* largestEigenvalue(inverse)));
}
