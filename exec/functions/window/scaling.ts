// Window functions that measure each value against its whole partition.
import type { CallShape } from '../../../planner/signature.js';
import { BOOLEAN, DOUBLE, type SqlType } from '../../../planner/types.js';
import { type Column, editableValidity, numberColumn } from '../../columns/column.js';
import { arrayFor } from '../../columns/values.js';
import { orderStatistics } from '../../numeric/order.js';
import { interquartileRange, quantile } from '../../numeric/quantile.js';
import { extremes, mean } from '../../numeric/sums.js';
import type { Work } from '../../runtime/work.js';
import type { WindowInput } from '../../window/input.js';
import { eachRun } from '../../window/steps.js';
import { type SqlFunction, type WindowOverload, windowFunction } from '../definition.js';
import { argumentError, checked, doublesOf, spell } from '../statistics/arguments.js';
import { refuseInnerOrder } from './arguments.js';

/** Replaces each of a partition's values, of which there is at least one. False means that all results are NULL. */
type Transform = (values: Float64Array) => boolean;

function* transformPartitions(input: WindowInput, transform: Transform, type: SqlType): Work<Column> {
  const [column] = input.args;
  const values = doublesOf(column);
  const validity = editableValidity(column.validity, input.length);
  const present = new Float64Array(input.length);
  const results = arrayFor(type, input.length);
  yield* eachRun(input.partitions, (start, end) => {
    let count = 0;
    for (let row = start; row < end; row++) if (validity[row] === 1) present[count++] = values[row];
    if (count === 0 || !transform(present.subarray(0, count))) {
      validity.fill(0, start, end);
      return;
    }
    for (let row = start, next = 0; row < end; row++) if (validity[row] === 1) results[row] = present[next++];
  });
  return numberColumn(type, results, validity.includes(0) ? validity : null);
}

function rescale(values: Float64Array, centre: number, spread: number): boolean {
  for (let index = 0; index < values.length; index++) values[index] = (values[index] - centre) / spread;
  return spread !== 0;
}

/** The values are centred twice, since the rounding of a large mean may be large beside their spread. */
function standardise(values: Float64Array, ddof: number): boolean {
  if (values.length <= ddof) return false;
  const centre = mean(values);
  const [least, greatest] = extremes(values);
  // Dividing by the range keeps the squares clear of overflow and underflow.
  if (!rescale(values, centre, greatest - least)) return false;
  const drift = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - drift) ** 2;
  return rescale(values, drift, Math.sqrt(squares / (values.length - ddof)));
}

function scaleToUnit(values: Float64Array): boolean {
  const [least, greatest] = extremes(values);
  return rescale(values, least, greatest - least);
}

function scaleRobustly(values: Float64Array): boolean {
  const nth = orderStatistics(values.slice());
  return rescale(values, quantile(values.length, nth, 0.5), interquartileRange(values.length, nth));
}

/** Tukey's fences. NaN is above every number, so it lies outside them. */
function flagOutliers(values: Float64Array, k: number): boolean {
  const nth = orderStatistics(values.slice());
  const first = quantile(values.length, nth, 0.25);
  const third = quantile(values.length, nth, 0.75);
  const low = first - k * (third - first);
  const high = third + k * (third - first);
  for (let index = 0; index < values.length; index++) {
    values[index] = values[index] >= low && values[index] <= high ? 0 : 1;
  }
  return !Number.isNaN(low) && !Number.isNaN(high);
}

function amountOf(call: CallShape, option: string): number {
  const given = call.options[option];
  if (typeof given === 'number' && given >= 0 && given < Infinity) return given;
  throw argumentError(call, `${option} must be a number from 0, but is ${spell(given)}.`);
}

/** `option` is the name and the default of the transform's second parameter. */
function scaling(
  returns: SqlType,
  transform: (values: Float64Array, amount: number) => boolean,
  option?: Readonly<{ name: string; default: number }>,
): WindowOverload[] {
  const amountIn = (call: CallShape): number => (option ? amountOf(call, option.name) : 0);
  const overload: WindowOverload = {
    args: [DOUBLE],
    options: option && { [option.name]: { type: DOUBLE, default: option.default } },
    returns: checked(amountIn, returns),
    prepareWindow: (call) => (input) => {
      refuseInnerOrder(call.name, input);
      const amount = amountIn(call);
      return transformPartitions(input, (values) => transform(values, amount), returns);
    },
  };
  return [overload];
}

const OVER_SAMPLE = 'OVER () FROM (VALUES (20), (1), (2), (3), (4)) t(x)';

export const scalingFunctions: readonly SqlFunction[] = [
  windowFunction({
    name: 'zscore',
    parameters: ['x'],
    description: "The distance from the partition's mean in standard deviations, whose divisor is n − ddof.",
    example: { sql: 'zscore(x) OVER () FROM (VALUES (1), (3)) t(x)', result: '-1.0' },
    overloads: scaling(DOUBLE, standardise, { name: 'ddof', default: 0 }),
  }),
  windowFunction({
    name: 'minmax_scale',
    parameters: ['x'],
    description: "The value on a scale from 0, the partition's minimum, to 1, its maximum.",
    example: { sql: `minmax_scale(x) ${OVER_SAMPLE}`, result: '1.0' },
    overloads: scaling(DOUBLE, scaleToUnit),
  }),
  windowFunction({
    name: 'robust_scale',
    parameters: ['x'],
    description: "The distance from the partition's median in interquartile ranges.",
    example: { sql: `robust_scale(x) ${OVER_SAMPLE}`, result: '8.5' },
    overloads: scaling(DOUBLE, scaleRobustly),
  }),
  windowFunction({
    name: 'is_outlier',
    parameters: ['x'],
    description: "Whether x is more than k interquartile ranges outside the partition's quartiles.",
    example: { sql: `is_outlier(x) ${OVER_SAMPLE}`, result: 'true' },
    overloads: scaling(BOOLEAN, flagOutliers, { name: 'k', default: 1.5 }),
  }),
];
