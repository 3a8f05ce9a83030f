// Moments of many groups in one pass. Each group has a record of power sums about a shift near its mean (Chan, Golub
// and LeVeque, 1983). Moving the shift to the mean now and then is as accurate as Welford's update, without its
// division for each row.

/** A kind of running summary. Records of `width` numbers lie side by side in one array, and zeros are an empty one. */
export interface Summary {
  readonly width: number;
  /** Adds row i to the record of group `groups[i]`. */
  readonly add: (records: Float64Array, groups: Int32Array, x: Float64Array, y: Float64Array) => void;
  /** A quicker way for rows of a single group, of which there is at least one: writes a record of just them. */
  readonly summarise?: (record: Float64Array, x: Float64Array, y: Float64Array) => void;
  /** Adds `other`, a copy that it may change, to the record that begins at `at`. Neither is empty. */
  readonly merge: (records: Float64Array, at: number, other: Float64Array) => void;
}

/** Every record begins with its number of rows. */
export const COUNT = 0;

const SHIFT = 1;
const SUM = 2;
const SQUARES = 3;
const CUBES = 4;
const FOURTHS = 5;

// A record for pairs continues with the shift, sum and squares of y.
const SHIFT_Y = 4;
const SUM_Y = 5;
const PRODUCTS = 7;
const Y = SHIFT_Y - SHIFT;

/** The shift moves whenever the count has none of these bits. */
const RECENTRE_MASK = 255;

/** Enough for the mean and variance. */
export const SPREAD: Summary = {
  width: 4,
  add(records, groups, x) {
    for (let row = 0; row < groups.length; row = addSpreadRun(records, groups, x, row)) {
      const at = groups[row] * 4;
      const count = records[at];
      if ((count & RECENTRE_MASK) === 0) moveShift(records, at, count, count === 0 ? x[row] : meanAt(records, at));
    }
  },
  summarise: (record, x) => summariseVariable(record, x, 0),
  merge(records, at, other) {
    const shift = jointMean(records, at, other, 0);
    moveShift(records, at, records[at], shift);
    moveShift(other, 0, other[COUNT], shift);
    addSums(records, at, other, SQUARES);
  },
};

/** Enough for skewness and kurtosis as well. */
export const SHAPE: Summary = {
  width: 6,
  add(records, groups, x) {
    for (let row = 0; row < groups.length; row++) {
      const at = groups[row] * 6;
      const count = records[at];
      // Fourth powers cancel worse, so the shift also moves at each of the first few rows.
      if (count === 0) records[at + SHIFT] = x[row];
      else if (count < 16 || (count & 15) === 0) moveShapeShift(records, at, meanAt(records, at));
      const deviation = x[row] - records[at + SHIFT];
      const square = deviation * deviation;
      records[at] = count + 1;
      records[at + SUM] += deviation;
      records[at + SQUARES] += square;
      records[at + CUBES] += square * deviation;
      records[at + FOURTHS] += square * square;
    }
  },
  merge(records, at, other) {
    const shift = jointMean(records, at, other, 0);
    moveShapeShift(records, at, shift);
    moveShapeShift(other, 0, shift);
    addSums(records, at, other, FOURTHS);
  },
};

/** Enough for the means, variances and covariance of two variables. */
export const PAIR: Summary = {
  width: 8,
  add(records, groups, x, y) {
    for (let row = 0; row < groups.length; row = addPairRun(records, groups, x, y, row)) {
      const at = groups[row] * 8;
      if (records[at] === 0) movePairShift(records, at, x[row], y[row]);
      else if ((records[at] & RECENTRE_MASK) === 0) {
        movePairShift(records, at, meanAt(records, at), meanAt(records, at, Y));
      }
    }
  },
  summarise(record, x, y) {
    summariseVariable(record, x, 0);
    summariseVariable(record, y, Y);
    const shiftX = record[SHIFT];
    const shiftY = record[SHIFT_Y];
    let products = 0;
    for (let row = 0; row < x.length; row++) products += (x[row] - shiftX) * (y[row] - shiftY);
    record[PRODUCTS] = products;
  },
  merge(records, at, other) {
    const shiftX = jointMean(records, at, other, 0);
    const shiftY = jointMean(records, at, other, Y);
    movePairShift(records, at, shiftX, shiftY);
    movePairShift(other, 0, shiftX, shiftY);
    addSums(records, at, other, PRODUCTS);
    records[at + SHIFT_Y] = shiftY;
  },
};

// These add a row and those after it, and return the first one whose group is due to move its shift. They make no
// calls and spell out the fields' offsets and the mask, which a bundle would make variables: that saves a fifth.

function addSpreadRun(records: Float64Array, groups: Int32Array, x: Float64Array, row: number): number {
  do {
    const at = groups[row] << 2;
    const deviation = x[row] - records[at | 1];
    records[at]++;
    records[at | 2] += deviation;
    records[at | 3] += deviation * deviation;
  } while (++row < groups.length && (records[groups[row] << 2] & 255) !== 0);
  return row;
}

