// The proleptic Gregorian calendar, with a year 0, on days since 1970. Nothing here uses the host's Date.
// The conversions follow Howard Hinnant's "chrono-Compatible Low-Level Date Algorithms".
import { OgiveError } from '../../grammar/errors.js';
import { type Exact, exact, MICROS_PER_DAY } from '../../planner/values.js';

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;
export const MICROS_PER_HOUR = 3_600_000_000;
export const SECONDS_PER_DAY = 86_400;
export const MILLIS_PER_DAY = 86_400_000;

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The DATE and TIMESTAMP that are written `infinity`. Their negations are `-infinity`. */
export const INFINITE_DATE = 2 ** 31 - 1;
export const INFINITE_TIMESTAMP = 2n ** 63n - 1n;

const DAYS_PER_ERA = 146_097;
/** From 1 March of the year 0 to 1 January 1970. */
const DAYS_BEFORE_EPOCH = 719_468;
const BIG_DAY = BigInt(MICROS_PER_DAY);

/** Months and days count from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The remainder that has the sign of the divisor, and is never -0. */
export function floorMod(value: number, divisor: number): number {
  const remainder = value % divisor;
  return remainder < 0 ? remainder + divisor : remainder + 0;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Whether there is such a day, and a DATE can hold it. */
export function isValidDate(year: number, month: number, day: number): boolean {
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return false;
  return Math.abs(year) < 5_000_000 || isFiniteDate(daysFromCivil(year, month, day));
}

export function isFiniteDate(days: number): boolean {
  return days > -INFINITE_DATE && days < INFINITE_DATE;
}

export function isFiniteTimestamp(micros: Exact): boolean {
  return typeof micros === 'number' || (micros > -INFINITE_TIMESTAMP && micros < INFINITE_TIMESTAMP);
}

export function daysFromCivil(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const yearOfEra = marchYear - era * 400;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const dayOfEra = yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0) + dayOfYear;
  return era * DAYS_PER_ERA + dayOfEra - DAYS_BEFORE_EPOCH;
}

export function civilFromDays(days: number): CivilDate {
  const era = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_PER_ERA);
  const dayOfEra = (days + DAYS_BEFORE_EPOCH - era * DAYS_PER_ERA) | 0;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayFromMarch = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const monthFromMarch = ((5 * dayFromMarch + 2) / 153) | 0;
  const month = monthFromMarch < 10 ? monthFromMarch + 3 : monthFromMarch - 9;
  const day = dayFromMarch - (((153 * monthFromMarch + 2) / 5) | 0) + 1;
  return { year: (yearOfEra + era * 400 + (month <= 2 ? 1 : 0)) | 0, month, day };
}

/** From 0 for Sunday to 6 for Saturday. */
export function dayOfWeek(days: number): number {
  return floorMod(days + 4, 7);
}

/** From 1 for Monday to 7 for Sunday. */
export function isoDayOfWeek(days: number): number {
  return floorMod(days + 3, 7) + 1;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** An ISO 8601 week belongs to the year of its Thursday. */
export function isoWeek(days: number): { year: number; week: number } {
  const thursday = days - isoDayOfWeek(days) + 4;
  return { year: civilFromDays(thursday).year, week: Math.ceil(dayOfYear(thursday) / 7) };
}

/** The Monday of an ISO year's first week. */
export function isoYearStart(year: number): number {
  const fourth = daysFromCivil(year, 1, 4);
  return fourth - isoDayOfWeek(fourth) + 1;
}

/** Whole months since January of the year 0. */
export function monthNumber(days: number): number {
  const { year, month } = civilFromDays(days);
  return year * 12 + month - 1;
}

/** The first day of the month with that `monthNumber`. */
export function monthStart(months: number): number {
  return daysFromCivil(Math.floor(months / 12), floorMod(months, 12) + 1, 1);
}

/** The same day of a later month, or that month's last day if it is too short. */
export function addMonths(days: number, months: number): number {
  const from = civilFromDays(days);
  const total = from.year * 12 + from.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(from.day, daysInMonth(year, month)));
}

/** The day in which a timestamp falls. */
export function dayOf(micros: Exact): number {
  if (typeof micros === 'number') return Math.floor(micros / MICROS_PER_DAY);
  return Number((micros - BigInt(timeOf(micros))) / BIG_DAY);
}

/** A timestamp's microseconds since midnight. */
export function timeOf(micros: Exact): number {
  if (typeof micros === 'number') return micros - Math.floor(micros / MICROS_PER_DAY) * MICROS_PER_DAY;
  return floorMod(Number(micros % BIG_DAY), MICROS_PER_DAY);
}

/** The timestamp that is `micros` after the start of a day, or undefined if no TIMESTAMP can hold it. */
export function tryTimestampOf(days: number, micros: number): Exact | undefined {
  const sum = days * MICROS_PER_DAY + micros;
  if (Math.abs(days) < 100_000 && Number.isSafeInteger(sum)) return sum;
  const wide = BigInt(days) * BIG_DAY + BigInt(micros);
  return isFiniteTimestamp(wide) ? exact(wide) : undefined;
}

export function timestampOf(days: number, micros: number): Exact {
  return tryTimestampOf(days, micros) ?? timestampOutOfRange();
}

/** A timestamp moved by some microseconds. An infinite one stays as it is. */
export function shiftTimestamp(timestamp: Exact, micros: number): Exact {
  if (typeof timestamp === 'number' && Number.isSafeInteger(timestamp + micros)) return timestamp + micros;
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  const wide = BigInt(timestamp) + BigInt(micros);
  return isFiniteTimestamp(wide) ? exact(wide) : timestampOutOfRange();
}

/** Midnight of a DATE, which may be infinite. */
export function dateToTimestamp(days: number): Exact {
  if (isFiniteDate(days)) return timestampOf(days, 0);
  return days > 0 ? INFINITE_TIMESTAMP : -INFINITE_TIMESTAMP;
}

/** The DATE of a timestamp, which may be infinite. */
export function timestampToDate(micros: Exact): number {
  if (isFiniteTimestamp(micros)) return dayOf(micros);
  return micros > 0 ? INFINITE_DATE : -INFINITE_DATE;
}

export function timestampOutOfRange(): never {
  throw new OgiveError('conversion', 'The result is out of range for a TIMESTAMP (overflow).');
}
