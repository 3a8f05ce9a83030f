// Linear least squares, from cross-products that are formed and swept in double-double precision. With condition
// number κ the error is about (κ·ε)², where QR in doubles gives κ·ε at best: so it is always less than the effect of
// having rounded the data to doubles.
import type { Work } from '../runtime/work.js';
import { CrossProducts, type Variable } from './cross-products.js';
import { largestEigenvalue } from './eigenvalue.js';
import { largestMagnitude, type Matrix, scaleFor } from './matrix.js';

/** A feature depends on earlier ones if its residual, beside the terms that cancel to leave it, is below this. */
const DEPENDENT = 1e-14;
/** A residual of the response this small, by the same measure, is only rounding. */
const EXACT_FIT = 1e-15;
/** A term that is this small a part of the response is what is left of a zero. */
const NO_EFFECT = 1e-24;

export interface Regression {
  readonly y: Float64Array;
  readonly features: Matrix;
  readonly intercept: boolean;
  /** None is negative, and not all are zero. */
  readonly weights: Float64Array | null;
}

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

export function* leastSquares(regression: Regression): Work<LinearFit> {
  const { y, intercept, weights } = regression;
  const variables = yield* variablesOf(regression);
  const weightScale = weights ? scaleFor(Math.sqrt(largestMagnitude(weights))) : 1;
  const products = new CrossProducts(variables.length);
  yield* products.accumulate(variables, y.length, weights && weights.map((weight) => Math.sqrt(weight) * weightScale));

  const response = variables.length - 1;
  const norms = variables.map((_, index) => Math.sqrt(products.get(index, index)));
  const swept: number[] = [];
  const residual = (variable: number, tolerance: number): number => {
    let cancelled = norms[variable];
    for (const term of swept) cancelled += Math.abs(products.get(term, variable)) * norms[term];
    return products.get(variable, variable) > (tolerance * cancelled) ** 2 ? products.get(variable, variable) : 0;
  };
  const enter = (term: number): void => {
    products.sweep(term);
    swept.push(term);
  };

  if (intercept) enter(0);
  const features = [...variables.keys()].slice(swept.length, response);
  const total = residual(response, EXACT_FIT);
  const lengths = features.map((feature) => Math.sqrt(products.get(feature, feature)));
  const correlations = standardised(products, features, (i, j) => 1 / (lengths[i] * lengths[j]));
  for (const feature of features) {
    if (residual(feature, DEPENDENT) > 0) enter(feature);
    if (features.length > 30) yield;
  }
  const inverse = standardised(products, features, (i, j) => -lengths[i] * lengths[j]);

  const squares = residual(response, EXACT_FIT);
  const freedom = y.length - swept.length;
  const terms = variables.slice(0, response).map(({ scale }, term): Term | null => {
    if (!swept.includes(term)) return null;
    const unit = scale / variables[response].scale;
    const estimate = products.get(term, response);
    return {
      coefficient: Math.abs(estimate) * norms[term] <= NO_EFFECT * norms[response] ? 0 : estimate * unit,
      stderr: freedom > 0 ? Math.sqrt((-products.get(term, term) * squares) / freedom) * unit : null,
    };
  });
  const responseScale = variables[response].scale * weightScale;
  return {
    terms,
    rank: swept.length,
    ssr: squares / responseScale / responseScale,
    unexplained: total === 0 ? null : squares / total,
    condition: swept.length < response ? Infinity : yield* conditionNumber(correlations, inverse),
  };
}

/** The intercept's ones, the features and the response, each scaled so that no product overflows. */
function* variablesOf({ y, features, intercept }: Regression): Work<Variable[]> {
  const variables = intercept ? [variableOf(Float64Array.of(1), 0, 0)] : [];
  for (let column = 0; column < features.columns; column++) {
    variables.push(variableOf(features.data, column, features.columns));
    if (y.length > 10_000) yield;
  }
  return [...variables, variableOf(y, 0, 1)];
}

function variableOf(values: Float64Array, start: number, stride: number): Variable {
  return { values, start, stride, scale: scaleFor(largestMagnitude(values, start, Math.max(stride, 1))) };
}

function standardised(
  products: CrossProducts,
  features: number[],
  factor: (i: number, j: number) => number,
): number[][] {
  return features.map((row, i) => features.map((column, j) => products.get(row, column) * factor(i, j)));
}

/** Rounding would swamp the least eigenvalue of the correlations, but not the greatest of their inverse. */
function* conditionNumber(correlations: number[][], inverse: number[][]): Work<number> {
  if (correlations.length < 2) return 1;
  return Math.sqrt((yield* largestEigenvalue(correlations)) * (yield* largestEigenvalue(inverse)));
}