function addPairRun(records: Float64Array, groups: Int32Array, x: Float64Array, y: Float64Array, row: number): number {
  do {
    const at = groups[row] << 3;
    const deviationX = x[row] - records[at | 1];
    const deviationY = y[row] - records[at | 4];
    records[at]++;
    records[at | 2] += deviationX;
    records[at | 3] += deviationX * deviationX;
    records[at | 5] += deviationY;
    records[at | 6] += deviationY * deviationY;
    records[at | 7] += deviationX * deviationY;
  } while (++row < groups.length && (records[groups[row] << 3] & 255) !== 0);
  return row;
}

/** Two passes. The first sums about the first value, so that the mean of a constant is that constant. */
function summariseVariable(record: Float64Array, values: Float64Array, variable: number): void {
  const first = values[0];
  let excess = 0;
  for (let row = 0; row < values.length; row++) excess += values[row] - first;
  const shift = first + excess / values.length;
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    const deviation = values[row] - shift;
    sum += deviation;
    squares += deviation * deviation;
  }
  record[COUNT] = values.length;
  record[variable + SHIFT] = shift;
  record[variable + SUM] = sum;
  record[variable + SQUARES] = squares;
}

function meanAt(records: Float64Array, at: number, variable = 0): number {
  return records[at + variable + SHIFT] + records[at + variable + SUM] / records[at];
}

function jointMean(records: Float64Array, at: number, other: Float64Array, variable: number): number {
  const mean = meanAt(records, at, variable);
  return mean + (meanAt(other, 0, variable) - mean) * (other[COUNT] / (records[at] + other[COUNT]));
}

function addSums(records: Float64Array, at: number, other: Float64Array, last: number): void {
  records[at] += other[COUNT];
  for (let field = SUM; field <= last; field++) records[at + field] += other[field];
}

// Moving a shift expands Σ(d + step)ᵏ by the binomial theorem, highest power first.

function moveShift(records: Float64Array, at: number, count: number, shift: number): void {
  const step = records[at + SHIFT] - shift;
  records[at + SQUARES] += step * (2 * records[at + SUM] + count * step);
  records[at + SUM] += count * step;
  records[at + SHIFT] = shift;
}

function moveShapeShift(records: Float64Array, at: number, shift: number): void {
  const step = records[at + SHIFT] - shift;
  const count = records[at];
  const sum = records[at + SUM];
  const squares = records[at + SQUARES];
  records[at + FOURTHS] += step * (4 * records[at + CUBES] + step * (6 * squares + step * (4 * sum + count * step)));
  records[at + CUBES] += step * (3 * squares + step * (3 * sum + count * step));
  moveShift(records, at, count, shift);
}

function movePairShift(records: Float64Array, at: number, shiftX: number, shiftY: number): void {
  const count = records[at];
  const stepX = records[at + SHIFT] - shiftX;
  const stepY = records[at + SHIFT_Y] - shiftY;
  records[at + PRODUCTS] += stepX * records[at + SUM_Y] + stepY * (records[at + SUM] + count * stepX);
  moveShift(records, at, count, shiftX);
  moveShift(records, at + Y, count, shiftY);
}

/** Σ(x − mean)², from a record of any of the three kinds. */
export function squaredDeviations(records: Float64Array, at: number, variable = 0): number {
  const sum = records[at + variable + SUM];
  return Math.max(0, records[at + variable + SQUARES] - sum * (sum / records[at]));
}

/** Whether a record of `SPREAD` has seen nothing but zeros. */
export function isAllZeros(record: Float64Array): boolean {
  return record[SHIFT] === 0 && record[SQUARES] === 0;
}

/** Makes a record of `SPREAD` that of its values times `factor`. */
export function rescaleSpread(record: Float64Array, factor: number): void {
  record[SHIFT] *= factor;
  record[SUM] *= factor;
  record[SQUARES] = record[SQUARES] * factor * factor;
}

/** The second, third and fourth central moments, divided by the count. */
export type Shape = Readonly<{ count: number; second: number; third: number; fourth: number }>;

export function shapeAt(records: Float64Array, at: number): Shape {
  const count = records[at];
  const mean = records[at + SUM] / count;
  const squares = records[at + SQUARES] / count;
  const cubes = records[at + CUBES] / count;
  return {
    count,
    second: squaredDeviations(records, at) / count,
    third: cubes - mean * (3 * squares - 2 * mean * mean),
    fourth: records[at + FOURTHS] / count - mean * (4 * cubes - mean * (6 * squares - 3 * mean * mean)),
  };
}

/** Means, and sums of squares and products about them. */
export type Pair = Readonly<{ count: number; meanX: number; meanY: number; xx: number; yy: number; xy: number }>;

export function pairAt(records: Float64Array, at: number): Pair {
  const count = records[at];
  return {
    count,
    meanX: meanAt(records, at),
    meanY: meanAt(records, at, Y),
    xx: squaredDeviations(records, at),
    yy: squaredDeviations(records, at, Y),
    xy: records[at + PRODUCTS] - records[at + SUM] * (records[at + SUM_Y] / count),
  };
}

/** Pearson's coefficient, kept within [-1, 1]. It is NaN when either variable is constant. */
export function correlation({ xx, yy, xy }: Pick<Pair, 'xx' | 'yy' | 'xy'>): number {
  const product = xx * yy;
  const scale = product > 1e-300 && product < Infinity ? Math.sqrt(product) : Math.sqrt(xx) * Math.sqrt(yy);
  return Math.max(-1, Math.min(1, xy / scale));
}
