// Numbers of about 32 digits, each the unevaluated sum of two doubles (Dekker, 1971), in the slots of a matrix.
import { sumError } from './sums.js';

/** The leading 26 bits of a number, so that products of such parts are exact: Veltkamp's split. */
export function leadingHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** The rounding error of `product`, which is a·b. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = leadingHalf(a);
  const bHigh = leadingHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Operations name their operands by position and work in place, so that they allocate nothing. */
export class WideArray {
  /** Each number rounded to a double. */
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(length: number) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
  }

  set(at: number, high: number, low: number): void {
    const sum = high + low;
    this.high[at] = sum;
    this.low[at] = sumError(high, low, sum);
  }

  copy(at: number, from: number): void {
    this.high[at] = this.high[from];
    this.low[at] = this.low[from];
  }

  /** this[at] −= this[a] · this[b] */
  subtractProduct(at: number, a: number, b: number): void {
    const { high, low } = this;
    const product = high[a] * high[b];
    const error = productError(high[a], high[b], product) + (high[a] * low[b] + low[a] * high[b]);
    const difference = high[at] - product;
    this.set(at, difference, sumError(high[at], -product, difference) + (low[at] - error));
  }

  /** this[at] /= this[by] */
  divide(at: number, by: number): void {
    const { high, low } = this;
    const quotient = high[at] / high[by];
    const product = quotient * high[by];
    const remainder = high[at] - product - productError(quotient, high[by], product) + (low[at] - quotient * low[by]);
    this.set(at, quotient, remainder / high[by]);
  }
}
