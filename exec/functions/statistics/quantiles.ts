// Aggregates of order statistics. Each is one function of `nth`, which serves GROUP BY and moving windows alike.
import type { CallShape, Parameter, Signature } from '../../../planner/signature.js';
import {
  DOUBLE,
  INTERVAL,
  isNumeric,
  listOf,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../planner/types.js';
import { compareValues, type Exact, exact, MICROS_PER_DAY, type Value } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { valuesOf } from '../../columns/values.js';
import { type Nth, orderStatistics } from '../../numeric/order.js';
import {
  interquartileRange,
  medianAbsoluteDeviation,
  QUANTILE_METHODS,
  type QuantileMethod,
  quantile,
  quantilePosition,
  shareOf,
} from '../../numeric/quantile.js';
import { type AggregateOverload, aggregate, firstType, type RankedFunction, type SqlFunction } from '../definition.js';
import { argumentError, choose, doublesOf, spell, VECTOR } from './arguments.js';

type NthValue = (rank: number) => Value;
type Estimator = (count: number, nth: NthValue, p: number) => Value;

const TEMPORAL = [TIMESTAMP, TIMESTAMPTZ, TIME];

function ranked(signature: Signature, prepareRanked: (call: CallShape) => RankedFunction): AggregateOverload {
  return {
    ...signature,
    prepareRanked,
    prepareGroup(call) {
      const compute = prepareRanked(call);
      return (args, length) => compute(length, nthOf(args[0]));
    },
  };
}

function nthOf(column: Column): NthValue {
  if (column.form === 'numbers' && column.type.kind !== 'boolean') {
    return orderStatistics(column.values instanceof Float64Array ? column.values : new Float64Array(column.values));
  }
  const sorted = valuesOf(column).sort(compareValues);
  return (rank) => sorted[rank];
}

/** The least value that at least the share p of all values do not exceed. A negative p counts from the top. */
function discrete(count: number, nth: NthValue, p: number): Value {
  const rank = Math.max(1, Math.ceil(shareOf(count, Math.abs(p)))) - 1;
  return nth(isDescending(p) ? count - 1 - rank : rank);
}

function isDescending(p: number): boolean {
  return p < 0 || Object.is(p, -0);
}

function continuous(type: SqlType, method: QuantileMethod = QUANTILE_METHODS.linear): Estimator {
  const estimate = type.kind === 'double' ? quantile : temporalQuantile;
  return (count, nth, p) => estimate(count, nth as Nth, isDescending(p) ? 1 + p : p, method);
}

function temporalQuantile(count: number, nth: (rank: number) => Exact, p: number, method: QuantileMethod): Exact {
  const position = quantilePosition(count, p, method);
  const low = BigInt(nth(Math.floor(position)));
  const gap = Number(BigInt(nth(Math.ceil(position))) - low);
  return exact(low + BigInt(Math.round(gap * (position % 1))));
}

function temporalDeviation(count: number, nth: NthValue): Value {
  const origin = BigInt(nth(count >>> 1) as Exact);
  const micros = Math.round(medianAbsoluteDeviation(count, (rank) => Number(BigInt(nth(rank) as Exact) - origin)));
  return { months: 0, days: Math.floor(micros / MICROS_PER_DAY), micros: micros % MICROS_PER_DAY };
}

function probabilitiesOf(call: CallShape, least: number): number[] {
  const given = call.constants[1] ?? null;
  const probabilities: readonly Value[] = Array.isArray(given) ? given : [given];
  return probabilities.map((p) => {
    if (typeof p === 'number' && p >= least && p <= 1) return least === 0 ? Math.abs(p) : p;
    throw argumentError(call, `the quantile's probability must be between 0 and 1, but is ${spell(p)}.`);
  });
}

/** Each quantile that is found halves the search for the rest. In ascending order, each would search nearly all. */
function middleFirst(sorted: readonly number[]): number[] {
  if (sorted.length === 0) return [];
  const middle = sorted.length >>> 1;
  return [sorted[middle], ...middleFirst(sorted.slice(0, middle)), ...middleFirst(sorted.slice(middle + 1))];
}

interface Family {
  readonly types: readonly Parameter[];
  readonly estimator: (call: CallShape) => Estimator;
  /** -1 where, as in DuckDB, a negative probability counts from the top. */
  readonly leastProbability: number;
  readonly options?: Signature['options'];
}

/** For each type, an overload for one probability and another for a list of them. */
function quantileOverloads({ types, estimator, leastProbability, options }: Family): AggregateOverload[] {
  const overload = (type: Parameter, many: boolean): AggregateOverload => {
    const prepare = (call: CallShape): RankedFunction => {
      const estimate = estimator(call);
      const probabilities = probabilitiesOf(call, leastProbability);
      if (!many) return (count, nth) => estimate(count, nth, probabilities[0]);
      const order = middleFirst(
        probabilities.map((_, index) => index).sort((a, b) => probabilities[a] - probabilities[b]),
      );
      return (count, nth) => {
        const values = new Array<Value>(order.length);
        for (const index of order) values[index] = estimate(count, nth, probabilities[index]);
        return values;
      };
    };
    const returns = (call: CallShape): SqlType => {
      prepare(call);
      return many ? listOf(call.types[0]) : call.types[0];
    };
    return ranked({ args: [type, many ? VECTOR : DOUBLE], constant: [1], options, returns }, prepare);
  };
  return types.flatMap((type) => [overload(type, false), overload(type, true)]);
}

/** The type in which a median is computed: one that can hold a value between two others, where there is one. */
function medianType(type: SqlType): SqlType {
  if (isNumeric(type) || type.kind === 'null') return DOUBLE;
  return type.kind === 'date' ? TIMESTAMP : type;
}

function prepareMedian({ types: [type] }: CallShape): RankedFunction {
  const interpolates = type.kind === 'double' || TEMPORAL.some(({ kind }) => kind === type.kind);
  const estimate = interpolates ? continuous(type) : discrete;
  return (count, nth) => estimate(count, nth, 0.5);
}

/** Two selections, which beat the search in `medianAbsoluteDeviation` when the values are not yet in order. */
function deviationOfGroup(args: readonly Column[], length: number): number {
  const values = doublesOf(args[0]);
  const median = quantile(length, orderStatistics(values), 0.5);
  if (!Number.isFinite(median)) return Number.NaN;
  const deviations = values.map((value) => Math.abs(value - median));
  return quantile(length, orderStatistics(deviations), 0.5);
}

const SAMPLE = '(VALUES (1), (2), (4), (10)) t(x)';

export const quantileFunctions: readonly SqlFunction[] = [
  aggregate({
    name: 'median',
    parameters: ['x'],
    description: 'The middle value. Between two numbers or times it is their midpoint, and otherwise the lower.',
    example: { sql: `median(x) FROM ${SAMPLE}`, result: '3.0' },
    overloads: [
      ranked({ args: ['any'], coerce: ({ types }) => types.map(medianType), returns: firstType }, prepareMedian),
    ],
  }),
  aggregate({
    name: 'quantile',
    parameters: ['x', 'p'],
    description: "The quantile at p, or a list of them for a list. It interpolates, by any of NumPy's methods.",
    example: { sql: `quantile(x, [0.25, 0.5]) FROM ${SAMPLE}`, result: '[1.75, 3.0]' },
    overloads: quantileOverloads({
      types: [DOUBLE, ...TEMPORAL],
      estimator: (call) => continuous(call.types[0], choose(call, 'method', call.options.method, QUANTILE_METHODS)),
      leastProbability: 0,
      options: { method: { type: VARCHAR, default: 'linear' } },
    }),
  }),
  aggregate({
    name: 'quantile_cont',
    aliases: ['percentile_cont'],
    parameters: ['x', 'p'],
    description: 'The linearly interpolated quantile at p, or a list of them. A negative p counts from the top.',
    example: { sql: `quantile_cont(x, 0.25) FROM ${SAMPLE}`, result: '1.75' },
    overloads: quantileOverloads({
      types: [DOUBLE, ...TEMPORAL],
      estimator: ({ types }) => continuous(types[0]),
      leastProbability: -1,
    }),
  }),
  aggregate({
    name: 'quantile_disc',
    aliases: ['percentile_disc'],
    parameters: ['x', 'p'],
    description: 'The first value at which the share p of all is reached. A negative p counts from the top.',
    example: { sql: `quantile_disc(x, 0.5) FROM ${SAMPLE}`, result: '2' },
    overloads: quantileOverloads({ types: ['any'], estimator: () => discrete, leastProbability: -1 }),
  }),
  aggregate({
    name: 'approx_quantile',
    parameters: ['x', 'p'],
    description: 'A quantile of the same type as x. It is exact: interpolated for DOUBLE, and otherwise a value of x.',
    example: { sql: `approx_quantile(x, 0.5) FROM ${SAMPLE}`, result: '2' },
    overloads: quantileOverloads({
      types: ['any'],
      estimator: ({ types: [type] }) => (type.kind === 'double' ? continuous(type, QUANTILE_METHODS.hazen) : discrete),
      leastProbability: 0,
    }),
  }),
  aggregate({
    name: 'iqr',
    parameters: ['x'],
    description: 'The interquartile range: the third quartile minus the first.',
    example: { sql: `iqr(x) FROM ${SAMPLE}`, result: '3.75' },
    overloads: [ranked({ args: [DOUBLE], returns: DOUBLE }, () => interquartileRange as RankedFunction)],
  }),
  aggregate({
    name: 'mad',
    parameters: ['x'],
    description: 'The median absolute deviation from the median, unscaled.',
    example: { sql: `mad(x) FROM ${SAMPLE}`, result: '1.5' },
    overloads: [
      {
        args: [DOUBLE],
        returns: DOUBLE,
        prepareGroup: () => deviationOfGroup,
        prepareRanked: () => medianAbsoluteDeviation as RankedFunction,
      },
      ...TEMPORAL.map((type) => ranked({ args: [type], returns: INTERVAL }, () => temporalDeviation)),
    ],
  }),
];
