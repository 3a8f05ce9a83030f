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
import { type Exact, exact, type Interval, MICROS_PER_DAY } from '../../../planner/values.js';
import type { Column } from '../../columns/column.js';
import { valuesOf } from '../../columns/values.js';
import { type AggregateOverload, aggregate, type TypedCall } from '../definition.js';
import { DoubleSum, ExactSum } from './sum-state.js';

function exactSum({ types, returns }: TypedCall): ExactSum {
  return new ExactSum(types[0], returns);
}

function widestDecimal({ types: [type] }: CallShape): SqlType {
  return decimalOf(MAX_PRECISION, type.kind === 'decimal' ? type.scale : 0);
}

function sumIntervals([column]: readonly Column[]): Interval {
  const total = { months: 0, days: 0, micros: 0 };
  for (const { months, days, micros } of valuesOf(column) as Interval[]) {
    total.months += months;
    total.days += days;
    total.micros += micros;
  }
  return total;
}

/** What does not divide evenly is carried down: months to days, at 30 each, and days to microseconds. */
function averageIntervals(args: readonly Column[], count: number): Interval {
  const total = sumIntervals(args);
  const days = total.days + (total.months % count) * 30;
  const micros = total.micros + (days % count) * MICROS_PER_DAY;
  const share = (amount: number): number => Math.trunc(amount / count) + 0;
  return { months: share(total.months), days: share(days), micros: share(micros) };
}

function averageInstants([column]: readonly Column[], count: number): Exact {
  const total = (valuesOf(column) as Exact[]).reduce<bigint>((sum, micros) => sum + BigInt(micros), 0n);
  const half = BigInt(Math.floor(count / 2));
  return exact((total < 0n ? total - half : total + half) / BigInt(count));
}

export const sum = aggregate({
  name: 'sum',
  aliases: ['fsum', 'kahan_sum'],
  parameters: ['x'],
  description: 'The sum of the values. It is exact for integers and decimals, and compensated for doubles.',
  example: { sql: 'sum(x) FROM (VALUES (1), (2), (NULL)) t(x)', result: '3' },
  overloads: [
    { args: [BIGINT], returns: BIGINT, prepareAccumulator: exactSum },
    { args: ['decimal'], returns: widestDecimal, prepareAccumulator: exactSum },
    { args: [DOUBLE], returns: DOUBLE, prepareAccumulator: () => new DoubleSum('sum') },
    { args: [BOOLEAN], returns: BIGINT, prepareAccumulator: exactSum },
    { args: [INTERVAL], returns: INTERVAL, prepareGroup: () => sumIntervals },
  ],
});

export const avg = aggregate({
  name: 'avg',
  aliases: ['mean', 'favg'],
  parameters: ['x'],
  description: 'The arithmetic mean of the values. For booleans it is the share that are true.',
  example: { sql: 'avg(x) FROM (VALUES (1), (2), (NULL)) t(x)', result: '1.5' },
  overloads: [
    { args: [BIGINT], returns: DOUBLE, prepareAccumulator: exactSum },
    { args: ['decimal'], returns: DOUBLE, prepareAccumulator: exactSum },
    { args: [DOUBLE], returns: DOUBLE, prepareAccumulator: () => new DoubleSum('mean') },
    { args: [BOOLEAN], returns: DOUBLE, prepareAccumulator: exactSum },
    { args: [INTERVAL], returns: INTERVAL, prepareGroup: () => averageIntervals },
    ...[TIMESTAMP, TIMESTAMPTZ, TIME].map(
      (type): AggregateOverload => ({ args: [type], returns: type, prepareGroup: () => averageInstants }),
    ),
  ],
});
