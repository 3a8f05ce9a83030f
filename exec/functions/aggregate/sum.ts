import type { CallShape } from '../../../planner/signature.js';
import {
  BIGINT,
  BOOLEAN,
  DOUBLE,
  decimalOf,
  INTERVAL,
  MAX_PRECISION,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../planner/types.js';
import { type Exact, exact, type Interval, MICROS_PER_DAY, type Value } from '../../../planner/values.js';
import { type AggregateOverload, aggregate, type TypedCall } from '../definition.js';
import { BoxedSum } from './boxed-sum.js';
import { DoubleSum, ExactSum } from './sum-state.js';

function exactSum({ types, returns }: TypedCall): ExactSum {
  return new ExactSum(types[0], returns);
}

function widestDecimal({ types: [type] }: CallShape): SqlType {
  return decimalOf(MAX_PRECISION, type.kind === 'decimal' ? type.scale : 0);
}

function addIntervals(a: Interval, b: Interval): Interval {
  return { months: a.months + b.months, days: a.days + b.days, micros: a.micros + b.micros };
}

/** What does not divide evenly is carried down: months to days, at 30 each, and days to microseconds. */
function averageInterval(total: Interval, count: number): Interval {
  const days = total.days + (total.months % count) * 30;
  const micros = total.micros + (days % count) * MICROS_PER_DAY;
  const share = (amount: number): number => Math.trunc(amount / count) + 0;
  return { months: share(total.months), days: share(days), micros: share(micros) };
}

function addInstants(a: Exact, b: Exact): Exact {
  return BigInt(a) + BigInt(b);
}

function averageInstant(total: Exact, count: number): Exact {
  const half = BigInt(Math.floor(count / 2));
  return exact((BigInt(total) + (total < 0 ? -half : half)) / BigInt(count));
}

function boxedSum<Total extends Value>(
  type: SqlType,
  add: (a: Total, b: Total) => Total,
  result: (total: Total, count: number) => Value = (total) => total,
): AggregateOverload {
  return { args: [type], returns: type, prepareAccumulator: () => new BoxedSum(type, add, result) };
}

export const sum = aggregate({
  name: 'sum',
  aliases: ['fsum', 'kahan_sum'],
  parameters: ['x'],
  description: 'The sum of the values. It is exact for integers and decimals, and compensated for doubles.',
  example: { sql: 'sum(x) FROM (VALUES (1), (2), (NULL)) t(x)', result: '3' },
  simple: 'sum',
  overloads: [
    { args: [BIGINT], returns: BIGINT, prepareAccumulator: exactSum },
    { args: ['decimal'], returns: widestDecimal, prepareAccumulator: exactSum },
    { args: [DOUBLE], returns: DOUBLE, prepareAccumulator: () => new DoubleSum('sum') },
    { args: [BOOLEAN], returns: BIGINT, prepareAccumulator: exactSum },
    boxedSum(INTERVAL, addIntervals),
  ],
});

export const avg = aggregate({
  name: 'avg',
  aliases: ['mean', 'favg'],
  parameters: ['x'],
  description: 'The arithmetic mean of the values. For booleans it is the share that are true.',
  example: { sql: 'avg(x) FROM (VALUES (1), (2), (NULL)) t(x)', result: '1.5' },
  simple: 'mean',
  overloads: [
    { args: [BIGINT], returns: DOUBLE, prepareAccumulator: exactSum },
    { args: ['decimal'], returns: DOUBLE, prepareAccumulator: exactSum },
    { args: [DOUBLE], returns: DOUBLE, prepareAccumulator: () => new DoubleSum('mean') },
    { args: [BOOLEAN], returns: DOUBLE, prepareAccumulator: exactSum },
    boxedSum(INTERVAL, addIntervals, averageInterval),
    ...[TIMESTAMP, TIMESTAMPTZ, TIME].map((type) => boxedSum(type, addInstants, averageInstant)),
  ],
});
