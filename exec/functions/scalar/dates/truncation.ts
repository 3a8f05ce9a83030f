// Rounding dates and times down: to a unit of the calendar, or to buckets of any width.
import { DATE, INTERVAL, type SqlType, TIMESTAMP, TIMESTAMPTZ, VARCHAR } from '../../../../planner/types.js';
import { type Exact, type Interval, intervalLength } from '../../../../planner/values.js';
import { castKernel } from '../../../casts/cast.js';
import { add, divideDown, multiply, subtract } from '../../../casts/exact.js';
import {
  dateToTimestamp,
  dayOf,
  daysFromCivil,
  floorMod,
  isFiniteTimestamp,
  MICROS_PER_SECOND,
  monthNumber,
  monthStart,
  shiftTimestamp,
  timeOf,
  timestampOf,
  timestampOutOfRange,
  timestampToDate,
} from '../../../temporal/calendar.js';
import { addInterval, intervalOf, negateInterval } from '../../../temporal/interval.js';
import { PERIOD_STARTS } from '../../../temporal/parts.js';
import { type DatePart, UNIT_LENGTHS } from '../../../temporal/units.js';
import { findTimeZone, type TimeZone, timeZone, toInstant, toLocal, UTC } from '../../../temporal/zone.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, remembered, zoneOf } from '../arguments.js';
import { byPart, type PartKernel, partRows, unsuitedPart } from './by-part.js';
import { mapDays } from './per-day.js';

/** The microseconds in a unit shorter than a day. */
export function clockUnit(part: DatePart): number | undefined {
  const unit = UNIT_LENGTHS[part];
  if (unit) return unit.field === 'micros' ? unit.count : undefined;
  return part === 'epoch' ? MICROS_PER_SECOND : undefined;
}

/** It steps back in elapsed time, so an hour that the clocks show twice stays two hours. */
export function truncateClock(instant: Exact, unit: number, zone: TimeZone): Exact {
  const time = timeOf(toLocal(instant, zone));
  return shiftTimestamp(instant, Math.floor(time / unit) * unit - time);
}

const truncateTimestamps: PartKernel = (part, call, context) => {
  const [type] = call.types;
  const toResult = castKernel(DATE, call.returns, false, context);
  const startOf = PERIOD_STARTS[part];
  if (startOf) {
    const toDate = castKernel(type, DATE, false, context);
    return ([column]) => toResult(mapDays(toDate(column), DATE, startOf, 'kept'));
  }
  const unit = clockUnit(part) ?? unsuitedPart(part, call.name, type);
  if (type.kind === 'date') return ([column]) => toResult(column);
  const zone = zoneOf(type, context);
  return partRows(part, call, (instant: Exact) => truncateClock(instant, unit, zone));
};

const truncateIntervals: PartKernel = (part, call) => {
  const { field, count } = UNIT_LENGTHS[part] ?? unsuitedPart(part, call.name, INTERVAL);
  const whole = (amount: number): number => amount - (amount % count);
  return partRows(part, call, ({ months, days, micros }: Interval) => {
    if (field === 'months') return intervalOf(whole(months), 0, 0);
    return field === 'days' ? intervalOf(months, whole(days), 0) : intervalOf(months, days, whole(micros));
  });
};

/** By default, buckets of months count from 1 January 2000, and others from the Monday after it. */
const MONTH_ORIGIN = timestampOf(daysFromCivil(2000, 1, 1), 0);
const DAY_ORIGIN = timestampOf(daysFromCivil(2000, 1, 3), 0);

function bucketOnClock(width: Interval, timestamp: Exact, origin: Exact): Exact {
  if (width.months !== 0) {
    const month = monthNumber(dayOf(timestamp));
    return timestampOf(monthStart(month - floorMod(month - monthNumber(dayOf(origin)), width.months)), 0);
  }
  const length = intervalLength(width);
  const start = add(origin, multiply(divideDown(subtract(timestamp, origin), length), length));
  return isFiniteTimestamp(start) ? start : timestampOutOfRange();
}

