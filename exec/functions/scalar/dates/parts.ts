// Taking dates, times and intervals apart.
import type { CallShape } from '../../../../planner/signature.js';
import {
  BIGINT,
  DATE,
  DOUBLE,
  INTERVAL,
  listOf,
  type SqlType,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../../planner/types.js';
import type { Exact, Interval } from '../../../../planner/values.js';
import { castKernel } from '../../../casts/cast.js';
import {
  type BytesColumn,
  type Dictionary,
  dictionaryColumn,
  type NumberColumn,
  structColumn,
} from '../../../columns/column.js';
import { columnOf } from '../../../columns/values.js';
import {
  civilFromDays,
  DAY_NAMES,
  dayOfWeek,
  isFiniteDate,
  isFiniteTimestamp,
  MICROS_PER_SECOND,
  MONTH_NAMES,
  monthNumber,
  monthStart,
  SECONDS_PER_DAY,
  timeOf,
} from '../../../temporal/calendar.js';
import { CALENDAR_PARTS, CLOCK_PARTS, INSTANT_PARTS, INTERVAL_PARTS, julianDay } from '../../../temporal/parts.js';
import { type DatePart, findDatePart } from '../../../temporal/units.js';
import { type TimeZone, toLocal } from '../../../temporal/zone.js';
import { type BatchKernel, type RowFunction, type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, zoneOf } from '../arguments.js';
import { structOfFields } from '../nested/structs.js';
import { byPart, datePart, type PartKernel, partRows, unsuitedPart, withoutPart } from './by-part.js';
import { mapDays } from './per-day.js';

export const CALENDAR_TYPES = [DATE, TIMESTAMP, TIMESTAMPTZ];
const TEMPORAL_TYPES = [...CALENDAR_TYPES, TIME, INTERVAL];

/** For every part but those of the calendar. Undefined if the type has no such part. */
function partOfValue(part: DatePart, { kind }: SqlType, zone: TimeZone): RowFunction | undefined {
  const [ofClock, ofInstant] = [CLOCK_PARTS[part], INSTANT_PARTS[part]];
  if (kind === 'interval') return ofClock ? ({ micros }: Interval) => ofClock(micros) : INTERVAL_PARTS[part];
  if (kind === 'time') return part === 'epoch' ? (micros: number) => micros / MICROS_PER_SECOND : ofClock;
  if (kind === 'date') {
    if (part === 'epoch') return (days: number) => (isFiniteDate(days) ? days * SECONDS_PER_DAY : null);
    if (part === 'julian') return (days: number) => (isFiniteDate(days) ? julianDay(days, 0) : null);
    return ofClock && ((days: number) => (isFiniteDate(days) ? 0 : null));
  }
  if (ofClock) return (instant: Exact) => (isFiniteTimestamp(instant) ? ofClock(timeOf(toLocal(instant, zone))) : null);
  return ofInstant && ((instant: Exact) => (isFiniteTimestamp(instant) ? ofInstant(instant, zone) : null));
}

const extractPart: PartKernel = (part, call, context) => {
  const [type] = call.types;
  const ofDay = CALENDAR_PARTS[part];
  if (!ofDay || type.kind === 'time' || type.kind === 'interval') {
    return partRows(part, call, partOfValue(part, type, zoneOf(type, context)) ?? unsuitedPart(part, call.name, type));
  }
  const toDate = castKernel(type, DATE, false, context);
  const toResult = castKernel(BIGINT, call.returns, false, context);
  return ([column]) => toResult(mapDays(toDate(column), BIGINT, ofDay, 'null'));
};

function typeOfPart(part: DatePart | undefined): SqlType {
  return part === undefined || part === 'epoch' || part === 'julian' ? DOUBLE : BIGINT;
}

export function partOverloads(part: DatePart, types: readonly SqlType[]): ScalarOverload[] {
  return types.map((type) => ({
    args: [type],
    returns: typeOfPart(part),
    prepareBatch: (call, context) => extractPart(part, call, context),
  }));
}

function namedParts({ constants }: CallShape): string[] {
  const names = constants[0] as readonly (string | null)[] | null;
  return (names ?? [null]).map((name) => name ?? invalid('The name of a part of a date cannot be NULL.'));
}

function severalParts(type: SqlType): ScalarOverload {
  return {
    args: [listOf(VARCHAR), type],
    constant: [0],
    returns: (call) => structOfFields(namedParts(call).map((name) => ({ name, type: typeOfPart(datePart(name)) }))),
    prepareBatch: (call, context) => {
      const parts = namedParts(call).map(datePart);
      const kernels = parts.map((part) =>
        extractPart(part, { ...withoutPart(call), returns: typeOfPart(part) }, context),
      );
      return ([, column], length) => {
        const fields = kernels.map((kernel) => kernel([column], length));
        return structColumn(call.returns, fields, length, column.validity);
      };
    },
  };
}

/** Overloads for a function of a DATE, to which a timestamp is cast. */
function onDates(returns: SqlType, kernel: BatchKernel): ScalarOverload[] {
  return CALENDAR_TYPES.map((type) => ({ args: [type], coerce: () => [DATE], returns, prepareBatch: () => kernel }));
}

function naming(names: readonly string[], indexOf: (days: number) => number): ScalarOverload[] {
  let dictionary: Dictionary | undefined;
  return onDates(VARCHAR, ([dates]) => {
    dictionary ??= { entries: columnOf(VARCHAR, names) as BytesColumn, unique: true };
    const { values, validity } = mapDays(dates, BIGINT, indexOf, 'null') as NumberColumn;
    const codes = validity ? values.map((code, row) => code * validity[row]) : values;
    return dictionaryColumn(VARCHAR, codes as Int32Array, dictionary, validity);
  });
}

function lastDayOfMonth(days: number): number {
  return monthStart(monthNumber(days) + 1) - 1;
}

function monthLength(days: number): number {
  return civilFromDays(lastDayOfMonth(days)).day;
}

const SAMPLE = "TIMESTAMP '2024-02-29 13:05:09.25'";

/** A part, what it is, its value in the sample, and the function's other names. */
const PART_FUNCTIONS: readonly (readonly [DatePart, string, string, ...string[]])[] = [
  ['year', 'The year.', '2024'],
  ['quarter', 'The quarter of the year, from 1 to 4.', '1'],
  ['month', 'The month, from 1 to 12.', '2'],
  ['day', 'The day of the month.', '29', 'dayofmonth'],
  ['hour', 'The hour, from 0 to 23.', '13'],
  ['minute', 'The minute of the hour.', '5'],
  ['second', 'The whole seconds of the minute.', '9'],
  ['millisecond', 'The milliseconds since the minute began.', '9250'],
  ['microsecond', 'The microseconds since the minute began.', '9250000'],
  ['week', 'The ISO week of the year, from 1 to 53.', '9', 'weekofyear'],
  ['isoyear', 'The year that the ISO week belongs to.', '2024'],
  ['yearweek', 'The ISO year and week, as YYYYWW.', '202409'],
  ['dayofweek', 'The day of the week, from 0 for Sunday to 6.', '4', 'weekday'],
  ['isodow', 'The day of the week, from 1 for Monday to 7.', '4'],
  ['dayofyear', 'The day of the year, from 1.', '60'],
  ['decade', 'The year without its last digit.', '202'],
  ['century', 'The century. The 21st began in 2001.', '21'],
  ['millennium', 'The millennium. The third began in 2001.', '3'],
  ['era', '1 from the year 1 on, and 0 before it.', '1'],
  ['epoch', 'The seconds since 1970, or in an interval.', '1709211909.25'],
  ['julian', 'The Julian day number, with the time since midnight as a fraction.', '2460370.545245949'],
  ['timezone_hour', "The hours in the time zone's offset from UTC.", '0'],
  ['timezone_minute', "The minutes beyond whole hours in the time zone's offset from UTC.", '0'],
];

function typesWith(part: DatePart): SqlType[] {
  if (part.startsWith('timezone')) return [TIMESTAMP, TIMESTAMPTZ];
  if (CLOCK_PARTS[part] || part === 'epoch') return TEMPORAL_TYPES;
  return INTERVAL_PARTS[part] ? [...CALENDAR_TYPES, INTERVAL] : CALENDAR_TYPES;
}

export const partFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'date_part',
    aliases: ['datepart'],
    parameters: ['part', 'value'],
    description:
      'A part of a date, time or interval, named as its function is. A list of names gives a struct. Also written `extract(part FROM value)`.',
    example: { sql: "date_part('month', DATE '2024-02-29')", result: '2' },
    overloads: [
      ...TEMPORAL_TYPES.map(
        (type): ScalarOverload => ({
          args: [VARCHAR, type],
          returns: ({ constants: [part] }) => typeOfPart(typeof part === 'string' ? findDatePart(part) : undefined),
          prepareBatch: byPart(extractPart),
        }),
      ),
      ...TEMPORAL_TYPES.map(severalParts),
    ],
  }),
  ...PART_FUNCTIONS.map(([name, description, result, ...aliases]) =>
    scalar({
      name,
      aliases,
      parameters: ['value'],
      description,
      example: { sql: `${name}(${SAMPLE})`, result },
      overloads: partOverloads(name, typesWith(name)),
    }),
  ),
  scalar({
    name: 'dayname',
    parameters: ['date'],
    description: 'The English name of the day of the week.',
    example: { sql: "dayname(DATE '2024-02-29')", result: 'Thursday' },
    overloads: naming(DAY_NAMES, dayOfWeek),
  }),
  scalar({
    name: 'monthname',
    parameters: ['date'],
    description: 'The English name of the month.',
    example: { sql: "monthname(DATE '2024-02-29')", result: 'February' },
    overloads: naming(MONTH_NAMES, (days) => civilFromDays(days).month - 1),
  }),
  scalar({
    name: 'days_in_month',
    parameters: ['date'],
    description: 'The number of days in the month.',
    example: { sql: "days_in_month(DATE '2024-02-10')", result: '29' },
    overloads: onDates(BIGINT, ([dates]) => mapDays(dates, BIGINT, monthLength, 'null')),
  }),
  scalar({
    name: 'last_day',
    parameters: ['date'],
    description: 'The last day of the month.',
    example: { sql: "last_day(DATE '2024-02-10')", result: '2024-02-29' },
    overloads: onDates(DATE, ([dates]) => mapDays(dates, DATE, lastDayOfMonth, 'null')),
  }),
];
