// How far apart two dates or times are.
import {
  BIGINT,
  DATE,
  INTERVAL,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../../planner/types.js';
import { type Exact, type Interval, MICROS_PER_DAY } from '../../../../planner/values.js';
import { castKernel } from '../../../casts/cast.js';
import { divide, negate, subtract } from '../../../casts/exact.js';
import {
  addMonths,
  civilFromDays,
  dayOf,
  daysInMonth,
  isFiniteDate,
  isFiniteTimestamp,
  monthNumber,
  timeOf,
  timestampOf,
} from '../../../temporal/calendar.js';
import { intervalOf, negateInterval, timestampDifference } from '../../../temporal/interval.js';
import { CALENDAR_PARTS, PERIOD_STARTS } from '../../../temporal/parts.js';
import { type DatePart, UNIT_LENGTHS } from '../../../temporal/units.js';
import { type TimeZone, toInstant, toLocal } from '../../../temporal/zone.js';
import {
  type BatchKernel,
  type FunctionContext,
  type ScalarOverload,
  type SqlFunction,
  scalar,
} from '../../definition.js';
import { zoneOf } from '../arguments.js';
import { checked } from '../operators/kernels.js';
import { temporalShifts } from '../operators/temporal.js';
import { byPart, type PartKernel, partRows, unsuitedPart } from './by-part.js';
import { clockUnit, truncateClock } from './truncation.js';

type Count = (start: number, end: number) => number;

/** The boundaries of a unit between two days. As in DuckDB, weeks are runs of seven days, except in a TIMESTAMPTZ. */
function boundariesBetweenDays(part: DatePart, type: SqlType): Count | undefined {
  const unit = UNIT_LENGTHS[part];
  if (unit?.field === 'months') {
    const period = (days: number): number => Math.floor(monthNumber(days) / unit.count);
    return (start, end) => period(end) - period(start);
  }
  if (part === 'isoyear') return (start, end) => CALENDAR_PARTS.isoyear!(end) - CALENDAR_PARTS.isoyear!(start);
  const startOf = PERIOD_STARTS[part];
  if (!startOf) return undefined;
  if (part !== 'week' && part !== 'yearweek') return (start, end) => end - start;
  if (type.kind === 'timestamptz') return (start, end) => (startOf(end) - startOf(start)) / 7;
  return (start, end) => Math.trunc((end - start) / 7) + 0;
}

function castingTo(to: SqlType, from: SqlType, context: FunctionContext, kernel: BatchKernel): BatchKernel {
  const cast = castKernel(from, to, false, context);
  return (args, length) => kernel(args.map(cast), length);
}

const countBoundaries: PartKernel = (part, call, context) => {
  const [type] = call.types;
  const onDays = type.kind === 'time' ? undefined : boundariesBetweenDays(part, type);
  if (onDays) {
    const compute = (start: number, end: number): number | null =>
      isFiniteDate(start) && isFiniteDate(end) ? onDays(start, end) : null;
    return castingTo(DATE, type, context, partRows(part, call, compute));
  }
  const unit = clockUnit(part) ?? unsuitedPart(part, call.name, type);
  const zone = zoneOf(type, context);
  const kernel = partRows(part, call, (start: Exact, end: Exact) => {
    if (!isFiniteTimestamp(start) || !isFiniteTimestamp(end)) return null;
    return checked(divide(subtract(truncateClock(end, unit, zone), truncateClock(start, unit, zone)), unit), call);
  });
  return type.kind === 'date' ? castingTo(TIMESTAMP, type, context, kernel) : kernel;
};

/** From the 31st to the last day of a shorter month is a whole month. */
function wholeMonths(start: Exact, end: Exact): number {
  const months = monthNumber(dayOf(end)) - monthNumber(dayOf(start));
  const daysToSpare = dayOf(end) - addMonths(dayOf(start), months);
  return daysToSpare < 0 || (daysToSpare === 0 && timeOf(end) < timeOf(start)) ? months - 1 : months;
}

/** The unit that stands for a part with no length of its own. The others are counted as days. */
const COUNTED_AS: Readonly<Partial<Record<DatePart, DatePart>>> = { isoyear: 'year', yearweek: 'week' };

/** Counts from an earlier time to a later one. */
function wholeUnits(part: DatePart, zone: TimeZone): ((start: Exact, end: Exact) => Exact) | undefined {
  const micros = clockUnit(part);
  if (micros) return (start, end) => divide(subtract(end, start), micros);
  if (!PERIOD_STARTS[part]) return undefined;
  const { field, count } = UNIT_LENGTHS[part] ?? UNIT_LENGTHS[COUNTED_AS[part] ?? 'day']!;
  if (field === 'months') return (start, end) => divide(wholeMonths(toLocal(start, zone), toLocal(end, zone)), count);
  return (start, end) => divide(timestampDifference(end, start, zone).days, count);
}

const countWholeUnits: PartKernel = (part, call, context) => {
  const [type] = call.types;
  const count = type.kind === 'time' && !clockUnit(part) ? undefined : wholeUnits(part, zoneOf(type, context));
  if (!count) return unsuitedPart(part, call.name, type);
  return partRows(part, call, (start: Exact, end: Exact) => {
    if (!isFiniteTimestamp(start) || !isFiniteTimestamp(end)) return null;
    return checked(start <= end ? count(start, end) : negate(count(end, start)), call);
  });
};

/** Subtracts field by field, and borrows days from the earlier date's month, as PostgreSQL does. */
function calendarDifference(end: Exact, start: Exact): Interval {
  if (end < start) return negateInterval(calendarDifference(start, end));
  const [from, to] = [civilFromDays(dayOf(start)), civilFromDays(dayOf(end))];
  const micros = timeOf(end) - timeOf(start);
  const days = to.day - from.day - (micros < 0 ? 1 : 0);
  const months = (to.year - from.year) * 12 + to.month - from.month - (days < 0 ? 1 : 0);
  const borrowedDays = days < 0 ? daysInMonth(from.year, from.month) : 0;
  return intervalOf(months, days + borrowedDays, micros < 0 ? micros + MICROS_PER_DAY : micros);
}

function age(end: Exact, start: Exact, zone: TimeZone): Interval | null {
  if (!isFiniteTimestamp(end) || !isFiniteTimestamp(start)) return null;
  return calendarDifference(toLocal(end, zone), toLocal(start, zone));
}

function ages(type: SqlType): ScalarOverload[] {
  return [
    {
      args: [type, type],
      returns: INTERVAL,
      prepareRow: (_, context) => {
        const zone = zoneOf(type, context);
        return (end: Exact, start: Exact) => age(end, start, zone);
      },
    },
    {
      args: [type],
      parameters: ['start'],
      returns: INTERVAL,
      prepareRow: (_, context) => {
        const zone = zoneOf(type, context);
        // As in DuckDB, today is that of UTC for a value without a zone.
        const today = dayOf(toLocal(context.now, zone));
        return (start: Exact) => age(toInstant(timestampOf(today, 0), zone), start, zone);
      },
    },
  ];
}

function counting(types: readonly SqlType[], kernel: PartKernel): ScalarOverload[] {
  return types.map((type) => ({ args: [VARCHAR, type, type], returns: BIGINT, prepareBatch: byPart(kernel) }));
}

export const differenceFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'date_add',
    parameters: ['value', 'amount'],
    description: 'Adds an interval to a date, time or timestamp, or days to a date.',
    example: { sql: "date_add(DATE '2024-01-31', INTERVAL 1 MONTH)", result: '2024-02-29 00:00:00' },
    overloads: temporalShifts,
  }),
  scalar({
    name: 'date_diff',
    aliases: ['datediff'],
    parameters: ['part', 'start', 'end'],
    description: 'How many boundaries of a unit lie between two dates or times.',
    example: { sql: "date_diff('month', DATE '2024-01-31', DATE '2024-02-01')", result: '1' },
    overloads: counting([DATE, TIMESTAMP, TIMESTAMPTZ, TIME], countBoundaries),
  }),
  scalar({
    name: 'date_sub',
    aliases: ['datesub'],
    parameters: ['part', 'start', 'end'],
    description: 'How many whole units fit between two dates or times.',
    example: { sql: "date_sub('month', DATE '2024-01-31', DATE '2024-02-01')", result: '0' },
    overloads: counting([TIMESTAMP, TIMESTAMPTZ, TIME], countWholeUnits),
  }),
  scalar({
    name: 'age',
    parameters: ['end', 'start'],
    description: 'The years, months, days and time from start to end, or to the start of today.',
    example: { sql: "age(DATE '2024-05-20', DATE '1990-03-15')", result: '34 years 2 months 5 days' },
    overloads: [TIMESTAMP, TIMESTAMPTZ].flatMap(ages),
  }),
];
