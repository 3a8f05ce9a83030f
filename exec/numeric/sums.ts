// Sums and means of a whole array.

/** The rounding error of `sum`, which is a + b: Knuth's TwoSum. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** A compensated sum, as accurate as one in twice the precision. */
export function total(values: Float64Array): number {
  let sum = 0;
  let error = 0;
  for (let index = 0; index < values.length; index++) {
    const next = sum + values[index];
    error += sumError(sum, values[index], next);
    sum = next;
  }
  return Number.isFinite(sum) ? sum + error : sum;
}

/** A second pass corrects the first, so that the mean of a constant is that constant. */
export function mean(values: Float64Array): number {
  const first = total(values) / values.length;
  if (!Number.isFinite(first)) return first;
  let drift = 0;
  let size = 0;
  for (let index = 0; index < values.length; index++) {
    drift += values[index] - first;
    size += Math.abs(values[index] - first);
  }
  // Where the deviations are large, their sum holds more rounding than the first pass did.
  return size < Math.abs(first) ? first + drift / values.length : first;
}

/** The variance with n − 1 degrees of freedom, by the corrected two-pass method. */
export function sampleVariance(values: Float64Array): number {
  const centre = mean(values);
  let drift = 0;
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    const deviation = values[index] - centre;
    drift += deviation;
    squares += deviation * deviation;
  }
  return (squares - (drift * drift) / values.length) / (values.length - 1);
}

export function sampleDeviation(values: Float64Array): number {
  return Math.sqrt(sampleVariance(values));
}

/** The least and the greatest value. Both are NaN if any value is. */
export function extremes(values: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let index = 0; index < values.length; index++) {
    least = Math.min(least, values[index]);
    greatest = Math.max(greatest, values[index]);
  }
  return [least, greatest];
}
