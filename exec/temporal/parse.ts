// Dates, times and intervals from the text that a cast accepts. Each function gives undefined for other text.
import { type Exact, exact, type Interval, MICROS_PER_DAY } from '../../planner/values.js';
import { add, multiply, negate } from '../casts/exact.js';
import { roundHalfAway } from '../numeric/rounding.js';
import {
  dateToTimestamp,
  daysFromCivil,
  INFINITE_DATE,
  isFiniteTimestamp,
  isValidDate,
  MICROS_PER_HOUR,
  MICROS_PER_SECOND,
  shiftTimestamp,
  timeOf,
  tryTimestampOf,
} from './calendar.js';
import { DAYS_PER_MONTH, tryInterval } from './interval.js';
import { findDatePart, UNIT_LENGTHS, type UnitLength } from './units.js';
import { findTimeZone, type TimeZone, toInstant, UTC } from './zone.js';

const DATE = /^(-?\d{1,9})([-/\\ ])(\d\d?)\2(\d\d?)(?!\d)( \(BC\))?/i;
const CLOCK = /^(\d{1,9}):(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?(?!\d)/;
const MERIDIEM = /^ ?([ap])m\b/i;
const OFFSET = /^([-+])(\d\d)(?::?(\d\d)(?::?(\d\d))?)?$/;

const NAMED_DATES = new Map([
  ['infinity', INFINITE_DATE],
  ['inf', INFINITE_DATE],
  ['-infinity', -INFINITE_DATE],
  ['-inf', -INFINITE_DATE],
  ['epoch', 0],
]);

/** A value read from the start of some text, and the text after it. */
interface Prefix<Read> {
  readonly value: Read;
  readonly rest: string;
}

function readDate(text: string): Prefix<number> | undefined {
  const match = DATE.exec(text);
  if (!match) {
    const value = NAMED_DATES.get(text.toLowerCase());
    return value === undefined ? undefined : { value, rest: '' };
  }
  const [written, month, day] = [Number(match[1]), Number(match[3]), Number(match[4])];
  if (match[5] && written <= 0) return undefined;
  const year = match[5] ? 1 - written : written;
  if (!isValidDate(year, month, day)) return undefined;
  return { value: daysFromCivil(year, month, day), rest: text.slice(match[0].length) };
}

/** Any number of hours. Digits past the sixth place are dropped. */
function readDuration(text: string): Prefix<Exact> | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [hours, minutes, seconds] = [Number(match[1]), Number(match[2]), Number(match[3] ?? 0)];
  if (minutes > 59 || seconds > 59) return undefined;
  const fraction = match[4] ? Number(match[4].slice(0, 6).padEnd(6, '0')) : 0;
  const value = add(multiply((hours * 60 + minutes) * 60 + seconds, MICROS_PER_SECOND), fraction);
  return { value, rest: text.slice(match[0].length) };
}

function readTime(text: string): Prefix<number> | undefined {
  const clock = readDuration(text);
  if (!clock || clock.value > MICROS_PER_DAY) return undefined;
  const value = Number(clock.value);
  const meridiem = MERIDIEM.exec(clock.rest);
  if (!meridiem) return { value, rest: clock.rest };
  const halfDay = 12 * MICROS_PER_HOUR;
  const isAfternoon = meridiem[1].toLowerCase() === 'p' || value >= 13 * MICROS_PER_HOUR;
  return { value: (value % halfDay) + (isAfternoon ? halfDay : 0), rest: clock.rest.slice(meridiem[0].length) };
}

/** `Z`, `+02`, `-0330` or `+05:30`, in seconds. */
export function parseOffset(text: string): number | undefined {
  if (text === 'Z' || text === 'z') return 0;
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const size = Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0);
  return match[1] === '+' ? size : 0 - size;
}

/** A date and time as written, with the offset in seconds or the zone that follows it. */
interface WrittenTimestamp {
  readonly local: Exact;
  readonly place?: number | TimeZone;
}

