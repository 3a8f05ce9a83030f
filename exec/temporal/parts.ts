// The parts of dates, times and intervals, and rounding them down to a unit.
import { type Exact, type Interval, MICROS_PER_DAY } from '../../planner/values.js';
import {
  civilFromDays,
  dayOf,
  dayOfWeek,
  dayOfYear,
  daysFromCivil,
  floorMod,
  isoDayOfWeek,
  isoWeek,
  isoYearStart,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  monthNumber,
  monthStart,
  SECONDS_PER_DAY,
  timeOf,
} from './calendar.js';
import { DAYS_PER_MONTH } from './interval.js';
import type { DatePart } from './units.js';
import { offsetOf, type TimeZone, toLocal } from './zone.js';

type ByPart<Compute> = Readonly<Partial<Record<DatePart, Compute>>>;

function yearOf(days: number): number {
  return civilFromDays(days).year;
}

/** Centuries and millennia count from 1 each way, with none numbered 0. */
function ordinalPeriod(year: number, length: number): number {
  return year > 0 ? Math.ceil(year / length) : Math.trunc(year / length) - 1;
}

function yearWeek(days: number): number {
  const { year, week } = isoWeek(days);
  return year * 100 + (year > 0 ? week : -week);
}

/** Adding 0 turns -0 into 0. */
function wholeTimes(amount: number, unit: number): number {
  return Math.trunc(amount / unit) + 0;
}

/** Of days since 1970. */
export const CALENDAR_PARTS: ByPart<(days: number) => number> = {
  millennium: (days) => ordinalPeriod(yearOf(days), 1000),
  century: (days) => ordinalPeriod(yearOf(days), 100),
  decade: (days) => wholeTimes(yearOf(days), 10),
  year: yearOf,
  quarter: (days) => Math.ceil(civilFromDays(days).month / 3),
  month: (days) => civilFromDays(days).month,
  week: (days) => isoWeek(days).week,
  day: (days) => civilFromDays(days).day,
  dayofweek: dayOfWeek,
  isodow: isoDayOfWeek,
  dayofyear: dayOfYear,
  isoyear: (days) => isoWeek(days).year,
  yearweek: yearWeek,
  era: (days) => Number(yearOf(days) > 0),
};

/** The `%` of doubles is a slow library call. */
function leftOver(micros: number, unit: number): number {
  return Number.isSafeInteger(micros) ? micros - Math.trunc(micros / unit) * unit : (micros % unit) + 0;
}

/** Of microseconds since midnight, or those of an interval. Milliseconds and microseconds include the seconds. */
export const CLOCK_PARTS: ByPart<(micros: number) => number> = {
  hour: (micros) => wholeTimes(micros, MICROS_PER_HOUR),
  minute: (micros) => wholeTimes(leftOver(micros, MICROS_PER_HOUR), MICROS_PER_MINUTE),
  second: (micros) => wholeTimes(leftOver(micros, MICROS_PER_MINUTE), MICROS_PER_SECOND),
  millisecond: (micros) => wholeTimes(leftOver(micros, MICROS_PER_MINUTE), 1000),
  microsecond: (micros) => leftOver(micros, MICROS_PER_MINUTE),
};

const JULIAN_DAY_OF_EPOCH = 2_440_588;

export function julianDay(days: number, micros: number): number {
  return days + JULIAN_DAY_OF_EPOCH + micros / MICROS_PER_DAY;
}

/** Of a finite timestamp, in a zone. */
export const INSTANT_PARTS: ByPart<(instant: Exact, zone: TimeZone) => number> = {
  epoch: (instant) => Number(instant) / MICROS_PER_SECOND,
  julian: (instant, zone) => julianDay(dayOf(toLocal(instant, zone)), timeOf(toLocal(instant, zone))),
  timezone: offsetOf,
  timezone_hour: (instant, zone) => wholeTimes(offsetOf(instant, zone), 3600),
  timezone_minute: (instant, zone) => wholeTimes(offsetOf(instant, zone) % 3600, 60),
};

/** A year counts as 365.25 days. */
function intervalSeconds({ months, days, micros }: Interval): number {
  const allDays = wholeTimes(months, 12) * 365.25 + (months % 12) * DAYS_PER_MONTH + days;
  return allDays * SECONDS_PER_DAY + micros / MICROS_PER_SECOND;
}

/** Those that the clock's parts do not cover. */
export const INTERVAL_PARTS: ByPart<(interval: Interval) => number> = {
  millennium: ({ months }) => wholeTimes(months, 12_000),
  century: ({ months }) => wholeTimes(months, 1200),
  decade: ({ months }) => wholeTimes(months, 120),
  year: ({ months }) => wholeTimes(months, 12),
  quarter: ({ months }) => wholeTimes(months % 12, 3) + 1,
  month: ({ months }) => (months % 12) + 0,
  day: ({ days }) => days,
  epoch: intervalSeconds,
};

function startOfYears(length: number): (days: number) => number {
  return (days) => daysFromCivil(wholeTimes(yearOf(days), length) * length, 1, 1);
}

function startOfWeek(days: number): number {
  return days - isoDayOfWeek(days) + 1;
}

function sameDay(days: number): number {
  return days;
}

/** The first day of the period that a day is in. */
export const PERIOD_STARTS: ByPart<(days: number) => number> = {
  millennium: startOfYears(1000),
  century: startOfYears(100),
  decade: startOfYears(10),
  year: startOfYears(1),
  quarter: (days) => monthStart(monthNumber(days) - floorMod(monthNumber(days), 3)),
  month: (days) => monthStart(monthNumber(days)),
  week: startOfWeek,
  yearweek: startOfWeek,
  isoyear: (days) => isoYearStart(isoWeek(days).year),
  day: sameDay,
  dayofweek: sameDay,
  isodow: sameDay,
  dayofyear: sameDay,
  julian: sameDay,
};