/** Buckets of days or months follow the zone's calendar, and shorter ones are elapsed time. */
function bucket(width: Interval, timestamp: Exact, zone: TimeZone, origin?: Exact): Exact | null {
  if (width.months !== 0 && (width.days !== 0 || width.micros !== 0)) {
    invalid('The width of a time bucket cannot mix months with days or time.');
  }
  if (intervalLength(width) <= 0) invalid('The width of a time bucket must be greater than 0.');
  if (origin !== undefined && !isFiniteTimestamp(origin)) return null;
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  const localOrigin = origin === undefined ? (width.months === 0 ? DAY_ORIGIN : MONTH_ORIGIN) : toLocal(origin, zone);
  if (width.micros !== 0) return bucketOnClock(width, timestamp, origin ?? toInstant(localOrigin, zone));
  return toInstant(bucketOnClock(width, toLocal(timestamp, zone), localOrigin), zone);
}

function shiftedBucket(width: Interval, timestamp: Exact, offset: Interval): Exact {
  return addInterval(bucket(width, addInterval(timestamp, negateInterval(offset)), UTC)!, offset);
}

/** As in DuckDB, a TIMESTAMPTZ is bucketed in UTC unless a zone is named. */
function buckets(type: SqlType): ScalarOverload[] {
  const isDate = type.kind === 'date';
  const read = (value: Exact): Exact => (isDate ? dateToTimestamp(value as number) : value);
  const write = (value: Exact | null): Exact | null => (isDate && value !== null ? timestampToDate(value) : value);
  return [
    {
      args: [INTERVAL, type],
      returns: type,
      row: (width: Interval, value: Exact) => write(bucket(width, read(value), UTC)),
    },
    {
      args: [INTERVAL, type, type],
      returns: type,
      row: (width: Interval, value: Exact, origin: Exact) => write(bucket(width, read(value), UTC, read(origin))),
    },
    {
      args: [INTERVAL, type, INTERVAL],
      parameters: ['width', 'value', 'offset'],
      returns: type,
      row: (width: Interval, value: Exact, offset: Interval) => write(shiftedBucket(width, read(value), offset)),
    },
  ];
}

export const truncationFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'date_trunc',
    aliases: ['datetrunc'],
    parameters: ['part', 'value'],
    description: 'Rounds down to the start of a year, quarter, month, week, day, hour or other unit.',
    example: { sql: "date_trunc('month', TIMESTAMP '2024-02-29 13:05')", result: '2024-02-01 00:00:00' },
    overloads: [
      { args: [VARCHAR, TIMESTAMP], returns: TIMESTAMP, prepareBatch: byPart(truncateTimestamps) },
      { args: [VARCHAR, DATE], returns: TIMESTAMP, prepareBatch: byPart(truncateTimestamps) },
      { args: [VARCHAR, TIMESTAMPTZ], returns: TIMESTAMPTZ, prepareBatch: byPart(truncateTimestamps) },
      { args: [VARCHAR, INTERVAL], returns: INTERVAL, prepareBatch: byPart(truncateIntervals) },
    ],
  }),
  scalar({
    name: 'time_bucket',
    parameters: ['width', 'value', 'origin'],
    description:
      'Rounds down to the start of a bucket. Buckets count from an origin: by default 3 January 2000, a Monday, or 1 January 2000 for months.',
    example: { sql: "time_bucket(INTERVAL 15 MINUTES, TIMESTAMP '2024-02-29 13:20')", result: '2024-02-29 13:15:00' },
    overloads: [
      ...[DATE, TIMESTAMP, TIMESTAMPTZ].flatMap(buckets),
      {
        args: [INTERVAL, TIMESTAMPTZ, VARCHAR],
        parameters: ['width', 'value', 'zone'],
        // A text constant that names no zone is an origin or an offset.
        coerce: ({ types, constants: [, , zone] }) =>
          typeof zone !== 'string' || findTimeZone(zone) ? types : undefined,
        returns: TIMESTAMPTZ,
        prepareRow: () => {
          const zoneNamed = remembered(timeZone);
          return (width: Interval, value: Exact, zone: string) => bucket(width, value, zoneNamed(zone));
        },
      },
    ],
  }),
];