function readTimestamp(text: string): WrittenTimestamp | undefined {
  const date = readDate(text.trim());
  if (!date) return undefined;
  if (Math.abs(date.value) === INFINITE_DATE) return { local: dateToTimestamp(date.value) };
  if (date.rest !== '' && !/^[T\s]/.test(date.rest)) return undefined;
  const time = date.rest === '' ? { value: 0, rest: '' } : readTime(date.rest.slice(1).trimStart());
  const local = time && tryTimestampOf(date.value, time.value);
  if (!time || local === undefined) return undefined;
  const suffix = time.rest.trimStart();
  if (suffix === '') return { local };
  const place = parseOffset(suffix) ?? findTimeZone(suffix);
  return place === undefined ? undefined : { local, place };
}

/** Whatever follows the date is ignored. */
export function parseDate(text: string): number | undefined {
  return readDate(text.trim())?.value;
}

export function parseTime(text: string): number | undefined {
  const time = readTime(text.trim());
  if (time) return time.value;
  const local = readTimestamp(text)?.local;
  return local !== undefined && isFiniteTimestamp(local) ? timeOf(local) : undefined;
}

/** The time as written: an offset is ignored, and a zone other than UTC is refused. */
export function parseTimestamp(text: string): Exact | undefined {
  const written = readTimestamp(text);
  return typeof written?.place === 'object' && written.place !== UTC ? undefined : written?.local;
}

/** Text with no offset or zone of its own is read in `zone`. */
export function parseInstant(text: string, zone: TimeZone): Exact | undefined {
  const written = readTimestamp(text);
  if (!written) return undefined;
  const { local, place = zone } = written;
  return typeof place === 'number' ? shiftTimestamp(local, -place * MICROS_PER_SECOND) : toInstant(local, place);
}

type IntervalFields = Record<UnitLength['field'], Exact>;

const AMOUNT = /^([-+]?)(\d{1,30})(\.\d*)?\s*([a-z]*)\s*/i;

/** `1 year 2 months`, `1.5 hours`, `3 days 04:05:06` or `2 weeks ago`. A lone number is seconds. */
export function parseInterval(text: string): Interval | undefined {
  const fields: IntervalFields = { months: 0, days: 0, micros: 0 };
  const whole = text.trim().replace(/^@\s*/, '');
  const isPast = /\sago$/i.test(whole);
  let rest: string | undefined = isPast ? whole.slice(0, -3) : whole;
  if (/^[-+]?[\d.]+$/.test(rest)) rest += ' seconds';
  do {
    rest = addClock(fields, rest) ?? addAmount(fields, rest);
    if (rest === undefined) return undefined;
  } while (rest !== '');
  const sign = isPast ? -1 : 1;
  return tryInterval(multiply(fields.months, sign), multiply(fields.days, sign), multiply(fields.micros, sign));
}

function addClock(fields: IntervalFields, text: string): string | undefined {
  const isNegative = text.startsWith('-');
  const clock = readDuration(isNegative ? text.slice(1) : text);
  if (clock) fields.micros = add(fields.micros, isNegative ? negate(clock.value) : clock.value);
  return clock?.rest.trimStart();
}

function addAmount(fields: IntervalFields, text: string): string | undefined {
  const match = AMOUNT.exec(text);
  const part = match && findDatePart(match[4]);
  const unit = part && UNIT_LENGTHS[part];
  if (!match || !unit) return undefined;
  const sign = match[1] === '-' ? -1 : 1;
  fields[unit.field] = add(fields[unit.field], multiply(exact(BigInt(match[2])), sign * unit.count));
  if (match[3]) addFraction(fields, unit, sign * Number(`0${match[3]}`));
  return text.slice(match[0].length);
}

/** A fraction of a unit spills into the next smaller field, except that a fraction of a year is whole months. */
function addFraction(fields: IntervalFields, { field, count }: UnitLength, fraction: number): void {
  const amount = fraction * count;
  fields[field] = add(fields[field], field === 'micros' ? roundHalfAway(amount) : Math.trunc(amount));
  if (field === 'days') fields.micros = add(fields.micros, roundHalfAway((amount % 1) * MICROS_PER_DAY));
  if (field === 'months' && count < 12) {
    const days = (amount % 1) * DAYS_PER_MONTH;
    fields.days = add(fields.days, Math.trunc(days + Math.sign(days) * 1e-9));
  }
}
