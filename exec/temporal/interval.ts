// Intervals, and moving timestamps by them.
import { OgiveError } from '../../grammar/errors.js';
import { type Exact, type Interval, MICROS_PER_DAY } from '../../planner/values.js';
import { add, divide, exactOfWhole, multiply, remainder, subtract } from '../casts/exact.js';
import { roundHalfEven } from '../numeric/rounding.js';
import {
  addMonths,
  dayOf,
  isFiniteTimestamp,
  SECONDS_PER_DAY,
  shiftTimestamp,
  timeOf,
  timestampOf,
} from './calendar.js';
import { type TimeZone, toInstant, toLocal, UTC } from './zone.js';

export const DAYS_PER_MONTH = 30;

/** Undefined if months or days pass 32 bits, or if the microseconds pass 64 bits or are not exactly a double. */
export function tryInterval(months: Exact, days: Exact, micros: Exact): Interval | undefined {
  if (!isInt32(months) || !isInt32(days)) return undefined;
  const rounded = Number(micros);
  if (!(Math.abs(rounded) < 2 ** 63) || (typeof micros === 'bigint' && BigInt(rounded) !== micros)) return undefined;
  return { months: Number(months) | 0, days: Number(days) | 0, micros: rounded + 0 };
}

export function intervalOf(months: Exact, days: Exact, micros: Exact): Interval {
  return tryInterval(months, days, micros) ?? intervalOutOfRange();
}

export function intervalOutOfRange(): never {
  throw new OgiveError('data', 'The result is out of range for an INTERVAL (overflow).');
}

function isInt32(value: Exact): boolean {
  return value >= -0x8000_0000 && value <= 0x7fff_ffff;
}

export function addIntervals(a: Interval, b: Interval): Interval {
  return intervalOf(a.months + b.months, a.days + b.days, add(exactOfWhole(a.micros), exactOfWhole(b.micros)));
}

export function negateInterval({ months, days, micros }: Interval): Interval {
  return intervalOf(-months, -days, -micros);
}

export function multiplyInterval({ months, days, micros }: Interval, factor: Exact): Interval {
  return intervalOf(multiply(months, factor), multiply(days, factor), multiply(exactOfWhole(micros), factor));
}

/** As in PostgreSQL, a fraction of a month becomes days and a fraction of a day becomes time, each to six places. */
export function scaleInterval(interval: Interval, scale: (amount: number) => number): Interval {
  const [months, days] = [scale(interval.months), scale(interval.days)];
  const spareDays = toSixPlaces((months % 1) * DAYS_PER_MONTH);
  const spareSeconds = toSixPlaces(((days % 1) + (spareDays % 1)) * SECONDS_PER_DAY);
  const wholeDays = Math.trunc(days) + Math.trunc(spareDays) + Math.trunc(spareSeconds / SECONDS_PER_DAY);
  const micros = roundHalfEven(scale(interval.micros) + (spareSeconds % SECONDS_PER_DAY) * 1e6);
  return intervalOf(Math.trunc(months), wholeDays, micros);
}

function toSixPlaces(value: number): number {
  return roundHalfEven(value * 1e6) / 1e6;
}

/** Months and then days move the zone's calendar, and the rest is elapsed time. */
export function addInterval(timestamp: Exact, { months, days, micros }: Interval, zone: TimeZone = UTC): Exact {
  if ((months === 0 && days === 0) || !isFiniteTimestamp(timestamp)) return shiftTimestamp(timestamp, micros);
  const local = toLocal(timestamp, zone);
  const day = months === 0 ? dayOf(local) : addMonths(dayOf(local), months);
  return shiftTimestamp(toInstant(timestampOf(day + days, timeOf(local)), zone), micros);
}

/** As in DuckDB, a TIMESTAMPTZ that goes back does so by the elapsed time first, and then by the calendar. */
export function addToInstant(instant: Exact, { months, days, micros }: Interval, zone: TimeZone): Exact {
  if (months >= 0 && days >= 0 && micros >= 0) return addInterval(instant, { months, days, micros }, zone);
  return addInterval(shiftTimestamp(instant, micros), { months, days, micros: 0 }, zone);
}

/** `end - start` in days and time. In a zone, the days are calendar days. */
export function timestampDifference(end: Exact, start: Exact, zone: TimeZone = UTC): Interval {
  if (!isFiniteTimestamp(end) || !isFiniteTimestamp(start)) {
    throw new OgiveError('data', 'An infinite timestamp cannot be subtracted.');
  }
  if (zone === UTC) {
    const elapsed = subtract(end, start);
    return intervalOf(0, divide(elapsed, MICROS_PER_DAY), remainder(elapsed, MICROS_PER_DAY));
  }
  if (end < start) return negateInterval(timestampDifference(start, end, zone));
  const after = (days: number): Exact => addInterval(start, { months: 0, days, micros: 0 }, zone);
  let days = Math.max(0, dayOf(toLocal(end, zone)) - dayOf(toLocal(start, zone)));
  while (after(days) > end) days--;
  return intervalOf(0, days, subtract(end, after(days)));
}
