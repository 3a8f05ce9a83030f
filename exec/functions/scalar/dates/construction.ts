// Making dates, times and intervals from numbers, and numbers from them.
import {
  BIGINT,
  DATE,
  DOUBLE,
  INTEGER,
  INTERVAL,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
  VARCHAR,
} from '../../../../planner/types.js';
import { type Exact, type Interval, intervalLength, MICROS_PER_DAY } from '../../../../planner/values.js';
import { divide, exactOfWhole, multiply } from '../../../casts/exact.js';
import { roundHalfAway, roundHalfEven } from '../../../numeric/rounding.js';
import {
  dayOf,
  daysFromCivil,
  isFiniteDate,
  isFiniteTimestamp,
  isValidDate,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timestampOf,
  timestampOutOfRange,
} from '../../../temporal/calendar.js';
import { intervalOf, intervalOutOfRange } from '../../../temporal/interval.js';
import { type DatePart, UNIT_LENGTHS } from '../../../temporal/units.js';
import { type TimeZone, timeZone, toInstant, toLocal } from '../../../temporal/zone.js';
import { type ScalarOverload, type SqlFunction, scalar } from '../../definition.js';
import { invalid, remembered, zoneOf } from '../arguments.js';
import { checked } from '../operators/kernels.js';
import { partOverloads } from './parts.js';

function makeDate(year: Exact, month: Exact, day: Exact): number {
  const isValid = isValidDate(Number(year), Number(month), Number(day));
  if (!isValid) invalid(`The date ${year}-${month}-${day} is out of range.`);
  return daysFromCivil(Number(year), Number(month), Number(day));
}

function makeTime(hour: Exact, minute: Exact, seconds: number): number {
  const micros =
    Number(hour) * MICROS_PER_HOUR + Number(minute) * MICROS_PER_MINUTE + Math.round(seconds * MICROS_PER_SECOND);
  const isValid = hour >= 0 && minute >= 0 && minute < 60 && seconds >= 0 && seconds <= 60 && micros <= MICROS_PER_DAY;
  return isValid ? micros : invalid(`The time ${hour}:${minute}:${seconds} is out of range.`);
}

type Fields = [year: Exact, month: Exact, day: Exact, hour: Exact, minute: Exact, seconds: number];

const FIELD_TYPES = [BIGINT, BIGINT, BIGINT, BIGINT, BIGINT, DOUBLE];

function makeTimestamp(...[year, month, day, hour, minute, seconds]: Fields): Exact {
  return timestampOf(makeDate(year, month, day), makeTime(hour, minute, seconds));
}

function finiteTimestamp(micros: Exact): Exact {
  return isFiniteTimestamp(micros) ? micros : timestampOutOfRange();
}

function fromSeconds(seconds: number): Exact {
  const micros = roundHalfEven(seconds * MICROS_PER_SECOND);
  return Number.isFinite(micros) ? finiteTimestamp(exactOfWhole(micros)) : timestampOutOfRange();
}

/** Counts since 1970 or midnight, or the length of an interval, given how to count some microseconds. */
function epochCounts(count: (micros: Exact) => Exact): ScalarOverload[] {
  return [
    ...[TIMESTAMP, TIMESTAMPTZ, TIME].map(
      (type): ScalarOverload => ({
        args: [type],
        returns: BIGINT,
        prepareRow: (call) => (micros: Exact) => (isFiniteTimestamp(micros) ? checked(count(micros), call) : null),
      }),
    ),
    {
      args: [INTERVAL],
      returns: BIGINT,
      prepareRow: (call) => (interval: Interval) => checked(count(intervalLength(interval)), call),
    },
  ];
}

function intervalsOf(part: DatePart): ScalarOverload[] {
  const { field, count } = UNIT_LENGTHS[part]!;
  const make = (amount: Exact): Interval =>
    intervalOf(field === 'months' ? amount : 0, field === 'days' ? amount : 0, field === 'micros' ? amount : 0);
  const whole = { args: [BIGINT], returns: INTERVAL, row: (amount: Exact) => make(multiply(amount, count)) };
  if (part !== 'second' && part !== 'millisecond') return [whole];
  const row = (amount: number): Interval =>
    Number.isFinite(amount) ? make(roundHalfAway(amount * count)) : intervalOutOfRange();
  return [whole, { args: [DOUBLE], returns: INTERVAL, row }];
}

/** A unit, its plural, and three of it. */
const INTERVAL_UNITS: readonly (readonly [DatePart, string, string])[] = [
  ['millennium', 'millennia', '3000 years'],
  ['century', 'centuries', '300 years'],
  ['decade', 'decades', '30 years'],
  ['year', 'years', '3 years'],
  ['quarter', 'quarters', '9 months'],
  ['month', 'months', '3 months'],
  ['week', 'weeks', '21 days'],
  ['day', 'days', '3 days'],
  ['hour', 'hours', '03:00:00'],
  ['minute', 'minutes', '00:03:00'],
  ['second', 'seconds', '00:00:03'],
  ['millisecond', 'milliseconds', '00:00:00.003'],
  ['microsecond', 'microseconds', '00:00:00.000003'],
];

function inNamedZone(convert: (value: Exact, zone: TimeZone) => Exact): () => (zone: string, value: Exact) => Exact {
  return () => {
    const zoneNamed = remembered(timeZone);
    return (zone, value) => convert(value, zoneNamed(zone));
  };
}

