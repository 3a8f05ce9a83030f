// The overloads of + - * and / for dates, times and intervals.
import { BIGINT, DATE, DOUBLE, INTERVAL, TIME, TIMESTAMP, TIMESTAMPTZ } from '../../../../planner/types.js';
import { type Exact, type Interval, MICROS_PER_DAY } from '../../../../planner/values.js';
import { dateToTimestamp, floorMod, isFiniteDate, shiftTimestamp } from '../../../temporal/calendar.js';
import {
  addInterval,
  addIntervals,
  addToInstant,
  multiplyInterval,
  negateInterval,
  scaleInterval,
  timestampDifference,
} from '../../../temporal/interval.js';
import { timeZone } from '../../../temporal/zone.js';
import type { RowFunction, ScalarOverload } from '../../definition.js';
import { checkedDate } from '../arguments.js';

function addDays(date: number, days: Exact): number {
  if (!isFiniteDate(date)) return date;
  return checkedDate(date + Number(days));
}

/** A time wraps round at midnight. */
function shiftTime(time: number, micros: number): number {
  return floorMod(time + (micros % MICROS_PER_DAY), MICROS_PER_DAY);
}

function exchanged(compute: RowFunction): RowFunction {
  return (a, b) => compute(b, a);
}

/** The overload, and the same with its two arguments the other way round. */
export function eitherOrder(overload: ScalarOverload): ScalarOverload[] {
  const args = overload.args.toReversed();
  if ('row' in overload) return [overload, { ...overload, args, row: exchanged(overload.row) }];
  if (!('prepareRow' in overload)) return [overload];
  const { prepareRow } = overload;
  return [overload, { ...overload, args, prepareRow: (call, context) => exchanged(prepareRow(call, context)) }];
}

/** A date, time or timestamp, and then what moves it. */
export const temporalShifts: readonly ScalarOverload[] = [
  { args: [DATE, BIGINT], returns: DATE, row: addDays },
  { args: [TIMESTAMP, INTERVAL], returns: TIMESTAMP, row: (start: Exact, by: Interval) => addInterval(start, by) },
  {
    args: [TIMESTAMPTZ, INTERVAL],
    returns: TIMESTAMPTZ,
    prepareRow: (_, { settings }) => {
      const zone = timeZone(settings.timezone);
      return (start: Exact, by: Interval) => addToInstant(start, by, zone);
    },
  },
  { args: [TIME, INTERVAL], returns: TIME, row: (time: number, by: Interval) => shiftTime(time, by.micros) },
];

export const temporalSums: readonly ScalarOverload[] = [
  ...temporalShifts.flatMap(eitherOrder),
  { args: [INTERVAL, INTERVAL], returns: INTERVAL, row: addIntervals },
  ...eitherOrder({
    args: [DATE, TIME],
    returns: TIMESTAMP,
    row: (date: number, time: number) => shiftTimestamp(dateToTimestamp(date), time),
  }),
];

export const temporalDifferences: readonly ScalarOverload[] = [
  { args: [DATE, DATE], returns: BIGINT, row: (end: number, start: number) => end - start },
  { args: [DATE, BIGINT], returns: DATE, row: (date: number, days: Exact) => addDays(date, -days) },
  {
    args: [TIMESTAMP, TIMESTAMP],
    returns: INTERVAL,
    row: (end: Exact, start: Exact) => timestampDifference(end, start),
  },
  {
    args: [TIMESTAMPTZ, TIMESTAMPTZ],
    returns: INTERVAL,
    prepareRow: (_, { settings }) => {
      const zone = timeZone(settings.timezone);
      return (end: Exact, start: Exact) => timestampDifference(end, start, zone);
    },
  },
  {
    args: [TIMESTAMP, INTERVAL],
    returns: TIMESTAMP,
    row: (start: Exact, by: Interval) => addInterval(start, negateInterval(by)),
  },
  {
    args: [TIMESTAMPTZ, INTERVAL],
    returns: TIMESTAMPTZ,
    prepareRow: (_, { settings }) => {
      const zone = timeZone(settings.timezone);
      return (start: Exact, by: Interval) => addToInstant(start, negateInterval(by), zone);
    },
  },
  { args: [TIME, INTERVAL], returns: TIME, row: (time: number, by: Interval) => shiftTime(time, -by.micros) },
  {
    args: [TIME, TIME],
    returns: INTERVAL,
    row: (end: number, start: number) => ({ months: 0, days: 0, micros: end - start }),
  },
  {
    args: [INTERVAL, INTERVAL],
    returns: INTERVAL,
    row: (a: Interval, b: Interval) => addIntervals(a, negateInterval(b)),
  },
  { args: [INTERVAL], returns: INTERVAL, row: negateInterval },
];

export const intervalProducts: readonly ScalarOverload[] = [
  ...eitherOrder({ args: [INTERVAL, BIGINT], returns: INTERVAL, row: multiplyInterval }),
  ...eitherOrder({
    args: [INTERVAL, DOUBLE],
    returns: INTERVAL,
    row: (interval: Interval, factor: number) => scaleInterval(interval, (amount) => amount * factor),
  }),
];

export const intervalQuotient: ScalarOverload = {
  args: [INTERVAL, DOUBLE],
  returns: INTERVAL,
  row: (interval: Interval, divisor: number) =>
    divisor === 0 ? null : scaleInterval(interval, (amount) => amount / divisor),
};