export const constructionFunctions: readonly SqlFunction[] = [
  scalar({
    name: 'now',
    aliases: ['current_timestamp', 'get_current_timestamp', 'transaction_timestamp'],
    parameters: [],
    description: 'The instant at which the statement began.',
    example: { sql: "now() > TIMESTAMPTZ '2020-01-01'", result: 'true' },
    overloads: [{ args: [], returns: TIMESTAMPTZ, prepareRow: (_, context) => () => context.now }],
  }),
  scalar({
    name: 'current_date',
    aliases: ['today'],
    parameters: [],
    description: 'The date on which the statement began, in the time zone that is set.',
    example: { sql: 'current_date = now()::DATE', result: 'true' },
    overloads: [
      {
        args: [],
        returns: DATE,
        prepareRow: (_, context) => () => dayOf(toLocal(context.now, zoneOf(TIMESTAMPTZ, context))),
      },
    ],
  }),
  scalar({
    name: 'make_date',
    parameters: ['year', 'month', 'day'],
    description: 'A date from its parts, or from a number of days since 1970.',
    example: { sql: 'make_date(2024, 2, 29)', result: '2024-02-29' },
    overloads: [
      { args: [BIGINT, BIGINT, BIGINT], returns: DATE, row: makeDate },
      {
        args: [INTEGER],
        parameters: ['days'],
        returns: DATE,
        row: (days: number) => (isFiniteDate(days) ? days : invalid(`The day ${days} is out of range for a DATE.`)),
      },
    ],
  }),
  scalar({
    name: 'make_time',
    parameters: ['hour', 'minute', 'seconds'],
    description: 'A time from its parts.',
    example: { sql: 'make_time(13, 5, 9.25)', result: '13:05:09.25' },
    overloads: [{ args: [BIGINT, BIGINT, DOUBLE], returns: TIME, row: makeTime }],
  }),
  scalar({
    name: 'make_timestamp',
    parameters: ['year', 'month', 'day', 'hour', 'minute', 'seconds'],
    description: 'A timestamp from its parts, or from microseconds since 1970.',
    example: { sql: 'make_timestamp(2024, 2, 29, 13, 5, 9)', result: '2024-02-29 13:05:09' },
    overloads: [
      { args: FIELD_TYPES, returns: TIMESTAMP, row: makeTimestamp },
      { args: [BIGINT], parameters: ['microseconds'], returns: TIMESTAMP, row: finiteTimestamp },
    ],
  }),
  scalar({
    name: 'make_timestamptz',
    parameters: ['year', 'month', 'day', 'hour', 'minute', 'seconds', 'zone'],
    description: 'The instant at which the clocks of a zone, by default the one that is set, show a date and time.',
    example: { sql: "make_timestamptz(2024, 7, 1, 12, 0, 0, 'Europe/Warsaw')", result: '2024-07-01 10:00:00+00' },
    overloads: [FIELD_TYPES, [...FIELD_TYPES, VARCHAR]].map((args) => ({
      args,
      returns: TIMESTAMPTZ,
      prepareRow:
        (_, context) =>
        (...fields: [...Fields, string?]) =>
          toInstant(makeTimestamp(...(fields as Fields)), timeZone(fields[6] ?? context.settings.timezone)),
    })),
  }),
  scalar({
    name: 'to_timestamp',
    parameters: ['seconds'],
    description: 'The instant that is some seconds after the start of 1970 in UTC.',
    example: { sql: 'to_timestamp(1700000000.5)', result: '2023-11-14 22:13:20.5+00' },
    overloads: [{ args: [DOUBLE], returns: TIMESTAMPTZ, row: fromSeconds }],
  }),
  scalar({
    name: 'epoch_ms',
    parameters: ['value'],
    description: 'The milliseconds since 1970 of a timestamp, or the timestamp for a number of them.',
    example: { sql: 'epoch_ms(1700000000123)', result: '2023-11-14 22:13:20.123' },
    overloads: [
      ...epochCounts((micros) => divide(micros, 1000)),
      { args: [BIGINT], returns: TIMESTAMP, row: (millis: Exact) => finiteTimestamp(multiply(millis, 1000)) },
    ],
  }),
  scalar({
    name: 'epoch_us',
    parameters: ['value'],
    description: 'The microseconds since 1970, or in an interval.',
    example: { sql: "epoch_us(TIMESTAMP '1970-01-01 00:00:01')", result: '1000000' },
    overloads: epochCounts((micros) => micros),
  }),
  scalar({
    name: 'epoch_ns',
    parameters: ['value'],
    description: 'The nanoseconds since 1970, or in an interval.',
    example: { sql: "epoch_ns(TIMESTAMP '1970-01-01 00:00:01')", result: '1000000000' },
    overloads: epochCounts((micros) => multiply(micros, 1000)),
  }),
  scalar({
    name: 'timezone',
    parameters: ['zone', 'value'],
    description:
      "What a zone's clocks show at a TIMESTAMPTZ, or the instant at which they show a TIMESTAMP. Also written `value AT TIME ZONE zone`. With one argument, the offset from UTC in seconds.",
    example: { sql: "TIMESTAMPTZ '2024-07-01 12:00Z' AT TIME ZONE 'Asia/Tokyo'", result: '2024-07-01 21:00:00' },
    overloads: [
      { args: [VARCHAR, TIMESTAMP], returns: TIMESTAMPTZ, prepareRow: inNamedZone(toInstant) },
      { args: [VARCHAR, TIMESTAMPTZ], returns: TIMESTAMP, prepareRow: inNamedZone(toLocal) },
      ...partOverloads('timezone', [TIMESTAMP, TIMESTAMPTZ]).map((overload) => ({
        ...overload,
        parameters: ['value'],
      })),
    ],
  }),
  ...INTERVAL_UNITS.map(([part, plural, result]) =>
    scalar({
      name: `to_${plural}`,
      parameters: ['count'],
      description: `An interval of some ${plural}.`,
      example: { sql: `to_${plural}(3)`, result },
      overloads: intervalsOf(part),
    }),
  ),
];
